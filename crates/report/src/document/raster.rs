//! A drawing as a PNG, since a workbook has no portable vector pictures.

use tiny_skia::{FillRule, LineJoin, Paint, PathBuilder, Pixmap, Stroke, StrokeDash, Transform};
use ttf_parser::OutlineBuilder;

use super::drawing::{DASHES, Primitive, TextRole};
use super::font::Font;
use super::{Color, Drawing};

/// This gives two image pixels for each screen pixel, and 230 dpi in print.
const PIXELS_PER_POINT: f32 = 3.2;

/// Returns `None` if the drawing has no area.
pub(super) fn render_png(drawing: &Drawing, background: Color) -> Option<Vec<u8>> {
    let pixels = |points: f32| (points * PIXELS_PER_POINT).round() as u32;
    let mut pixmap = Pixmap::new(pixels(drawing.width), pixels(drawing.height))?;
    pixmap.fill(skia_color(background));
    let to_pixels = Transform::from_scale(PIXELS_PER_POINT, PIXELS_PER_POINT);
    for primitive in &drawing.primitives {
        match primitive {
            Primitive::Path { points, is_closed, is_dashed, pen, fill } => {
                let mut path = PathBuilder::new();
                for (index, &[x, y]) in points.iter().enumerate() {
                    if index == 0 {
                        path.move_to(x, y);
                    } else {
                        path.line_to(x, y);
                    }
                }
                if *is_closed {
                    path.close();
                }
                let Some(path) = path.finish() else { continue };
                if let Some(fill) = fill {
                    pixmap.fill_path(
                        &path,
                        &solid_paint(*fill),
                        FillRule::Winding,
                        to_pixels,
                        None,
                    );
                }
                if let Some(pen) = pen {
                    let stroke = Stroke {
                        width: pen.width,
                        line_join: LineJoin::Round,
                        dash: if *is_dashed { StrokeDash::new(DASHES.into(), 0.0) } else { None },
                        ..Stroke::default()
                    };
                    pixmap.stroke_path(&path, &solid_paint(pen.color), &stroke, to_pixels, None);
                }
            }
            Primitive::Text { role: TextRole::HiddenSymbol, .. } => {}
            Primitive::Text { origin, text, style, .. } => {
                let font = Font::for_weight(style.is_bold);
                let scale = style.size / f32::from(font.face.units_per_em());
                let mut outline =
                    GlyphPathBuilder { path: PathBuilder::new(), origin: *origin, scale };
                for (id, advance) in text.chars().filter_map(|character| font.glyph(character)) {
                    font.face.outline_glyph(id, &mut outline);
                    outline.origin[0] += advance * style.size;
                }
                if let Some(path) = outline.path.finish() {
                    pixmap.fill_path(
                        &path,
                        &solid_paint(style.color),
                        FillRule::Winding,
                        to_pixels,
                        None,
                    );
                }
            }
        }
    }
    pixmap.encode_png().ok()
}

fn skia_color(color: Color) -> tiny_skia::Color {
    let [red, green, blue] = color.channels();
    tiny_skia::Color::from_rgba8(red, green, blue, 255)
}

fn solid_paint(color: Color) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color(skia_color(color));
    paint
}

/// Builds a path from glyph outlines. It converts from the font's units, where y runs up, to the
/// drawing's.
struct GlyphPathBuilder {
    path: PathBuilder,
    origin: [f32; 2],
    scale: f32,
}

impl GlyphPathBuilder {
    fn point(&self, x: f32, y: f32) -> (f32, f32) {
        (self.origin[0] + x * self.scale, self.origin[1] - y * self.scale)
    }
}

impl OutlineBuilder for GlyphPathBuilder {
    fn move_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.point(x, y);
        self.path.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let (x, y) = self.point(x, y);
        self.path.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let ((x1, y1), (x, y)) = (self.point(x1, y1), self.point(x, y));
        self.path.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let ((x1, y1), (x2, y2), (x, y)) =
            (self.point(x1, y1), self.point(x2, y2), self.point(x, y));
        self.path.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
