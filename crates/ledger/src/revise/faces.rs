//! The faces that added requirements were attached to, which only the new model's shape can find.

use std::sync::Arc;

use hextag_model::{Class, Feature, Outcome, Warning};

use super::Revision;
use crate::{Action, Revised};

/// How the warning ends that stands until someone has done so.
pub(crate) const ATTACH_AGAIN: &str = "is not in this revision as it was: attach it again";

impl Revision {
    /// An instance that loses a face has moved, for all that is known, and must be measured again.
    pub fn follow_faces(&mut self, find: impl Fn(&Feature) -> Option<Feature>) {
        let bill = &mut self.ledger.bill;
        for whole in &mut bill.characteristics {
            let (mut lost, mut moved) = (Vec::new(), Vec::new());
            for instance in &mut whole.instances {
                let count = instance.features.len();
                instance.features.retain_mut(|feature| {
                    if !feature.was_picked() {
                        return true;
                    }
                    let Some(found) = find(feature) else {
                        lost.push(feature.name.clone());
                        return false;
                    };
                    *feature = Arc::new(found);
                    true
                });
                if instance.features.len() < count {
                    moved.push(format!("{}{}", whole.tag, instance.extension));
                }
            }
            if lost.is_empty() {
                continue;
            }
            let message = format!("its {} {ATTACH_AGAIN}", lost.join(" and "));
            let annotation_id = Some(whole.facets[0].annotation_id.clone());
            bill.warnings.push(Warning { annotation_id, line: None, message: message.clone() });
            let change = self.comparison.changes.iter_mut().find(|it| it.uuid == whole.uuid);
            let Some(change) = change.filter(|_| whole.is_active()) else { continue };
            (change.outcome, change.reason) = (change.outcome.min(Outcome::Moved), message);
            change
                .measure_again
                .extend(moved.into_iter().filter(|_| whole.class == Class::Product));
            change.measure_again.sort();
            change.measure_again.dedup();
            let last = self.ledger.history.last_mut().map(|event| &mut event.action);
            if let Some(Action::Revise { changes, .. }) = last {
                changes.retain(|known| known.tag != change.tag);
                changes.push(Revised::from(&*change));
                changes.sort_by(|a, b| a.tag.cmp(&b.tag));
            }
        }
    }
}
