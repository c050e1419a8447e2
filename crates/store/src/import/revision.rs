//! Decides under which revision of the part an inspection is stored.

use hextag_evaluate::FileWarning;
use hextag_ledger::{HistoryPoint, Ledger};
use hextag_measurement::{Inspection, ReportedResults};

pub(super) struct ResolvedRevision<'a> {
    pub name: Option<&'a str>,
    /// The point in the ledger's history that corresponds to the revision.
    pub history_point: HistoryPoint,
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
) -> ResolvedRevision<'a> {
    let current_revision = ledger.bill.part.revision.as_deref();
    let other_revision = match stated_revision {
        Some(stated_name)
            if !current_revision.is_some_and(|name| name.eq_ignore_ascii_case(stated_name)) =>
        {
            stated_name
        }
        _ => {
            return ResolvedRevision {
                name: current_revision,
                history_point: ledger.last_alteration_point(),
                warning: None,
            };
        }
    };
    for (name, history_point) in ledger.revision_points() {
        if name.eq_ignore_ascii_case(other_revision) {
            return ResolvedRevision { name: Some(name), history_point, warning: None };
        }
    }
    let warning = current_revision.map(|current_revision| FileWarning::UnknownRevision {
        in_file: other_revision.to_owned(),
        in_ledger: current_revision.to_owned(),
    });
    ResolvedRevision {
        name: Some(other_revision),
        history_point: ledger.last_alteration_point(),
        warning,
    }
}
