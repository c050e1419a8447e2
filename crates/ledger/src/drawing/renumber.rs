//! Gives a drawing's balloons consecutive numbers. A number lasts from its release on
//! (MBC §4.2.6.8), so this is only for a ledger that has never been released.

use std::collections::BTreeSet;
use std::num::NonZeroU32;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_mbc::Tag;
use hextag_model::TagClass;

use crate::codes;
use crate::history::{LedgerAction, RenumberedTag};
use crate::ledger::Ledger;
use crate::new_numbers::{NewNumbers, retag_bill};
use crate::numbering::no_free_number_error;

fn new_numbers_of(renumbered_tags: &[RenumberedTag]) -> NewNumbers {
    let mut new_numbers = NewNumbers::default();
    for RenumberedTag { from, to } in renumbered_tags {
        new_numbers.insert(from, to);
    }
    new_numbers
}

impl Ledger {
    /// Numbers the characteristics at `ordered_indexes` in that order. The others keep their tags.
    pub fn renumber_in_order(
        &mut self,
        ordered_indexes: &[usize],
        reason: Option<&str>,
    ) -> Result<(), Diagnostic> {
        self.require_first_draft()?;
        let renumbered_tags = self.consecutive_tags(ordered_indexes)?;
        if renumbered_tags.is_empty() {
            return Ok(());
        }

        // A former tag may now be another characteristic's.
        for &index in ordered_indexes {
            self.bill.characteristics[index].aliases.retain(|alias| alias.parse::<Tag>().is_err());
        }
        retag_bill(&mut self.bill, &new_numbers_of(&renumbered_tags));
        for RenumberedTag { to, .. } in &renumbered_tags {
            // A correction may have changed the class, and with it the prefix.
            if let Some(index) = self.bill.index_of_tag(to) {
                self.bill.characteristics[index].tag = to.clone();
            }
            self.reserved_numbers.remove(&to.number());
        }
        let reason = reason.map(str::trim).filter(|reason| !reason.is_empty()).map(String::from);
        self.record(LedgerAction::RenumberAll { renumbered_tags, reason });
        Ok(())
    }

    /// Gives the events from before a renumbering the tags of today. This is for showing the history
    /// of one characteristic, and such a ledger must not be saved.
    pub fn use_current_tags_in_history(&mut self) {
        let mut renumberings = Vec::new();
        for event in self.indexed_actions().filter(|event| event.undone_by_index.is_none()) {
            if let LedgerAction::RenumberAll { renumbered_tags, .. } = event.action {
                renumberings.push((event.index, new_numbers_of(renumbered_tags)));
            }
        }
        for (index, new_numbers) in renumberings {
            for event in &mut self.history[..index] {
                new_numbers.apply_to_action(&mut event.action);
            }
        }
    }

    fn require_first_draft(&self) -> Result<(), Diagnostic> {
        let is_released = (self.bill.characteristics.iter())
            .any(|characteristic| characteristic.released_revision.is_some());
        let is_revised = (self.actions_in_effect_after(0))
            .any(|action| matches!(action, LedgerAction::Revise { .. }));
        if !is_released && !is_revised {
            return Ok(());
        }
        let event = if is_released { "released" } else { "revised" };
        let message = format!(
            "the drawing has been {event}, so its balloons keep their numbers (MBC 4.2.6.8)"
        );
        Err(Diagnostic::error(codes::NUMBER_USED, message).with_advice(
            "give single characteristics numbers that were never used",
            [Action::Renumber],
        ))
    }

    /// Only the tags that change.
    fn consecutive_tags(
        &self,
        ordered_indexes: &[usize],
    ) -> Result<Vec<RenumberedTag>, Diagnostic> {
        let characteristics = &self.bill.characteristics;
        let renumbered_indexes: BTreeSet<_> = ordered_indexes.iter().copied().collect();
        let mut taken_numbers = BTreeSet::new();
        for (index, kept) in characteristics.iter().enumerate() {
            if !renumbered_indexes.contains(&index) {
                let former_tags = kept.aliases.iter().filter_map(|alias| alias.parse::<Tag>().ok());
                taken_numbers.extend(former_tags.map(|tag| tag.number()));
                taken_numbers.insert(kept.tag.number());
            }
        }
        let mut renumbered_tags = Vec::new();
        for (class, first_tag) in [
            (TagClass::General, &self.numbering.first_general_tag),
            (TagClass::Product, &self.numbering.first_product_tag),
        ] {
            let mut numbers = (first_tag.number()..=u32::MAX).filter_map(NonZeroU32::new);
            for characteristic in ordered_indexes.iter().map(|&index| &characteristics[index]) {
                if characteristic.tag_class != class {
                    continue;
                }
                let number = numbers.find(|number| taken_numbers.insert(number.get()));
                let to = first_tag.with_number(number.ok_or_else(no_free_number_error)?);
                if to != characteristic.tag {
                    renumbered_tags.push(RenumberedTag { from: characteristic.tag.clone(), to });
                }
            }
        }
        Ok(renumbered_tags)
    }
}
