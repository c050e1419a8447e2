//! The flange as QIF 3.0.

mod display;
mod results;
mod shape;

pub use results::write_results;

use super::callouts::{self, AxisZone, Callout, DATUMS, Feature, FeatureShape, Requirement};
use super::design::Design;
use super::layout::{self, CalloutOrDatum};
use super::solid::{Region, Solid};
use crate::QifSketch;
use crate::fragments::{
    axis_element, characteristic_definition, characteristic_nominal, datum_definition,
    datum_reference_frame, feature_nominal, hole_definition, planar_zone, plane_definition,
    plane_placement, plus_minus_tolerance, root_part, zone_at_mmc,
};
use crate::markup::{element, format_numbers, id_list, indented, with_ids_offset};

/// Each kind of entity counts from its own first id, so that a reference can be written before its
/// target, and a change to one kind renumbers no other.
mod id {
    pub const PART: usize = 2;
    pub const BODY: usize = 3;
    pub const SHELL: usize = 4;
    pub const CAMERA: usize = 5;
    pub const SAVED_VIEW: usize = 6;
    pub const ANNOTATION_VIEW: usize = 7;
    pub const DATUM: usize = 11;
    pub const FRAME: usize = 21;
    pub const FEATURE_DEFINITION: usize = 41;
    pub const FEATURE: usize = 61;
    pub const CHARACTERISTIC_DEFINITION: usize = 81;
    pub const CHARACTERISTIC_NOMINAL: usize = 101;
    pub const POINT: usize = 201;
    pub const VERTEX: usize = 301;
    pub const CURVE: usize = 401;
    pub const EDGE: usize = 501;
    pub const SURFACE: usize = 601;
    pub const FACE: usize = 701;
    pub const LOOP: usize = 801;
    pub const TRIM: usize = 901;
}

pub fn write(design: &Design) -> String {
    let solid = Solid::from_design(design);
    let features = callouts::features(design);
    let callouts = callouts::callouts(design);
    let annotations = layout::annotations(design, &callouts);

    let mut sketch = QifSketch::empty();
    add_features(&mut sketch, &features, Some(&solid));
    add_datums(&mut sketch, &features);
    let frame_ids = add_characteristics(&mut sketch, &callouts, &features);

    let contents = [
        id_list("FeatureNominalIds", (id::FEATURE..).take(features.len())),
        id_list("CharacteristicNominalIds", (id::CHARACTERISTIC_NOMINAL..).take(callouts.len())),
        id_list("DatumDefinitionIds", (id::DATUM..).take(DATUMS.len())),
        id_list("DatumReferenceFrameIds", frame_ids),
        id_list("BodyIds", [id::BODY]),
        id_list("ViewIds", [id::CAMERA, id::SAVED_VIEW, id::ANNOTATION_VIEW]),
    ];
    sketch.product = [
        shape::geometry_and_topology(&solid),
        display::views(design, &annotations),
        display::visualization(&annotations),
        root_part(id::PART, design.number, design.name, design.revision, &contents.concat()),
    ]
    .concat();
    indented(&with_ids_offset(&sketch.to_qif_with_qpid(design.uuid), design.id_offset))
}

fn add_features(sketch: &mut QifSketch, features: &[Feature], solid: Option<&Solid>) {
    for (index, Feature { name, region, shape }) in features.iter().enumerate() {
        let id = id::FEATURE + index;
        let definition_id = id::FEATURE_DEFINITION + index;
        let (type_name, definition, placement) = match *shape {
            FeatureShape::Plane { z, normal } => {
                let [location, normal] = [z, normal].map(|z| format_numbers(&[0.0, 0.0, z]));
                ("Plane", plane_definition(definition_id), plane_placement(&location, &normal))
            }
            FeatureShape::Hole { center: [x, y], diameter, length } => {
                let axis = axis_element(&format_numbers(&[x, y, 0.0]), "0 0 1");
                ("Cylinder", hole_definition(definition_id, diameter, length), axis)
            }
        };
        let faces = solid.map_or(String::new(), |solid| {
            let region_faces =
                (id::FACE..).zip(&solid.faces).filter(|(_, face)| face.region == *region);
            id_list("EntityInternalIds", region_faces.map(|(id, _)| id))
        });
        sketch.feature_definitions += &definition;
        sketch.feature_nominals +=
            &feature_nominal(type_name, id, name, definition_id, &(faces + &placement));
    }
}

fn add_datums(sketch: &mut QifSketch, features: &[Feature]) {
    for (id, (label, region)) in (id::DATUM..).zip(DATUMS) {
        for feature_id in feature_ids(features, &[region]) {
            sketch.datums += &datum_definition(id, label, feature_id);
        }
    }
}

/// Returns the ids of the datum reference frames that the characteristics needed.
fn add_characteristics(
    sketch: &mut QifSketch,
    callouts: &[Callout],
    features: &[Feature],
) -> Vec<usize> {
    let mut frame_ids = Vec::new();
    for (index, Callout { regions, requirement }) in callouts.iter().enumerate() {
        let mut axis_zone = |zone: &AxisZone| {
            let id = id::FRAME + frame_ids.len();
            frame_ids.push(id);
            let datums = zone.datums.iter().map(|reference| {
                let modifier = if reference.is_at_maximum_material { "MAXIMUM" } else { "NONE" };
                (id::DATUM + reference.datum_index, modifier)
            });
            sketch.datum_frames += &datum_reference_frame(id, &datums.collect::<Vec<_>>());
            let size_callout_index = callouts.iter().position(|other| {
                other.regions == *regions && matches!(other.requirement, Requirement::Diameter(_))
            });
            zone_at_mmc(
                zone.diameter,
                id,
                size_callout_index.map(|index| id::CHARACTERISTIC_DEFINITION + index),
            )
        };
        let (type_name, body, target) = match requirement {
            Requirement::Flatness(width) => ("Flatness", element("ToleranceValue", width), None),
            Requirement::Diameter(size_callout_index) => (
                "Diameter",
                plus_minus_tolerance(size_callout_index.upper, size_callout_index.lower),
                Some(size_callout_index.nominal),
            ),
            Requirement::Perpendicularity(zone) => ("Perpendicularity", axis_zone(zone), None),
            Requirement::Position(zone) => ("Position", axis_zone(zone), None),
            Requirement::Parallelism { width, datum_index } => {
                let id = id::FRAME + frame_ids.len();
                frame_ids.push(id);
                sketch.datum_frames +=
                    &datum_reference_frame(id, &[(id::DATUM + datum_index, "NONE")]);
                ("Parallelism", planar_zone(width, id), None)
            }
        };
        let target = target.map(|value| element("TargetValue", value)).unwrap_or_default();
        let id = id::CHARACTERISTIC_DEFINITION + index;
        let target_feature_ids = feature_ids(features, regions);
        sketch.characteristic_definitions += &characteristic_definition(type_name, id, &body);
        sketch.characteristic_nominals += &characteristic_nominal(
            type_name,
            id::CHARACTERISTIC_NOMINAL + index,
            id,
            &target_feature_ids,
            &target,
        );
    }
    frame_ids
}

fn feature_ids(features: &[Feature], regions: &[Region]) -> Vec<usize> {
    let matching_features =
        (id::FEATURE..).zip(features).filter(|(_, feature)| regions.contains(&feature.region));
    matching_features.map(|(id, _)| id).collect()
}

fn presented_entity_id(presents: CalloutOrDatum) -> usize {
    match presents {
        CalloutOrDatum::Callout(index) => id::CHARACTERISTIC_NOMINAL + index,
        CalloutOrDatum::Datum(index) => id::DATUM + index,
    }
}
