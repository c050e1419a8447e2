//! The results store, which keeps every imported measurement. `docs/results.md` describes its format.
//!
//! A database implements [`ResultsStore`]. It only keeps rows: it neither matches nor judges.
//! `SqliteStore`, behind the feature `sqlite`, is the one implementation so far.
//!
//! Everything else is written once, against that trait:
//!
//! - An [`Importer`] matches a file's items, drops duplicates, and stores what is new.
//! - [`change_mappings`], [`change_exclusions`] and [`undo_imports`] edit the store.
//! - [`read_parts`] and [`PartReader`] load parts, which `hextag-evaluate` judges.
//!
//! Matching is slow, so it never runs inside a write transaction. It runs first. The transaction
//! then checks that the mappings are still those that were used, and if not, the work is repeated.
//!
//! This crate is internal to hextag and makes no promise of stability.

pub mod codes;
mod deduplicate;
mod edit;
mod error;
mod format;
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

pub use edit::{change_exclusions, undo_imports};
pub use error::StoreError;
pub use import::{ImportOutcome, Importer};
pub use part_reader::{
    PartFilter, PartReader, describe_missing_serial_or_lot, read_parts, sorted_serials,
};
pub use recovery::recover_revisions;
pub use rematch::{change_mappings, rematch_unknown_items};
pub use results_file::ResultsFile;
pub use rows::{
    InspectionFingerprint, InspectionHeader, ItemDigest, ItemMatchStatus, ItemQuery, NewImport,
    NewInspection, NewItem, RawMeasurement, StoredExclusion, StoredImport, StoredInspection,
    StoredMeasurement,
};
#[cfg(feature = "sqlite")]
pub use sqlite::SqliteStore;
pub use traits::{MeasurementVisitor, ReadTransaction, ResultsStore, WriteTransaction};
