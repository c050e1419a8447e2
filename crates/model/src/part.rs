//! The identification of a part.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Part {
    pub number: Option<String>,
    pub name: Option<String>,
    pub revision: Option<String>,
    /// For example, `ASME Y14.5 2018`.
    #[serde(rename = "standard")]
    pub tolerancing_standard: Option<String>,
    /// The part's security or export-control marking.
    #[serde(rename = "marking")]
    pub security_marking: Option<String>,
}

impl Part {
    /// The number or name that distinguishes this part from the others in an assembly.
    pub fn key(&self) -> &str {
        self.number.as_deref().or(self.name.as_deref()).unwrap_or("part")
    }
}
