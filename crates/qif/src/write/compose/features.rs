//! A model's features as QIF's definitions and nominals.

use hextag_geometry::Vector;
use hextag_mbc::Uuid;
use hextag_model::{Feature, Form, Side};
use hextag_xml::Element;
use rustc_hash::FxHashSet;

use super::{Composer, Listed};
use crate::record::{self, NewAttributes};
use crate::write::layout::list;

#[derive(Default)]
pub(super) struct Features {
    definitions: Vec<Element>,
    nominals: Listed,
    uuids: FxHashSet<Uuid>,
}

impl Features {
    pub fn element(self) -> Option<Element> {
        let features =
            Element::new("Features").child(list("FeatureDefinitions", self.definitions)?);
        Some(features.children(list("FeatureNominals", self.nominals.elements)))
    }
}

pub(super) fn vector(name: &'static str, Vector([x, y, z]): Vector) -> Element {
    Element::leaf(name, format_args!("{x} {y} {z}"))
}

/// The QIF type, and what its definition and its nominal hold. `None` if no type fits what is known.
fn geometry(feature: &Feature) -> Option<(&'static str, Vec<Element>, Vec<Element>)> {
    let Feature { position, direction, size, length, half_angle, ring_size, .. } = *feature;
    let side = Element::leaf(
        "InternalExternal",
        match feature.side {
            Some(Side::Internal) => "INTERNAL",
            Some(Side::External) => "EXTERNAL",
            None => "NOT_APPLICABLE",
        },
    );
    let sized = |name| Some(vec![side.clone(), Element::leaf(name, size?)]);
    let placed = |place, along| Some(vec![vector(place, position?), vector(along, direction?)]);
    let axis = |start: Vector| {
        Some(vec![
            Element::new("Axis")
                .child(vector("AxisPoint", start.rounded(7)))
                .child(vector("Direction", direction?)),
        ])
    };
    let with = |mut elements: Vec<Element>, more: Option<Element>| {
        elements.extend(more);
        elements
    };
    Some(match feature.form {
        Form::Plane => ("Plane", Vec::new(), placed("Location", "Normal")?),
        Form::Slab => {
            let ends = Element::new("EndType").child(Element::leaf("SlotEndEnum", "UNDEFINED"));
            let plane = Element::new("CenterPlane").children(placed("Point", "Normal")?);
            ("OppositeParallelPlanes", with(sized("Width")?, Some(ends)), vec![plane])
        }
        Form::Cylinder | Form::PartialCylinder => {
            let start = position? - direction? * (length.unwrap_or(0.0) / 2.0);
            (
                "Cylinder",
                with(sized("Diameter")?, length.map(|length| Element::leaf("Length", length))),
                axis(start)?,
            )
        }
        Form::Cone => (
            "Cone",
            with(sized("Diameter")?, Some(Element::leaf("HalfAngle", half_angle?))),
            axis(position?)?,
        ),
        Form::Torus => (
            "Torus",
            with(sized("MinorDiameter")?, Some(Element::leaf("MajorDiameter", ring_size?))),
            placed("Location", "AxisVector")?,
        ),
        Form::Circle => ("Circle", sized("Diameter")?, placed("Location", "Normal")?),
        Form::Sphere => ("Sphere", sized("Diameter")?, vec![vector("Location", position?)]),
        Form::Line => ("Line", Vec::new(), placed("Location", "Direction")?),
        Form::Point => ("Point", Vec::new(), vec![vector("Location", position?)]),
        Form::Other => return None,
    })
}

impl Composer {
    /// The id of the nominal for `feature`, which is written when it is first needed.
    pub(super) fn feature(&mut self, feature: &Feature) -> u32 {
        if let Some(&id) = self.features.nominals.ids.get(&feature.id) {
            return id;
        }
        let (definition_id, id) = (self.new_id(), self.new_id());
        let mut attributes = NewAttributes::default();
        let (name, definition, nominal) = geometry(feature).unwrap_or_else(|| {
            feature
                .position
                .into_iter()
                .for_each(|centre| attributes.put(record::CENTRE, vector("", centre).text));
            ("OtherShape", vec![Element::leaf("Description", &feature.name)], Vec::new())
        });
        let uuid = feature.uuid.filter(|&uuid| self.features.uuids.insert(uuid));
        let nominal = Element::new(format!("{name}FeatureNominal"))
            .attribute("id", id)
            .children(list("Attributes", attributes.elements))
            .child(Element::leaf("Name", &feature.name))
            .children(uuid.map(|uuid| Element::leaf("UUID", uuid)))
            .child(Element::leaf("FeatureDefinitionId", definition_id))
            .children(self.cite(feature.faces().unwrap_or(&feature.id)))
            .children(nominal);
        let features = &mut self.features;
        features.definitions.push(
            Element::new(format!("{name}FeatureDefinition"))
                .attribute("id", definition_id)
                .children(definition),
        );
        features.nominals.elements.push(nominal);
        features.nominals.ids.insert(feature.id.clone(), id);
        id
    }
}
