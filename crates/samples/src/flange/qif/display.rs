//! The annotations and the view of them, as QIF (QIF 3.0 §7.5.7).

use super::{id, presented_entity_id};
use crate::flange::design::Design;
use crate::flange::layout::{
    self, Annotation, LEADER_HEAD_HEIGHT, Leader, LeaderHead, ROW_HEIGHT, TEXT_HEIGHT,
};
use crate::markup::{
    counted_list, element, element_with_id, id_list, numeric_element, reference_element,
};

/// How QIF spells each symbol in a display's text (QIF 3.0 §7.5.7.3).
const SYMBOLS: [(char, &str); 6] = [
    ('⏥', "{FLATNESS}"),
    ('⟂', "{PERPENDICULARITY}"),
    ('∥', "{PARALLELISM}"),
    ('⌖', "{POSITION}"),
    ('⌀', "{DIAMETER}"),
    ('Ⓜ', "{M}"),
];

pub fn views(design: &Design, annotations: &[Annotation]) -> String {
    let view = layout::saved_view(design);
    // As in CAD exports, the rotation takes model axes to view axes, and +Z is then the eye's side.
    let (sin, cos) = (-view.tilt_radians / 2.0).sin_cos();
    let camera = [
        numeric_element("ViewPlaneOrigin", &view.center),
        element("Orientation", numeric_element("Value", &[cos, sin, 0.0, 0.0])),
        numeric_element("Ratio", &[view.aspect_ratio]),
        numeric_element("Near", &[-view.depth]),
        numeric_element("Far", &[view.depth]),
        numeric_element("Height", &[view.half_height]),
    ];
    let visible_ids = annotations.iter().map(|annotation| presented_entity_id(annotation.presents));
    let saved_view = format!(
        r#"<SavedView id="{}" label="{}"><ActiveView>true</ActiveView>{}{}</SavedView>"#,
        id::SAVED_VIEW,
        view.name,
        id_list("AnnotationVisibleIds", visible_ids),
        id_list("CameraIds", [id::CAMERA]),
    );
    let orientation = "<Normal>0 0 1</Normal><Direction>1 0 0</Direction>";
    let sets = counted_list("CameraSet", &element_with_id("Camera", id::CAMERA, camera.concat()))
        + &counted_list("SavedViewSet", &saved_view)
        + &counted_list(
            "AnnotationViewSet",
            &element_with_id("AnnotationView", id::ANNOTATION_VIEW, orientation),
        );
    element("ViewSet", sets)
}

pub fn visualization(annotations: &[Annotation]) -> String {
    let fonts =
        counted_list("Fonts", r#"<Font index="0"><Name>Arial</Name><Size>12</Size></Font>"#);
    let displays: String = annotations.iter().map(display_element).collect();
    element("VisualizationSet", fonts + &counted_list("PMIDisplaySet", &displays))
}

fn display_element(annotation: &Annotation) -> String {
    let Annotation { presents, origin, compartments, is_framed, .. } = annotation;
    let plane = reference_element("AnnotationViewId", id::ANNOTATION_VIEW)
        + &numeric_element("Origin", origin);
    let mut content = element("Plane", plane);

    content +=
        &format!(r#"<Texts n="{}" fontIndex="0" lineHeight="{TEXT_HEIGHT}">"#, compartments.len());
    for compartment in compartments {
        let spelled_text = SYMBOLS
            .iter()
            .fold(compartment.text.clone(), |text, &(glyph, name)| text.replace(glyph, name));
        content += &element(
            "Text",
            element("Data", spelled_text) + &numeric_element("XY", &compartment.text_origin),
        );
    }
    content += "</Texts>";

    content.extend(annotation.leader.iter().map(leader_element));
    if *is_framed {
        let frames = compartments.iter().map(|compartment| {
            let size = numeric_element("Width", &[compartment.width])
                + &numeric_element("Height", &[ROW_HEIGHT]);
            element("FrameRectangular", numeric_element("XY", &[compartment.left, 0.0]) + &size)
        });
        content += &counted_list("Frames", &frames.collect::<String>());
    }
    element("PMIDisplay", content + &reference_element("Reference", presented_entity_id(*presents)))
}

fn leader_element(&Leader { head, tip, elbow, tail }: &Leader) -> String {
    let head_form = match head {
        LeaderHead::Arrow => "ARROW_FILLED",
        LeaderHead::Dot => "DOT_FILLED",
        LeaderHead::Triangle => "TRIANGLE_FILLED",
    };
    let line = numeric_element("StartPoint", &tip)
        + &numeric_element("EndPoint", &elbow.unwrap_or(tail))
        + &element("HeadForm", head_form)
        + &numeric_element("HeadHeight", &[LEADER_HEAD_HEIGHT]);
    match elbow {
        Some(_) => element("LeaderExtend", line + &numeric_element("PointExtension", &tail)),
        None => element("Leader", line),
    }
}
