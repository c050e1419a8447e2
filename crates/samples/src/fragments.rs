//! The pieces of QIF that more than one generator writes.

use std::fmt::Display;

use crate::markup::{counted_list, element, element_with_id, id_list, reference_element};

pub fn datum_definition(id: usize, label: &str, feature_id: usize) -> String {
    let content = element("DatumLabel", label) + &id_list("FeatureNominalIds", [feature_id]);
    element_with_id("DatumDefinition", id, content)
}

/// A datum reference frame, from datum ids and their material modifiers in order of precedence.
pub fn datum_reference_frame(id: usize, datums: &[(usize, &str)]) -> String {
    let ranked_datums = datums.iter().zip(["PRIMARY", "SECONDARY", "TERTIARY"]);
    let datums = ranked_datums.map(|((datum, modifier), precedence)| {
        format!(
            "<Datum><SimpleDatum><DatumDefinitionId>{datum}</DatumDefinitionId>\
             <MaterialModifier>{modifier}</MaterialModifier>\
             <ReferencedComponent>ACTUAL</ReferencedComponent></SimpleDatum>\
             <Precedence><PrecedenceEnum>{precedence}</PrecedenceEnum></Precedence></Datum>"
        )
    });
    element_with_id("DatumReferenceFrame", id, counted_list("Datums", &datums.collect::<String>()))
}

pub fn plane_definition(id: usize) -> String {
    format!(r#"<PlaneFeatureDefinition id="{id}"/>"#)
}

pub fn hole_definition(id: usize, diameter: impl Display, length: impl Display) -> String {
    let content = format!(
        "<InternalExternal>INTERNAL</InternalExternal><Diameter>{diameter}</Diameter>\
         <Length>{length}</Length><Bottom><BottomEnum>THROUGH</BottomEnum></Bottom>"
    );
    element_with_id("CylinderFeatureDefinition", id, content)
}

/// A feature nominal. `placement` is the XML that follows its definition's id.
pub fn feature_nominal(
    shape: &str,
    id: usize,
    name: &str,
    definition_id: usize,
    placement: &str,
) -> String {
    let content =
        element("Name", name) + &element("FeatureDefinitionId", definition_id) + placement;
    element_with_id(&format!("{shape}FeatureNominal"), id, content)
}

pub fn plane_placement(location: &str, normal: &str) -> String {
    element("Location", location) + &element("Normal", normal)
}

pub fn axis_element(point: &str, direction: &str) -> String {
    element("Axis", element("AxisPoint", point) + &element("Direction", direction))
}

pub fn characteristic_definition(type_name: &str, id: usize, body: &str) -> String {
    element_with_id(&format!("{type_name}CharacteristicDefinition"), id, body)
}

/// A characteristic nominal. `body` is the XML that follows its features.
pub fn characteristic_nominal(
    type_name: &str,
    id: usize,
    definition_id: usize,
    feature_ids: &[usize],
    body: &str,
) -> String {
    let content = element("CharacteristicDefinitionId", definition_id)
        + &id_list("FeatureNominalIds", feature_ids.iter().copied())
        + body;
    element_with_id(&format!("{type_name}CharacteristicNominal"), id, content)
}

/// A tolerance as signed offsets from the target.
pub fn plus_minus_tolerance(upper: &str, lower: &str) -> String {
    format!(
        "<Tolerance><MaxValue>{upper}</MaxValue><MinValue>{lower}</MinValue>\
         <DefinedAsLimit>false</DefinedAsLimit></Tolerance>"
    )
}

/// The body of a position or orientation definition whose zone is a cylinder at maximum material
/// condition. `size_definition_id` is the definition that gives the bonus.
pub fn zone_at_mmc(tolerance: &str, frame_id: usize, size_definition_id: Option<usize>) -> String {
    let size_reference = size_definition_id
        .map(|id| element("SizeCharacteristicDefinitionId", id))
        .unwrap_or_default();
    format!(
        "<ToleranceValue>{tolerance}</ToleranceValue>\
         <DatumReferenceFrameId>{frame_id}</DatumReferenceFrameId>\
         <MaterialCondition>MAXIMUM</MaterialCondition>{size_reference}\
         <ZoneShape><DiametricalZone/></ZoneShape>"
    )
}

/// The body of an orientation definition whose zone lies between two planes.
pub fn planar_zone(tolerance: &str, frame_id: usize) -> String {
    format!(
        "<ToleranceValue>{tolerance}</ToleranceValue>\
         <DatumReferenceFrameId>{frame_id}</DatumReferenceFrameId>\
         <MaterialCondition>NONE</MaterialCondition><ZoneShape><PlanarZone/></ZoneShape>"
    )
}

/// The end of a `Product` that is one part; `contents` are the part's lists of ids.
pub fn root_part(id: usize, number: &str, name: &str, revision: &str, contents: &str) -> String {
    let part = element("Header", element("Name", name))
        + &element("ModelNumber", number)
        + &element("Version", revision)
        + contents;
    counted_list("PartSet", &element_with_id("Part", id, part)) + &reference_element("RootPart", id)
}
