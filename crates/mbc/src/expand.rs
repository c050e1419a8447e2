//! Giving each instance of a characteristic its extension (5.4.6 to 5.11).

use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::num::NonZeroU32;

use crate::{Extension, Facet, FeatureRef};

/// One requirement on one feature. Equal keys mean the same facet, feature or group.
#[derive(Debug, Clone, Copy, Default)]
pub struct InstanceOccurrence {
    pub facet: usize,
    /// The feature's position in its group, so the first hole of every group has the same key.
    pub feature: usize,
    pub group: usize,
    /// The parts of the extension that are already assigned.
    pub assigned: Extension,
}

/// The extension of each occurrence, all different.
///
/// A part of the extension is written only where it is already assigned or tells instances apart.
/// Assigned parts are kept unless they clash. The others are numbered on from the highest assigned
/// one, in order of appearance.
pub fn assign_extensions(occurrences: &[InstanceOccurrence]) -> Vec<Extension> {
    let assigned: Vec<_> = occurrences.iter().map(|occurrence| occurrence.assigned).collect();
    let is_complete = assigned.iter().all(|extension| !extension.is_empty());
    if assigned.len() == 1
        || is_complete && assigned.iter().collect::<HashSet<_>>().len() == assigned.len()
    {
        return assigned;
    }
    let facets = assign_labels(
        occurrences,
        |occurrence| (occurrence.facet, occurrence.assigned.facet),
        Facet::new,
        Facet::number,
    );
    let groups = assign_labels(
        occurrences,
        |occurrence| (occurrence.group, occurrence.assigned.group),
        |number| number,
        NonZeroU32::get,
    );
    let features = assign_labels(
        occurrences,
        |occurrence| (occurrence.feature, occurrence.assigned.feature),
        FeatureRef::Number,
        |feature| match feature {
            FeatureRef::Number(number) => number.get(),
            FeatureRef::Uuid(_) => 0,
        },
    );
    occurrences
        .iter()
        .map(|occurrence| Extension {
            facet: facets.get(&occurrence.facet).copied(),
            feature: features.get(&occurrence.feature).copied(),
            group: groups.get(&occurrence.group).copied(),
        })
        .collect()
}

/// Gives a label to each key of one part of the extension: the facets, the features or the groups.
fn assign_labels<L: Copy + Eq + Hash>(
    occurrences: &[InstanceOccurrence],
    key_and_label: fn(&InstanceOccurrence) -> (usize, Option<L>),
    from_number: fn(NonZeroU32) -> L,
    to_number: fn(L) -> u32,
) -> HashMap<usize, L> {
    let mut labels = HashMap::new();
    let mut used = HashSet::new();
    for (key, assigned) in occurrences.iter().map(key_and_label) {
        if let Some(assigned) = assigned
            && !labels.contains_key(&key)
            && used.insert(assigned)
        {
            labels.insert(key, assigned);
        }
    }
    let mut keys = occurrences.iter().map(|occurrence| key_and_label(occurrence).0);
    let first = keys.next();
    if keys.all(|key| Some(key) == first) {
        return labels;
    }
    let highest = used.iter().map(|&label| to_number(label)).max().unwrap_or(0);
    let mut unused = (highest..=u32::MAX)
        .chain(1..highest)
        .filter_map(NonZeroU32::new)
        .map(from_number)
        .filter(|label| !used.contains(label));
    for (key, _) in occurrences.iter().map(key_and_label) {
        if !labels.contains_key(&key) {
            labels.extend(unused.next().map(|label| (key, label)));
        }
    }
    labels
}
