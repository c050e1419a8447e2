//! Decides under which revision of the part an inspection is stored.

use hextag_evaluate::FileWarning;
use hextag_ledger::{EventId, HistoryPoint, Ledger, Timeline};
use hextag_measurement::{Inspection, ReportedResults};

pub(super) struct ResolvedRevision<'a> {
    pub name: Option<&'a str>,
    /// The last point of the ledger's history at which it had this revision.
    pub last_point: HistoryPoint,
    pub last_event: Option<EventId>,
    /// The point at which the revision's requirements were last altered.
    pub alteration_point: HistoryPoint,
    /// A warning that the ledger has never had this revision.
    pub warning: Option<FileWarning>,
}

/// The revision that the file states for the inspection, or else for the whole part.
pub(super) fn stated_revision<'a>(
    results: &'a ReportedResults,
    inspection: &'a Inspection,
) -> Option<&'a str> {
    inspection.revision.as_deref().or(results.part.revision.as_deref())
}

pub(super) fn resolve_revision<'a>(
    stated_revision: Option<&'a str>,
    ledger: &'a Ledger,
    timeline: &Timeline,
) -> ResolvedRevision<'a> {
    let current_revision = ledger.current_revision();
    let known_revision = match stated_revision {
        Some(name) => ledger.revision_named(name),
        None => Some(current_revision),
    };
    let warning = match (known_revision, stated_revision, current_revision.name()) {
        (None, Some(in_file), Some(in_ledger)) => Some(FileWarning::UnknownRevision {
            in_file: in_file.to_owned(),
            in_ledger: in_ledger.to_owned(),
        }),
        _ => None,
    };
    let last_point = known_revision.unwrap_or(current_revision).last_point;
    ResolvedRevision {
        name: known_revision.map_or(stated_revision, |revision| revision.name()),
        last_point,
        last_event: timeline.last_event_at(last_point),
        alteration_point: ledger.alteration_point_at(last_point),
        warning,
    }
}
