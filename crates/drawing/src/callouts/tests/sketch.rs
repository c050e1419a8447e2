//! Draws a sheet for a test. Its y grows upward, and its text is 10 points high.

use hextag_sheet::{DrawnPath, Glyph, GlyphSource, PathPaint, Sheet};
use kurbo::{Affine, BezPath, Circle, Point, Rect, Shape, Size, Vec2};

use crate::callouts::find_callouts;
use crate::found_callout::{CalloutRole, FoundCallout};
use crate::text_run::TextRun;

/// A character is this wide, in heights of its text.
const ADVANCE: f64 = 0.8;

pub struct Sketch {
    sheet: Sheet,
    runs: Vec<TextRun>,
    transform: Affine,
}

impl Sketch {
    pub fn new(transform: Affine) -> Self {
        let sheet = Sheet { number: 1, size: Size::new(2000.0, 2000.0), ..Sheet::default() };
        let to_sheet = Affine::translate((1000.0, 1000.0)) * Affine::FLIP_Y;
        Self { sheet, runs: Vec::new(), transform: to_sheet * transform }
    }

    pub fn place(&self, x: f64, y: f64) -> Point {
        self.transform * Point::new(x, y)
    }

    pub fn text(&mut self, x: f64, y: f64, text: &str) -> &mut Self {
        self.sized_text(x, y, 10.0, text)
    }

    pub fn sized_text(&mut self, x: f64, y: f64, height: f64, text: &str) -> &mut Self {
        let origin = self.place(x, y);
        let step = self.place(x + ADVANCE * height, y) - origin;
        let direction = step.normalize();
        let upward = self.place(x, y + height) - origin;
        let cap_height = upward.cross(direction).abs();
        let length = step.length() * text.chars().count() as f64;
        let mut glyph_indexes = Vec::new();
        for (position, character) in text.chars().enumerate().filter(|(_, c)| *c != ' ') {
            let origin = origin + step * position as f64;
            glyph_indexes.push(self.sheet.glyphs.len());
            self.sheet.glyphs.push(Glyph {
                character: Some(character),
                origin,
                direction,
                cap_height,
                advance: step.length(),
                bounds: Rect::from_points(origin, origin + step + upward),
                source: GlyphSource::Paths,
                is_uncertain: false,
                shape_id: None,
                layer_name: None,
            });
        }
        self.runs.push(TextRun {
            text: text.to_owned(),
            glyph_indexes,
            origin,
            direction,
            length,
            cap_height,
            bounds: Rect::from_points(origin, origin + direction * length + upward),
            is_uncertain: false,
        });
        self
    }

    fn draw(&mut self, path: BezPath, paint: PathPaint) -> &mut Self {
        let path = self.transform * path;
        self.sheet.paths.push(DrawnPath {
            bounds: path.bounding_box(),
            path,
            paint,
            color: [0; 3],
            layer_name: None,
            is_part_of_glyph: false,
        });
        self
    }

    pub fn shape(&mut self, shape: impl Shape) -> &mut Self {
        self.draw(shape.to_path(0.01), PathPaint::Stroke { width: 0.5, is_dashed: false })
    }

    pub fn filled(&mut self, shape: impl Shape) -> &mut Self {
        self.draw(shape.to_path(0.01), PathPaint::Fill)
    }

    /// Draws each piece as a path of its own, as most CAD systems do.
    pub fn line(&mut self, points: &[(f64, f64)]) -> &mut Self {
        for pair in points.windows(2) {
            self.shape(kurbo::Line::new(pair[0], pair[1]));
        }
        self
    }

    pub fn rectangle(&mut self, x0: f64, y0: f64, x1: f64, y1: f64) -> &mut Self {
        self.line(&[(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)])
    }

    pub fn circle(&mut self, x: f64, y: f64, radius: f64) -> &mut Self {
        self.shape(Circle::new((x, y), radius))
    }

    /// A filled arrowhead at `tip`, on a line that comes from `from`.
    pub fn arrowhead(&mut self, from: (f64, f64), tip: (f64, f64)) -> &mut Self {
        let tip = Point::from(tip);
        let back: Vec2 = (Point::from(from) - tip).normalize();
        let mut path = BezPath::new();
        path.move_to(tip);
        path.line_to(tip + back * 10.0 + back.turn_90() * 1.6);
        path.line_to(tip + back * 10.0 - back.turn_90() * 1.6);
        path.close_path();
        self.draw(path, PathPaint::Fill)
    }

    pub fn leader(&mut self, points: &[(f64, f64)]) -> &mut Self {
        self.line(points).arrowhead(points[points.len() - 2], points[points.len() - 1])
    }

    /// A level dimension line, whose extension lines start 50 points below it.
    pub fn dimension_line(&mut self, x0: f64, x1: f64, y: f64) -> &mut Self {
        self.line(&[(x0, y), (x1, y)]).arrowhead((x0, y), (x1, y)).arrowhead((x1, y), (x0, y));
        self.line(&[(x0, y - 50.0), (x0, y + 4.0)]).line(&[(x1, y - 50.0), (x1, y + 4.0)])
    }

    /// A dimension line that is broken for a text from `x0` to `x1`.
    pub fn broken_dimension_line(&mut self, x0: f64, x1: f64, y: f64) -> &mut Self {
        self.leader(&[(x0 - 5.0, y), (x0 - 40.0, y)]).leader(&[(x1 + 5.0, y), (x1 + 40.0, y)])
    }

    /// One row of cells, 20 points high.
    pub fn frame(&mut self, mut x: f64, y: f64, cells: &[&str]) -> &mut Self {
        for cell in cells {
            let width = 12.0 + 8.0 * cell.chars().count() as f64;
            self.rectangle(x, y, x + width, y + 20.0).text(x + 6.0, y + 5.0, cell);
            x += width;
        }
        self
    }

    pub fn callouts(&self) -> Vec<FoundCallout> {
        let free_run_indexes: Vec<usize> = (0..self.runs.len()).collect();
        find_callouts(&self.sheet, &self.runs, &free_run_indexes)
    }

    /// The callouts in alphabetical order, each with what is special about it.
    pub fn read(&self) -> Vec<String> {
        let callouts = self.callouts();
        let mut descriptions = Vec::new();
        for callout in &callouts {
            let mut description = callout.text.clone();
            if callout.role != CalloutRole::Requirement {
                description += &format!(" <{:?}>", callout.role);
            }
            if let Some(index) = callout.size_above {
                description += &format!(" <under {}>", callouts[index].text);
            }
            if let Some(reason) = callout.review {
                description += &format!(" <{reason:?}>");
            }
            descriptions.push(description);
        }
        descriptions.sort();
        descriptions
    }
}
