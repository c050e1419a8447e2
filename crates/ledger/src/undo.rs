//! Taking edits back. The history keeps them, and hextag gives out none of their numbers again.

use std::collections::BTreeSet;

use hextag_model::{Characteristic, FormerInstance, Outcome};
use rustc_hash::FxHashSet;

use crate::{Action, Event, Ledger, Refusal};

/// The extensions that `later` has given out are never those of other features (5.8.6).
fn retire_instances_of(later: &Characteristic, whole: &mut Characteristic) {
    let mut known: FxHashSet<_> = whole.instances.iter().map(|it| it.extension).collect();
    known.extend(whole.former_instances.iter().map(|it| it.extension));
    let given = later.instances.iter().map(|instance| FormerInstance {
        extension: instance.extension,
        requirement: later.requirement_of(instance).clone(),
        features: instance.features.clone(),
    });
    let given = given.chain(later.former_instances.iter().cloned());
    let is_new = |it: &FormerInstance| !it.extension.is_empty() && !known.contains(&it.extension);
    whole.former_instances.extend(given.filter(is_new));
}

impl Ledger {
    /// Each event, with the index of the event that took it back.
    pub(crate) fn events(&self) -> impl DoubleEndedIterator<Item = (usize, &Event, Option<usize>)> {
        let mut undoings = vec![None; self.history.len()];
        for (at, event) in self.history.iter().enumerate() {
            if let Action::Undo { events, .. } = event.action {
                let undone = &mut undoings[at.saturating_sub(events)..at];
                undone.iter_mut().for_each(|undoing| _ = undoing.get_or_insert(at));
            }
        }
        let each = self.history.iter().zip(undoings).enumerate();
        each.map(|(at, (event, undoing))| (at, event, undoing))
    }

    /// What was done after the first `events` of the history, and still stands.
    pub fn done_after(&self, events: usize) -> impl Iterator<Item = &Action> {
        let standing = self.events().skip(events).filter(|(.., undoing)| undoing.is_none());
        standing.map(|(_, event, _)| &event.action).filter(|it| !matches!(it, Action::Undo { .. }))
    }

    /// The numbers in use, but for those that only undone edits gave out. hextag never gives those out
    /// again, but a drawing or a model that states one may have it: that is how a wrong import is mended.
    pub(crate) fn spoken_for(&self) -> BTreeSet<u32> {
        let (mut undone, mut standing) = (BTreeSet::new(), BTreeSet::new());
        for (_, Event { action, .. }, undoing) in self.events() {
            let added = action.changes().iter().filter(|it| it.outcome == Outcome::Added);
            let mut given: Vec<_> = added.map(|change| change.tag.number()).collect();
            if let Action::Import { added, .. } = action {
                given.extend(added.iter().map(|tag| tag.number()));
            }
            if undoing.is_some() { &mut undone } else { &mut standing }.extend(given);
        }
        let mut used = self.used_numbers();
        used.retain(|it| {
            !undone.contains(it) || standing.contains(it) || !self.reserved.contains(it)
        });
        used
    }

    /// Goes back to `before`, which this ledger was earlier.
    pub fn undo(&mut self, before: Self) -> Result<(), Refusal> {
        if !self.history.starts_with(&before.history) {
            return Err(Refusal::new("the ledger's history has been changed since that edit"));
        }
        let done: Vec<_> = self.done_after(before.history.len()).collect();
        if done.is_empty() {
            return Err(Refusal::new("there is nothing to undo"));
        } else if done.iter().any(|action| matches!(action, Action::Release { .. })) {
            return Err(Refusal::new("what has been released cannot be undone (MBC 4.2.6.4)"));
        }
        let tags: BTreeSet<_> = done.iter().flat_map(|action| action.tags()).collect();
        let action = Action::Undo {
            events: self.history.len() - before.history.len(),
            undone: done.iter().map(ToString::to_string).collect(),
            tags: tags.into_iter().collect(),
        };
        let given: Vec<_> =
            self.used_numbers().difference(&before.used_numbers()).copied().collect();
        let history = std::mem::take(&mut self.history);
        let undone = std::mem::replace(self, Self { history, ..before }).bill;
        for whole in &mut self.bill.characteristics {
            let later = undone.position(&whole.tag).map(|at| &undone.characteristics[at]);
            later.into_iter().for_each(|later| retire_instances_of(later, whole));
        }
        self.reserved.extend(given);
        self.record(action);
        Ok(())
    }
}
