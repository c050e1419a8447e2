//! Converts between values and the columns that hold them.

use hextag_evaluate::{FileWarning, InstanceMatch, UnmatchedReason};
use hextag_measurement::Hold;
use hextag_model::{Decimal, Unit};
use rusqlite::Row;
use serde::de::DeserializeOwned;

use crate::error::StoreError;
use crate::format::{StoredFileWarning, StoredHold, StoredSnapshot, StoredUnmatchedReason};

/// Borrows a text column without copying it.
pub(super) fn text_column<'a>(row: &'a Row, index: usize) -> Result<Option<&'a str>, StoreError> {
    row.get_ref(index)?.as_str_or_null().map_err(|error| StoreError::Damaged(error.to_string()))
}

/// Reads a column of JSON that must not be null.
pub(super) fn json_column<T: DeserializeOwned>(row: &Row, index: usize) -> Result<T, StoreError> {
    Ok(serde_json::from_str(text_column(row, index)?.unwrap_or_default())?)
}

/// Encodes warnings as JSON. The column is null for a file with no warnings.
pub(super) fn encode_warnings(warnings: &[FileWarning]) -> Result<Option<String>, StoreError> {
    if warnings.is_empty() {
        return Ok(None);
    }
    let stored_warnings: Vec<_> = warnings.iter().map(StoredFileWarning::from).collect();
    Ok(Some(serde_json::to_string(&stored_warnings)?))
}

pub(super) fn decode_warnings(json: Option<&str>) -> Result<Vec<FileWarning>, StoreError> {
    let Some(json) = json else { return Ok(Vec::new()) };
    let stored_warnings: Vec<StoredFileWarning> = serde_json::from_str(json)?;
    Ok(stored_warnings.into_iter().map(Into::into).collect())
}

pub(super) fn encode_holds(holds: &[Hold]) -> Result<String, StoreError> {
    Ok(serde_json::to_string(&holds.iter().map(StoredHold::from).collect::<Vec<_>>())?)
}

pub(super) fn decode_holds(json: Option<&str>) -> Result<Vec<Hold>, StoreError> {
    let stored_holds: Vec<StoredHold> = serde_json::from_str(json.unwrap_or("[]"))?;
    Ok(stored_holds.into_iter().map(Into::into).collect())
}

pub(super) fn decode_decimal(text: &str) -> Result<Decimal, StoreError> {
    text.parse::<Decimal>().map_err(|error| StoreError::Damaged(error.to_string()))
}

/// A common unit is stored as its name, and any other as its definition in JSON.
pub(super) fn encode_unit(unit: &Unit) -> Result<String, StoreError> {
    Ok(match serde_json::to_value(hextag_stored::Unit::from(unit))? {
        serde_json::Value::String(name) => name,
        definition => definition.to_string(),
    })
}

pub(super) fn decode_unit(text: &str) -> Result<Unit, StoreError> {
    match Unit::from_name(text) {
        Some(unit) => Ok(unit),
        None => Ok(serde_json::from_str::<hextag_stored::Unit>(text)?.into()),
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

/// The three columns that hold an item's match: a matched item has a UUID and a snapshot, and an
/// unmatched item has a reason.
pub(super) struct MatchColumns<'a> {
    pub instance_uuid: Option<&'a str>,
    pub snapshot_json: Option<String>,
    pub reason_json: Option<String>,
}

impl<'a> MatchColumns<'a> {
    pub fn encode(
        match_result: &'a Result<InstanceMatch, UnmatchedReason>,
    ) -> Result<Self, StoreError> {
        Ok(match match_result {
            Ok(InstanceMatch { instance_uuid, snapshot }) => Self {
                instance_uuid: Some(instance_uuid),
                snapshot_json: Some(serde_json::to_string(&StoredSnapshot::from(snapshot))?),
                reason_json: None,
            },
            Err(reason) => Self {
                instance_uuid: None,
                snapshot_json: None,
                reason_json: Some(serde_json::to_string(&StoredUnmatchedReason::from(reason))?),
            },
        })
    }

    pub fn decode(self) -> Result<Result<InstanceMatch, UnmatchedReason>, StoreError> {
        Ok(match (self.instance_uuid, self.snapshot_json) {
            (Some(uuid), Some(json)) => Ok(InstanceMatch {
                instance_uuid: uuid.to_owned(),
                snapshot: serde_json::from_str::<StoredSnapshot>(&json)?.into(),
            }),
            _ => {
                let json = self.reason_json.unwrap_or_default();
                Err(serde_json::from_str::<StoredUnmatchedReason>(&json)?.into())
            }
        })
    }
}
