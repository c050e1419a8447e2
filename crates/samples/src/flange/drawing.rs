//! The flange as a drawing at half size: a view of the hub's side, and a section.

use super::design::{Design, TolerancedSize};
use crate::pen::{Font, Pen, SHEET_HEIGHT, write_pdf};

const FONT: Font = Font::Helvetica;
const POINTS_PER_MM: f32 = 72.0 / 25.4 / 2.0;
const AXIS_Y: f32 = 270.0;
const FACE_CENTER_X: f32 = 215.0;
const FRAME_HEIGHT: f32 = 16.0;
const THICK_LINE: f32 = 1.0;
const THIN_LINE: f32 = 0.4;

fn to_points(millimeters: f64) -> f32 {
    millimeters as f32 * POINTS_PER_MM
}

/// `section_shift` moves the section to the right, in points.
pub fn write(design: &Design, section_shift: f32) -> Vec<u8> {
    let mut pen = Pen::new(FONT);
    draw_border(&mut pen);
    draw_title_block(&mut pen, design);
    draw_face_view(&mut pen, design);
    draw_section(&mut pen, design, 520.0 + section_shift);
    for (y, note) in [
        (505.0, "NOTES"),
        (521.0, "1. BREAK ALL SHARP EDGES."),
        (537.0, "2. BLACK OXIDE AFTER MACHINING."),
    ] {
        pen.text([45.0, y], note);
    }
    write_pdf(vec![pen.content], FONT)
}

fn draw_border(pen: &mut Pen) {
    pen.content.set_line_width(THICK_LINE);
    pen.rectangle([10.0, 10.0, 832.0, 585.0]);
    pen.rectangle([28.0, 28.0, 814.0, 567.0]);
    pen.content.set_line_width(THIN_LINE);
    for (index, label) in (0u8..).zip(["1", "2", "3", "4"]) {
        let left = 28.0 + 196.5 * f32::from(index);
        for top in [10.0, 567.0] {
            pen.text([left + 95.0, top + 13.0], label);
            pen.line([left, top], [left, top + 18.0]);
        }
    }
    for (index, label) in (0u8..).zip(["A", "B", "C"]) {
        let top = 28.0 + 179.7 * f32::from(index);
        for left in [10.0, 814.0] {
            pen.text([left + 5.4, top + 94.0], label);
            pen.line([left, top], [left + 18.0, top]);
        }
    }
}

fn draw_title_block(pen: &mut Pen, design: &Design) {
    pen.content.set_line_width(THIN_LINE);
    for (cell, label, value) in [
        ([434.0, 499.0, 584.0, 533.0], "MATERIAL", "STEEL C45"),
        ([584.0, 499.0, 754.0, 533.0], "TITLE", design.name),
        ([754.0, 499.0, 814.0, 533.0], "SCALE", "1:2"),
        ([434.0, 533.0, 584.0, 567.0], "GENERAL TOLERANCES", "ISO 2768-m"),
        ([584.0, 533.0, 644.0, 567.0], "UNITS", "mm"),
        ([644.0, 533.0, 754.0, 567.0], "DRAWING NUMBER", design.number),
        ([754.0, 533.0, 814.0, 567.0], "REVISION", design.revision),
    ] {
        pen.rectangle(cell);
        pen.font_size = 6.5;
        pen.text([cell[0] + 4.0, cell[1] + 9.0], label);
        pen.font_size = FONT.usual_size();
        pen.text([cell[0] + 4.0, cell[1] + 26.0], value);
    }
}

fn draw_face_view(pen: &mut Pen, design: &Design) {
    let center = [FACE_CENTER_X, AXIS_Y];
    let on_circle = |diameter: f64, degrees: f32| {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let radius = to_points(diameter / 2.0);
        [center[0] + radius * cos, center[1] - radius * sin]
    };
    pen.content.set_line_width(THICK_LINE);
    for diameter in [design.disc_diameter, design.hub_diameter, design.bore.nominal] {
        pen.circle(center, to_points(diameter / 2.0));
    }
    for [x, y] in design.hole_indexes().map(|index| design.hole_center(index)) {
        pen.circle(
            [center[0] + to_points(x), center[1] - to_points(y)],
            to_points(design.hole.nominal / 2.0),
        );
    }
    pen.content.set_line_width(THIN_LINE).set_dash_pattern([12.0, 2.0, 2.0, 2.0], 0.0);
    pen.circle(center, to_points(design.bolt_circle_diameter / 2.0));
    for degrees in [0.0, 90.0] {
        let length = design.disc_diameter + 12.0;
        pen.line(on_circle(length, degrees), on_circle(length, degrees + 180.0));
    }
    pen.content.set_dash_pattern([], 0.0);

    let hole_edge = on_circle(design.bolt_circle_diameter + design.hole.nominal, 45.0);
    draw_leader(pen, hole_edge, [345.0, 90.0], 356.0);
    draw_size(pen, [360.0, 94.0], &format!("{}X ", design.hole_indexes().count()), design.hole);
    draw_frame(pen, [360.0, 104.0], '⌖', &[&format!("⌀{}Ⓜ", design.position), "A", "BⓂ"]);

    for (diameter, degrees, knee, is_basic) in [
        (design.bolt_circle_diameter, 110.0, [145.0, 85.0], true),
        (design.hub_diameter, 250.0, [150.0, 445.0], false),
        (design.disc_diameter, 290.0, [280.0, 445.0], false),
    ] {
        draw_leader(
            pen,
            on_circle(diameter, degrees),
            knee,
            knee[0] + if degrees < 270.0 { -10.0 } else { 10.0 },
        );
        let text = format!("⌀{diameter}");
        let width = FONT.text_width(&text);
        let left = knee[0] + if degrees < 270.0 { -14.0 - width } else { 14.0 };
        pen.text([left, knee[1] + 4.0], &text);
        if is_basic {
            pen.rectangle([left - 4.0, knee[1] - 8.0, left + width + 4.0, knee[1] + 8.0]);
        }
    }
}

fn draw_section(pen: &mut Pen, design: &Design, back_x: f32) {
    let [face_x, hub_end_x] =
        [design.disc_thickness, design.length].map(|length| back_x + to_points(length));
    let [disc, hub, bore] = [design.disc_diameter, design.hub_diameter, design.bore.nominal]
        .map(|diameter| to_points(diameter / 2.0));
    for side in [-1.0, 1.0] {
        let corners = [
            [back_x, bore],
            [back_x, disc],
            [face_x, disc],
            [face_x, hub],
            [hub_end_x, hub],
            [hub_end_x, bore],
        ];
        draw_hatched_outline(pen, &corners.map(|[x, radius]| [x, AXIS_Y + side * radius]));
    }
    pen.content.set_line_width(THICK_LINE);
    for x in [back_x, hub_end_x] {
        pen.line([x, AXIS_Y - bore], [x, AXIS_Y + bore]);
    }
    pen.content.set_line_width(THIN_LINE);

    for (end, y, length) in [
        ([face_x, AXIS_Y + disc], 435.0, design.disc_thickness),
        ([hub_end_x, AXIS_Y + hub], 460.0, design.length),
    ] {
        pen.line([back_x, AXIS_Y + disc + 3.0], [back_x, y + 4.0]);
        pen.line([end[0], end[1] + 3.0], [end[0], y + 4.0]);
        pen.dimension_line([back_x, y], [end[0], y]);
        let text = length.to_string();
        pen.text([back_x.midpoint(end[0]) - FONT.text_width(&text) / 2.0, y - 4.0], &text);
    }

    let bore_line_x = hub_end_x + 30.0;
    for y in [AXIS_Y - bore, AXIS_Y + bore] {
        pen.line([hub_end_x + 3.0, y], [bore_line_x + 4.0, y]);
    }
    pen.dimension_line([bore_line_x, AXIS_Y - bore], [bore_line_x, AXIS_Y + bore]);
    pen.line([bore_line_x, AXIS_Y - 14.0], [bore_line_x + 12.0, AXIS_Y - 14.0]);
    draw_size(pen, [bore_line_x + 16.0, AXIS_Y - 10.0], "", design.bore);
    draw_frame(
        pen,
        [bore_line_x + 16.0, AXIS_Y],
        '⟂',
        &[&format!("⌀{}Ⓜ", design.perpendicularity), "A"],
    );
    draw_datum_below(pen, [bore_line_x + 40.0, AXIS_Y + FRAME_HEIGHT], "B");

    draw_leader(pen, [face_x, 150.0], [face_x + 40.0, 150.0], face_x + 60.0);
    draw_frame(pen, [face_x + 60.0, 142.0], '⏥', &[design.flatness]);
    draw_datum_below(pen, [face_x + 90.0, 142.0 + FRAME_HEIGHT], "A");
    if let Some(parallelism) = design.parallelism {
        draw_leader(pen, [back_x, 380.0], [back_x - 20.0, 380.0], back_x - 35.0);
        let width = FRAME_HEIGHT + 4.0 + cell_width(parallelism) + cell_width("A");
        draw_frame(pen, [back_x - 35.0 - width, 372.0], '∥', &[parallelism, "A"]);
    }
}

fn draw_hatched_outline(pen: &mut Pen, corners: &[[f32; 2]]) {
    let trace_outline = |pen: &mut Pen| {
        pen.content.move_to(corners[0][0], SHEET_HEIGHT - corners[0][1]);
        for [x, y] in &corners[1..] {
            pen.content.line_to(*x, SHEET_HEIGHT - y);
        }
        pen.content.close_path();
    };
    pen.content.save_state().set_line_width(THIN_LINE);
    trace_outline(pen);
    pen.content.clip_nonzero().end_path();
    for step in 0..60u8 {
        let y = 110.0 + 7.0 * f32::from(step);
        pen.line([corners[0][0], y], [corners[0][0] + 60.0, y - 60.0]);
    }
    pen.content.restore_state().set_line_width(THICK_LINE);
    trace_outline(pen);
    pen.content.stroke();
}

fn draw_leader(pen: &mut Pen, tip: [f32; 2], knee: [f32; 2], end_x: f32) {
    pen.arrowhead(tip, knee);
    pen.line(tip, knee);
    pen.line(knee, [end_x, knee[1]]);
}

/// A diameter, with its deviations one above the other.
fn draw_size(pen: &mut Pen, [x, y]: [f32; 2], count: &str, size: TolerancedSize) {
    let nominal = format!("{count}⌀{}", size.nominal);
    pen.text([x, y], &nominal);
    let left = x + FONT.text_width(&nominal) + 4.0;
    pen.font_size = 8.5;
    pen.text([left, y - 5.5], &format!("+{}", size.upper));
    pen.text([left + if size.lower == "0" { 5.0 } else { 2.0 }, y + 3.5], size.lower);
    pen.font_size = FONT.usual_size();
}

fn cell_width(text: &str) -> f32 {
    let modifier_width = if text.ends_with('Ⓜ') { 14.0 } else { 0.0 };
    FONT.text_width(text.trim_end_matches('Ⓜ')) + modifier_width + 9.0
}

fn draw_frame(pen: &mut Pen, [mut left, top]: [f32; 2], symbol: char, cells: &[&str]) {
    let [x, y] = [left + FRAME_HEIGHT / 2.0 + 2.0, top + FRAME_HEIGHT / 2.0];
    let strokes: &[[f32; 4]] = match symbol {
        '⌖' => &[[-6.0, 0.0, 6.0, 0.0], [0.0, -6.0, 0.0, 6.0]],
        '⟂' => &[[-5.5, 5.0, 5.5, 5.0], [0.0, -5.0, 0.0, 5.0]],
        '∥' => &[[-5.0, 5.0, 0.5, -5.0], [-0.5, 5.0, 5.0, -5.0]],
        _ => &[
            [-7.0, 3.5, 3.0, 3.5],
            [3.0, 3.5, 7.0, -3.5],
            [7.0, -3.5, -3.0, -3.5],
            [-3.0, -3.5, -7.0, 3.5],
        ],
    };
    for [x0, y0, x1, y1] in strokes {
        pen.line([x + x0, y + y0], [x + x1, y + y1]);
    }
    if symbol == '⌖' {
        pen.circle([x, y], 3.8);
    }
    pen.rectangle([left, top, left + FRAME_HEIGHT + 4.0, top + FRAME_HEIGHT]);
    left += FRAME_HEIGHT + 4.0;
    for cell in cells {
        let right = left + cell_width(cell);
        pen.rectangle([left, top, right, top + FRAME_HEIGHT]);
        pen.text([left + 4.5, y + 4.0], cell.trim_end_matches('Ⓜ'));
        if cell.ends_with('Ⓜ') {
            pen.circle([right - 9.5, y], 6.0);
            pen.font_size = 8.5;
            pen.text([right - 13.0, y + 3.0], "M");
            pen.font_size = FONT.usual_size();
        }
        left = right;
    }
}

/// The triangle's base is at `[x, y]`, on the bottom of a frame.
fn draw_datum_below(pen: &mut Pen, [x, y]: [f32; 2], letter: &str) {
    let base_y = SHEET_HEIGHT - y;
    pen.content
        .move_to(x - 4.0, base_y)
        .line_to(x + 4.0, base_y)
        .line_to(x, base_y - 7.0)
        .close_path()
        .fill_nonzero();
    pen.line([x, y + 7.0], [x, y + 14.0]);
    pen.rectangle([x - 8.0, y + 14.0, x + 8.0, y + 30.0]);
    pen.text([x - 3.7, y + 26.0], letter);
}
