//! How an assembly's list of parts has changed (5.12).

use hextag_model::{Bill, Listing, Outcome, Part, PartChange};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Ledger;

/// Those that left, then those that came or changed in quantity.
pub(super) fn changes(old: &[Listing], new: &[Listing]) -> Vec<PartChange> {
    let [before, after] = [old, new].map(|listings| {
        let quantities = listings.iter().map(|listing| (listing.part.key(), listing.quantity));
        quantities.collect::<FxHashMap<_, _>>()
    });
    let left = old.iter().filter(|listing| !after.contains_key(listing.part.key()));
    let each = left.chain(new).filter_map(|Listing { part, ledger, .. }| {
        let [from, to] = [&before, &after].map(|quantities| quantities.get(part.key()).copied());
        let outcome = match (from, to) {
            (None, _) => Outcome::Added,
            (_, None) => Outcome::Removed,
            _ if from == to => return None,
            _ => Outcome::Changed,
        };
        let (old_quantity, new_quantity) = (from.unwrap_or(0), to.unwrap_or(0));
        Some(PartChange {
            part: part.clone(),
            outcome,
            old_quantity,
            new_quantity,
            ledger: ledger.clone(),
        })
    });
    each.collect()
}

/// Whether an assembly has neither its number nor any of its parts in common with the new model.
pub(super) fn are_others(old: &Bill, new: &Part, components: &[Listing]) -> bool {
    let is_kept = |own: &Listing| components.iter().any(|it| it.part.key() == own.part.key());
    !old.components.is_empty() && old.part.key() != new.key() && !old.components.iter().any(is_kept)
}

impl Ledger {
    /// An assembly's parts, then those that have left it, with a quantity of 0.
    pub fn parts_ever_listed(&self) -> Vec<Listing> {
        let present = &self.bill.components;
        let mut keys: FxHashSet<_> = present.iter().map(|listing| listing.part.key()).collect();
        let former = (self.history.iter().rev().flat_map(|event| event.action.parts()))
            .filter(|change| keys.insert(change.part.key()))
            .map(|PartChange { part, ledger, .. }| Listing {
                part: part.clone(),
                quantity: 0,
                ledger: ledger.clone(),
                bill: None,
            });
        present.iter().cloned().chain(former).collect()
    }
}
