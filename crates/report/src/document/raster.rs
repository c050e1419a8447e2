//! A drawing as a PNG, since a workbook has no portable vector pictures.

use kurbo::{BezPath, PathEl};
use tiny_skia::{FillRule, LineJoin, Paint, PathBuilder, Pixmap, Stroke, StrokeDash, Transform};

use super::drawing::{DASH_AND_GAP_LENGTHS, Primitive, TextRole};
use super::{Color, VectorDrawing};

/// This gives two image pixels for each screen pixel, and 230 dpi in print.
const PIXELS_PER_POINT: f32 = 3.2;

/// Returns `None` if the drawing has no area.
pub(super) fn render_png(drawing: &VectorDrawing, background: Color) -> Option<Vec<u8>> {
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
                        dash: if *is_dashed {
                            StrokeDash::new(DASH_AND_GAP_LENGTHS.into(), 0.0)
                        } else {
                            None
                        },
                        ..Stroke::default()
                    };
                    pixmap.stroke_path(&path, &solid_paint(pen.color), &stroke, to_pixels, None);
                }
            }
            Primitive::Text { role: TextRole::HiddenSymbol, .. } => {}
            Primitive::Text { origin, text, style, .. } => {
                if let Some(path) = skia_path(&style.text_outline(text, *origin)) {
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

/// Returns `None` if the path is empty.
fn skia_path(outline: &BezPath) -> Option<tiny_skia::Path> {
    let mut path = PathBuilder::new();
    for element in outline.iter() {
        match element {
            PathEl::MoveTo(end) => path.move_to(end.x as f32, end.y as f32),
            PathEl::LineTo(end) => path.line_to(end.x as f32, end.y as f32),
            PathEl::QuadTo(control, end) => {
                path.quad_to(control.x as f32, control.y as f32, end.x as f32, end.y as f32);
            }
            PathEl::CurveTo(first, second, end) => {
                let [x1, y1, x2, y2, x, y] =
                    [first.x, first.y, second.x, second.y, end.x, end.y].map(|value| value as f32);
                path.cubic_to(x1, y1, x2, y2, x, y);
            }
            PathEl::ClosePath => path.close(),
        }
    }
    path.finish()
}
