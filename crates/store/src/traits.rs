//! What a database must do to serve as a results store.

use std::ops::RangeInclusive;

use hextag_evaluate::{InstanceMatch, ItemRecord, NameMapping, UnmatchedReason};
use rustc_hash::FxHashSet;

use crate::error::StoreError;
use crate::rows::{
    InspectionFingerprint, InspectionHeader, ItemDigest, ItemMatchStatus, ItemQuery, NewImport,
    NewInspection, NewItem, RawMeasurement, StoredExclusion, StoredImport, StoredInspection,
    StoredMeasurement,
};

/// The results of one ledger. All access goes through a transaction.
///
/// Serial numbers, lots and the names of mappings are compared without regard to ASCII case.
/// Ids grow in the order of insertion, and an item is never deleted.
pub trait ResultsStore {
    /// The transaction sees one state of the store. Several may be open at once.
    fn begin_read(&self) -> Result<Box<dyn ReadTransaction + '_>, StoreError>;

    /// Waits until no other process is writing. No other transaction of `self` may be open.
    fn begin_write(&self) -> Result<Box<dyn WriteTransaction + '_>, StoreError>;
}

pub type MeasurementVisitor<'a> = &'a mut (dyn FnMut(RawMeasurement) + Send);

/// Lists are in the order of insertion, unless a method says otherwise.
pub trait ReadTransaction {
    /// All imports, including those that were undone.
    fn imports(&self) -> Result<Vec<StoredImport>, StoreError>;

    /// Whether a file with this hash has an import that has not been undone.
    fn is_file_imported(&self, sha256: &str) -> Result<bool, StoreError>;

    /// All mappings, sorted by their names in ASCII lowercase.
    fn mappings(&self) -> Result<Vec<NameMapping>, StoreError>;

    fn exclusions(&self) -> Result<Vec<StoredExclusion>, StoreError>;

    /// Each serial number once, in any order.
    fn serials(&self) -> Result<Vec<String>, StoreError>;

    /// The inspections of one serial number, or of all.
    fn inspection_headers(&self, serial: Option<&str>)
    -> Result<Vec<InspectionHeader>, StoreError>;

    fn inspection_fingerprints(
        &self,
        serial: &str,
    ) -> Result<Vec<InspectionFingerprint>, StoreError>;

    fn inspections(&self, serial: &str) -> Result<Vec<StoredInspection>, StoreError>;

    /// An inspection's measurements: all of them, or only those of `item_ids`.
    fn measurements(
        &self,
        inspection_id: i64,
        item_ids: Option<&FxHashSet<i64>>,
    ) -> Result<Vec<StoredMeasurement>, StoreError>;

    /// Visits every measurement of these inspections, in order.
    ///
    /// There are two visitors so that a store can read on two threads. The first gets the earlier
    /// inspections, and the second gets the rest, if any. No inspection is split between them.
    fn scan_measurements(
        &self,
        inspection_ids: RangeInclusive<i64>,
        visitors: [MeasurementVisitor; 2],
    ) -> Result<(), StoreError>;

    fn item(&self, id: i64) -> Result<ItemRecord, StoreError>;

    fn item_ids(&self, query: ItemQuery) -> Result<Vec<i64>, StoreError>;

    fn find_item(&self, digest: &ItemDigest) -> Result<Option<ItemMatchStatus>, StoreError>;
}

/// Reads see the transaction's own writes. Dropping it without a commit discards them.
pub trait WriteTransaction: ReadTransaction {
    /// Returns the import's id.
    fn insert_import(&self, import: &NewImport) -> Result<i64, StoreError>;

    /// Returns the item's id.
    fn insert_item(&self, item: &NewItem) -> Result<i64, StoreError>;

    /// Inserts an inspection with its measurements.
    fn insert_inspection(&self, inspection: &NewInspection) -> Result<(), StoreError>;

    fn set_item_match(
        &self,
        id: i64,
        match_result: &Result<InstanceMatch, UnmatchedReason>,
    ) -> Result<(), StoreError>;

    /// Deletes the inspections of these imports, and marks the imports as undone at `time`.
    ///
    /// Returns the remaining imports that named one of them in [`NewImport::overlapping_import_ids`].
    fn undo_imports(&self, ids: &[i64], time: &str) -> Result<Vec<i64>, StoreError>;

    /// Replaces the mapping of `name`, or removes it if there is no target.
    fn set_mapping(&self, name: &str, target: Option<&str>) -> Result<(), StoreError>;

    fn insert_exclusion(&self, exclusion: &StoredExclusion) -> Result<(), StoreError>;

    /// Deletes the exclusions with the same serial number, lot and target as `exclusion`. Returns
    /// their count.
    fn delete_exclusions(&self, exclusion: &StoredExclusion) -> Result<usize, StoreError>;

    fn commit(self: Box<Self>) -> Result<(), StoreError>;
}
