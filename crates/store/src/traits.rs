//! What a database must do to serve as a results store.

use std::ops::RangeInclusive;

use hextag_evaluate::{InstanceMatch, ItemRecord, NameMapping, UnmatchedReason};
use rustc_hash::FxHashSet;

use crate::error::StoreError;
use crate::format::{StoreChange, StoredExclusion, StoredOverrule};
use crate::rows::{
    EventKind, InspectionFingerprint, InspectionHeader, ItemDigest, ItemMatchStatus, ItemQuery,
    NewImport, NewInspection, NewItem, RawMeasurement, StoreEvent, StoredImport, StoredInspection,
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

/// Lists are in the order of insertion, unless a method says otherwise. They have no inspection or
/// measurement of an import that is undone.
pub trait ReadTransaction {
    /// All imports, including those that were undone.
    fn imports(&self) -> Result<Vec<StoredImport>, StoreError>;

    /// The imports, not undone, that named this one in [`NewImport::overlapping_import_ids`].
    fn imports_that_repeat(&self, import_id: i64) -> Result<Vec<i64>, StoreError>;

    /// The serial numbers of an import, even if it is undone. Formats 1 and 2 did not keep those.
    fn serials_of_import(&self, import_id: i64) -> Result<Vec<String>, StoreError>;

    /// Whether a file with this hash has an import that has not been undone.
    fn is_file_imported(&self, sha256: &str) -> Result<bool, StoreError>;

    /// All mappings, sorted by their names in ASCII lowercase.
    fn mappings(&self) -> Result<Vec<NameMapping>, StoreError>;

    fn exclusions(&self) -> Result<Vec<StoredExclusion>, StoreError>;

    fn overrules(&self) -> Result<Vec<StoredOverrule>, StoreError>;

    /// The remembered layouts of tables: the key of each one's headings, and its settings as JSON.
    fn layouts(&self) -> Result<Vec<(String, String)>, StoreError>;

    /// The events of the history, from the one with this id. Ids start at 1.
    fn events_from(&self, first_id: i64) -> Result<Vec<StoreEvent>, StoreError>;

    /// It is 0 if there are no events.
    fn last_event_id(&self) -> Result<i64, StoreError>;

    /// Each serial number that starts with this digit or lowercase letter once, in any order.
    fn serials_starting_with(&self, initial: u8) -> Result<Vec<String>, StoreError>;

    /// Each serial number once, in any order.
    fn serials(&self) -> Result<Vec<String>, StoreError>;

    /// The inspections of one serial number, or of all.
    fn inspection_headers(&self, serial: Option<&str>)
    -> Result<Vec<InspectionHeader>, StoreError>;

    fn inspection_fingerprints(
        &self,
        serial: &str,
    ) -> Result<Vec<InspectionFingerprint>, StoreError>;

    /// A file that was stored afresh has the place of the import that it replaces.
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

    /// The id and the instance's UUID of each item that has a match.
    fn matched_items(&self) -> Result<Vec<(i64, String)>, StoreError>;

    /// The items that have a measurement. This reads every measurement.
    fn measured_item_ids(&self) -> Result<FxHashSet<i64>, StoreError>;

    fn find_item(&self, digest: &ItemDigest) -> Result<Option<ItemMatchStatus>, StoreError>;
}

/// Reads see the transaction's own writes. Dropping it without a commit discards them.
pub trait WriteTransaction: ReadTransaction {
    /// Returns the import's id.
    fn insert_import(&self, import: &NewImport) -> Result<i64, StoreError>;

    /// Returns the item's id.
    /// Adds the measurement count and the overlaps of another chunk of the same file, and replaces the warnings.
    fn extend_import(&self, import_id: i64, chunk: &NewImport) -> Result<(), StoreError>;

    fn insert_item(&self, item: &NewItem) -> Result<i64, StoreError>;

    /// Inserts an inspection with its measurements.
    fn insert_inspection(&self, inspection: &NewInspection) -> Result<(), StoreError>;

    fn set_item_match(
        &self,
        id: i64,
        match_result: &Result<InstanceMatch, UnmatchedReason>,
    ) -> Result<(), StoreError>;

    /// Keeps later files from using this item, so that they are matched afresh.
    fn forget_item_digest(&self, id: i64) -> Result<(), StoreError>;

    /// Marks an import as undone at `time`, or with `None` as in effect again.
    fn set_undo_time(&self, import_id: i64, time: Option<&str>) -> Result<(), StoreError>;

    fn set_replacement_reason(
        &self,
        import_id: i64,
        reason: Option<&str>,
    ) -> Result<(), StoreError>;

    /// Replaces the mapping of `name`, or removes it if there is no target.
    fn set_mapping(&self, name: &str, target: Option<&str>) -> Result<(), StoreError>;

    fn insert_exclusion(&self, exclusion: &StoredExclusion) -> Result<(), StoreError>;

    /// Deletes the exclusions with the same serial number, lot and target as `exclusion`.
    fn delete_exclusions(&self, exclusion: &StoredExclusion) -> Result<(), StoreError>;

    fn insert_overrule(&self, overrule: &StoredOverrule) -> Result<(), StoreError>;

    /// Deletes the overrules with the same serial number, lot, target and last import as `overrule`.
    fn delete_overrules(&self, overrule: &StoredOverrule) -> Result<(), StoreError>;

    /// Remembers the layout of the tables whose headings have this key, in place of any other.
    fn set_layout(&self, headings_key: &str, settings_json: &str) -> Result<(), StoreError>;

    /// Adds an event to the history, under the current time and user. Returns its id.
    fn insert_event(&self, kind: EventKind) -> Result<i64, StoreError>;

    fn insert_change(&self, event_id: i64, change: &StoreChange) -> Result<(), StoreError>;

    fn commit(self: Box<Self>) -> Result<(), StoreError>;
}
