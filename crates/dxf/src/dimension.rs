//! The callout of a DIMENSION.
//!
//! Most files have a picture of each dimension in a block. People work from that picture, so its
//! text wins. The entity's own data says how the picture's pieces of text belong together.

use std::f64::consts::{FRAC_PI_2, PI};

use hextag_sheet::{StatedCallout, StatedRole};
use kurbo::Shape;

use crate::dimension_geometry::{DimensionGeometry, DimensionType};
use crate::dimension_style::{DimensionStyle, Setting};
use crate::dimension_value::{format_value, has_unusual_format};
use crate::formatted_text::{TextFormat, TextLine, parse_mtext, plain_text};
use crate::lettering::{Alignment, LINE_PITCH, Lettering};
use crate::plot::{Plot, THIN_LINE};
use crate::record::Record;
use crate::text_entities::text_placement;

/// Some programs draw these as shapes beside the picture's text.
const SYMBOLS: &str = "⌀±°□⌴⌵↧Ⓟ";
/// How far from the text such a shape may end, in text heights.
const SYMBOL_REACH: f64 = 3.5;

/// The block that draws a dimension.
pub(crate) struct DimensionPicture {
    pub plot: Plot,
    /// The plain text of each of its text entities.
    pub texts: Vec<String>,
}

pub(crate) fn plot_dimension(
    record: &Record,
    style: &DimensionStyle,
    picture: Option<DimensionPicture>,
    lettering: &Lettering,
    is_in_paper_space: bool,
) -> Plot {
    let Some(geometry) = DimensionGeometry::from_record(record, style.size(Setting::ArrowSize))
    else {
        // Its text is then read from the sheet, as that of a PDF is.
        return picture.map(|picture| picture.plot).unwrap_or_default();
    };
    let lines = own_text(record, &geometry, style, is_in_paper_space);
    let own_text = plain_text(&lines);
    let is_basic = style.number(Setting::TextGap).is_some_and(|gap| gap < 0.0);
    let (mut plot, mut text, mut is_uncertain) = match picture {
        Some(DimensionPicture { mut plot, texts }) if !texts.is_empty() => {
            let drawn_text = texts.join(" ");
            let lacks_symbol = own_text.chars().any(|symbol| {
                SYMBOLS.contains(symbol) && !drawn_text.replace(['Ø', 'ø'], "⌀").contains(symbol)
            });
            match with_drawn_numbers(&own_text, &drawn_text) {
                Some(text) if lacks_symbol || texts.len() > 1 => {
                    if lacks_symbol && let Some(bounds) = plot.text_bounds() {
                        let reach = SYMBOL_REACH * plot.glyphs[0].cap_height();
                        plot.symbol_areas.push(bounds.inflate(reach, reach));
                    }
                    (plot, text, false)
                }
                _ => (plot, drawn_text, texts.len() > 1),
            }
        }
        _ => {
            let plot = draw_dimension(record, &geometry, style, &lines, lettering, is_basic);
            (plot, own_text, has_unusual_format(&geometry, style))
        }
    };
    let Some(bounds) = plot.text_bounds() else { return plot };
    is_uncertain |= plot.glyphs.iter().any(|glyph| glyph.is_uncertain);
    // A dimension in another plane is seen on edge, and may show a wrong value.
    let [z10, z13, z14] = [30, 33, 34].map(|code| record.number(code));
    is_uncertain |= [z13, z14].into_iter().flatten().any(|z| (z - z10.unwrap_or(0.0)).abs() > 1e-6);
    // An override may leave out the symbol.
    if text.parse::<f64>().is_ok() {
        match geometry.dimension_type {
            DimensionType::Diameter => text.insert(0, '⌀'),
            DimensionType::Radius => text.insert(0, 'R'),
            DimensionType::Angle => text.push('°'),
            DimensionType::Length => {}
        }
    }
    plot.mark_text_as_stated();
    let text = if is_basic { format!("[{text}]") } else { text };
    plot.callouts.push(StatedCallout {
        text,
        role: StatedRole::Dimension,
        bounds,
        anchors: geometry.anchors,
        is_uncertain,
    });
    plot
}

/// An override replaces the measurement, which it can bring back with `<>`.
fn own_text(
    record: &Record,
    geometry: &DimensionGeometry,
    style: &DimensionStyle,
    is_in_paper_space: bool,
) -> Vec<TextLine> {
    let template = if record.text(1).is_empty() { "<>" } else { record.text(1) };
    let parse =
        |text: &str| parse_mtext(text, TextFormat::default(), style.size(Setting::TextHeight));
    let before_value = plain_text(&parse(template.split("<>").next().unwrap_or_default()));
    let has_own_symbol = before_value.ends_with(['⌀', 'Ø', 'ø', 'R']);
    parse(
        &template.replace("<>", &format_value(geometry, style, is_in_paper_space, has_own_symbol)),
    )
}

/// `own_text` with each number written as the picture has it. `None` if their numbers differ by
/// more than rounding.
fn with_drawn_numbers(own_text: &str, drawn_text: &str) -> Option<String> {
    let value_of = |piece: &str| {
        piece.replace(',', ".").parse::<f64>().ok().filter(|_| piece.starts_with(is_in_number))
    };
    let mut drawn_numbers: Vec<_> = split_at_numbers(drawn_text)
        .into_iter()
        .filter_map(|piece| Some((value_of(&piece)?, piece)))
        .collect();
    let mut text = String::new();
    for piece in split_at_numbers(own_text) {
        let Some(value) = value_of(&piece) else {
            text += &piece;
            continue;
        };
        let difference = |index: &usize| (drawn_numbers[*index].0 - value).abs();
        let index =
            (0..drawn_numbers.len()).min_by(|a, b| difference(a).total_cmp(&difference(b)))?;
        let decimals =
            drawn_numbers[index].1.split_once(['.', ',']).map_or(0, |(_, digits)| digits.len());
        if difference(&index) > 0.5 * 0.1f64.powi(decimals as i32) + 1e-9 {
            return None;
        }
        text += &drawn_numbers.remove(index).1;
    }
    drawn_numbers.is_empty().then_some(text)
}

fn is_in_number(character: char) -> bool {
    character.is_ascii_digit() || matches!(character, '.' | ',')
}

/// The numbers of a text without their signs, and the pieces between them.
fn split_at_numbers(text: &str) -> Vec<String> {
    let characters: Vec<char> = text.chars().collect();
    characters
        .chunk_by(|a, b| is_in_number(*a) == is_in_number(*b))
        .map(String::from_iter)
        .collect()
}

fn draw_dimension(
    record: &Record,
    geometry: &DimensionGeometry,
    style: &DimensionStyle,
    lines: &[TextLine],
    lettering: &Lettering,
    is_basic: bool,
) -> Plot {
    let mut plot = geometry.lines.clone();
    let mut text =
        lettering.set_block(lines, Alignment { across: 0.5, down: 0.5 }, LINE_PITCH, None);
    if let Some(bounds) = text.text_bounds().filter(|_| is_basic) {
        text.add_stroke(bounds.inflate(0.4, 0.4).to_path(0.1), THIN_LINE);
    }
    // Text reads from the bottom or from the right.
    let radians = FRAC_PI_2 - (FRAC_PI_2 - geometry.text_direction.atan2() + 1e-6).rem_euclid(PI);
    let position = record.stated_point(11).unwrap_or(record.point(10));
    plot.append(text.transformed(text_placement(
        position,
        radians,
        style.size(Setting::TextHeight),
    )));
    plot
}
