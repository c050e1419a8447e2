//! Changes tag numbers throughout a ledger, as if it had given out the new ones in the first place.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::history::LedgerAction;
use crate::ledger::Ledger;
use crate::new_numbers::{NewNumbers, retag_bill};

pub(super) fn retag(ledger: &mut Ledger, new_numbers: &NewNumbers) {
    if new_numbers.0.is_empty() {
        return;
    }
    retag_bill(&mut ledger.bill, new_numbers);
    ledger.reserved_numbers = (ledger.reserved_numbers.iter())
        .map(|number| new_numbers.0.get(number).map_or(*number, |new_number| new_number.get()))
        .collect();
    for placement in &mut ledger.placements {
        new_numbers.apply_to_annotation_id(&mut placement.annotation_id);
    }
    for event in &mut ledger.history {
        new_numbers.apply_to_action(&mut event.action);
    }
    for revision in &mut ledger.earlier_revisions {
        retag(Arc::make_mut(&mut revision.state), new_numbers);
    }
}

/// Changes the ids of the unread rows of balloon lists.
pub(super) fn rename_list_rows(ledger: &mut Ledger, new_ids: &FxHashMap<String, String>) {
    let rename = |id: &mut String| {
        if let Some(new_id) = new_ids.get(id) {
            id.clone_from(new_id);
        }
    };
    for annotation in &mut ledger.bill.unread_annotations {
        rename(&mut annotation.annotation_id);
    }
    for event in &mut ledger.history {
        if let LedgerAction::Import { unread_ids: ids, .. }
        | LedgerAction::Dismiss { annotation_ids: ids, .. } = &mut event.action
        {
            ids.iter_mut().for_each(rename);
        }
    }
}
