//! Numbers, paths and transforms as SVG writes them.

use std::fmt::Write;

use hayro_interpret::StrokeProps;
use kurbo::{Affine, BezPath, Cap, Join, PathEl, Point, Size};

const SHEET_LENGTH_IN_THINNEST_LINES: f64 = 4000.0;

/// Rounded to hundredths, which on a sheet is 3.5 µm.
pub(crate) fn push_path_data(text: &mut String, path: &BezPath) {
    for element in path.elements() {
        let (command, points): (char, &[Point]) = match element {
            PathEl::MoveTo(end) => ('M', &[*end]),
            PathEl::LineTo(end) => ('L', &[*end]),
            PathEl::QuadTo(control, end) => ('Q', &[*control, *end]),
            PathEl::CurveTo(first, second, end) => ('C', &[*first, *second, *end]),
            PathEl::ClosePath => ('Z', &[]),
        };
        text.push(command);
        for (index, point) in points.iter().enumerate() {
            let separator = if index > 0 { " " } else { "" };
            let _ = write!(text, "{separator}{} {}", rounded(point.x), rounded(point.y));
        }
    }
}

pub(crate) fn path_data(path: &BezPath) -> String {
    let mut text = String::new();
    push_path_data(&mut text, path);
    text
}

pub(crate) fn matrix(transform: Affine) -> String {
    let [a, b, c, d, e, f] = transform.as_coeffs().map(|value| value as f32);
    format!("matrix({a} {b} {c} {d} {e} {f})")
}

/// `scale` is that of the stroke's lengths in the element's space.
pub(crate) fn stroke_attributes(stroke: &StrokeProps, scale: f64, sheet_size: Size) -> String {
    let min_width = sheet_size.max_side() / SHEET_LENGTH_IN_THINNEST_LINES;
    let width = (f64::from(stroke.line_width) * scale).max(min_width);
    // A PDF viewer shows a thin line a pixel wide, where a browser lets it fade. Dashes would not
    // keep their lengths on such a line.
    let mut text = if width <= min_width && stroke.dash_array.is_empty() {
        r#" stroke-width="0.7" vector-effect="non-scaling-stroke""#.to_owned()
    } else {
        format!(r#" stroke-width="{}""#, rounded(width))
    };
    text += match stroke.line_cap {
        Cap::Butt => "",
        Cap::Round => r#" stroke-linecap="round""#,
        Cap::Square => r#" stroke-linecap="square""#,
    };
    text += match stroke.line_join {
        Join::Miter => "",
        Join::Round => r#" stroke-linejoin="round""#,
        Join::Bevel => r#" stroke-linejoin="bevel""#,
    };
    if !stroke.dash_array.is_empty() {
        let scaled = |length: f32| rounded(f64::from(length) * scale).to_string();
        let dashes: Vec<String> = stroke.dash_array.iter().map(|length| scaled(*length)).collect();
        let (dashes, offset) = (dashes.join(" "), scaled(stroke.dash_offset));
        let _ = write!(text, r#" stroke-dasharray="{dashes}" stroke-dashoffset="{offset}""#);
    }
    text
}

fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}
