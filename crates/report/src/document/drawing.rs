//! Vector drawings: a frame, a symbol, a chart or a whole page. The origin is at the top left.

use std::sync::LazyLock;

use kurbo::{BezPath, PathEl};

use super::color::Color;
use super::font::{
    CAP_HEIGHT_EMS, Font, TextStyle, code_point_label, sanitize_text, tolerancing_glyph,
};
use hextag_presentation::{Glyph, TOLERANCING_GLYPHS};

pub(crate) type Point = [f32; 2];

/// The lengths of a dash and of the gap after it.
pub(super) const DASH_AND_GAP_LENGTHS: [f32; 2] = [3.0, 1.8];

#[derive(Clone, Copy)]
pub(crate) struct Pen {
    pub width: f32,
    pub color: Color,
}

#[derive(Clone)]
pub(crate) struct VectorDrawing {
    pub width: f32,
    pub height: f32,
    /// The drawing in words, for searching and for a workbook's cell.
    pub alt_text: String,
    pub(super) primitives: Vec<Primitive>,
}

#[derive(Clone)]
pub(super) enum Primitive {
    Path {
        points: Vec<Point>,
        is_closed: bool,
        is_dashed: bool,
        pen: Option<Pen>,
        fill: Option<Color>,
    },
    /// `origin` is the left end of the baseline.
    Text { origin: Point, text: String, style: TextStyle, role: TextRole },
}

#[derive(Clone, Copy)]
pub(super) enum TextRole {
    Normal,
    /// The letter inside a symbol. It is visible, but is not searchable text.
    SymbolLetter,
    /// The character of a symbol that is drawn with paths. It is searchable text, but invisible.
    HiddenSymbol,
}

/// The strokes of each of [`TOLERANCING_GLYPHS`], as polylines.
static GLYPH_STROKES: LazyLock<Vec<Vec<Vec<Point>>>> =
    LazyLock::new(|| TOLERANCING_GLYPHS.iter().map(flatten_glyph).collect());

fn flatten_glyph(glyph: &Glyph) -> Vec<Vec<Point>> {
    let mut strokes: Vec<Vec<Point>> = Vec::new();
    let path = BezPath::from_svg(glyph.svg_path).expect("the paths are built in");
    kurbo::flatten(path, 0.04, |element| match (element, strokes.last_mut()) {
        (PathEl::MoveTo(point), _) => strokes.push(vec![[point.x as f32, point.y as f32]]),
        (PathEl::LineTo(point), Some(stroke)) => stroke.push([point.x as f32, point.y as f32]),
        (PathEl::ClosePath, Some(stroke)) => stroke.push(stroke[0]),
        _ => {}
    });
    strokes
}

impl VectorDrawing {
    pub fn new(width: f32, height: f32, alt_text: impl Into<String>) -> Self {
        Self { width, height, alt_text: alt_text.into(), primitives: Vec::new() }
    }

    pub fn draw_line(&mut self, points: Vec<Point>, pen: Pen) {
        self.primitives.push(Primitive::Path {
            points,
            is_closed: false,
            is_dashed: false,
            pen: Some(pen),
            fill: None,
        });
    }

    pub fn draw_dashed_line(&mut self, points: Vec<Point>, pen: Pen) {
        self.primitives.push(Primitive::Path {
            points,
            is_closed: false,
            is_dashed: true,
            pen: Some(pen),
            fill: None,
        });
    }

    pub fn draw_polygon(&mut self, points: Vec<Point>, pen: Option<Pen>, fill: Option<Color>) {
        self.primitives.push(Primitive::Path {
            points,
            is_closed: true,
            is_dashed: false,
            pen,
            fill,
        });
    }

    pub fn draw_rectangle(
        &mut self,
        [left, top]: Point,
        [width, height]: Point,
        pen: Option<Pen>,
        fill: Option<Color>,
    ) {
        let (right, bottom) = (left + width, top + height);
        self.draw_polygon(
            vec![[left, top], [right, top], [right, bottom], [left, bottom]],
            pen,
            fill,
        );
    }

    /// Draws one line of text from the left end of its baseline. It is `style.text_width(text)` long.
    pub fn draw_text(&mut self, [mut x, y]: Point, text: &str, style: TextStyle) {
        let mut text_run = String::new();
        for character in sanitize_text(text).chars() {
            if let Some(glyph) = tolerancing_glyph(character) {
                x += self.draw_plain_text([x, y], std::mem::take(&mut text_run), style);
                self.draw_symbol([x, y], glyph, style);
                x += style.advance_width(glyph.symbol);
            } else if Font::for_weight(style.is_bold).find_glyph(character).is_some() {
                text_run.push(character);
            } else {
                text_run += &code_point_label(character);
            }
        }
        self.draw_plain_text([x, y], text_run, style);
    }

    /// Draws text that has no tolerancing symbols, and returns its width.
    fn draw_plain_text(&mut self, origin: Point, text: String, style: TextStyle) -> f32 {
        if text.is_empty() {
            return 0.0;
        }
        let width = style.text_width(&text);
        self.primitives.push(Primitive::Text { origin, text, style, role: TextRole::Normal });
        width
    }

    fn draw_symbol(&mut self, origin @ [x, y]: Point, glyph: &Glyph, style: TextStyle) {
        let grid_unit = style.size * CAP_HEIGHT_EMS / 10.0;
        let pen =
            Pen { width: grid_unit * if style.is_bold { 1.4 } else { 1.0 }, color: style.color };
        let index = TOLERANCING_GLYPHS.iter().position(|other| other.symbol == glyph.symbol);
        for stroke in index.into_iter().flat_map(|index| &GLYPH_STROKES[index]) {
            self.draw_line(
                stroke.iter().map(|[u, v]| [x + u * grid_unit, y + v * grid_unit]).collect(),
                pen,
            );
        }
        self.primitives.push(Primitive::Text {
            origin,
            text: glyph.symbol.into(),
            style,
            role: TextRole::HiddenSymbol,
        });
        if !glyph.inner_text.is_empty() {
            let letter_style = style.scaled(0.8);
            let left = x
                + (style.advance_width(glyph.symbol) - letter_style.text_width(glyph.inner_text))
                    / 2.0;
            let origin = [left, y - (style.size - letter_style.size) * CAP_HEIGHT_EMS / 2.0];
            let text = glyph.inner_text.to_owned();
            self.primitives.push(Primitive::Text {
                origin,
                text,
                style: letter_style,
                role: TextRole::SymbolLetter,
            });
        }
    }

    /// Adds a scaled copy of `other`, with its top left corner at `[x, y]`.
    pub fn insert_drawing(&mut self, other: &Self, [x, y]: Point, scale: f32) {
        let transform = |point: Point| [x + point[0] * scale, y + point[1] * scale];
        for mut primitive in other.primitives.iter().cloned() {
            match &mut primitive {
                Primitive::Path { points, pen, .. } => {
                    for point in points {
                        *point = transform(*point);
                    }
                    if let Some(pen) = pen {
                        pen.width *= scale;
                    }
                }
                Primitive::Text { origin, style, .. } => {
                    *origin = transform(*origin);
                    style.size *= scale;
                }
            }
            self.primitives.push(primitive);
        }
    }
}
