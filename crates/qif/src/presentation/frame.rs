//! The frames around an annotation's text (QIF 3.0 §7.5.7.5.9 to §7.5.7.5.17).

use hextag_diagnostic::Diagnostic;
use hextag_presentation::{LabelText, PlaneBounds, PlanePoint};
use hextag_xml::Node;

use super::canvas::{
    Canvas, circle_points, distance, is_attribute_true_or_absent, read_length, read_point,
    read_scaled_numbers,
};
use super::text::{LayoutUnit, read_line_height};
use super::{graphics, symbol};
use crate::codes;
use crate::elements::element_error;

pub(super) fn draw_frames(
    canvas: &mut Canvas,
    frames: Node,
    layout_unit: LayoutUnit,
) -> Vec<Diagnostic> {
    let line_height = frames.parent().and_then(read_line_height);
    let mm_per_unit =
        canvas.mm_per_unit * layout_unit.model_units_per_unit(line_height.unwrap_or(1.0));
    let capital_height = line_height
        .map(|line_height| line_height * canvas.mm_per_unit * layout_unit.capital_height_ratio());
    frames
        .children()
        .filter_map(|frame| draw_frame(canvas, frame, mm_per_unit, capital_height).err())
        .collect()
}

fn draw_frame(
    canvas: &mut Canvas,
    frame: Node,
    mm_per_unit: f64,
    capital_height: Option<f64>,
) -> Result<(), Diagnostic> {
    let read_edges = || {
        let [x, y] = read_point(frame, "XY", mm_per_unit)?;
        Ok::<_, Diagnostic>([
            x,
            y,
            x + read_length(frame, "Width", mm_per_unit)?,
            y + read_length(frame, "Height", mm_per_unit)?,
        ])
    };
    let mut outline: Vec<PlanePoint> = match frame.name() {
        "FrameRectangular" => {
            let [left, bottom, right, top] = read_edges()?;
            canvas.frame_rectangles.push(PlaneBounds::from_points([[left, bottom], [right, top]]));
            vec![[left, bottom], [right, bottom], [right, top], [left, top]]
        }
        "FrameFlag" => {
            let [left, bottom, right, top] = read_edges()?;
            let middle = (bottom + top) / 2.0;
            let tip_length = (top - bottom) / 2.0;
            if is_attribute_true_or_absent(frame, "right") {
                vec![
                    [left, bottom],
                    [right, bottom],
                    [right + tip_length, middle],
                    [right, top],
                    [left, top],
                ]
            } else {
                vec![
                    [left, bottom],
                    [right, bottom],
                    [right, top],
                    [left, top],
                    [left - tip_length, middle],
                ]
            }
        }
        "FrameCircular" => {
            let [x, y] = read_point(frame, "XY", mm_per_unit)?;
            let radius = read_length(frame, "Radius", mm_per_unit)?;
            let lines = &mut canvas.graphic.label.polylines;
            lines.push(circle_points([x, y], radius));
            if is_attribute_true_or_absent(frame, "crossed") {
                lines.push(vec![[x - radius, y], [x + radius, y]]);
            }
            return Ok(());
        }
        "FrameIrregularForm" => {
            canvas.graphic.label.polylines.push(graphics::read_points(
                frame,
                "Points",
                mm_per_unit,
            )?);
            return Ok(());
        }
        "FrameWeldSymbol" => return draw_weld_symbol(canvas, frame, mm_per_unit, capital_height),
        "FrameTriangle" | "FramePentagonal" | "FrameHexagonal" | "FrameOctagonal" => {
            let points = frame.children().filter(|child| child.name() == "Point");
            points.map(|point| read_scaled_numbers(point, mm_per_unit)).collect::<Result<_, _>>()?
        }
        _ => {
            return Err(element_error(
                codes::UNEXPECTED_ELEMENT,
                frame,
                "is not a known type of frame",
            ));
        }
    };
    outline.push(
        *outline
            .first()
            .ok_or_else(|| element_error(codes::MISSING_ELEMENT, frame, "has no <Point>"))?,
    );
    canvas.graphic.label.polylines.push(outline);
    Ok(())
}

fn draw_weld_symbol(
    canvas: &mut Canvas,
    frame: Node,
    mm_per_unit: f64,
    capital_height: Option<f64>,
) -> Result<(), Diagnostic> {
    let start = read_point(frame, "ReferenceLineBeginPoint", mm_per_unit)?;
    let end = read_point(frame, "ReferenceLineEndPoint", mm_per_unit)?;
    let label = &mut canvas.graphic.label;
    label.polylines.push(vec![start, end]);
    if let Some(tail) = frame.child("Tail") {
        label.polylines.push(vec![
            read_point(tail, "UpperPoint", mm_per_unit)?,
            end,
            read_point(tail, "LowerPoint", mm_per_unit)?,
        ]);
    }
    let height = capital_height.unwrap_or(distance(start, end) / 6.0);
    for symbol_node in frame.children().filter(|child| child.name().ends_with("Symbol")) {
        let mut name = symbol_node.text_at("Symbol").unwrap_or_default().into_owned();
        // The name of a contour does not say which side it is on, but the name of its element does.
        if symbol_node.name() == "ArrowSideContourSymbol" {
            name += "_ARROW";
        }
        let [x, y] = read_point(symbol_node, "Origin", mm_per_unit)?;
        // The arrow's side is below the reference line (AWS A2.4).
        let offsets_below_line: &[f64] = match name.as_str() {
            name if name.contains("_ARROW") => &[1.0],
            name if name.contains("_BOTH") => &[0.0, 1.0],
            name if name.contains("_NO_") => &[0.5],
            _ => &[0.0],
        };
        for (offset, side_symbol) in offsets_below_line
            .iter()
            .zip([name.replace("_BOTH", "_OTHER"), name.replace("_BOTH", "_ARROW")])
        {
            let text =
                symbol::weld_symbol(&side_symbol).unwrap_or_else(|| side_symbol.replace('_', " "));
            label.text_lines.push(LabelText {
                text,
                baseline_start: [x, y - offset * height],
                letter_height: height,
                max_width: None,
            });
        }
    }
    Ok(())
}
