//! A requirement from a requirements list, which characteristics can be traced to (clause 7).

use hextag_mbc::Uuid;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ProductRequirement {
    pub id: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub link: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub uuid: Option<Uuid>,
}

impl ProductRequirement {
    /// The id without whitespace, which has no meaning in a designator (4.2.7).
    pub fn normalize_id(id: &str) -> String {
        id.split_whitespace().collect()
    }
}
