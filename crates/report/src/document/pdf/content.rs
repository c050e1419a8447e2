//! A drawing as the content stream of a PDF page.

use kurbo::{BezPath, PathEl, QuadBez};
use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Str};

use super::font_subset::FontSubset;
use crate::document::drawing::{DASH_AND_GAP_LENGTHS, Point, Primitive, TextRole};
use crate::document::{Color, Pen, VectorDrawing};

/// `fonts` are the regular font and the bold font. The page's characters are added to them.
pub(super) fn page_content(drawing: &VectorDrawing, fonts: &mut [FontSubset; 2]) -> Vec<u8> {
    let mut content = Content::new();
    // In a drawing y runs down from the top, and in a PDF it runs up from the bottom.
    content.transform([1.0, 0.0, 0.0, -1.0, 0.0, drawing.height]);
    content.set_line_join(LineJoinStyle::RoundJoin);
    for primitive in &drawing.primitives {
        match primitive {
            Primitive::Path { points, is_closed, is_dashed, pen, fill } => {
                // PDF has no way to write a coordinate that is infinite or not a number.
                if points.len() < 2 || !are_finite(points.as_flattened()) {
                    continue;
                }
                if let Some(pen) = pen {
                    set_pen(&mut content, *pen, *is_dashed);
                }
                if let Some(color) = fill {
                    set_fill(&mut content, *color);
                }
                add_polyline(&mut content, points, *is_closed);
                match (fill, pen) {
                    (Some(_), Some(_)) => content.fill_nonzero_and_stroke(),
                    (Some(_), None) => content.fill_nonzero(),
                    (None, Some(_)) => content.stroke(),
                    (None, None) => content.end_path(),
                };
            }
            Primitive::Text { origin, .. } if !are_finite(origin) => {}
            Primitive::Text { origin, text, style, role: TextRole::SymbolLetter } => {
                set_fill(&mut content, style.color);
                add_outline(&mut content, &style.text_outline(text, *origin));
                content.fill_nonzero();
            }
            Primitive::Text { origin: [x, y], text, style, .. } => {
                let font = &mut fonts[usize::from(style.is_bold)];
                set_fill(&mut content, style.color);
                content
                    .begin_text()
                    .set_font(font.resource_name(), style.size)
                    // This turns the letters upright again.
                    .set_text_matrix([1.0, 0.0, 0.0, -1.0, *x, *y])
                    .show(Str(&font.encode(text)))
                    .end_text();
            }
        }
    }
    content.finish().into_vec()
}

fn are_finite(coordinates: &[f32]) -> bool {
    coordinates.iter().all(|coordinate| coordinate.is_finite())
}

fn channel_fractions(color: Color) -> [f32; 3] {
    color.channels().map(|channel| f32::from(channel) / 255.0)
}

fn set_fill(content: &mut Content, color: Color) {
    let [red, green, blue] = channel_fractions(color);
    content.set_fill_rgb(red, green, blue);
}

fn set_pen(content: &mut Content, pen: Pen, is_dashed: bool) {
    let [red, green, blue] = channel_fractions(pen.color);
    let dashes: &[f32] = if is_dashed { &DASH_AND_GAP_LENGTHS } else { &[] };
    content
        .set_stroke_rgb(red, green, blue)
        .set_line_width(pen.width)
        .set_dash_pattern(dashes.iter().copied(), 0.0);
}

fn add_polyline(content: &mut Content, points: &[Point], is_closed: bool) {
    for (index, &[x, y]) in points.iter().enumerate() {
        if index == 0 {
            content.move_to(x, y);
        } else {
            content.line_to(x, y);
        }
    }
    if is_closed {
        content.close_path();
    }
}

fn add_outline(content: &mut Content, outline: &BezPath) {
    let mut start = kurbo::Point::ZERO;
    for element in outline.iter() {
        match element {
            PathEl::MoveTo(end) => content.move_to(end.x as f32, end.y as f32),
            PathEl::LineTo(end) => content.line_to(end.x as f32, end.y as f32),
            // PDF has only cubic curves.
            PathEl::QuadTo(control, end) => {
                let cubic = QuadBez::new(start, control, end).raise();
                add_cubic(content, [cubic.p1, cubic.p2, end])
            }
            PathEl::CurveTo(first, second, end) => add_cubic(content, [first, second, end]),
            PathEl::ClosePath => content.close_path(),
        };
        start = element.end_point().unwrap_or(start);
    }
}

fn add_cubic(content: &mut Content, points: [kurbo::Point; 3]) -> &mut Content {
    let [[x1, y1], [x2, y2], [x, y]] = points.map(|point| [point.x as f32, point.y as f32]);
    content.cubic_to(x1, y1, x2, y2, x, y)
}
