//! Writes a model's features as QIF's definitions and nominals.

use hextag_geometry::Vector;
use hextag_mbc::Uuid;
use hextag_model::{Feature, FeatureType, MaterialSide};
use hextag_xml::Element;
use rustc_hash::FxHashSet;

use super::{DocumentComposer, UniqueElements};
use crate::attributes::{self, NewAttributes};
use crate::write::layout::list_element_with_count;

#[derive(Default)]
pub(super) struct FeatureLists {
    definitions: Vec<Element>,
    nominals: UniqueElements,
    used_uuids: FxHashSet<Uuid>,
}

impl FeatureLists {
    pub fn into_element(self) -> Option<Element> {
        let features = Element::new("Features")
            .child(list_element_with_count("FeatureDefinitions", self.definitions)?);
        Some(features.children(list_element_with_count("FeatureNominals", self.nominals.elements)))
    }
}

pub(super) fn vector_element(name: &'static str, Vector([x, y, z]): Vector) -> Element {
    Element::leaf(name, format_args!("{x} {y} {z}"))
}

/// The QIF type, the elements of its definition, and those of its nominal. `None` if the geometry
/// that is known fits no type.
fn geometry_elements(feature: &Feature) -> Option<(&'static str, Vec<Element>, Vec<Element>)> {
    let Feature {
        position,
        direction,
        size_mm: size,
        length_mm: length,
        half_angle_degrees: half_angle,
        major_diameter_mm: major_diameter,
        ..
    } = *feature;
    let side = Element::leaf(
        "InternalExternal",
        match feature.material_side {
            Some(MaterialSide::Internal) => "INTERNAL",
            Some(MaterialSide::External) => "EXTERNAL",
            None => "NOT_APPLICABLE",
        },
    );
    let side_and_size = |name| Some(vec![side.clone(), Element::leaf(name, size?)]);
    let point_and_direction = |point_name, direction_name| {
        Some(vec![
            vector_element(point_name, position?),
            vector_element(direction_name, direction?),
        ])
    };
    let axis = |start: Vector| {
        Some(vec![
            Element::new("Axis")
                .child(vector_element("AxisPoint", start.rounded_to_places(7)))
                .child(vector_element("Direction", direction?)),
        ])
    };
    let with_extra = |mut elements: Vec<Element>, extra: Option<Element>| {
        elements.extend(extra);
        elements
    };
    Some(match feature.feature_type {
        FeatureType::Plane => ("Plane", Vec::new(), point_and_direction("Location", "Normal")?),
        FeatureType::Slab => {
            let ends = Element::new("EndType").child(Element::leaf("SlotEndEnum", "UNDEFINED"));
            let plane =
                Element::new("CenterPlane").children(point_and_direction("Point", "Normal")?);
            ("OppositeParallelPlanes", with_extra(side_and_size("Width")?, Some(ends)), vec![plane])
        }
        FeatureType::Cylinder | FeatureType::PartialCylinder => {
            let start = position? - direction? * (length.unwrap_or(0.0) / 2.0);
            (
                "Cylinder",
                with_extra(
                    side_and_size("Diameter")?,
                    length.map(|length| Element::leaf("Length", length)),
                ),
                axis(start)?,
            )
        }
        FeatureType::Cone => (
            "Cone",
            with_extra(side_and_size("Diameter")?, Some(Element::leaf("HalfAngle", half_angle?))),
            axis(position?)?,
        ),
        FeatureType::Torus => (
            "Torus",
            with_extra(
                side_and_size("MinorDiameter")?,
                Some(Element::leaf("MajorDiameter", major_diameter?)),
            ),
            point_and_direction("Location", "AxisVector")?,
        ),
        FeatureType::Circle => {
            ("Circle", side_and_size("Diameter")?, point_and_direction("Location", "Normal")?)
        }
        FeatureType::Sphere => {
            ("Sphere", side_and_size("Diameter")?, vec![vector_element("Location", position?)])
        }
        FeatureType::Line => ("Line", Vec::new(), point_and_direction("Location", "Direction")?),
        FeatureType::Point => ("Point", Vec::new(), vec![vector_element("Location", position?)]),
        FeatureType::Other => return None,
    })
}

impl DocumentComposer {
    /// The id of the nominal for `feature`, which is written when it is first needed.
    pub(super) fn add_feature(&mut self, feature: &Feature) -> u32 {
        if let Some(&id) = self.features.nominals.id_by_key.get(&feature.id) {
            return id;
        }
        let (definition_id, id) = (self.new_id(), self.new_id());
        let mut attributes = NewAttributes::default();
        let (name, definition, nominal) = geometry_elements(feature).unwrap_or_else(|| {
            if let Some(center) = feature.position {
                attributes.put(attributes::FEATURE_CENTER, vector_element("", center).text);
            }
            ("OtherShape", vec![Element::leaf("Description", &feature.name)], Vec::new())
        });
        let uuid = feature.uuid.filter(|&uuid| self.features.used_uuids.insert(uuid));
        let nominal = Element::new(format!("{name}FeatureNominal"))
            .attribute("id", id)
            .children(list_element_with_count("Attributes", attributes.elements))
            .child(Element::leaf("Name", &feature.name))
            .children(uuid.map(|uuid| Element::leaf("UUID", uuid)))
            .child(Element::leaf("FeatureDefinitionId", definition_id))
            .children(self.external_entity_ids(feature.picked_face_ids().unwrap_or(&feature.id)))
            .children(nominal);
        let features = &mut self.features;
        features.definitions.push(
            Element::new(format!("{name}FeatureDefinition"))
                .attribute("id", definition_id)
                .children(definition),
        );
        features.nominals.elements.push(nominal);
        features.nominals.id_by_key.insert(feature.id.clone(), id);
        id
    }
}
