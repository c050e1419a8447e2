//! Drafts an A3 sheet for a test, with 3.5 mm text. Its y grows downward.

use std::sync::Arc;

use hextag_sheet::{DrawnPath, Glyph, GlyphSource, PathPaint, Sheet};
use kurbo::{Affine, BezPath, Circle, Line, Point, Rect, Shape, Size, Vec2};

pub const FRAME: Rect = Rect::new(57.0, 28.0, 1162.0, 814.0);
const TEXT_HEIGHT: f64 = 10.0;
/// A character is this wide, in heights of its text.
const ADVANCE: f64 = 0.7;
const ROW_HEIGHT: f64 = 24.0;

#[derive(Clone)]
pub struct Page {
    pub sheet: Sheet,
}

impl Page {
    pub fn blank() -> Self {
        Self { sheet: Sheet { number: 1, size: Size::new(1190.6, 841.9), ..Sheet::default() } }
    }

    /// A frame with the zones 1 to 4 from the left and A to C from the top.
    pub fn framed() -> Self {
        let mut page = Self::blank();
        page.rectangle(FRAME, 2.0).rectangle(FRAME.inflate(14.0, 14.0), 1.0);
        for (index, label) in ["1", "2", "3", "4"].into_iter().enumerate() {
            let x = FRAME.x0 + FRAME.width() * (index as f64 + 0.5) / 4.0;
            page.text(x, FRAME.y0 - 2.0, label).text(x, FRAME.y1 + 12.0, label);
        }
        for (index, label) in ["A", "B", "C"].into_iter().enumerate() {
            let y = FRAME.y0 + FRAME.height() * (index as f64 + 0.5) / 3.0;
            page.text(FRAME.x0 - 10.0, y, label).text(FRAME.x1 + 3.0, y, label);
        }
        page
    }

    pub fn text(&mut self, x: f64, y: f64, text: &str) -> &mut Self {
        self.sized_text(x, y, TEXT_HEIGHT, text)
    }

    /// Each line of the text is under the one before it.
    pub fn sized_text(&mut self, x: f64, y: f64, height: f64, text: &str) -> &mut Self {
        let advance = ADVANCE * height;
        for (row, line) in text.lines().enumerate() {
            for (column, character) in line.chars().enumerate().filter(|(_, c)| *c != ' ') {
                let origin = Point::new(x + advance * column as f64, y + 1.7 * height * row as f64);
                self.sheet.glyphs.push(Glyph {
                    character: Some(character),
                    origin,
                    direction: Vec2::new(1.0, 0.0),
                    cap_height: height,
                    advance,
                    bounds: Rect::from_points(origin, origin + Vec2::new(advance, -height)),
                    source: GlyphSource::Font {
                        font_name: None,
                        character_code: character.into(),
                        outline: Arc::default(),
                        transform: Affine::translate(origin.to_vec2())
                            * Affine::scale(height / 710.0)
                            * Affine::FLIP_Y,
                        is_hidden: false,
                    },
                    is_uncertain: false,
                    shape_id: None,
                    layer_name: None,
                });
            }
        }
        self
    }

    fn draw(&mut self, path: BezPath, paint: PathPaint) -> &mut Self {
        let bounds = path.bounding_box();
        self.sheet.paths.push(DrawnPath {
            path,
            bounds,
            paint,
            color: [0; 3],
            layer_name: None,
            is_part_of_glyph: false,
        });
        self
    }

    fn stroke(&mut self, shape: impl Shape, width: f64) -> &mut Self {
        self.draw(shape.to_path(0.01), PathPaint::Stroke { width, is_dashed: false })
    }

    pub fn line(&mut self, points: &[(f64, f64)]) -> &mut Self {
        for pair in points.windows(2) {
            self.stroke(Line::new(pair[0], pair[1]), 0.5);
        }
        self
    }

    pub fn rectangle(&mut self, Rect { x0, y0, x1, y1 }: Rect, width: f64) -> &mut Self {
        for pair in [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)].windows(2) {
            self.stroke(Line::new(pair[0], pair[1]), width);
        }
        self
    }

    fn arrowhead(&mut self, from: (f64, f64), tip: (f64, f64)) -> &mut Self {
        let tip = Point::from(tip);
        let back = (Point::from(from) - tip).normalize();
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

    /// A horizontal dimension at `y`, between two points of an edge at `edge_y`.
    pub fn dimension(&mut self, [x0, x1]: [f64; 2], edge_y: f64, y: f64, text: &str) -> &mut Self {
        let gap = 3f64.copysign(y - edge_y);
        self.leader(&[(x0, y), (x1, y)]).arrowhead((x1, y), (x0, y));
        self.line(&[(x0, edge_y + gap), (x0, y + gap)]).line(&[(x1, edge_y + gap), (x1, y + gap)]);
        let width = ADVANCE * TEXT_HEIGHT * text.chars().count() as f64;
        self.text((x0 + x1 - width) / 2.0, y - 3.0, text)
    }

    /// A rectangular view, with a dimension over it for each text and length in points.
    pub fn view(&mut self, outline: Rect, dimensions: &[(&str, f64)]) -> &mut Self {
        self.rectangle(outline, 1.4);
        for (index, (text, length)) in dimensions.iter().enumerate() {
            let y = outline.y0 - 32.0 * (index + 1) as f64;
            self.dimension([outline.x0, outline.x0 + length], outline.y0, y, text);
        }
        self
    }

    /// A number in a circle, or in a regular polygon with `corner_count` corners.
    pub fn symbol(&mut self, x: f64, y: f64, corner_count: Option<u32>, number: &str) -> &mut Self {
        self.text(x - 3.5 * number.len() as f64, y + 5.0, number);
        let Some(count) = corner_count else { return self.stroke(Circle::new((x, y), 14.0), 0.5) };
        let corner = |index: u32| {
            let angle = std::f64::consts::TAU * f64::from(index) / f64::from(count);
            (x + 17.0 * angle.sin(), y - 17.0 * angle.cos())
        };
        self.line(&(0..=count).map(corner).collect::<Vec<_>>())
    }

    /// Each row is the texts of its cells, with `|` between them. A cell's lines are in small text.
    pub fn table(&mut self, x: f64, mut y: f64, widths: &[f64], rows: &[&str]) -> &mut Self {
        for row in rows {
            let line_count = row.split('|').map(|cell| cell.lines().count()).max().unwrap_or(1);
            let height = ROW_HEIGHT.max(12.0 * line_count as f64 + 8.0);
            let mut left = x;
            for (cell, width) in row.split('|').zip(widths) {
                self.rectangle(Rect::new(left, y, left + width, y + height), 1.0);
                self.sized_text(left + 4.0, y + 14.0, 7.0, cell);
                left += width;
            }
            y += height;
        }
        self
    }

    /// One row of a feature control frame.
    pub fn frame(&mut self, mut x: f64, y: f64, cells: &[&str]) -> &mut Self {
        for cell in cells {
            let width = 13.0 + 7.0 * cell.chars().count() as f64;
            self.rectangle(Rect::new(x, y, x + width, y + 20.0), 0.5).text(x + 6.5, y + 15.0, cell);
            x += width;
        }
        self
    }

    /// A title block in the corner of the frame, from x = 762 and y = 690, or higher.
    pub fn title_block(&mut self, tolerances: &str) -> &mut Self {
        let height = ROW_HEIGHT.max(12.0 * tolerances.lines().count() as f64 + 8.0);
        self.table(762.0, 718.0 - height, &[400.0], &[tolerances]);
        let rows = [
            "TITLE\nPUMP COVER|MATERIAL\nEN AW-6082 T6",
            "DWG NO.\n4410-002|FINISH\n--",
            "REV\nC|SCALE 1:1\nDATE: 04.03.2026",
        ];
        self.table(762.0, 718.0, &[200.0, 200.0], &rows)
    }
}
