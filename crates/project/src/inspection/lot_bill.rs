//! The characteristics by which a lot is judged.

use hextag_diagnostic::Diagnostic;
use hextag_ledger::{Ledger, Revision};
use hextag_measurement::InspectedPart;
use hextag_model::{Bill, Characteristic};

use super::part_revisions::{describe_revision, have_same_requirements, revision_of};
use crate::codes;

pub(super) struct LotBill<'a> {
    /// The latest revision that a part of the lot was made to.
    pub revision: Revision<'a>,
    /// Every characteristic that a part of the lot must meet.
    pub bill: Bill,
    /// One sample cannot stand for parts that have different requirements.
    pub hold_reason: Option<Diagnostic>,
}

fn is_same_characteristic(later: &Characteristic, earlier: &Characteristic) -> bool {
    later.has_or_had_uuid(earlier.uuid)
}

impl<'a> LotBill<'a> {
    pub fn new(parts: &[InspectedPart], ledger: &'a Ledger) -> Self {
        let mut revisions: Vec<_> = parts.iter().map(|part| revision_of(part, ledger)).collect();
        revisions.sort_by_key(|revision| revision.index);
        revisions.dedup_by_key(|revision| revision.index);
        let revision = revisions.pop().unwrap_or(ledger.current_revision());
        let mut bill = revision.ledger.bill.clone();
        bill.characteristics.retain(Characteristic::is_active);

        let mut hold_reason = None;
        for earlier in revisions.iter().rev().map(|earlier| &earlier.ledger.bill) {
            if have_same_requirements(earlier, &revision.ledger.bill) {
                continue;
            }
            let message = format!(
                "the lot's parts were made to different requirements: some to {}, and others to {}",
                describe_revision(earlier),
                describe_revision(&bill)
            );
            hold_reason.get_or_insert(Diagnostic::warning(codes::SEVERAL_REVISIONS, message));
            for characteristic in earlier.active_characteristics() {
                if !bill
                    .characteristics
                    .iter()
                    .any(|later| is_same_characteristic(later, characteristic))
                {
                    bill.characteristics.push(characteristic.clone());
                }
            }
        }
        bill.characteristics.sort_by(|a, b| a.tag.cmp(&b.tag));

        // A sampling plan is often set only after the release and the first measurements.
        let amended = revision.name().and_then(|name| ledger.revision_named(name));
        if let Some(amended) = amended.filter(|amended| amended.index > revision.index) {
            for characteristic in &mut bill.characteristics {
                let mut amended_characteristics = amended.ledger.bill.characteristics.iter();
                if characteristic.augmentations.verification_plans.is_empty()
                    && let Some(later) = amended_characteristics
                        .find(|later| is_same_characteristic(later, characteristic))
                {
                    characteristic.augmentations = later.augmentations.clone();
                }
            }
        }
        Self { revision, bill, hold_reason }
    }
}
