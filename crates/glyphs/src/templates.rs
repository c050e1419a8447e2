//! The known shapes of characters. Each set is built when it is first needed.

use std::f64::consts::FRAC_1_SQRT_2;
use std::sync::LazyLock;

use hayro_font::StandardFont;
use hextag_sheet::{Glyph, OutlineCollector};
use kurbo::{Affine, BezPath, Line, Point, Rect};
use ttf_parser::{Face, cff};

use crate::baseline::bounds_of;
use crate::center_lines::center_lines;
use crate::pattern::Pattern;
use crate::polygons::{flatten, open_edges, orient, subpaths};

/// The height of a capital in `stroke_alphabet.txt`.
const ALPHABET_CAP_HEIGHT: f64 = 14.0;
/// What is taken from fonts. The dots of `i` and `j` are figures of their own, so they are left out.
pub(crate) const FONT_CHARACTERS: &str =
    "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghklmnopqrstuvwxyz()&%#@*";

pub(crate) struct Template {
    pub label: Label,
    pub pattern: Pattern,
}

impl Template {
    /// `cap_height` is in the units of the outline.
    pub fn of_outline(character: char, outline: &BezPath, cap_height: f64) -> Option<Self> {
        let (pattern, ink) = outline_pattern(outline)?;
        let label = Label { character, bottom: ink.y0 / cap_height, top: ink.y1 / cap_height };
        Some(Self { label, pattern })
    }
}

/// What a template shows.
#[derive(Clone, Copy)]
pub(crate) struct Label {
    pub character: char,
    /// The lowest and highest point of its ink, in cap heights above the baseline.
    pub bottom: f64,
    pub top: f64,
}

pub(crate) static STROKE_TEMPLATES: LazyLock<Vec<Template>> = LazyLock::new(|| {
    let lines = include_str!("stroke_alphabet.txt").lines();
    lines.filter(|line| !line.starts_with("//")).filter_map(parse_template).collect()
});

pub(crate) static FONT_TEMPLATES: LazyLock<Vec<Template>> = LazyLock::new(|| {
    let mut templates = Vec::new();
    if let Ok(face) = Face::parse(dejavu::sans_condensed::regular(), 0) {
        add_font(&mut templates, |character, outline| {
            face.outline_glyph(face.glyph_index(character)?, outline)
        });
    }
    for font in [StandardFont::Helvetica, StandardFont::TimesRoman] {
        let (data, _) = font.get_font_data();
        if let Some(table) = cff::Table::parse((*data).as_ref()) {
            add_font(&mut templates, |character, outline| {
                table.outline(table.glyph_index(character as u8)?, outline).ok()
            });
        }
    }
    templates
});

fn add_font(
    templates: &mut Vec<Template>,
    draw: impl Fn(char, &mut OutlineCollector) -> Option<ttf_parser::Rect>,
) {
    let Some(capital) = draw('H', &mut OutlineCollector::default()) else { return };
    let cap_height = f64::from(capital.y_max);
    for character in FONT_CHARACTERS.chars() {
        let mut outline = OutlineCollector::default();
        if draw(character, &mut outline).is_some() {
            templates.extend(Template::of_outline(character, &outline.0, cap_height));
        }
    }
}

/// The pattern of a filled outline with y upward, and the rectangle around its ink.
pub(crate) fn outline_pattern(outline: &BezPath) -> Option<(Pattern, Rect)> {
    let mut polygons: Vec<_> = subpaths(outline.elements()).map(flatten).collect();
    orient(&mut polygons);
    let bounds = bounds_of(polygons.iter().flatten().copied());
    Some((Pattern::new(&center_lines(&polygons))?, bounds))
}

/// The glyph's cap height in the units of its outline.
pub(crate) fn cap_height_in_font(glyph: &Glyph, transform: &Affine) -> f64 {
    let [a, b, ..] = transform.as_coeffs();
    glyph.cap_height * (a * a + b * b).sqrt() / transform.determinant().abs()
}

fn parse_template(line: &str) -> Option<Template> {
    let (name, strokes) = line.split_once(' ')?;
    let mut lines: Vec<Line> = Vec::new();
    for stroke in strokes.split(';') {
        lines.extend(open_edges(&parse_stroke(stroke.trim())?));
    }
    let bounds = bounds_of(lines.iter().flat_map(|line| [line.p0, line.p1]));
    let (bottom, top) = (bounds.y0 / ALPHABET_CAP_HEIGHT, bounds.y1 / ALPHABET_CAP_HEIGHT);
    let label = Label { character: name.chars().next()?, bottom, top };
    Some(Template { label, pattern: Pattern::new(&lines)? })
}

fn parse_stroke(stroke: &str) -> Option<Vec<Point>> {
    let numbers = |word: &str| -> Option<Vec<f64>> {
        word.trim_matches(['(', ')', '*']).split(',').map(|number| number.parse().ok()).collect()
    };
    if stroke.starts_with('(') {
        let [x, y, x_radius, y_radius] = numbers(stroke)?[..] else { return None };
        // These are the cosines of 0, 22.5, 45 degrees and so on.
        let quarter = [1.0, 0.923_88, FRAC_1_SQRT_2, 0.382_68];
        let cosine = |step: usize| match step % 16 {
            step @ 0..4 => quarter[step],
            4 | 12 => 0.0,
            step @ 5..12 => -quarter[step.abs_diff(8)],
            step => quarter[16 - step],
        };
        let point =
            |step| Point::new(x + x_radius * cosine(step), y + y_radius * cosine(step + 12));
        return Some((0..=16).map(point).collect());
    }
    let mut path = BezPath::new();
    let mut control = None;
    for word in stroke.split(' ') {
        let [x, y] = numbers(word)?[..] else { return None };
        if word.starts_with('*') {
            control = Some(Point::new(x, y));
        } else if let Some(control) = control.take() {
            let start = path.current_position()?;
            let end = Point::new(x, y);
            path.curve_to(start.lerp(control, 2.0 / 3.0), end.lerp(control, 2.0 / 3.0), end);
        } else if path.elements().is_empty() {
            path.move_to((x, y));
        } else {
            path.line_to((x, y));
        }
    }
    Some(flatten(path.elements()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_template_is_built() {
        let lines = include_str!("stroke_alphabet.txt").lines();
        assert_eq!(STROKE_TEMPLATES.len(), lines.filter(|line| !line.starts_with("//")).count());
        assert_eq!(FONT_TEMPLATES.len(), 3 * FONT_CHARACTERS.len());
    }
}
