//! Leaders, dimension lines and witness lines (QIF 3.0 §7.5.7.5.1 to §7.5.7.5.8).

use std::f64::consts::{PI, TAU};

use hextag_diagnostic::Diagnostic;
use hextag_presentation::PlanePoint;
use hextag_xml::Node;

use super::canvas::{
    Canvas, angle_towards, arc_points, circle_points, distance, read_length, read_point,
    read_scaled_numbers,
};
use crate::codes;
use crate::elements::element_error;

/// An arrowhead is three times as long as it is wide (ASME Y14.2).
const ARROW_HALF_WIDTH_RATIO: f64 = 1.0 / 6.0;

pub(super) fn draw_leader(canvas: &mut Canvas, leader: Node) -> Result<(), Diagnostic> {
    let mm_per_unit = canvas.mm_per_unit;
    let optional_point = |name| {
        leader.child(name).map(|node| read_scaled_numbers::<2>(node, mm_per_unit)).transpose()
    };
    let start = read_point(leader, "StartPoint", mm_per_unit)?;
    let end = read_point(leader, "EndPoint", mm_per_unit)?;
    let connection = optional_point("PointConnection")?;
    let center = optional_point("Center")?;
    let head_size = read_length(leader, "HeadHeight", mm_per_unit)?;
    let line_between = |from, to| {
        center.map_or(vec![from, to], |center| {
            short_arc_points(center, distance(center, start), from, to)
        })
    };
    // The second head is at the connection point, and the line goes on from there to the text.
    let mut line = line_between(start, connection.unwrap_or(end));
    let mut heads = vec![("HeadForm", start, angle_towards(start, line[1]))];
    if let Some(connection) = connection {
        heads.push(("HeadForm2", connection, angle_towards(connection, line[line.len() - 2])));
        if distance(connection, end) > 1e-9 {
            line.extend(&line_between(connection, end)[1..]);
        }
    }
    line.extend(optional_point("PointExtension")?);
    canvas.add_line(line);
    let modifier = leader.text_at("Modifier").unwrap_or_default();
    if modifier.starts_with("ALL_") {
        canvas.add_line(circle_points(end, head_size / 2.0));
    }
    if modifier == "ALL_OVER" {
        canvas.add_line(circle_points(end, head_size * 0.75));
    }
    if modifier.ends_with("FLAG") {
        let flag_point = |[x, y]: PlanePoint| [end[0] + x * head_size, end[1] + y * head_size];
        canvas.add_line([end, flag_point([0.0, 2.0])]);
        canvas.fill_convex(&[[0.0, 2.0], [0.0, 1.2], [1.0, 1.6]].map(flag_point));
    }
    for (name, tip, tail_angle) in heads {
        let Some(form) = leader.child(name) else { continue };
        draw_leader_head(canvas, form, tip, tail_angle, head_size)?;
    }
    Ok(())
}

/// The shorter of the two arcs. Neither a leader nor a witness line is more than a semicircle.
fn short_arc_points(
    center: PlanePoint,
    radius: f64,
    from: PlanePoint,
    to: PlanePoint,
) -> Vec<PlanePoint> {
    let start = angle_towards(center, from);
    arc_points(center, radius, start, (angle_towards(center, to) - start + PI).rem_euclid(TAU) - PI)
}

/// Draws one of the leader heads of QIF 3.0 Table 8.
fn draw_leader_head(
    canvas: &mut Canvas,
    head_form: Node,
    tip: PlanePoint,
    tail_angle: f64,
    size: f64,
) -> Result<(), Diagnostic> {
    let (sine, cosine) = tail_angle.sin_cos();
    let transform = |&[x, y]: &PlanePoint| {
        [tip[0] + size * (x * cosine - y * sine), tip[1] + size * (x * sine + y * cosine)]
    };
    let name = head_form.text();
    let outline = match name.as_ref() {
        "NONE" => return Ok(()),
        "ARROW_OPEN" => {
            vec![[1.0, ARROW_HALF_WIDTH_RATIO], [0.0, 0.0], [1.0, -ARROW_HALF_WIDTH_RATIO]]
        }
        "ARROW_UNFILLED" | "ARROW_BLANKED" | "ARROW_FILLED" => {
            vec![
                [0.0, 0.0],
                [1.0, -ARROW_HALF_WIDTH_RATIO],
                [1.0, ARROW_HALF_WIDTH_RATIO],
                [0.0, 0.0],
            ]
        }
        "TRIANGLE_BLANKED" | "TRIANGLE_FILLED" => {
            vec![[1.0, 0.0], [0.0, 0.5], [0.0, -0.5], [1.0, 0.0]]
        }
        "DOT_BLANKED" | "DOT_FILLED" => circle_points([0.0, 0.0], 0.25),
        "DIMENSION_ORIGIN" => circle_points([0.0, 0.0], 0.5),
        "BOX_BLANKED" | "BOX_FILLED" => {
            vec![[-0.25, -0.25], [0.25, -0.25], [0.25, 0.25], [-0.25, 0.25], [-0.25, -0.25]]
        }
        "SYMBOL_SLASH" => vec![[-0.5, -0.5], [0.5, 0.5]],
        "SYMBOL_CROSS" => vec![[-0.5, -0.5], [0.5, 0.5], [0.0, 0.0], [-0.5, 0.5], [0.5, -0.5]],
        "SYMBOL_INTEGRAL" => {
            vec![[-0.3, -0.5], [-0.1, -0.45], [0.0, -0.25], [0.0, 0.25], [0.1, 0.45], [0.3, 0.5]]
        }
        _ => {
            return Err(element_error(
                codes::INVALID_VALUE,
                head_form,
                format_args!("is `{name}`, which is not a known type of arrowhead"),
            ));
        }
    };
    let outline: Vec<_> = outline.iter().map(transform).collect();
    if name.ends_with("_FILLED") {
        canvas.fill_convex(&outline[..outline.len() - 1]);
    } else {
        canvas.add_line(outline);
    }
    Ok(())
}

pub(super) fn draw_witness_lines(canvas: &mut Canvas, lines: Node) -> Result<(), Diagnostic> {
    let mm_per_unit = canvas.mm_per_unit;
    for (segment, extension) in [("Segment1", "ZextensionPoint1"), ("Segment2", "ZextensionPoint2")]
    {
        let Some(segment) = lines.child(segment) else { continue };
        let start = read_point(segment, "StartPoint", mm_per_unit)?;
        canvas.add_line([start, read_point(segment, "EndPoint", mm_per_unit)?]);
        // The example in QIF 3.0 §7.5.7.5.8.1 gives the extension point in the plane's coordinates.
        if let Some(extension) = lines.child(extension) {
            let [x, y, z] = read_scaled_numbers(extension, mm_per_unit)?;
            let plane = canvas.graphic.plane;
            canvas.graphic.polylines.push(vec![
                plane.to_model_point([x, y]) + plane.normal() * z,
                plane.to_model_point(start),
            ]);
        }
    }
    if let Some(center) = lines.child("CircleCenter") {
        let (from, to) = (
            read_point(lines, "BeginPoint", mm_per_unit)?,
            read_point(lines, "EndPoint", mm_per_unit)?,
        );
        canvas.add_line(short_arc_points(
            read_scaled_numbers(center, mm_per_unit)?,
            read_length(lines, "CircleRadius", mm_per_unit)?,
            from,
            to,
        ));
    }
    Ok(())
}
