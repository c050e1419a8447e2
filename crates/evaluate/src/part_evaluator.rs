//! Finds the revision that a part was made to, and evaluates the part by it.

use std::cell::OnceCell;
use std::rc::Rc;

use hextag_ledger::{Ledger, Revision, Timeline};
use hextag_measurement::InspectedPart;

use crate::bill_instance::BillInstance;
use crate::record::{ItemRecord, PartRecord};
use crate::revision_evaluator::{InstanceIdentity, RevisionEvaluator};

pub struct PartEvaluator<'a> {
    ledger: &'a Ledger,
    timeline: Rc<Timeline<'a>>,
    /// One for each revision. Most are never needed.
    revision_evaluators: Vec<OnceCell<RevisionEvaluator<'a>>>,
}

impl<'a> PartEvaluator<'a> {
    pub fn new(ledger: &'a Ledger) -> Self {
        let revision_evaluators = ledger.revisions().map(|_| OnceCell::new()).collect();
        Self { ledger, timeline: Timeline::new(ledger).into(), revision_evaluators }
    }

    fn evaluator_for(&self, revision: Revision<'a>) -> &RevisionEvaluator<'a> {
        self.revision_evaluators[revision.index]
            .get_or_init(|| RevisionEvaluator::new(self.ledger, revision, self.timeline.clone()))
    }

    /// The last revision against which anything of the part was measured.
    pub fn revision_of(&self, record: &PartRecord) -> Revision<'a> {
        if self.ledger.earlier_revisions.is_empty() {
            return self.ledger.current_revision();
        }
        let items = record.measurements.iter().map(|measurement| &measurement.item);
        match items.map(|item| item.locate_in(&self.timeline)).max() {
            Some(last_point) => self.ledger.revision_at(last_point),
            None => self.ledger.current_revision(),
        }
    }

    /// The evaluator of the revision that the part was made to.
    pub fn for_part(&self, record: &PartRecord) -> &RevisionEvaluator<'a> {
        self.evaluator_for(self.revision_of(record))
    }

    pub fn evaluate(&self, record: &PartRecord) -> InspectedPart<'a> {
        self.for_part(record).evaluate(record)
    }

    /// The part as it stood when it was last measured against the revision of this name. `None` if
    /// it never was.
    pub fn record_at_revision(&self, record: PartRecord, name: &str) -> Option<PartRecord> {
        let points = record
            .measurements
            .iter()
            .map(|measurement| measurement.item.locate_in(&self.timeline));
        // Edits that were later released under another name are not of this revision.
        let named_point = self.ledger.revision_named(name)?.last_point;
        let points: Vec<_> =
            points.filter(|&point| self.ledger.revision_at(point).has_name(name)).collect();
        let last_point =
            *points.iter().filter(|&&point| point <= named_point).max().or(points.iter().max())?;
        let PartRecord { serial, lot, mut inspections, mut measurements, overrules, .. } = record;
        measurements.retain(|measurement| measurement.item.locate_in(&self.timeline) <= last_point);
        for measurement in &mut measurements {
            measurement.counts_toward_verdict = false;
        }
        inspections.retain(|inspection| {
            measurements.iter().any(|measurement| Rc::ptr_eq(&measurement.inspection, inspection))
        });
        Some(PartRecord {
            failure_count_without_lot: record.failure_count_without_lot,
            ..PartRecord::new(serial, lot, inspections, measurements, overrules)
        })
    }

    /// The item's instance in today's bill. `None` if the item is unmatched or the instance retired.
    pub fn active_instance_for(&self, item: &ItemRecord) -> Option<BillInstance<'a>> {
        self.evaluator_for(self.ledger.current_revision()).active_instance_for(item)
    }

    /// The tag and UUID that the item's instance has today. A retired instance keeps its stored
    /// tag and UUID.
    pub fn instance_identity_for(&self, item: &ItemRecord) -> Option<InstanceIdentity> {
        self.evaluator_for(self.ledger.current_revision()).instance_identity_for(item)
    }
}
