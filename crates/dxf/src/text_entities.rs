//! Plots TEXT, attributes and MTEXT.

use hextag_callout::SymbolFont;
use kurbo::{Affine, Point, Vec2};

use crate::document::Document;
use crate::formatted_text::{TextFormat, TextLine, parse_mtext, parse_single_line};
use crate::lettering::{Alignment, LINE_PITCH, Lettering};
use crate::plot::Plot;
use crate::record::Record;

/// From text of height 1 at the origin to its place in the drawing.
pub(crate) fn text_placement(position: Point, radians: f64, height: f64) -> Affine {
    Affine::rotate(radians).then_scale(height).then_translate(position.to_vec2())
}

fn height_of(record: &Record) -> f64 {
    record.number(40).filter(|height| *height > 0.0).unwrap_or(1.0)
}

pub(crate) fn lines_of(record: &Record, document: &Document) -> Vec<TextLine> {
    let style = document.table_entry("STYLE", record.name(7));
    let is_mtext = record.type_name == "MTEXT";
    let width_factor =
        if is_mtext { style.and_then(|style| style.number(41)) } else { record.number(41) };
    let format = TextFormat {
        symbol_font: style.and_then(|style| SymbolFont::from_name(style.text(3))),
        width_factor: width_factor.filter(|factor| *factor > 0.0).unwrap_or(1.0),
        ..TextFormat::default()
    };
    if !is_mtext {
        return vec![parse_single_line(record.text(1), format)];
    }
    // A long text is in pieces, of which the last has code 1.
    let text: String =
        record.groups_with(3).map(|group| group.value).chain([record.text(1)]).collect();
    parse_mtext(&text, format, height_of(record))
}

/// Attachment points are numbered 1 to 9, in rows from the top left.
pub(crate) fn alignment_of_attachment(attachment: i64) -> Alignment {
    let index = attachment.clamp(1, 9) - 1;
    Alignment { across: (index % 3) as f64 / 2.0, down: (index / 3) as f64 / 2.0 }
}

pub(crate) fn plot_mtext(record: &Record, document: &Document, lettering: &Lettering) -> Plot {
    let height = height_of(record);
    let direction =
        record.stated_point(11).map(Point::to_vec2).filter(|direction| *direction != Vec2::ZERO);
    let radians = direction.map_or(record.radians(50), Vec2::atan2);
    let max_width = record.number(41).filter(|width| *width > 0.0).map(|width| width / height);
    let pitch = LINE_PITCH * record.number(44).unwrap_or(1.0).clamp(0.7, 4.0);
    let alignment = alignment_of_attachment(record.integer(71));
    let plot = lettering.set_block(&lines_of(record, document), alignment, pitch, max_width);
    plot.transformed(text_placement(record.point(10), radians, height))
}

pub(crate) fn plot_text(record: &Record, document: &Document, lettering: &Lettering) -> Plot {
    let lines = lines_of(record, document);
    let (start, height) = (record.point(10), height_of(record));
    let horizontal_code = record.integer(72);
    let vertical_code = record.integer(if record.type_name == "TEXT" { 73 } else { 74 });
    let (plot, width) = lettering.set_line(&lines[0]);
    let placement = match (horizontal_code, record.stated_point(11)) {
        // The text fills the distance between its two points.
        (3 | 5, Some(end)) if width > 0.0 && end != start => {
            let stretch = Affine::scale_non_uniform(start.distance(end) / (width * height), 1.0);
            text_placement(start, (end - start).atan2(), height) * stretch
        }
        (_, Some(anchor)) if horizontal_code != 0 || vertical_code != 0 => {
            let x = match horizontal_code {
                1 | 4 => -width / 2.0,
                2 => -width,
                _ => 0.0,
            };
            let y = match (horizontal_code, vertical_code) {
                (4, _) | (_, 2) => -0.5,
                (_, 1) => 0.25,
                (_, 3) => -1.0,
                _ => 0.0,
            };
            text_placement(anchor, record.radians(50), height) * Affine::translate((x, y))
        }
        _ => text_placement(start, record.radians(50), height),
    };
    plot.transformed(record.object_to_world() * placement)
}
