//! Converts between values and the columns that hold them.

use hextag_evaluate::InstanceMatch;
use hextag_model::{Decimal, Unit};
use rusqlite::Row;

use crate::error::StoreError;

/// Borrows a text column without copying it.
pub(super) fn text_column<'a>(row: &'a Row, index: usize) -> Result<Option<&'a str>, StoreError> {
    row.get_ref(index)?.as_str_or_null().map_err(|error| StoreError::Damaged(error.to_string()))
}

pub(super) fn decode_decimal(text: &str) -> Result<Decimal, StoreError> {
    text.parse::<Decimal>().map_err(|error| StoreError::Damaged(error.to_string()))
}

/// A common unit is stored as its name, and any other as its definition in JSON.
pub(super) fn encode_unit(unit: &Unit) -> Result<String, StoreError> {
    Ok(match serde_json::to_value(unit)? {
        serde_json::Value::String(name) => name,
        definition => definition.to_string(),
    })
}

pub(super) fn decode_unit(text: &str) -> Result<Unit, StoreError> {
    match Unit::from_name(text) {
        Some(unit) => Ok(unit),
        None => Ok(serde_json::from_str(text)?),
    }
}

/// Each digest is eight bytes, little-endian.
pub(super) fn encode_digests(digests: &[u64]) -> Vec<u8> {
    digests.iter().flat_map(|digest| digest.to_le_bytes()).collect()
}

pub(super) fn decode_digests(bytes: &[u8]) -> Vec<u64> {
    let (chunks, _) = bytes.as_chunks::<8>();
    chunks.iter().map(|chunk| u64::from_le_bytes(*chunk)).collect()
}

/// The three columns that hold an item's match: the first two are set, or else the third.
pub(super) struct MatchColumns<'a> {
    pub instance_uuid: Option<&'a str>,
    pub snapshot_json: Option<String>,
    pub unmatched_reason: Option<&'a str>,
}

impl<'a> MatchColumns<'a> {
    pub fn encode(matched: &'a Result<InstanceMatch, String>) -> Result<Self, StoreError> {
        Ok(match matched {
            Ok(InstanceMatch { instance_uuid, snapshot }) => Self {
                instance_uuid: Some(instance_uuid),
                snapshot_json: Some(serde_json::to_string(snapshot)?),
                unmatched_reason: None,
            },
            Err(reason) => {
                Self { instance_uuid: None, snapshot_json: None, unmatched_reason: Some(reason) }
            }
        })
    }

    pub fn decode(self) -> Result<Result<InstanceMatch, String>, StoreError> {
        Ok(match (self.instance_uuid, self.snapshot_json) {
            (Some(uuid), Some(json)) => Ok(InstanceMatch {
                instance_uuid: uuid.to_owned(),
                snapshot: serde_json::from_str(&json)?,
            }),
            _ => Err(self.unmatched_reason.unwrap_or_default().to_owned()),
        })
    }
}
