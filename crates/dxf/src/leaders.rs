//! Plots LEADER and MULTILEADER. Their text is then read from the sheet, by its place.

use hextag_sheet::{PathPaint, UnreadContent, UnreadContentReason};
use kurbo::{Point, Vec2};

use crate::curves::polyline;
use crate::formatted_text::{TextFormat, parse_mtext};
use crate::lettering::{LINE_PITCH, Lettering};
use crate::plot::{Plot, THIN_LINE};
use crate::record::Record;
use crate::text_entities::{alignment_of_attachment, text_placement};

pub(crate) fn add_arrowhead(plot: &mut Plot, tip: Point, behind: Point, length: f64) {
    let back = Vec2::from_angle((behind - tip).atan2()) * length;
    let side = back.turn_90() / 6.0;
    let mut triangle = polyline(&[tip, tip + back + side, tip + back - side]);
    triangle.close_path();
    plot.paths.push((triangle, PathPaint::Fill));
}

/// The first of `points` is the tip.
pub(crate) fn plot_leader(points: &[Point], arrow_size: f64) -> Plot {
    let mut plot = Plot::default();
    if let [tip, next, ..] = *points {
        plot.add_stroke(polyline(points), THIN_LINE);
        add_arrowhead(&mut plot, tip, next, arrow_size);
    }
    plot
}

/// The entity's context data has its content, then each leader with its lines.
pub(crate) fn plot_multileader(record: &Record, lettering: &Lettering) -> Plot {
    let mut plot = Plot::default();
    let Some(context) = nested_parts(record, 300, 301).pop() else { return plot };
    let height = context.number(41).filter(|height| *height > 0.0).unwrap_or(1.0);
    for leader in nested_parts(&context, 302, 303) {
        let landing = leader.point(10);
        let landing_end = landing + leader.point(11).to_vec2() * leader.number(40).unwrap_or(0.0);
        for line in nested_parts(&leader, 304, 305) {
            let points = [line.points(10), vec![landing, landing_end]].concat();
            plot.append(plot_leader(&points, context.number(140).unwrap_or(height)));
        }
    }
    if context.integer(290) == 1 {
        let lines = parse_mtext(context.text(304), TextFormat::default(), height);
        let alignment = alignment_of_attachment(context.integer(171).min(3));
        let max_width = context.number(43).filter(|width| *width > 0.0).map(|width| width / height);
        let text = lettering.set_block(&lines, alignment, LINE_PITCH, max_width);
        plot.append(text.transformed(text_placement(
            context.point(12),
            context.point(13).to_vec2().atan2(),
            height,
        )));
    } else if context.integer(296) == 1 {
        plot.unread_contents
            .push(UnreadContent { reason: UnreadContentReason::UnknownObject, bounds: None });
    }
    plot
}

/// The parts between a group such as `LEADER{` and the group that closes it.
fn nested_parts<'a>(record: &Record<'a>, opening_code: i32, closing_code: i32) -> Vec<Record<'a>> {
    let mut parts = Vec::new();
    let mut start = None;
    for (index, group) in record.groups.iter().enumerate() {
        if group.code == opening_code && group.value.trim_end().ends_with('{') {
            start = Some(index);
        } else if group.code == closing_code {
            parts.extend(start.take().map(|start| record.part(start..index)));
        }
    }
    parts
}
