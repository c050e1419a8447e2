//! The annotations as tessellated graphics, and the saved view of them.

use super::PartRecords;
use super::pmi::{SemanticPmi, SemanticPmiTable};
use super::records::{RecordId, Records, X, Z, list, real};
use crate::flange::layout::{Annotation, SavedView};
use crate::flange::strokes;

pub fn write(
    file: &mut Records,
    part: &PartRecords,
    pmi_table: &SemanticPmiTable,
    annotations: &[Annotation],
    view: &SavedView,
) {
    let line_style = write_line_style(file);
    let no_style = file.add("PRESENTATION_STYLE_ASSIGNMENT((NULL_STYLE(.NULL.)))");
    let mut callouts = Vec::new();
    let mut planes = Vec::new();
    for annotation in annotations {
        let pmi = pmi_table.for_subject(annotation.subject);
        let callout = write_callout(file, annotation, pmi, line_style);
        let name = &pmi.name;
        let plane = file.add_plane(annotation.origin);
        planes
            .push(file.add(format!("ANNOTATION_PLANE('{name}',({no_style}),{plane},({callout}))")));
        callouts.push(callout);
    }

    let PartRecords { origin, brep, context, .. } = part;
    let map = file.add(format!("REPRESENTATION_MAP({origin},{brep})"));
    let solid = file.add(format!("MAPPED_ITEM('',{map},{origin})"));
    let items = list(planes.iter().chain([&solid]));
    let model = file.add(format!("DRAUGHTING_MODEL('',{items},{context})"));
    for (annotation, callout) in annotations.iter().zip(&callouts) {
        let pmi = pmi_table.for_subject(annotation.subject);
        let mut link = |name: &str, target: RecordId| {
            file.add(format!(
                "DRAUGHTING_MODEL_ITEM_ASSOCIATION('{name}','',{target},{model},{callout})"
            ));
        };
        link("PMI representation to presentation link", pmi.definition);
        if let Some(aspect) = pmi.aspect {
            link("", aspect);
        }
    }

    let name = view.name;
    let camera = write_camera(file, view);
    let items = list([&camera, &solid].into_iter().chain(&callouts));
    let saved_view = file.add(format!("DRAUGHTING_MODEL('{name}',{items},{context})"));
    file.add(format!("MECHANICAL_DESIGN_AND_DRAUGHTING_RELATIONSHIP('','',{saved_view},{model})"));
    file.add(format!("MODEL_GEOMETRIC_VIEW('{name}','',{camera},{saved_view})"));
}

fn write_line_style(file: &mut Records) -> RecordId {
    let font = file.add("DRAUGHTING_PRE_DEFINED_CURVE_FONT('continuous')");
    let color = file.add("DRAUGHTING_PRE_DEFINED_COLOUR('black')");
    let style = file.add(format!("CURVE_STYLE('',{font},POSITIVE_LENGTH_MEASURE(0.35),{color})"));
    file.add(format!("PRESENTATION_STYLE_ASSIGNMENT(({style}))"))
}

fn write_callout(
    file: &mut Records,
    annotation: &Annotation,
    pmi: &SemanticPmi,
    line_style: RecordId,
) -> RecordId {
    let SemanticPmi { name, kind, .. } = pmi;
    let lines = strokes::polylines(annotation);
    let points = write_coordinates(file, annotation.origin, &lines.concat());
    let mut indices = 1..;
    let strips = list(lines.iter().map(|line| list(indices.by_ref().take(line.len()))));
    let mut items = vec![file.add(format!("TESSELLATED_CURVE_SET('',{points},{strips})"))];
    if let Some(head) = annotation.leader.as_ref().map(strokes::head_outline) {
        let points = write_coordinates(file, annotation.origin, &head);
        let count = head.len();
        items.push(file.add(format!(
            "COMPLEX_TRIANGULATED_SURFACE_SET('',{points},{count},((0.,0.,1.)),(),(),({}))",
            list(1..=count)
        )));
    }
    let set = file.add(format!("TESSELLATED_GEOMETRIC_SET('{kind}',{})", list(items)));
    let occurrence =
        file.add(format!("TESSELLATED_ANNOTATION_OCCURRENCE('{name}',({line_style}),{set})"));
    file.add(format!("DRAUGHTING_CALLOUT('{name}',({occurrence}))"))
}

/// Writes the points in the model's coordinates, rounded to a micrometer.
fn write_coordinates(file: &mut Records, [x, y, z]: [f64; 3], points: &[[f64; 2]]) -> RecordId {
    let rounded_real = |value: f64| real((value * 1000.0).round() / 1000.0);
    let model_points =
        points.iter().map(|[right, up]| list([x + right, y + up, z].map(rounded_real)));
    file.add(format!("COORDINATES_LIST('',{},{})", points.len(), list(model_points)))
}

/// As in NIST's test models, the eye is at the origin and looks along Z, with Y up and X to its left.
fn write_camera(file: &mut Records, view: &SavedView) -> RecordId {
    let (sin, cos) = view.tilt.sin_cos();
    let view_direction = [0.0, sin, -cos];
    let eye = [0, 1, 2].map(|axis| view.center[axis] - view.depth * view_direction[axis]);
    let axes = file.add_placement(eye, view_direction, [-1.0, 0.0, 0.0]);
    let (half_width, half_height) = (view.aspect_ratio * view.half_height, view.half_height);
    let corner = file.add_placement([-half_width, -half_height, view.depth], Z, X);
    let [width, height, distance] = [2.0 * half_width, 2.0 * half_height, view.depth].map(real);
    let window = file.add(format!("PLANAR_BOX('',{width},{height},{corner})"));
    let projection_point = file.add_point([0.0; 3]);
    let volume = file.add(format!(
        "VIEW_VOLUME(.PARALLEL.,{projection_point},{distance},0.,.F.,0.,.F.,.F.,{window})"
    ));
    file.add(format!("CAMERA_MODEL_D3('{}',{axes},{volume})", view.name))
}
