//! The values that one key or uniqueness constraint has selected.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

/// A key's value in a form that is small enough for tables of millions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum KeyValue {
    Id(u32),
    Interned(u32),
}

#[derive(Default)]
pub struct KeyTable {
    /// The index of the element with each key, or `AMBIGUOUS_ELEMENT`.
    pub elements_by_key: FxHashMap<KeyValue, u32>,
    /// How many keys were invalid or missing, and have already been reported.
    pub unreadable_count: usize,
    excused_keys: FxHashSet<KeyValue>,
}

pub const AMBIGUOUS_ELEMENT: u32 = u32::MAX;

impl KeyTable {
    /// Whether a reference to `key`, which is not in the table, should go unreported. Each
    /// unreadable key excuses the references to one value, since it may have been that value.
    pub fn try_excuse(&mut self, key: KeyValue) -> bool {
        self.excused_keys.contains(&key)
            || self.excused_keys.len() < self.unreadable_count && self.excused_keys.insert(key)
    }

    /// Adds the table of another element. A key that is in both tables becomes ambiguous.
    pub fn merge(&mut self, other: Self) {
        self.unreadable_count += other.unreadable_count;
        if self.elements_by_key.is_empty() {
            self.elements_by_key = other.elements_by_key;
            return;
        }
        for (key, element_index) in other.elements_by_key {
            match self.elements_by_key.entry(key) {
                Entry::Occupied(mut entry) => *entry.get_mut() = AMBIGUOUS_ELEMENT,
                Entry::Vacant(entry) => drop(entry.insert(element_index)),
            }
        }
    }
}
