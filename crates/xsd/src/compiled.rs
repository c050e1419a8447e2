//! A compiled set of schemas, and its encoding in the cache.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::SchemaSetSummary;
use crate::model::Schema;

#[derive(Serialize, Deserialize)]
pub struct SetHeader {
    #[serde(rename = "info")]
    pub summary: SchemaSetSummary,
    /// The root file's own namespace, which differs from QIF's if the root file is an extension.
    pub target_namespace: String,
}

pub struct CompiledSet {
    pub header: SetHeader,
    pub schema: Schema,
}

impl CompiledSet {
    /// Writes the tables' pages, then the header and the directory, then the offset of the header.
    pub fn encode(&self) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        let directory = self.schema.encode(&mut bytes)?;
        let header_offset = u32::try_from(bytes.len()).ok()?;
        let mut bytes = postcard::to_extend(&(&self.header, directory), bytes).ok()?;
        bytes.extend(header_offset.to_le_bytes());
        Some(bytes)
    }

    /// The bytes must be known to come from [`Self::encode`] in this format.
    pub fn decode(bytes: Vec<u8>) -> Option<Self> {
        let header_offset = u32::from_le_bytes(*bytes.last_chunk()?) as usize;
        let (header, directory) = postcard::from_bytes(bytes.get(header_offset..)?).ok()?;
        Some(Self { header, schema: Schema::decode(directory, &Arc::new(bytes)) })
    }
}
