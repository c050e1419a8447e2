//! What the user is told about a set of schemas.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SchemaSetSummary {
    pub namespace: String,
    pub version: Option<String>,
    /// The name of the file that includes the others.
    #[serde(rename = "root")]
    pub root_file_name: String,
    #[serde(rename = "files")]
    pub file_count: usize,
    pub notes: Vec<String>,
}
