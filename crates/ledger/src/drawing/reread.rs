//! Reads the ledger's own drawing again with other settings, such as a corrected glyph. That mends
//! the reading of the current revision, and starts no new one.

use hextag_diagnostic::{Action, Diagnostic};
use hextag_mbc::Tag;
use hextag_model::{
    Bill, ChangeOutcome, Characteristic, Model, RequirementOrigin, ReviewReason, SheetCallout,
};
use rustc_hash::FxHashSet;

use crate::callouts_by_sheet::BySheet;
use crate::codes;
use crate::history::{LedgerAction, RecordedChange};
use crate::ledger::Ledger;
use crate::matching::MatchDecisions;
use crate::revise::RevisionSource;

impl Ledger {
    /// `model` is the new reading, and `correction` says for people what was set.
    pub fn reread_drawing(
        &mut self,
        mut model: Model,
        correction: String,
        reason: &str,
    ) -> Result<(), Diagnostic> {
        let reason = reason.trim().to_owned();
        if reason.is_empty() {
            return Err(Diagnostic::error(codes::REASON_REQUIRED, "a correction needs a reason")
                .with_advice("say what you checked it against", [Action::SetReason]));
        }
        leave_out_typed_callouts(&mut model, &self.bill);
        let decisions = match_by_place(&self.bill, &model);
        let mut part = model.part.clone();
        let source = RevisionSource::Model(Box::new(model), self.model_file.clone());
        let revision = self.revise(source, &decisions)?;
        let mut bill = revision.ledger.bill;

        // A released revision keeps the name that it was released under.
        if bill.characteristics.iter().all(|one| one.released_revision.is_none()) {
            part.adopt_corrections_of(&self.bill.part);
            bill.part = part;
        }
        let mut changes = Vec::new();
        for change in &revision.comparison.changes {
            if change.outcome != ChangeOutcome::Unchanged {
                let change = RecordedChange::from(change);
                changes.push(RecordedChange { tags_to_remeasure: Vec::new(), ..change });
            }
        }
        if bill.drawing_settings.length_unit != self.bill.drawing_settings.length_unit {
            doubt_callouts_typed_in_other_unit(&mut bill);
        }
        self.bill = bill;
        self.reserved_numbers = revision.ledger.reserved_numbers;
        self.refresh_labels();
        let changed_tags: FxHashSet<Tag> =
            changes.iter().map(|change| change.tag.clone()).collect();
        self.amend_kept_states(|kept, current| adopt_reading(kept, current, &changed_tags));
        self.record(LedgerAction::RereadDrawing { correction, reason, changes });
        Ok(())
    }
}

fn is_typed(characteristic: &Characteristic) -> bool {
    matches!(characteristic.requirement_origin, RequirementOrigin::External { .. })
}

/// A typed callout may have taken the unit that has now turned out to be wrong.
fn doubt_callouts_typed_in_other_unit(bill: &mut Bill) {
    let Some(drawing_unit) = &bill.drawing_settings.length_unit else { return };
    for characteristic in bill.characteristics.iter_mut().filter(|one| is_typed(one)) {
        let has_other_unit = (characteristic.requirements().filter_map(|one| one.unit()))
            .any(|unit| matches!(unit.name(), "mm" | "in") && unit != drawing_unit);
        if has_other_unit {
            characteristic.edit_sheet_callouts(|callout| {
                (callout.review, callout.is_reviewed) = (Some(ReviewReason::AssumedUnit), false);
            });
        }
    }
}

/// Where a person has typed a callout, a better reading does not list it a second time.
fn leave_out_typed_callouts(model: &mut Model, bill: &Bill) {
    let typed = bill.sheet_callouts().filter(|(characteristic, _)| is_typed(characteristic));
    let typed = BySheet::new(typed.map(|(_, callout)| (callout, ())));
    let read = BySheet::new(read_characteristics(bill));
    model.annotations.retain(|annotation| {
        annotation.sheet_callout.as_deref().is_none_or(|callout| {
            typed.entries_at(callout).is_empty() || !read.entries_at(callout).is_empty()
        })
    });
}

/// The characteristics that were read from the drawing, including those that a person has removed.
fn read_characteristics(bill: &Bill) -> impl Iterator<Item = (&SheetCallout, &Characteristic)> {
    let characteristics = bill.characteristics.iter();
    characteristics
        .filter(|characteristic| characteristic.requirement_origin == RequirementOrigin::Model)
        .filter_map(|characteristic| Some((characteristic.sheet_callout()?, characteristic)))
}

/// The ids of annotations may shift when more is read, but nothing moves on the sheet. The rows of
/// one callout share a place, and are paired in their order.
fn match_by_place(bill: &Bill, model: &Model) -> MatchDecisions {
    let old = BySheet::new(read_characteristics(bill));
    let mut decisions = MatchDecisions { treat_undecided_as_new: true, ..Default::default() };
    let mut matched_tags = FxHashSet::default();
    for annotation in &model.annotations {
        let Some(callout) = annotation.sheet_callout.as_deref() else { continue };
        let mut candidates = old.entries_at(callout);
        candidates.retain(|candidate| !matched_tags.contains(&candidate.tag));
        let has_other_text = |candidate: &&Characteristic| {
            candidate.sheet_callout().is_none_or(|old| old.text != callout.text)
        };
        candidates.sort_by_key(has_other_text);
        match candidates.first() {
            Some(characteristic) => {
                matched_tags.insert(characteristic.tag.clone());
                decisions
                    .confirmed_matches
                    .push((characteristic.tag.clone(), annotation.id.clone()));
            }
            None => decisions.new_annotation_ids.push(annotation.id.clone()),
        }
    }
    for (_, characteristic) in read_characteristics(bill) {
        if !matched_tags.contains(&characteristic.tag) {
            decisions.removed_tags.push(characteristic.tag.clone());
        }
    }
    decisions
}

/// The parts that were measured to a kept state of this revision are judged by the new reading too.
fn adopt_reading(kept: &mut Bill, current: &Bill, changed_tags: &FxHashSet<Tag>) {
    let mut missing_characteristics = Vec::new();
    for now in &current.characteristics {
        let is_changed = changed_tags.contains(&now.tag);
        match kept.index_of_tag(&now.tag) {
            Some(index) if is_changed => {
                let earlier = &mut kept.characteristics[index];
                earlier.tag_class = now.tag_class;
                earlier.facets.clone_from(&now.facets);
                earlier.instances.clone_from(&now.instances);
                earlier.correction.clone_from(&now.correction);
                earlier.size_ties.clone_from(&now.size_ties);
            }
            Some(index) => {
                let Some(reading) = now.sheet_callout() else { continue };
                kept.characteristics[index].edit_sheet_callouts(|callout| {
                    (callout.review, callout.is_reviewed) = (reading.review, reading.is_reviewed);
                });
            }
            None if is_changed => missing_characteristics.push(now.clone()),
            None => {}
        }
    }
    kept.characteristics.append(&mut missing_characteristics);
    kept.characteristics.sort_by(|a, b| a.tag.cmp(&b.tag));
}
