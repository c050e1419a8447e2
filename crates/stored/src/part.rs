//! The identification of a part.

use hextag_model as model;
use serde::{Deserialize, Serialize};

/// What identifies a part.
#[derive(Default, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default)]
pub struct Part {
    /// The part number.
    pub number: Option<String>,
    /// The part name.
    pub name: Option<String>,
    /// The part's revision.
    pub revision: Option<String>,
    /// The tolerancing standard, such as ASME Y14.5 2018.
    pub standard: Option<String>,
    /// The security or export-control marking.
    #[serde(rename = "marking")]
    pub security_marking: Option<String>,
}

impl From<&model::Part> for Part {
    fn from(value: &model::Part) -> Self {
        let model::Part {
            number,
            name,
            revision,
            tolerancing_standard: standard,
            security_marking,
        } = value;
        Self {
            number: number.clone(),
            name: name.clone(),
            revision: revision.clone(),
            standard: standard.clone(),
            security_marking: security_marking.clone(),
        }
    }
}

impl From<Part> for model::Part {
    fn from(stored: Part) -> Self {
        Self {
            number: stored.number,
            name: stored.name,
            revision: stored.revision,
            tolerancing_standard: stored.standard,
            security_marking: stored.security_marking,
        }
    }
}
