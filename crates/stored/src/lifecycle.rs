//! The state of a characteristic over time.

use hextag_model as model;
use serde::{Deserialize, Serialize};

use crate::feature::Feature;
use crate::is_default;
use crate::requirement::Requirement;
use crate::text::Extension;

/// The lifecycle data of a characteristic, as a tagged QIF file stores it.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Lifecycle {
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
    /// The instances that were removed. Their extensions are never used again.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub former_instances: Vec<FormerInstance>,
}

impl From<&model::Lifecycle> for Lifecycle {
    fn from(value: &model::Lifecycle) -> Self {
        let model::Lifecycle {
            tag_class: class,
            state,
            released_revision,
            requirement_origin: origin,
            former_instances,
        } = value;
        Self {
            class: class.into(),
            state: state.into(),
            released_revision: released_revision.clone(),
            origin: origin.into(),
            former_instances: former_instances.iter().map(Into::into).collect(),
        }
    }
}

impl From<Lifecycle> for model::Lifecycle {
    fn from(stored: Lifecycle) -> Self {
        Self {
            tag_class: stored.class.into(),
            state: stored.state.into(),
            released_revision: stored.released_revision,
            requirement_origin: stored.origin.into(),
            former_instances: stored.former_instances.into_iter().map(Into::into).collect(),
        }
    }
}

/// The class of a tag. A product characteristic is verified, and a general tag is only for
/// reference.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum TagClass {
    Product,
    General,
}

impl From<&model::TagClass> for TagClass {
    fn from(value: &model::TagClass) -> Self {
        match value {
            model::TagClass::Product => Self::Product,
            model::TagClass::General => Self::General,
        }
    }
}

impl From<TagClass> for model::TagClass {
    fn from(stored: TagClass) -> Self {
        match stored {
            TagClass::Product => Self::Product,
            TagClass::General => Self::General,
        }
    }
}

/// The state of a characteristic. A retired characteristic stays listed, and its number is never
/// used again.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum LifecycleState {
    Draft,
    Released,
    Retired,
}

impl From<&model::LifecycleState> for LifecycleState {
    fn from(value: &model::LifecycleState) -> Self {
        match value {
            model::LifecycleState::Draft => Self::Draft,
            model::LifecycleState::Released => Self::Released,
            model::LifecycleState::Retired => Self::Retired,
        }
    }
}

impl From<LifecycleState> for model::LifecycleState {
    fn from(stored: LifecycleState) -> Self {
        match stored {
            LifecycleState::Draft => Self::Draft,
            LifecycleState::Released => Self::Released,
            LifecycleState::Retired => Self::Retired,
        }
    }
}

/// The kind of document that states a requirement.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum RequirementOrigin {
    /// The model.
    #[default]
    Model,
    /// An earlier revision of the model, but not the current one.
    #[serde(rename = "gone")]
    EarlierRevision,
    /// A drawing or a support document.
    #[serde(rename = "outside")]
    External {
        /// The document's name.
        document: Option<String>,
        /// The place in the document.
        clause: Option<String>,
    },
}

impl From<&model::RequirementOrigin> for RequirementOrigin {
    fn from(value: &model::RequirementOrigin) -> Self {
        match value {
            model::RequirementOrigin::Model => Self::Model,
            model::RequirementOrigin::EarlierRevision => Self::EarlierRevision,
            model::RequirementOrigin::External { document, clause } => {
                Self::External { document: document.clone(), clause: clause.clone() }
            }
        }
    }
}

impl From<RequirementOrigin> for model::RequirementOrigin {
    fn from(stored: RequirementOrigin) -> Self {
        match stored {
            RequirementOrigin::Model => Self::Model,
            RequirementOrigin::EarlierRevision => Self::EarlierRevision,
            RequirementOrigin::External { document, clause } => Self::External { document, clause },
        }
    }
}

/// An instance that was removed.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct FormerInstance {
    /// The extension that the instance had.
    pub extension: Extension,
    /// What the instance required.
    pub requirement: Requirement,
    /// The features that the instance applied to.
    pub features: Vec<Feature>,
}

impl From<&model::FormerInstance> for FormerInstance {
    fn from(value: &model::FormerInstance) -> Self {
        let model::FormerInstance { extension, requirement, features } = value;
        Self {
            extension: extension.into(),
            requirement: requirement.into(),
            features: features.iter().map(Into::into).collect(),
        }
    }
}

impl From<FormerInstance> for model::FormerInstance {
    fn from(stored: FormerInstance) -> Self {
        Self {
            extension: stored.extension.into(),
            requirement: stored.requirement.into(),
            features: stored.features.into_iter().map(Into::into).collect(),
        }
    }
}
