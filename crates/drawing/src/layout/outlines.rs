//! Finds the outlines of the views among a sheet's lines.
//!
//! The edges of a part end on other edges. Extension lines, leaders and center lines have a loose
//! end, and once those are gone, dimension lines have one too.

use hextag_sheet::{PathPaint, RectGrid};
use kurbo::{Point, Rect};

use super::disjoint_sets::DisjointSets;
use super::line_work::LineWork;
use super::polylines::Polyline;
use super::rects::has_rect_around;

/// Sizes in heights of the text.
const TOUCH_DISTANCE: f64 = 0.25;
const MAX_ARROWHEAD_SIZE: f64 = 2.5;
const MIN_VIEW_SIZE: f64 = 3.0;

const MAX_CELLS_PER_SIDE: f64 = 700.0;
const MAX_VIEWS: usize = 200;
const PRUNING_PASSES: usize = 2;
const MAX_LEADER_POINTS: usize = 4;

/// The last two polylines that were drawn through each cell of the sheet.
struct Raster {
    cell_size: f64,
    column_count: usize,
    row_count: usize,
    /// An index plus one, so that zero is an empty cell.
    cells: Vec<[u32; 2]>,
}

/// `other_areas` are the tables, callouts and symbols, whose lines are not the part's.
pub(super) fn find_outlines(
    line_work: &LineWork,
    space: Rect,
    other_areas: &RectGrid,
    pictures: &[Rect],
) -> Vec<Rect> {
    let (polylines, text_height) = (&line_work.polylines, line_work.text_height);
    let is_candidate = |polyline: &&Polyline| {
        let is_small = polyline.extent() < MAX_ARROWHEAD_SIZE * text_height;
        let point_count = polylines.points_of(polyline).len();
        let is_arrowhead =
            is_small && (polyline.paint == PathPaint::Fill || (3..=4).contains(&point_count));
        !is_arrowhead
            && space.contains_rect(polyline.bounds)
            && !has_rect_around(other_areas, polyline.bounds)
    };
    let candidates: Vec<&Polyline> = polylines.all.iter().filter(is_candidate).collect();
    let mut raster = Raster::new(line_work);
    for (index, polyline) in candidates.iter().enumerate() {
        raster.draw(polylines.points_of(polyline), index);
    }
    let ends_of = |index: usize| {
        let points = polylines.points_of(candidates[index]);
        [points[0], points[points.len() - 1]]
    };
    let mut is_kept = vec![true; candidates.len()];
    let mut thin_width = None;
    for _ in 0..PRUNING_PASSES {
        let is_loose = |index: usize| {
            let [first, last] = ends_of(index);
            let is_free =
                |end: Point| !raster.has_neighbor(end, |other| other != index && is_kept[other]);
            first != last && (is_free(first) || is_free(last))
        };
        let loose_indexes: Vec<usize> =
            (0..candidates.len()).filter(|&index| is_kept[index] && is_loose(index)).collect();
        let thin_width = *thin_width.get_or_insert_with(|| {
            let widths = loose_indexes.iter().filter_map(|&index| width_of(candidates[index]));
            widths.fold(f64::INFINITY, f64::min)
        });
        for index in loose_indexes {
            // The edges of a detail view are cut off, but are wider than its dimensions.
            let polyline = candidates[index];
            is_kept[index] = width_of(polyline).is_some_and(|width| width > 1.3 * thin_width)
                && polylines.points_of(polyline).len() > MAX_LEADER_POINTS
                && polyline.extent() > MIN_VIEW_SIZE * text_height;
        }
    }
    let mut sets = DisjointSets::new(candidates.len());
    for index in (0..candidates.len()).filter(|&index| is_kept[index]) {
        let points = polylines.points_of(candidates[index]);
        let is_small = candidates[index].extent() < text_height;
        let step = if is_small { points.len() } else { points.len() / 5 + 1 };
        let mut last_joined = index;
        for &corner in points.iter().step_by(step).chain(points.last()) {
            raster.has_neighbor(corner, |other| {
                if other != index && other != last_joined && is_kept[other] {
                    sets.join(index, other);
                    last_joined = other;
                }
                false
            });
        }
    }
    let min_width = min_outline_width(&candidates, &is_kept);
    let mut pieces: Vec<Option<Rect>> = vec![None; candidates.len()];
    for (index, polyline) in candidates.iter().enumerate() {
        if is_kept[index] && width_of(polyline).is_none_or(|width| width >= min_width) {
            let piece = &mut pieces[sets.root_of(index)];
            *piece = Some(piece.map_or(polyline.bounds, |piece| piece.union(polyline.bounds)));
        }
    }
    // A frame that was not recognized as one would take in every view.
    let is_frame = |piece: &mut Rect| {
        piece.width() > 0.88 * space.width() && piece.height() > 0.88 * space.height()
    };
    for piece in &mut pieces {
        piece.take_if(is_frame);
    }
    merge_pieces(
        pieces.into_iter().flatten().chain(pictures.iter().copied()).collect(),
        text_height,
    )
}

fn width_of(polyline: &Polyline) -> Option<f64> {
    match polyline.paint {
        PathPaint::Stroke { width, .. } => Some(width),
        PathPaint::Fill => None,
    }
}

/// Visible edges are wider than other lines (ISO 128-2), if the drawing has several widths.
fn min_outline_width(candidates: &[&Polyline], is_kept: &[bool]) -> f64 {
    let kept = candidates.iter().zip(is_kept).filter(|(_, is_kept)| **is_kept);
    let mut lengths: Vec<(f64, f64)> =
        kept.filter_map(|(polyline, _)| Some((width_of(polyline)?, polyline.extent()))).collect();
    lengths.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let mut remaining = 0.25 * lengths.iter().map(|(_, length)| length).sum::<f64>();
    for (width, length) in lengths {
        remaining -= length;
        if remaining <= 0.0 {
            return 0.8 * width;
        }
    }
    0.0
}

/// Holes and islands lie inside the rectangle of their view.
fn merge_pieces(mut pieces: Vec<Rect>, text_height: f64) -> Vec<Rect> {
    pieces.sort_unstable_by(|a, b| b.size().max_side().total_cmp(&a.size().max_side()));
    let mut outlines: Vec<Rect> = Vec::new();
    for piece in pieces {
        let near = piece.inflate(0.5 * text_height, 0.5 * text_height);
        // The corners of two slanted views may overlap.
        let belongs_to = |outline: &&mut Rect| {
            let overlap = outline.intersect(near);
            overlap.area() > 0.25 * near.area()
                || overlap.area() > 0.0
                    && overlap.width().max(overlap.height()) > 0.8 * near.size().min_side()
                    && overlap.size().min_side() < text_height
        };
        if let Some(outline) = outlines.iter_mut().find(belongs_to) {
            *outline = outline.union(piece);
        } else if piece.size().max_side() >= MIN_VIEW_SIZE * text_height
            && piece.size().min_side() > 0.02 * text_height
            && outlines.len() < MAX_VIEWS
        {
            outlines.push(piece);
        }
    }
    outlines
}

impl Raster {
    fn new(line_work: &LineWork) -> Self {
        let size = line_work.sheet_size;
        let cell_size =
            (TOUCH_DISTANCE * line_work.text_height).max(size.max_side() / MAX_CELLS_PER_SIDE);
        let [column_count, row_count] =
            [size.width, size.height].map(|side| (side / cell_size) as usize + 1);
        Self { cell_size, column_count, row_count, cells: vec![[0; 2]; column_count * row_count] }
    }

    fn cell_of(&self, point: Point) -> (usize, usize) {
        let column = ((point.x / self.cell_size) as usize).min(self.column_count - 1);
        (column, ((point.y / self.cell_size) as usize).min(self.row_count - 1))
    }

    fn draw(&mut self, points: &[Point], index: usize) {
        let owner = index as u32 + 1;
        for pair in points.windows(2) {
            let step = pair[1] - pair[0];
            let step_count = (step.x.abs().max(step.y.abs()) / self.cell_size) as usize + 1;
            let step = step / step_count as f64;
            let mut point = pair[0];
            for _ in 0..=step_count {
                let (column, row) = self.cell_of(point);
                let cell = &mut self.cells[row * self.column_count + column];
                if cell[0] != owner {
                    *cell = [owner, cell[0]];
                }
                point += step;
            }
        }
    }

    /// Whether `accepts` is true of any polyline at a point. It may be asked about one twice.
    fn has_neighbor(&self, point: Point, mut accepts: impl FnMut(usize) -> bool) -> bool {
        let (column, row) = self.cell_of(point);
        let (first, last) = (column.saturating_sub(1), (column + 1).min(self.column_count - 1));
        for row in row.saturating_sub(1)..(row + 2).min(self.row_count) {
            for &owner in self.cells[row * self.column_count..][first..=last].as_flattened() {
                if owner > 0 && accepts(owner as usize - 1) {
                    return true;
                }
            }
        }
        false
    }
}
