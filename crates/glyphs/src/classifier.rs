//! Compares figures with the templates, once for all that are equal.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use hextag_sheet::{GlyphSource, Sheet};
use kurbo::{BezPath, Line, Point};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::baseline::Baseline;
use crate::center_lines::center_lines;
use crate::figure::Figure;
use crate::figures::Figures;

use crate::pattern::Pattern;
use crate::polygons::{open_edges, orient};
use crate::shape::Shape;
use crate::templates::{
    FONT_CHARACTERS, FONT_TEMPLATES, STROKE_TEMPLATES, Template, cap_height_in_font,
};

/// No glyph has more points, even if it is cut into triangles.
const MAX_POINTS: usize = 2500;
const MAX_OWN_LETTERS: usize = 150;

/// The first of some figures that differ only in their place. Its first point is at the origin.
struct Prototype {
    points: Vec<Point>,
    center_lines: Vec<Line>,
}

#[derive(Default)]
pub(crate) struct Classifier {
    /// The letters of the drawing's live text, each with its cap height. Outlines are often in the same font.
    own_letters: Vec<(char, Arc<BezPath>, f64)>,
    own_templates: OnceCell<Vec<Template>>,
    prototypes: Vec<Prototype>,
    /// By whether they are filled, their number of points, and their rounded width and height.
    prototypes_by_size: FxHashMap<(bool, usize, i64, i64), Vec<usize>>,
    /// By the baseline's angles, then each figure's prototype and place.
    shapes: FxHashMap<Vec<i64>, Option<Rc<Shape>>>,
}

impl Classifier {
    pub fn new(sheets: &[Sheet]) -> Self {
        let mut own_letters = Vec::new();
        let mut seen = FxHashSet::default();
        for glyph in sheets.iter().flat_map(|sheet| &sheet.glyphs) {
            if let GlyphSource::Font { outline, transform, is_hidden: false, .. } = &glyph.source
                && let Some(character) = glyph.character
                && glyph.shape_id.is_none()
                && own_letters.len() < MAX_OWN_LETTERS
                && seen.insert(Arc::as_ptr(outline))
                && FONT_CHARACTERS.contains(character)
            {
                own_letters.push((
                    character,
                    outline.clone(),
                    cap_height_in_font(glyph, transform),
                ));
            }
        }
        Self { own_letters, ..Self::default() }
    }

    /// The shape that some figures have together, in text of this direction and slant.
    pub fn shape(
        &mut self,
        figures: &Figures,
        indexes: &[usize],
        baseline: &Baseline,
    ) -> Option<Rc<Shape>> {
        let Baseline { direction, slant, .. } = *baseline;
        let mut key =
            Vec::from([direction.x, direction.y, slant].map(|x| (x * 40.0).round() as i64));
        let first = &figures.all[*indexes.first()?];
        let mut placed = Vec::new();
        for &index in indexes {
            let figure = &figures.all[index];
            let offset = figure.polygons[0][0] - first.polygons[0][0];
            if figure.polygons.iter().map(Vec::len).sum::<usize>() > MAX_POINTS {
                return None;
            }
            let prototype = self.prototype_of(figure);
            key.extend([prototype as i64, (offset.x * 5.0) as i64, (offset.y * 5.0) as i64]);
            placed.push((prototype, offset));
        }
        let shape = self.shapes.entry(key).or_insert_with(|| {
            let upright = Baseline::along(direction, slant);
            let mut lines = Vec::new();
            for (prototype, offset) in placed {
                for line in &self.prototypes[prototype].center_lines {
                    let Line { p0, p1 } = *line + offset;
                    lines.push(Line::new(upright.to_local(p0), upright.to_local(p1)));
                }
            }
            let mut fonts: [&[Template]; 2] = [&[], &[]];
            if first.pen.is_fill() {
                let own_templates = self.own_templates.get_or_init(|| {
                    let letters = self.own_letters.iter();
                    letters
                        .filter_map(|(character, outline, height)| {
                            Template::of_outline(*character, outline, *height)
                        })
                        .collect()
                });
                fonts = [&FONT_TEMPLATES, own_templates];
            }
            Some(Rc::new(Shape::new(
                Pattern::new(&lines)?,
                STROKE_TEMPLATES.iter().chain(fonts.into_iter().flatten()),
            )))
        });
        shape.clone()
    }

    fn prototype_of(&mut self, figure: &Figure) -> usize {
        let start = figure.polygons[0][0].to_vec2();
        let (width, height) = (figure.bounds.width() as i64, figure.bounds.height() as i64);
        let key = (figure.pen.is_fill(), figure.points().count(), width, height);
        let similar = self.prototypes_by_size.entry(key).or_default();
        let tolerance = (0.02 * figure.size()).powi(2);
        for &index in similar.iter().rev().take(24) {
            let mut pairs = figure.points().zip(&self.prototypes[index].points);
            if pairs.all(|(point, other)| (point - start - *other).hypot2() <= tolerance) {
                return index;
            }
        }
        let mut polygons = figure.polygons.clone();
        for point in polygons.iter_mut().flatten() {
            *point -= start;
        }
        let points = polygons.concat();
        let center_lines = if figure.pen.is_fill() {
            orient(&mut polygons);
            center_lines(&polygons)
        } else {
            polygons.iter().flat_map(|polygon| open_edges(polygon)).collect()
        };
        similar.push(self.prototypes.len());
        self.prototypes.push(Prototype { points, center_lines });
        self.prototypes.len() - 1
    }
}
