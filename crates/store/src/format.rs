//! The JSON that a store keeps, in format 3. `docs/results.md` describes it.
//!
//! These types are the format. A change to their serialized form needs a new format and a migration.
//! The domain types that they convert to can change freely.
#![cfg_attr(not(feature = "sqlite"), allow(dead_code, unused_imports))]

mod change;
mod decision_rule;
mod item;
mod reasons;
mod snapshot;

pub use change::{ChangedImport, StoreChange, StoredExclusion, StoredOverrule};
pub(crate) use hextag_stored::{StoredDetails, StoredHold, StoredReportHeader};
pub(crate) use item::StoredItem;
pub(crate) use reasons::{StoredFileWarning, StoredUnmatchedReason};
pub(crate) use snapshot::StoredSnapshot;
