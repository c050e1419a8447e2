//! What the steps of reading one sheet share.

use std::rc::Rc;

use kurbo::{Line, Rect};
use rustc_hash::FxHashSet;

use crate::baseline::Baseline;
use crate::classifier::Classifier;
use crate::figures::Figures;
use crate::polygons::{distance_to_line, open_edges};
use crate::row::Row;
use crate::shape::Shape;
use crate::straight_lines::StraightLines;

pub(crate) struct Workspace<'a> {
    pub figures: Figures,
    pub lines: StraightLines,
    pub rows: Vec<Row>,
    /// The figures that would only start a row that has been tried.
    pub tried_figures: FxHashSet<usize>,
    pub classifier: &'a mut Classifier,
}

impl Workspace<'_> {
    pub fn shape(&mut self, indexes: &[usize], baseline: &Baseline) -> Option<Rc<Shape>> {
        self.classifier.shape(&self.figures, indexes, baseline)
    }

    pub fn add_row(&mut self, row: Row) {
        for cell in &row.cells {
            self.figures.take(&cell.figures);
        }
        self.rows.push(row);
    }

    /// The straight lines in an area that are no part of these figures.
    pub fn other_lines(&self, indexes: &[usize], area: Rect) -> Vec<Line> {
        let is_own = |id| indexes.iter().any(|&at| self.figures.all[at].subpath_ids.contains(&id));
        self.lines.near(area).filter(|(_, id)| !is_own(*id)).map(|(line, _)| line).collect()
    }

    /// Whether another line ends on the figures, or they end on one. Then they belong to the part
    /// or to a leader, since a glyph stands free, or is only crossed.
    pub fn is_attached(&self, indexes: &[usize]) -> bool {
        indexes.iter().any(|&index| {
            let figure = &self.figures.all[index];
            let tolerance = 0.025 * figure.size();
            let lines = self.other_lines(indexes, figure.bounds.inflate(tolerance, tolerance));
            let edges = || figure.polygons.iter().flat_map(|polygon| open_edges(polygon));
            let ends =
                || figure.polygons.iter().flat_map(|points| [points[0], points[points.len() - 1]]);
            lines.into_iter().any(|line| {
                let touches = |point| edges().any(|edge| distance_to_line(point, edge) < tolerance);
                touches(line.p0)
                    || touches(line.p1)
                    || ends().any(|end| distance_to_line(end, line) < tolerance)
            })
        })
    }
}
