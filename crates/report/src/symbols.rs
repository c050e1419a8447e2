//! The symbols of MBC Annex A, in the order of MBC §4.3.4. Sizes are in letter heights.

use hextag_mbc::{Augmentations, Designator};
use hextag_xml::Element;
use unicode_width::UnicodeWidthStr;

const SYMBOL_HEIGHT: f64 = 2.0;
/// How far a pointed or slanted end reaches.
pub(crate) const SLANT_WIDTH: f64 = 0.6;
const PADDING: f64 = 0.35;
const SYMBOL_GAP: f64 = 0.3;
const MARGIN: f64 = 0.25;
/// At this size, the capitals of the monospaced font are one letter height tall.
const FONT_SIZE: f64 = 1.38;
const CHARACTER_WIDTH: f64 = 0.6 * FONT_SIZE;
const PIXELS_PER_LETTER_HEIGHT: f64 = 16.0;

/// One end of a symbol, as the x offsets of its top, middle and bottom.
type SymbolEnd = [f64; 3];

const POINTS_LEFT: SymbolEnd = [SLANT_WIDTH, 0.0, SLANT_WIDTH];
const POINTS_RIGHT: SymbolEnd = [0.0, SLANT_WIDTH, 0.0];
const SLASH: SymbolEnd = [SLANT_WIDTH, SLANT_WIDTH / 2.0, 0.0];
const BACKSLASH: SymbolEnd = [0.0, SLANT_WIDTH / 2.0, SLANT_WIDTH];

/// The outline of a symbol. Its ends have the shapes of the brackets in its text form.
#[derive(Clone, Copy)]
pub(crate) struct SymbolShape {
    svg_class: &'static str,
    pub left_end: SymbolEnd,
    pub right_end: SymbolEnd,
}

const BACKWARD_CHEVRON: SymbolShape =
    SymbolShape { svg_class: "requirement", left_end: POINTS_LEFT, right_end: POINTS_LEFT };
pub(crate) const HEXAGON: SymbolShape =
    SymbolShape { svg_class: "tag", left_end: POINTS_LEFT, right_end: POINTS_RIGHT };
pub(crate) const FORWARD_CHEVRON: SymbolShape =
    SymbolShape { svg_class: "criticality", left_end: POINTS_RIGHT, right_end: POINTS_RIGHT };
const PARALLELOGRAM: SymbolShape =
    SymbolShape { svg_class: "verification-plan", left_end: SLASH, right_end: SLASH };
pub(crate) const TRAPEZOID: SymbolShape =
    SymbolShape { svg_class: "data-reporting", left_end: SLASH, right_end: BACKSLASH };

/// The shape and the text of each symbol of a designator, from left to right.
fn labeled_shapes(
    augmentations: &Augmentations,
    tag: Option<String>,
) -> impl Iterator<Item = (SymbolShape, String)> {
    let Augmentations {
        requirement_associations: requirements,
        criticalities,
        verification_plans: plans,
        data_reporting: reporting,
    } = augmentations;
    with_shape(BACKWARD_CHEVRON, requirements)
        .chain(tag.map(|tag| (HEXAGON, tag)))
        .chain(with_shape(FORWARD_CHEVRON, criticalities))
        .chain(with_shape(PARALLELOGRAM, plans))
        .chain(with_shape(TRAPEZOID, reporting))
}

fn with_shape(
    shape: SymbolShape,
    labels: &[impl ToString],
) -> impl Iterator<Item = (SymbolShape, String)> {
    labels.iter().map(move |label| (shape, label.to_string()))
}

/// The SVG class and the text of each symbol, from left to right.
pub fn designator_symbols(
    augmentations: &Augmentations,
    tag: Option<String>,
) -> Vec<(&'static str, String)> {
    labeled_shapes(augmentations, tag).map(|(shape, text)| (shape.svg_class, text)).collect()
}

pub fn designator_svg(designator: &Designator) -> String {
    let symbols = labeled_shapes(
        &designator.augmentations,
        designator.tag_or_uuid.as_ref().map(|subject| subject.text_inside_symbol()),
    );
    let mut groups = Vec::new();
    let mut right = MARGIN;
    let mut previous_end = None;
    for (SymbolShape { svg_class, left_end, right_end }, text) in symbols {
        // Each symbol nests into the previous symbol, as closely as `SYMBOL_GAP` allows.
        let clearance = |neighbor_end: SymbolEnd| {
            (0..3).map(|i| neighbor_end[i] - left_end[i]).fold(f64::MIN, f64::max) + SYMBOL_GAP
        };
        let left = right + previous_end.map_or(0.0, clearance);
        let text_width = text.width() as f64 * CHARACTER_WIDTH;
        right = left + SLANT_WIDTH + PADDING + text_width + PADDING;
        groups.push(
            Element::new("g")
                .attribute("class", svg_class)
                .child(outline_polygon(left, left_end, right, right_end))
                .child(
                    Element::leaf("text", text)
                        .attribute("x", to_pixels(left + SLANT_WIDTH + PADDING))
                        .attribute("y", to_pixels(MARGIN + (SYMBOL_HEIGHT + 1.0) / 2.0))
                        .attribute("textLength", to_pixels(text_width))
                        .attribute("xml:space", "preserve"),
                ),
        );
        previous_end = Some(right_end);
    }
    let width = to_pixels(right + SLANT_WIDTH + MARGIN);
    let height = to_pixels(SYMBOL_HEIGHT + 2.0 * MARGIN);
    Element::new("svg")
        .attribute("xmlns", "http://www.w3.org/2000/svg")
        .attribute("viewBox", format!("0 0 {width} {height}"))
        .attribute("width", width)
        .attribute("height", height)
        .attribute("role", "img")
        .attribute("font-family", "'DejaVu Sans Mono', Menlo, Consolas, monospace")
        .attribute("font-size", to_pixels(FONT_SIZE))
        .child(Element::leaf("title", designator))
        .children(groups)
        .to_document_text()
}

fn outline_polygon(left: f64, left_end: SymbolEnd, right: f64, right_end: SymbolEnd) -> Element {
    // A straight end has no corner in its middle.
    let corners = |x: f64, end: SymbolEnd| {
        let is_corner = move |&i: &usize| i != 1 || end[0] == end[2];
        (0..3).filter(is_corner).map(move |i| {
            format!(
                "{},{}",
                to_pixels(x + end[i]),
                to_pixels(MARGIN + SYMBOL_HEIGHT * i as f64 / 2.0)
            )
        })
    };
    let points: Vec<_> = corners(right, right_end).chain(corners(left, left_end).rev()).collect();
    Element::new("polygon")
        .attribute("points", points.join(" "))
        .attribute("fill", "white")
        .attribute("stroke", "black")
        .attribute("stroke-width", to_pixels(0.1))
}

fn to_pixels(letter_heights: f64) -> f64 {
    (letter_heights * PIXELS_PER_LETTER_HEIGHT * 100.0).round() / 100.0
}
