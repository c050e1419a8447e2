//! The positions and sizes of an annotation's texts (QIF 3.0 §7.5.7.2, §7.5.7.5).

use hextag_diagnostic::Diagnostic;
use hextag_presentation::{LabelText, PlaneBounds};
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use super::canvas::{Canvas, is_valid_coordinate, read_point};
use super::symbol::expand_symbols;
use crate::codes;
use crate::elements::{element_error, is_attribute_true};
use crate::units::parse_floats;

/// The width of an average character, as a multiple of the height of a capital letter.
const CHARACTER_WIDTH_RATIO: f64 = 0.8;
const MILLIMETERS_PER_POINT: f64 = 25.4 / 72.0;
/// Only this many frames of a display are searched for the one that limits a text's width.
const MAX_SEARCHED_FRAMES: usize = 256;

/// The unit of the positions of texts and frames. Leaders are always in the model's unit.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LayoutUnit {
    /// The model's length unit, as the schema says.
    Model,
    /// Twice the line height. Translators from the time of QIF 2 use this, and so does the example
    /// in QIF 3.0 §7.5.7.5: with a line height of 4.5, its leader ends at -1.8 on a frame that
    /// starts at -0.2.
    TwoLineHeights,
}

impl LayoutUnit {
    /// Chooses the unit in which more of a file's texts and frames fit the size of their letters.
    pub fn detect(displays: &[Node]) -> Self {
        let mut line_height_votes = 0;
        for &display in displays {
            let Some(height) = read_line_height(display) else { continue };
            let frames = display
                .children_at("Frames")
                .filter_map(|frame| parse_floats(frame.child("Height")?));
            let mut capital_heights: Vec<f64> = frames.map(|[height]| height / 1.8).collect();
            let position_of = |text: Node| parse_floats::<2>(text.child("XY")?);
            capital_heights.extend(display.children_at("Texts").filter_map(|text| {
                let ([x, y], [next_x, next_y]) =
                    (position_of(text)?, position_of(text.next_sibling()?)?);
                let character_count = expand_symbols(&text.text_at("Data")?).chars().count() as f64;
                (y == next_y && next_x > x)
                    .then(|| (next_x - x) / character_count / CHARACTER_WIDTH_RATIO)
            }));
            for capital_height in capital_heights {
                let log_error_from = |expected: f64| (capital_height / expected).ln().abs();
                line_height_votes += if log_error_from(
                    Self::TwoLineHeights.capital_height_ratio()
                        / Self::TwoLineHeights.model_units_per_unit(1.0),
                ) < log_error_from(height)
                {
                    1
                } else {
                    -1
                };
            }
        }
        if line_height_votes > 0 { Self::TwoLineHeights } else { Self::Model }
    }

    /// Capvidia's translators mark the displays that follow the schema.
    pub fn for_display(self, display: Node) -> Self {
        let is_marked = display.children_at("Attributes").any(|attribute| {
            attribute
                .attribute("name")
                .is_some_and(|name| name == "_3dv.DisplayInfoCorrectPositions")
                && is_attribute_true(attribute, "value")
        });
        if is_marked { Self::Model } else { self }
    }

    pub fn model_units_per_unit(self, line_height: f64) -> f64 {
        if self == Self::TwoLineHeights { 2.0 * line_height } else { 1.0 }
    }

    /// The height of a capital letter, in line heights. In the examples it is the height of a frame
    /// without its margins.
    pub fn capital_height_ratio(self) -> f64 {
        if self == Self::TwoLineHeights { 1.264 } else { 1.0 }
    }

    /// The distance from one baseline to the next, in line heights.
    fn line_pitch_ratio(self) -> f64 {
        if self == Self::TwoLineHeights { 1.652 } else { 1.5 }
    }
}

pub(super) struct Font {
    /// The fraction of a short line's spare width that is on its left: 0.5 for centered text.
    indent_fraction: f64,
    size_in_points: Option<f64>,
}

pub(super) fn read_fonts(root: Node) -> FxHashMap<String, Font> {
    let read_font = |font: Node| {
        // Before QIF 3.0 the alignment was in a user-defined attribute.
        let user_attribute = font
            .children_at("Attributes")
            .find(|attribute| attribute.attribute("name").is_some_and(|name| name == "Alignment"));
        let alignment = font.text_at("Alignment").or_else(|| user_attribute?.attribute("value"));
        let indent_fraction =
            match alignment.unwrap_or_default().to_uppercase().trim_start_matches("ALIGNMENT_") {
                "RIGHT" => 1.0,
                "CENTER" => 0.5,
                _ => 0.0,
            };
        let size_in_points = font.child("Size").and_then(parse_floats).map(|[size]| size);
        Some((font.attribute("index")?.into_owned(), Font { indent_fraction, size_in_points }))
    };
    root.children_at("Product/VisualizationSet/Fonts").filter_map(read_font).collect()
}

pub(super) fn read_line_height(display: Node) -> Option<f64> {
    let height = display.child("Texts")?.attribute("lineHeight")?.parse().ok();
    height.filter(|&height| height > 0.0 && is_valid_coordinate(height))
}

pub(super) fn draw_texts(
    canvas: &mut Canvas,
    display: Node,
    layout_unit: LayoutUnit,
    font_by_index: &FxHashMap<String, Font>,
) -> Vec<Diagnostic> {
    let Some(texts) = display.child("Texts") else { return Vec::new() };
    let font = texts.attribute("fontIndex").and_then(|index| font_by_index.get(index.as_ref()));
    let height_from_font = || {
        let height = font?.size_in_points? * MILLIMETERS_PER_POINT / canvas.mm_per_unit;
        (height > 0.0 && is_valid_coordinate(height)).then_some(height)
    };
    let line_height = read_line_height(display).or_else(height_from_font);
    let (mut placed_texts, mut errors) = (Vec::new(), Vec::new());
    for text in texts.children() {
        let content =
            expand_symbols(&text.child("Data").map(Node::untrimmed_text).unwrap_or_default());
        if content.trim().is_empty() {
            continue;
        }
        let Some(line_height) = line_height else {
            return vec![element_error(codes::MISSING_ELEMENT, texts, "has no line height")];
        };
        let [x, y] = match read_point(
            text,
            "XY",
            canvas.mm_per_unit * layout_unit.model_units_per_unit(line_height),
        ) {
            Ok(position) => position,
            Err(error) => {
                errors.push(error);
                continue;
            }
        };
        let [height, line_pitch_mm] =
            [layout_unit.capital_height_ratio(), layout_unit.line_pitch_ratio()]
                .map(|ratio| ratio * line_height * canvas.mm_per_unit);
        let character_count = |line: &str| line.chars().count() as f64;
        let max_character_count = content.lines().map(character_count).fold(0.0, f64::max);
        for (row, line) in content.lines().enumerate().filter(|(_, line)| !line.trim().is_empty()) {
            let indent = font.map_or(0.0, |font| font.indent_fraction)
                * (max_character_count - character_count(line))
                * CHARACTER_WIDTH_RATIO
                * height;
            let start = [x + indent, y - row as f64 * line_pitch_mm];
            placed_texts.push(LabelText {
                text: line.trim_end().to_owned(),
                baseline_start: start,
                letter_height: height,
                max_width: None,
            });
        }
    }
    for index in 0..placed_texts.len() {
        placed_texts[index].max_width =
            available_width(canvas, &placed_texts[index], placed_texts.get(index + 1));
    }
    let corners_of = |text: &LabelText| {
        let width = text.max_width.unwrap_or(
            text.text.chars().count() as f64 * CHARACTER_WIDTH_RATIO * text.letter_height,
        );
        [
            text.baseline_start,
            [text.baseline_start[0] + width, text.baseline_start[1] + text.letter_height],
        ]
    };
    let frames =
        canvas.frame_rectangles.iter().flat_map(|rectangle| [rectangle.min, rectangle.max]);
    let label_bounds =
        PlaneBounds::from_points(placed_texts.iter().flat_map(corners_of).chain(frames));
    if let Some(first) = placed_texts.first() {
        canvas.break_lines_around(
            label_bounds,
            if canvas.frame_rectangles.is_empty() { first.letter_height / 4.0 } else { 0.0 },
        );
    }
    canvas.graphic.label.text_lines.extend(placed_texts);
    errors
}

/// The distance to the next text, or to the end of the frame less a margin equal to the left one.
fn available_width(canvas: &Canvas, text: &LabelText, next: Option<&LabelText>) -> Option<f64> {
    let ([x, y], height) = (text.baseline_start, text.letter_height);
    let middle = [x + height / 10.0, y + height / 2.0];
    let frame_rectangles = canvas
        .frame_rectangles
        .iter()
        .take(MAX_SEARCHED_FRAMES)
        .filter(|rectangle| rectangle.contains_point(middle, 0.0));
    let widths_in_frames = frame_rectangles
        .map(|rectangle| rectangle.max[0] - x - (x - rectangle.min[0]).clamp(0.0, height / 3.0));
    let next = next.filter(|next| (next.baseline_start[1] - y).abs() < height * 0.9);
    widths_in_frames
        .chain(next.map(|next| next.baseline_start[0] - x))
        .filter(|&width| width > height / 10.0)
        .reduce(f64::min)
}
