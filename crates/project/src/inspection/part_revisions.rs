//! Sorts evaluated parts by the revisions that they were made to.

use hextag_diagnostic::Action;
use hextag_ledger::{Ledger, Revision};
use hextag_measurement::InspectedPart;
use hextag_model::Bill;

use crate::codes;
use crate::error::Error;

/// Parts that were made to one revision, and so can share a table.
pub(crate) struct RevisionGroup<'a> {
    pub revision: Revision<'a>,
    pub parts: Vec<InspectedPart<'a>>,
}

/// The revision of `ledger` by which the part was evaluated.
pub(crate) fn revision_of<'a>(part: &InspectedPart, ledger: &'a Ledger) -> Revision<'a> {
    let revision =
        ledger.revisions().find(|revision| std::ptr::eq(&revision.ledger.bill, part.bill));
    revision.unwrap_or(ledger.current_revision())
}

/// The groups are in the order of the revisions, oldest first.
pub(crate) fn group_by_revision<'a>(
    mut parts: Vec<InspectedPart<'a>>,
    ledger: &'a Ledger,
) -> Vec<RevisionGroup<'a>> {
    let mut revisions: Vec<_> = parts.iter().map(|part| revision_of(part, ledger)).collect();
    revisions.sort_by_key(|revision| revision.index);
    revisions.dedup_by_key(|revision| revision.index);
    let mut groups = Vec::new();
    for alike in revisions.chunk_by(|a, b| print_alike(a.ledger, b.ledger)) {
        let is_in_group = |part: &mut InspectedPart| {
            alike.iter().any(|revision| std::ptr::eq(&revision.ledger.bill, part.bill))
        };
        let parts = parts.extract_if(.., is_in_group).collect();
        groups.push(RevisionGroup { revision: alike[alike.len() - 1], parts });
    }
    groups
}

fn print_alike(a: &Ledger, b: &Ledger) -> bool {
    a.bill.part == b.bill.part
        && a.model_file == b.model_file
        && have_same_requirements(&a.bill, &b.bill)
        && (a.bill.active_characteristics().zip(b.bill.active_characteristics()))
            .all(|(a, b)| a.designator() == b.designator() && a.instances == b.instances)
}

pub(crate) fn have_same_requirements(a: &Bill, b: &Bill) -> bool {
    let requirements = |bill| {
        Bill::active_characteristics(bill).flat_map(|characteristic| {
            characteristic.instances.iter().map(move |instance| {
                (characteristic.instance_uuid(instance), characteristic.requirement_for(instance))
            })
        })
    };
    std::ptr::eq(a, b) || requirements(a).eq(requirements(b))
}

pub(crate) fn describe_revision(bill: &Bill) -> String {
    match &bill.part.revision {
        Some(name) => format!("revision {name}"),
        None => "an unnamed revision".to_owned(),
    }
}

pub(crate) fn require_revision(ledger: &Ledger, name: &str) -> Result<(), Error> {
    if ledger.revision_named(name).is_some() {
        return Ok(());
    }
    let error =
        Error::not_found(codes::UNKNOWN_REVISION, format!("the ledger has no revision {name}"));
    Err(match &ledger.revision_names()[..] {
        [] => error,
        names => error.with_advice(
            format!("its revisions are: {}", names.join(", ")),
            [Action::SelectRevision],
        ),
    })
}
