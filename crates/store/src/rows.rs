//! The rows that go into a store and come out of it.

use hextag_evaluate::{FileWarning, InspectionRecord, InstanceMatch, UnmatchedReason};
use hextag_ledger::{EventId, HistoryPoint};
use hextag_measurement::{Inspection, MeasuredItem, ReportedMeasurement};

use crate::format::{ChangedImport, StoreChange};

/// One file that was imported.
#[derive(Debug)]
pub struct StoredImport {
    pub id: i64,
    pub file_path: String,
    pub sha256: String,
    pub time: String,
    pub user: Option<String>,
    pub measurement_count: i64,
    pub undo_time: Option<String>,
    pub replacement_reason: Option<String>,
    /// The import whose place in the order it takes, if the file was stored afresh.
    pub replaced_import_id: Option<i64>,
}

impl From<&StoredImport> for ChangedImport {
    fn from(import: &StoredImport) -> Self {
        Self {
            import_id: import.id,
            file: import.file_path.clone(),
            measurement_count: import.measurement_count,
            reason: None,
        }
    }
}

pub struct NewImport<'a> {
    /// `None` if this is the first.
    pub first_import_id_of_command: Option<i64>,
    pub file_path: &'a str,
    pub location: Option<&'a str>,
    pub replacement_reason: Option<&'a str>,
    pub replaced_import_id: Option<i64>,
    pub sha256: &'a str,
    pub time: &'a str,
    pub user: Option<&'a str>,
    pub measurement_count: usize,
    pub warnings: &'a [FileWarning],
    /// The earlier imports that already have some of the file's measurements.
    pub overlapping_import_ids: &'a [i64],
}

/// Enough of an inspection to choose parts and put them in order.
#[derive(Debug)]
pub struct InspectionHeader {
    pub id: i64,
    pub import_id: i64,
    pub serial: String,
    pub lot: Option<String>,
    pub time: Option<String>,
}

/// Enough of an inspection to recognize its measurements in another file.
#[derive(Debug)]
pub struct InspectionFingerprint {
    pub import_id: i64,
    pub file_path: String,
    pub sha256: String,
    pub lot: Option<String>,
    /// A hash of each measured item's values, in ascending order.
    pub value_digests: Vec<u64>,
}

#[derive(Debug)]
pub struct StoredInspection {
    pub id: i64,
    pub record: InspectionRecord,
}

pub struct NewInspection<'a> {
    pub import_id: i64,
    pub serial: &'a str,
    /// See [`InspectionFingerprint::value_digests`].
    pub value_digests: &'a [u64],
    /// The source of the lot, time and other header fields. Its serial and measurements are not
    /// used.
    pub header: &'a Inspection,
    pub measurements: &'a [&'a ReportedMeasurement],
    /// The stored id of each item of the file. A measurement refers to its item by an index into
    /// this list.
    pub item_ids: &'a [i64],
}

/// A hash that identifies a stored item: its description, its revision and the state of the ledger.
pub type ItemDigest = [u8; 16];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ItemMatchStatus {
    pub id: i64,
    pub is_matched_or_ignored: bool,
}

pub struct NewItem<'a> {
    pub digest: ItemDigest,
    pub measured_item: &'a MeasuredItem,
    pub revision: Option<&'a str>,
    pub history_point: HistoryPoint,
    pub ledger_event: Option<EventId>,
    /// The match, or the reason why there is none.
    pub match_result: &'a Result<InstanceMatch, UnmatchedReason>,
}

#[derive(Debug, Clone, Copy)]
pub enum ItemQuery<'a> {
    /// The items whose id is greater than this. Ids start at 1.
    AddedAfter(i64),
    /// The items that are unmatched because of [`UnmatchedReason::UnknownName`].
    UnknownName,
    /// The items whose instance's UUID starts with this text, in either case.
    InstanceUuidPrefix(&'a str),
}

#[derive(Debug)]
pub struct StoredMeasurement {
    pub item_id: i64,
    /// The measurement as its file reported it. Its `item_index` is not stored, and is always 0.
    pub reported: ReportedMeasurement,
}

/// A measurement as stored text, borrowed from the database so that a scan allocates nothing.
#[derive(Debug)]
pub struct RawMeasurement<'a> {
    pub inspection_id: u32,
    pub item_id: u32,
    /// A decimal with no exponent.
    pub value: Option<&'a str>,
    /// The name of a common unit, or the definition of another as JSON.
    pub unit: Option<&'a str>,
    /// The name of the file's own verdict, such as `pass`.
    pub reported_status: Option<&'a str>,
    /// The measurement's details as compact JSON.
    pub details_json: Option<&'a str>,
}

/// One entry of the store's history.
#[derive(Debug, Clone)]
pub struct StoreEvent {
    pub id: i64,
    pub time: String,
    pub user: Option<String>,
    pub kind: EventKind,
    pub ledger_position: LedgerPosition,
    /// The UUID that the ledger's first characteristic had then.
    pub first_characteristic_uuid: Option<String>,
    /// Only an edit has changes.
    pub changes: Vec<StoreChange>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum EventKind {
    Edit,
    /// The edit with this id was taken back.
    Undo(i64),
    /// The edit with this id was made again.
    Redo(i64),
}

/// Where an event of the store belongs in the ledger's history.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LedgerPosition {
    /// After this many of the ledger's events.
    After(usize),
    /// After an event that the ledger no longer has.
    Lost,
    /// An older format did not record it.
    Unrecorded,
}
