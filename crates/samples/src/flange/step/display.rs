//! The annotations as tessellated graphics, and the saved view of them.

use super::PartRecords;
use super::pmi::{SemanticPmi, SemanticPmiTable};
use super::records::{DataSection, RecordId, X_AXIS, Z_AXIS, format_list, format_real};
use crate::flange::layout::{Annotation, SavedView};
use crate::flange::strokes;

pub fn write(
    section: &mut DataSection,
    part: &PartRecords,
    pmi_table: &SemanticPmiTable,
    annotations: &[Annotation],
    view: &SavedView,
) {
    let line_style = write_line_style(section);
    let no_style = section.add("PRESENTATION_STYLE_ASSIGNMENT((NULL_STYLE(.NULL.)))");
    let mut callouts = Vec::new();
    let mut planes = Vec::new();
    for annotation in annotations {
        let pmi = pmi_table.find(annotation.presents);
        let callout = write_callout(section, annotation, pmi, line_style);
        let name = &pmi.name;
        let plane = section.add_plane(annotation.origin);
        planes.push(
            section.add(format!("ANNOTATION_PLANE('{name}',({no_style}),{plane},({callout}))")),
        );
        callouts.push(callout);
    }

    let PartRecords { origin, brep, context, .. } = part;
    let map = section.add(format!("REPRESENTATION_MAP({origin},{brep})"));
    let solid = section.add(format!("MAPPED_ITEM('',{map},{origin})"));
    let items = format_list(planes.iter().chain([&solid]));
    let model = section.add(format!("DRAUGHTING_MODEL('',{items},{context})"));
    for (annotation, callout) in annotations.iter().zip(&callouts) {
        let pmi = pmi_table.find(annotation.presents);
        let mut link = |name: &str, target: RecordId| {
            section.add(format!(
                "DRAUGHTING_MODEL_ITEM_ASSOCIATION('{name}','',{target},{model},{callout})"
            ));
        };
        link("PMI representation to presentation link", pmi.definition);
        if let Some(aspect) = pmi.aspect {
            link("", aspect);
        }
    }

    let name = view.name;
    let camera = write_camera(section, view);
    let items = format_list([&camera, &solid].into_iter().chain(&callouts));
    let saved_view = section.add(format!("DRAUGHTING_MODEL('{name}',{items},{context})"));
    section
        .add(format!("MECHANICAL_DESIGN_AND_DRAUGHTING_RELATIONSHIP('','',{saved_view},{model})"));
    section.add(format!("MODEL_GEOMETRIC_VIEW('{name}','',{camera},{saved_view})"));
}

fn write_line_style(section: &mut DataSection) -> RecordId {
    let font = section.add("DRAUGHTING_PRE_DEFINED_CURVE_FONT('continuous')");
    let color = section.add("DRAUGHTING_PRE_DEFINED_COLOUR('black')");
    let style =
        section.add(format!("CURVE_STYLE('',{font},POSITIVE_LENGTH_MEASURE(0.35),{color})"));
    section.add(format!("PRESENTATION_STYLE_ASSIGNMENT(({style}))"))
}

fn write_callout(
    section: &mut DataSection,
    annotation: &Annotation,
    pmi: &SemanticPmi,
    line_style: RecordId,
) -> RecordId {
    let SemanticPmi { name, presentation_type, .. } = pmi;
    let lines = strokes::polylines(annotation);
    let points = write_coordinates(section, annotation.origin, &lines.concat());
    let mut indices = 1..;
    let strips =
        format_list(lines.iter().map(|line| format_list(indices.by_ref().take(line.len()))));
    let mut items = vec![section.add(format!("TESSELLATED_CURVE_SET('',{points},{strips})"))];
    if let Some(head) = annotation.leader.as_ref().map(strokes::head_outline) {
        let points = write_coordinates(section, annotation.origin, &head);
        let count = head.len();
        items.push(section.add(format!(
            "COMPLEX_TRIANGULATED_SURFACE_SET('',{points},{count},((0.,0.,1.)),(),(),({}))",
            format_list(1..=count)
        )));
    }
    let set = section
        .add(format!("TESSELLATED_GEOMETRIC_SET('{presentation_type}',{})", format_list(items)));
    let occurrence =
        section.add(format!("TESSELLATED_ANNOTATION_OCCURRENCE('{name}',({line_style}),{set})"));
    section.add(format!("DRAUGHTING_CALLOUT('{name}',({occurrence}))"))
}

/// Writes the points in the model's coordinates, rounded to a micrometer.
fn write_coordinates(
    section: &mut DataSection,
    [x, y, z]: [f64; 3],
    points: &[[f64; 2]],
) -> RecordId {
    let rounded_real = |value: f64| format_real((value * 1000.0).round() / 1000.0);
    let model_points =
        points.iter().map(|[right, up]| format_list([x + right, y + up, z].map(rounded_real)));
    section.add(format!("COORDINATES_LIST('',{},{})", points.len(), format_list(model_points)))
}

/// As in NIST's test models, the eye is at the origin and looks along Z, with Y up and X to its left.
fn write_camera(section: &mut DataSection, view: &SavedView) -> RecordId {
    let (sin, cos) = view.tilt_radians.sin_cos();
    let view_direction = [0.0, sin, -cos];
    let eye = [0, 1, 2].map(|axis| view.center[axis] - view.depth * view_direction[axis]);
    let axes = section.add_placement(eye, view_direction, [-1.0, 0.0, 0.0]);
    let (half_width, half_height) = (view.aspect_ratio * view.half_height, view.half_height);
    let corner = section.add_placement([-half_width, -half_height, view.depth], Z_AXIS, X_AXIS);
    let [width, height, distance] =
        [2.0 * half_width, 2.0 * half_height, view.depth].map(format_real);
    let window = section.add(format!("PLANAR_BOX('',{width},{height},{corner})"));
    let projection_point = section.add_point([0.0; 3]);
    let volume = section.add(format!(
        "VIEW_VOLUME(.PARALLEL.,{projection_point},{distance},0.,.F.,0.,.F.,.F.,{window})"
    ));
    section.add(format!("CAMERA_MODEL_D3('{}',{axes},{volume})", view.name))
}
