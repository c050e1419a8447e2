//! The results store, which keeps every imported measurement. `docs/results.md` describes its format.
//!
//! A database implements [`ResultsStore`]. It only keeps rows: it neither matches nor judges.
//! `SqliteStore`, behind the feature `sqlite`, is the one implementation so far.
//!
//! Everything else is written once, against that trait:
//!
//! - An [`Importer`] matches a file's items, drops duplicates, and stores what is new.
//! - [`change_mappings`], [`edit_store`] and the like edit the store, and record that in its
//!   [`StoreHistory`].
//! - [`check_binding`] says whether the store belongs to a ledger.
//! - [`read_parts`] and [`PartReader`] load parts, which `hextag-evaluate` judges.
//!
//! Matching is slow, so it never runs inside a write transaction. It runs first. The transaction
//! then checks that the mappings are still those that were used, and if not, the work is repeated.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod binding;
pub mod codes;
mod deduplicate;
mod edit;
mod error;
mod format;
mod history;
mod import;
mod part_reader;
mod recovery;
mod rematch;
mod results_file;
mod rows;
#[cfg(feature = "sqlite")]
mod sqlite;
#[cfg(all(test, feature = "sqlite"))]
mod tests;
mod traits;

pub use binding::{Binding, bind_afresh, check_binding, is_uuid_among};
pub use edit::{change_exclusions, edit_store, undo_imports};
pub use error::StoreError;
pub use format::{ChangedImport, StoreChange, StoredExclusion, StoredOverrule};
pub use history::StoreHistory;
pub use import::{ImportOutcome, Importer};
pub use part_reader::{
    PartFilter, PartReader, describe_missing_serial_or_lot, read_parts, sorted_serials,
};
pub use recovery::recover_revisions;
pub use rematch::{change_mappings, rematch_unknown_items};
pub use results_file::ResultsFile;
pub use rows::{
    EventKind, InspectionFingerprint, InspectionHeader, ItemDigest, ItemMatchStatus, ItemQuery,
    LedgerPosition, NewImport, NewInspection, NewItem, RawMeasurement, StoreEvent, StoredImport,
    StoredInspection, StoredMeasurement,
};
#[cfg(feature = "sqlite")]
pub use sqlite::{AddedFileRecord, SqliteStore, StoreGlance};
pub use traits::{MeasurementVisitor, ReadTransaction, ResultsStore, WriteTransaction};
