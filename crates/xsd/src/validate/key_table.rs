//! The values that one key or uniqueness constraint has met.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

/// A value, small enough for tables of millions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    Id(u32),
    Interned(u32),
}

#[derive(Default)]
pub struct Table {
    /// The index of the element with each key, or `AMBIGUOUS`.
    pub holders: FxHashMap<Key, u32>,
    /// How many keys could not be read. Each excuses the references to one value.
    pub unread: usize,
    excused: FxHashSet<Key>,
}

pub const AMBIGUOUS: u32 = u32::MAX;

impl Table {
    pub fn excuses(&mut self, key: Key) -> bool {
        self.excused.contains(&key) || self.excused.len() < self.unread && self.excused.insert(key)
    }

    /// Takes in the table of another element. A key that both hold identifies nothing.
    pub fn absorb(&mut self, other: Self) {
        self.unread += other.unread;
        if self.holders.is_empty() {
            self.holders = other.holders;
            return;
        }
        for (key, holder) in other.holders {
            match self.holders.entry(key) {
                Entry::Occupied(mut entry) => *entry.get_mut() = AMBIGUOUS,
                Entry::Vacant(entry) => drop(entry.insert(holder)),
            }
        }
    }
}
