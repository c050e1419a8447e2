//! Characteristics, with their facets (the requirements under one tag) and instances (the things to
//! verify).

mod correction;

use std::sync::Arc;

use hextag_model as model;
use serde::{Deserialize, Serialize};

use crate::augmentations::Augmentations;
use crate::drawing::SheetCallout;
use crate::feature::Feature;
use crate::is_default;
use crate::lifecycle::{FormerInstance, LifecycleState, RequirementOrigin, TagClass};
use crate::requirement::Requirement;
use crate::size_tie::{SizeTie, size_ties_from_stored};
use crate::text::{Extension, Tag, Uuid};

pub use correction::{Correction, RecordedCorrection};

/// A requirement with its identity.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Characteristic {
    /// The characteristic's short name for people.
    pub tag: Tag,
    /// The characteristic's identity for programs.
    pub uuid: Uuid,
    /// Whether the characteristic is verified, or has a general tag only for reference.
    pub class: TagClass,
    /// Whether the characteristic is a draft, released or retired.
    pub state: LifecycleState,
    /// The revision at which the characteristic was first released, which locked its identity.
    #[serde(rename = "released", default, skip_serializing_if = "Option::is_none")]
    pub released_revision: Option<String>,
    /// The document that states the requirement. It is absent if that is the model.
    #[serde(default, skip_serializing_if = "is_default")]
    pub origin: RequirementOrigin,
    /// The criticalities, plans and other data that are attached to the tag.
    #[serde(default, skip_serializing_if = "is_default")]
    pub augmentations: Augmentations,
    /// Earlier tags and UUIDs, and the names that other documents use.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub aliases: Vec<String>,
    /// The requirements under this tag.
    #[cfg_attr(feature = "schema", schemars(length(min = 1)))]
    pub facets: Vec<Facet>,
    /// The instances, in order of extension.
    #[cfg_attr(feature = "schema", schemars(length(min = 1)))]
    pub instances: Vec<Instance>,
    /// The instances that were removed. Their extensions are never used again.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub former_instances: Vec<FormerInstance>,
    /// What the source says, if a person has corrected the requirement.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub correction: Option<Box<Correction>>,
    /// The sizes that give its instances their bonus, where the source or a person has said so.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub size_ties: Vec<SizeTie>,
}

impl From<&model::Characteristic> for Characteristic {
    fn from(value: &model::Characteristic) -> Self {
        let model::Characteristic {
            tag,
            uuid,
            tag_class: class,
            lifecycle_state: state,
            released_revision,
            requirement_origin: origin,
            augmentations,
            aliases,
            facets,
            instances,
            former_instances,
            correction,
            size_ties,
            balloon_reference: _,
        } = value;
        Self {
            tag: tag.into(),
            uuid: uuid.into(),
            class: class.into(),
            state: state.into(),
            released_revision: released_revision.clone(),
            origin: origin.into(),
            augmentations: augmentations.into(),
            aliases: aliases.clone(),
            facets: facets.iter().map(Into::into).collect(),
            instances: instances.iter().map(Into::into).collect(),
            former_instances: former_instances.iter().map(Into::into).collect(),
            correction: correction.as_deref().map(|correction| Box::new(correction.into())),
            size_ties: size_ties.iter().map(Into::into).collect(),
        }
    }
}

impl From<Characteristic> for model::Characteristic {
    fn from(stored: Characteristic) -> Self {
        Self {
            tag: stored.tag.into(),
            uuid: stored.uuid.into(),
            tag_class: stored.class.into(),
            lifecycle_state: stored.state.into(),
            released_revision: stored.released_revision,
            requirement_origin: stored.origin.into(),
            augmentations: stored.augmentations.into(),
            aliases: stored.aliases,
            facets: stored.facets.into_iter().map(Into::into).collect(),
            instances: stored.instances.into_iter().map(Into::into).collect(),
            former_instances: stored.former_instances.into_iter().map(Into::into).collect(),
            correction: stored.correction.map(|correction| Box::new((*correction).into())),
            size_ties: size_ties_from_stored(stored.size_ties),
            balloon_reference: model::Derived::default(),
        }
    }
}

/// One requirement of a characteristic.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Facet {
    /// The annotation's id in the model: a QIF nominal's id, or a STEP entity instance such as #42.
    pub annotation_id: String,
    /// The annotation's name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The UUID that the model has on the annotation.
    #[serde(rename = "source_id", default, skip_serializing_if = "Option::is_none")]
    pub source_uuid: Option<Uuid>,
    /// The name of the model's saved view that shows the annotation.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub saved_view: Option<String>,
    /// Where a drawing prints the annotation.
    #[serde(rename = "callout", default, skip_serializing_if = "Option::is_none")]
    pub sheet_callout: Option<Box<SheetCallout>>,
    /// What the annotation requires.
    pub requirement: Requirement,
}

impl From<&model::Facet> for Facet {
    fn from(value: &model::Facet) -> Self {
        let model::Facet {
            annotation_id,
            name,
            source_uuid,
            saved_view,
            sheet_callout,
            requirement,
        } = value;
        Self {
            annotation_id: annotation_id.clone(),
            name: name.clone(),
            source_uuid: source_uuid.as_ref().map(Into::into),
            saved_view: saved_view.clone(),
            sheet_callout: sheet_callout.as_deref().map(|callout| Box::new(callout.into())),
            requirement: requirement.into(),
        }
    }
}

impl From<Facet> for model::Facet {
    fn from(stored: Facet) -> Self {
        Self {
            annotation_id: stored.annotation_id,
            name: stored.name,
            source_uuid: stored.source_uuid.map(Into::into),
            saved_view: stored.saved_view,
            sheet_callout: stored.sheet_callout.map(|callout| Arc::new((*callout).into())),
            requirement: stored.requirement.into(),
        }
    }
}

/// One thing to verify.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Instance {
    /// What distinguishes the instance from the others under its tag.
    pub extension: Extension,
    /// An index into the facets, from 0.
    #[serde(rename = "facet")]
    pub facet_index: usize,
    /// The names that other documents use for the instance.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub aliases: Vec<String>,
    /// The id of the model's own item for the instance.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub item_id: Option<String>,
    /// That item's name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub item_name: Option<String>,
    /// That item's UUID.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub item_uuid: Option<Uuid>,
    /// The sheet and zone where a drawing shows the instance.
    #[serde(rename = "location", default, skip_serializing_if = "Option::is_none")]
    pub drawing_location: Option<String>,
    /// The instance's own requirement, which overrides that of its facet.
    #[serde(rename = "requirement", default, skip_serializing_if = "Option::is_none")]
    pub requirement_override: Option<Box<Requirement>>,
    /// The features to which the instance applies.
    pub features: Vec<Feature>,
}

impl From<&model::Instance> for Instance {
    fn from(value: &model::Instance) -> Self {
        let model::Instance {
            extension,
            facet_index,
            aliases,
            qif_item_id: item_id,
            qif_item_name: item_name,
            qif_item_uuid: item_uuid,
            drawing_location,
            requirement_override,
            features,
        } = value;
        Self {
            extension: extension.into(),
            facet_index: *facet_index,
            aliases: aliases.clone(),
            item_id: item_id.clone(),
            item_name: item_name.clone(),
            item_uuid: item_uuid.as_ref().map(Into::into),
            drawing_location: drawing_location.clone(),
            requirement_override: requirement_override
                .as_deref()
                .map(|requirement| Box::new(requirement.into())),
            features: features.iter().map(Into::into).collect(),
        }
    }
}

impl From<Instance> for model::Instance {
    fn from(stored: Instance) -> Self {
        Self {
            extension: stored.extension.into(),
            facet_index: stored.facet_index,
            aliases: stored.aliases,
            qif_item_id: stored.item_id,
            qif_item_name: stored.item_name,
            qif_item_uuid: stored.item_uuid.map(Into::into),
            drawing_location: stored.drawing_location,
            requirement_override: stored
                .requirement_override
                .map(|requirement| Box::new((*requirement).into())),
            features: stored.features.into_iter().map(Into::into).collect(),
        }
    }
}
