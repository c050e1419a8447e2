//! The state of a characteristic over time: draft, released or retired, and where it is stated.

use std::sync::Arc;

use hextag_mbc::Extension;
use serde::Serialize;

use crate::feature::Feature;
use crate::requirement::Requirement;

/// The lifecycle data of a characteristic, in the form that a tagged file stores.
#[derive(Debug, Clone, PartialEq)]
pub struct Lifecycle {
    pub tag_class: TagClass,
    pub state: LifecycleState,
    pub released_revision: Option<String>,
    pub requirement_origin: RequirementOrigin,
    pub former_instances: Vec<FormerInstance>,
}

/// Whether a tag names a product characteristic, which is verified, or is a general tag.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum TagClass {
    Product,
    /// The annotation is not verified. It is tagged only so that documents can refer to it
    /// (MBC §5.19).
    General,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum LifecycleState {
    Draft,
    Released,
    Retired,
}

/// The kind of document that states a requirement.
#[derive(Debug, Clone, Default, PartialEq)]
pub enum RequirementOrigin {
    #[default]
    Model,
    /// An earlier revision of the model stated the requirement, and the current one does not.
    EarlierRevision,
    /// A drawing or a support document (MBC §5.13).
    External { document: Option<String>, clause: Option<String> },
}

/// An instance that was removed. Its extension is never given to another instance (MBC §5.8.6).
#[derive(Debug, Clone, PartialEq)]
pub struct FormerInstance {
    pub extension: Extension,
    pub requirement: Requirement,
    pub features: Vec<Arc<Feature>>,
}
