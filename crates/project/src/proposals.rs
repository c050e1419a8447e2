//! The dimensions that the geometry of one or two faces proposes.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use hextag_diagnostic::Action;
use hextag_model::{
    self as model, DimensionProposal, FaceFeature, Feature, QuantityKind, Requirement, nominal_for,
};
use hextag_report::TextTable;
use serde::Serialize;

use crate::codes;
use crate::error::Error;
use crate::faces::{all_face_features, indexes_of_faces};
use crate::length_unit::length_unit_for;
use crate::project::Project;
use crate::render::{ToJson, WriteText};
use crate::values::{Decimal, Unit, public_enum};

public_enum! {
    /// What a [`ProposedDimension`] measures. The proposals for the same faces differ in this.
    ProposalKind mirrors model::ProposalKind {
        /// The diameter of a cylinder or a sphere.
        Diameter = "diameter" => model::ProposalKind::Diameter,
        /// The radius of an arc, a fillet or a sphere.
        Radius = "radius" => model::ProposalKind::Radius,
        /// The depth of a blind hole or a counterbore, from the outer surface.
        Depth = "depth" => model::ProposalKind::Depth,
        /// The distance between parallel planes, axes or centers.
        Distance = "distance" => model::ProposalKind::Distance,
        /// The angle that a cone or two planes include, or the acute angle with an axis.
        Angle = "angle" => model::ProposalKind::Angle,
        /// 180° less that angle.
        Supplement = "supplement" => model::ProposalKind::Supplement,
    }
}

/// A dimension as the model has it, from [`Project::propose_dimensions`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ProposedDimension {
    /// What it measures.
    pub kind: ProposalKind,
    /// Its value, without the noise of the model's numbers.
    pub nominal: Decimal,
    /// The unit of its value.
    pub unit: Unit,
    /// Its callout for one instance, such as `⌀16`.
    pub callout: String,
    /// The equal instances that the part has, including the one that was picked.
    pub pattern: Vec<ProposedInstance>,
    pub(crate) picked_face_ids: Vec<String>,
    requirement: Requirement,
}

/// One place where a [`ProposedDimension`] applies.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct ProposedInstance {
    /// The names of its features.
    pub features: Vec<String>,
    /// The ids of their faces.
    pub face_ids: Vec<String>,
}

impl ProposedDimension {
    /// Its callout with the count of its pattern, such as `4X ⌀16`.
    pub fn pattern_callout(&self) -> String {
        match self.pattern.len() {
            ..=1 => self.callout.clone(),
            count => format!("{count}X {}", self.callout),
        }
    }

    /// Rounds or pads its value to the decimal places by which a title block gives its tolerance.
    #[must_use]
    pub fn with_decimal_places(mut self, places: u8) -> Self {
        self.nominal = Decimal(self.nominal.0.rounded_to(places.into()));
        self.requirement = self.requirement.with_nominal(self.nominal.0.clone());
        self.callout = self.requirement.to_string();
        self
    }

    fn new(
        proposal: &DimensionProposal,
        length_unit: &model::Unit,
        picked_face_ids: &[String],
    ) -> Result<Self, Error> {
        let kind = proposal.characteristic_kind;
        let unit = match kind.family().quantity_kind() {
            Some(QuantityKind::Angle) => "deg".parse::<Unit>()?.0,
            _ => length_unit.clone(),
        };
        let requirement = Requirement::from_modeled_value(kind, proposal.value, &unit);
        let is_in_inches = length_unit.name() == "in";
        Ok(Self {
            kind: proposal.kind.into(),
            nominal: Decimal(nominal_for(proposal.value, &unit)),
            unit: Unit(unit),
            callout: requirement.to_string(),
            pattern: proposal
                .pattern
                .iter()
                .map(|site| ProposedInstance::new(site, is_in_inches))
                .collect(),
            picked_face_ids: picked_face_ids.to_vec(),
            requirement,
        })
    }
}

impl ProposedInstance {
    fn new(features: &[Arc<Feature>], is_in_inches: bool) -> Self {
        let ids = features.iter().filter_map(|feature| feature.picked_face_ids());
        Self {
            features: features
                .iter()
                .map(|feature| feature.face_description(is_in_inches))
                .collect(),
            face_ids: ids.flat_map(|ids| ids.split('+')).map(String::from).collect(),
        }
    }
}

impl Project {
    /// Proposes the dimensions that one face has, or that two faces have between them. The most
    /// usual comes first. Lengths are in `unit`, or by default in the part's unit.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.stp", &hextag::TagOptions::new())?;
    /// let faces = project.faces("flange.hextag.json")?.faces;
    /// let rim = faces.iter().find(|face| face.name.contains("⌀200")).unwrap();
    /// let proposals = project.propose_dimensions("flange.hextag.json", &rim.ids, None)?;
    /// assert_eq!(proposals[0].pattern_callout(), "⌀200");
    ///
    /// let requirement = hextag::NewRequirement::from_proposal(&proposals[0], "⌀200 ±0.5");
    /// let added = project.add_requirement("flange.hextag.json", &requirement)?;
    /// assert_eq!(added.characteristic().requirement(), "⌀200 ±0.5");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn propose_dimensions(
        &self,
        ledger_or_model: impl AsRef<Path>,
        face_ids: &[String],
        unit: Option<&Unit>,
    ) -> Result<Vec<ProposedDimension>, Error> {
        let (bill, mesh) = self.open_bill_with_mesh(ledger_or_model.as_ref())?;
        let unit = length_unit_for(&bill.ledger, unit)?;
        proposed_dimensions(&all_face_features(&mesh.solids), face_ids, &unit)
    }
}

pub(crate) fn proposed_dimensions(
    features: &[FaceFeature],
    face_ids: &[String],
    length_unit: &model::Unit,
) -> Result<Vec<ProposedDimension>, Error> {
    let proposals = proposals_for_faces(features, face_ids)?;
    proposals
        .iter()
        .map(|proposal| ProposedDimension::new(proposal, length_unit, face_ids))
        .collect()
}

/// It is an error if there is none.
pub(crate) fn proposals_for_faces(
    features: &[FaceFeature],
    face_ids: &[String],
) -> Result<Vec<DimensionProposal>, Error> {
    let picked = indexes_of_faces(features, face_ids)?;
    let proposals = model::propose_dimensions(features, &picked);
    let name = |index: usize| features[index].feature.label();
    let (message, advice) = match picked[..] {
        _ if !proposals.is_empty() => return Ok(proposals),
        [index] => (
            format!("the {} has no size that could be proposed", name(index)),
            "pick a second face for a distance or an angle",
        ),
        [first, second] => (
            format!(
                "no distance or angle is defined between the {} and the {}",
                name(first),
                name(second)
            ),
            "pick two planes, axes or centers of one part that do not coincide",
        ),
        _ => (
            format!(
                "a dimension is proposed for one or two features, but {} were picked",
                picked.len()
            ),
            "pick one feature of a pattern, and the others are found",
        ),
    };
    Err(Error::invalid_request(codes::NO_PROPOSAL, message)
        .with_advice(advice, [Action::ListFaces]))
}

impl ToJson for Vec<ProposedDimension> {
    fn as_json(&self) -> impl Serialize {
        let to_json = |proposal: &ProposedDimension| {
            serde_json::json!({
                "kind": proposal.kind.name(),
                "requirement": proposal.pattern_callout(),
                "nominal": proposal.nominal.to_string(),
                "unit": proposal.unit.name(),
                "instances": proposal.pattern,
            })
        };
        serde_json::json!({ "proposals": self.iter().map(to_json).collect::<Vec<_>>() })
    }
}

impl WriteText for Vec<ProposedDimension> {
    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        let mut rows = Vec::new();
        for proposal in self {
            let unit = proposal.unit.name().to_owned();
            let mut cells = [proposal.kind.name().to_owned(), proposal.pattern_callout(), unit];
            for instance in &proposal.pattern {
                let [kind, callout, unit] = std::mem::take(&mut cells);
                rows.push([kind, callout, unit, instance.features.join(", ")]);
            }
        }
        TextTable { headings: ["Kind", "Dimension", "Unit", "Features"], rows }.write(out)
    }
}
