//! Which annotation, datum or target a picture shows.

use hextag_presentation::DepictedObject;

use super::*;

/// Flatness `#50` is on aspect `#40`, which is face `#30`. That face is also datum feature `#61` of
/// datum A, which has the target `#63`.
const SEMANTIC_PMI: &str = "
#30=ADVANCED_FACE('',(#31),#25,.T.);#31=FACE_BOUND('',#32,.T.);#32=VERTEX_LOOP('',#33);#33=VERTEX_POINT('',#20);
#40=SHAPE_ASPECT('Top','',#12,.T.);#41=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#40,#13,#30);
#50=FLATNESS_TOLERANCE('Flat','',#51,#40);#51=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.1),#1);
#60=DATUM('',$,#12,.F.,'A');#61=DATUM_FEATURE('','',#12,.T.);#62=SHAPE_ASPECT_RELATIONSHIP('','',#61,#60);
#63=DATUM_TARGET('','area',#12,.T.,'1');#64=SHAPE_ASPECT_RELATIONSHIP('','',#63,#60);
#65=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#61,#13,#30);
#70=DRAUGHTING_MODEL('',(#102),#10);";

fn link(id: u32, subject: u32, item: u32) -> String {
    format!("#{id}=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#{subject},#70,#{item});")
}

fn graphic_linked_to(kind: &str, subjects: &[u32]) -> AnnotationGraphic {
    let links: String = (80..).zip(subjects).map(|(id, &subject)| link(id, subject, 100)).collect();
    read_without_warnings(&format!("{SEMANTIC_PMI}{links}{}", one_line_callout(100, kind)))
        .graphics
        .remove(0)
}

fn flatness() -> [DepictedObject; 1] {
    [DepictedObject::Annotation("#50".into())]
}

#[test]
fn a_frame_shows_its_tolerance_and_knows_its_faces() {
    let graphic = graphic_linked_to("flatness", &[50, 40]);
    assert_eq!(graphic.depicted_objects, flatness());
    assert_eq!(graphic.face_and_edge_ids, ["#30"]);
}

#[test]
fn a_link_to_an_occurrence_is_one_to_its_callout() {
    let presentation = read_without_warnings(&format!(
        "{SEMANTIC_PMI}{}{}",
        link(80, 50, 101),
        one_line_callout(100, "")
    ));
    assert_eq!(presentation.graphics.len(), 1);
    assert_eq!(presentation.graphics[0].depicted_objects, flatness());
}

#[test]
fn symbols_show_their_datum_or_target() {
    assert_eq!(
        graphic_linked_to("datum", &[61]).depicted_objects,
        [DepictedObject::Datum("A".into())]
    );
    assert_eq!(
        graphic_linked_to("datum target", &[61, 63]).depicted_objects,
        [DepictedObject::DatumTarget("#63".into())]
    );
}

#[test]
fn a_frame_on_a_datum_feature_is_no_datum_symbol() {
    assert_eq!(graphic_linked_to("flatness", &[61, 50]).depicted_objects, flatness());
}

#[test]
fn a_picture_with_no_meaning_shows_its_own_unread_row() {
    let graphic = graphic_linked_to("note", &[40]);
    assert_eq!(graphic.depicted_objects, [DepictedObject::Annotation("#100".into())]);
    assert_eq!(graphic.face_and_edge_ids, ["#30"]);
}

#[test]
fn a_placeholder_is_reported_unless_a_picture_stands_for_it() {
    let placeholder = format!(
        "{SEMANTIC_PMI}{}#200=DRAUGHTING_CALLOUT('',(#201));
         #201=ANNOTATION_PLACEHOLDER_OCCURRENCE('',(),#202,.GPS_DATA.,7.);#202=GEOMETRIC_SET('',(#24));",
        link(80, 50, 200)
    );
    let without_picture = read(&placeholder);
    assert!(
        without_picture.graphics.is_empty()
            && without_picture.warnings[0].message().to_string().contains("no picture for 1 of")
    );
    assert_eq!(
        read_without_warnings(&(placeholder + &link(81, 50, 100) + &one_line_callout(100, "")))
            .graphics
            .len(),
        1
    );
}

#[test]
fn a_placeholder_shares_the_one_picture_that_has_its_name() {
    let records = format!(
        "{SEMANTIC_PMI}{}{}{}#52=FLATNESS_TOLERANCE('','',#51,#61);#200=DRAUGHTING_CALLOUT('Picture 100',(#201));
         #201=ANNOTATION_PLACEHOLDER_OCCURRENCE('',(),$,.GPS_DATA.,7.);",
        link(80, 50, 100),
        link(81, 52, 200),
        one_line_callout(100, "")
    );
    assert_eq!(
        read_without_warnings(&records).graphics[0].depicted_objects,
        ["#50", "#52"].map(|id| DepictedObject::Annotation(id.into()))
    );
    let with_two_pictures =
        read(&(records + &one_line_callout(300, "").replace("Picture 300", "Picture 100")));
    assert_eq!(
        (&with_two_pictures.graphics[0].depicted_objects[..], with_two_pictures.warnings.len()),
        (&flatness()[..], 1)
    );
}
