//! Plots a TOLERANCE, which is a feature control frame of one or more rows.

use hextag_sheet::{StatedCallout, StatedRole};
use kurbo::{Affine, Point, Rect, Shape};

use crate::dimension_style::{DimensionStyle, Setting};
use crate::formatted_text::{TextFormat, TextPiece, parse_mtext, plain_text};
use crate::lettering::Lettering;
use crate::plot::{Plot, THIN_LINE};
use crate::record::Record;
use crate::text_entities::text_placement;

/// In text heights.
const ROW_HEIGHT: f64 = 2.0;

pub(crate) fn plot_frame(record: &Record, style: &DimensionStyle, lettering: &Lettering) -> Plot {
    let height = style.size(Setting::TextHeight);
    let mut plot = Plot::default();
    let mut previous_symbol = String::new();
    for line in parse_mtext(record.text(1), TextFormat::default(), height) {
        let mut cells: Vec<_> = line
            .split(|(piece, _)| *piece == TextPiece::Character('|'))
            .map(<[_]>::to_vec)
            .collect();
        let has_no_symbol = cells[0].is_empty();
        cells.retain(|cell| !plain_text(std::slice::from_ref(cell)).is_empty());
        let mut texts: Vec<_> = cells.chunks(1).map(plain_text).collect();
        if texts.is_empty() {
            continue;
        }
        // AutoCAD draws two rows with the same symbol as one composite frame.
        let is_lower_segment =
            !previous_symbol.is_empty() && (has_no_symbol || texts[0] == previous_symbol);
        let mut role = StatedRole::Frame;
        let middle = -ROW_HEIGHT * plot.callouts.len() as f64;
        let mut x = 0.0;
        if is_lower_segment && let Some(upper) = plot.callouts.last_mut() {
            let upper_number =
                if let StatedRole::CompositeRow(number) = upper.role { number } else { 1 };
            upper.role = StatedRole::CompositeRow(upper_number);
            role = StatedRole::CompositeRow(upper_number.saturating_add(1));
            if has_no_symbol {
                texts.insert(0, previous_symbol.clone());
                x = ROW_HEIGHT;
            }
        } else if texts.len() == 1
            && texts[0].chars().all(|character| character.is_ascii_uppercase() || character == '-')
        {
            role = StatedRole::DatumSymbol;
        }
        for cell in &cells {
            let (text, text_width) = lettering.set_line(cell);
            let width = (text_width + 0.8).max(ROW_HEIGHT);
            plot.append(
                text.transformed(Affine::translate((x + (width - text_width) / 2.0, middle - 0.5))),
            );
            plot.add_stroke(
                Rect::new(x, middle - 1.0, x + width, middle + 1.0).to_path(0.1),
                THIN_LINE,
            );
            x += width;
        }
        previous_symbol.clone_from(&texts[0]);
        let bounds = Rect::new(0.0, middle - 1.0, x, middle + 1.0);
        plot.callouts.push(StatedCallout {
            text: texts.join("|"),
            role,
            bounds,
            anchors: Vec::new(),
            is_uncertain: false,
        });
    }
    plot.mark_text_as_stated();
    let radians = record.stated_point(11).unwrap_or(Point::new(1.0, 0.0)).to_vec2().atan2();
    plot.transformed(text_placement(record.point(10), radians, height))
}
