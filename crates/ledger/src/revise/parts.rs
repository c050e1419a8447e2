//! How an assembly's list of parts has changed (MBC §5.12).

use hextag_model::{Bill, BillComponent, ChangeOutcome, Part, PartChange};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ledger::Ledger;

/// The parts that were removed, followed by those that were added or changed in quantity.
pub(super) fn part_changes(old: &[BillComponent], new: &[BillComponent]) -> Vec<PartChange> {
    let [old_quantity_by_part, new_quantity_by_part] = [old, new].map(|components| {
        let quantities =
            components.iter().map(|component| (component.part.key(), component.quantity));
        quantities.collect::<FxHashMap<_, _>>()
    });
    let removed_components =
        old.iter().filter(|component| !new_quantity_by_part.contains_key(component.part.key()));
    let mut changes = Vec::new();
    for BillComponent { part, ledger_file, .. } in removed_components.chain(new) {
        let old_quantity = old_quantity_by_part.get(part.key()).copied();
        let new_quantity = new_quantity_by_part.get(part.key()).copied();
        let outcome = match (old_quantity, new_quantity) {
            (None, _) => ChangeOutcome::Added,
            (_, None) => ChangeOutcome::Removed,
            _ if old_quantity == new_quantity => continue,
            _ => ChangeOutcome::Changed,
        };
        changes.push(PartChange {
            part: part.clone(),
            outcome,
            old_quantity: old_quantity.unwrap_or(0),
            new_quantity: new_quantity.unwrap_or(0),
            ledger_file: ledger_file.clone(),
        });
    }
    changes
}

/// Whether an assembly has neither its number nor any of its parts in common with the new model.
pub(super) fn is_different_assembly(old: &Bill, new: &Part, components: &[BillComponent]) -> bool {
    let is_still_in_assembly = |old_component: &BillComponent| {
        components.iter().any(|component| component.part.key() == old_component.part.key())
    };
    !old.components.is_empty()
        && old.part.key() != new.key()
        && !old.components.iter().any(is_still_in_assembly)
}

impl Ledger {
    /// An assembly's current parts, followed by its removed parts with a quantity of 0.
    pub fn parts_ever_listed(&self) -> Vec<BillComponent> {
        let current_components = &self.bill.components;
        let mut seen_keys: FxHashSet<_> =
            current_components.iter().map(|component| component.part.key()).collect();
        let former_components =
            (self.history.iter().rev().flat_map(|event| event.action.part_changes()))
                .filter(|change| seen_keys.insert(change.part.key()))
                .map(|PartChange { part, ledger_file, .. }| BillComponent {
                    part: part.clone(),
                    quantity: 0,
                    ledger_file: ledger_file.clone(),
                    bill: None,
                });
        current_components.iter().cloned().chain(former_components).collect()
    }
}
