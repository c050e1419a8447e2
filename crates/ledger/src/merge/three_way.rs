//! Merges values and lists that two sides may have changed.

use std::hash::Hash;

use hextag_diagnostic::Diagnostic;
use rustc_hash::FxHashMap;

use crate::codes;

/// One thing as it was in the base, and as each side has it now.
#[derive(Clone, Copy)]
pub(super) struct Sides<T> {
    pub base: T,
    pub ours: T,
    pub theirs: T,
}

impl<T> Sides<T> {
    pub fn map<U>(self, convert: impl Fn(T) -> U) -> Sides<U> {
        Sides { base: convert(self.base), ours: convert(self.ours), theirs: convert(self.theirs) }
    }

    pub fn as_ref(&self) -> Sides<&T> {
        Sides { base: &self.base, ours: &self.ours, theirs: &self.theirs }
    }
}

#[derive(Default)]
pub(super) struct Conflicts(pub Vec<Diagnostic>);

impl Conflicts {
    pub fn add(&mut self, message: String) {
        let advice = "keep one side's ledger, and repeat the other side's edits on it";
        let conflict = Diagnostic::error(codes::CONFLICTING_EDITS, message).with_advice(advice, []);
        if !self.0.contains(&conflict) {
            self.0.push(conflict);
        }
    }
}

/// The value of the side that changed it. `None` if both did, in different ways.
pub(super) fn merge_value<T: PartialEq>(Sides { base, ours, theirs }: Sides<T>) -> Option<T> {
    if theirs == base || theirs == ours {
        Some(ours)
    } else if ours == base {
        Some(theirs)
    } else {
        None
    }
}

/// Merges the items that have the same key. Our items come first.
///
/// On a conflict, our item is kept, or theirs if we removed ours. `on_conflict` gets that item and
/// the other side's.
pub(super) fn merge_lists<T: PartialEq + Clone, Key: Eq + Hash>(
    lists: Sides<&[T]>,
    key_of: impl Fn(&T) -> Key,
    mut on_conflict: impl FnMut(&T, Option<&T>),
) -> Vec<T> {
    let by_key = lists
        .map(|list| -> FxHashMap<_, _> { list.iter().map(|item| (key_of(item), item)).collect() });
    let only_theirs = lists.theirs.iter().filter(|item| !by_key.ours.contains_key(&key_of(item)));
    let mut merged = Vec::new();
    for item in lists.ours.iter().chain(only_theirs) {
        let key = key_of(item);
        let versions = by_key.as_ref().map(|items| items.get(&key).copied());
        match merge_value(versions) {
            Some(version) => merged.extend(version.cloned()),
            None => {
                on_conflict(item, versions.ours.and(versions.theirs));
                merged.push(item.clone());
            }
        }
    }
    merged
}
