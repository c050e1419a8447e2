//! Decides which revision of the part an inspection is stored under.

use hextag_evaluate::FileWarning;
use hextag_ledger::{HistoryPoint, Ledger};
use hextag_measurement::{Inspection, ReportedResults};

pub(super) struct ResolvedRevision<'a> {
    pub name: Option<&'a str>,
    pub edition: HistoryPoint,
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
    stated: Option<&'a str>,
    ledger: &'a Ledger,
) -> ResolvedRevision<'a> {
    let current = ledger.bill.part.revision.as_deref();
    let stated = match stated {
        Some(stated) if !current.is_some_and(|name| name.eq_ignore_ascii_case(stated)) => stated,
        _ => {
            return ResolvedRevision {
                name: current,
                edition: ledger.last_alteration_point(),
                warning: None,
            };
        }
    };
    for (name, edition) in ledger.revisions() {
        if name.eq_ignore_ascii_case(stated) {
            return ResolvedRevision { name: Some(name), edition, warning: None };
        }
    }
    let warning = current.map(|current| FileWarning::UnknownRevision {
        in_file: stated.to_owned(),
        in_ledger: current.to_owned(),
    });
    ResolvedRevision { name: Some(stated), edition: ledger.last_alteration_point(), warning }
}
