//! Gives each instance of a characteristic its extension (MBC §5.4.6 to §5.11).

use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::num::NonZeroU32;

use crate::{Extension, FacetLetters, FeatureRef};

/// One requirement on one feature. Instances with an equal index have the same facet, feature or
/// group.
#[derive(Debug, Clone, Copy, Default)]
pub struct InstanceToNumber {
    pub facet_index: usize,
    /// The feature's position in its group, so the first hole of every group has the same index.
    pub feature_index: usize,
    pub group_index: usize,
    /// The parts of the extension that are already assigned.
    pub assigned_extension: Extension,
}

/// Returns a distinct extension for each instance.
///
/// A part of the extension is written only where it is already assigned or tells instances apart.
/// Assigned parts are kept unless they clash. The others are numbered on from the highest assigned
/// one, in order of appearance.
pub fn assign_extensions(instances: &[InstanceToNumber]) -> Vec<Extension> {
    let assigned_extensions: Vec<_> =
        instances.iter().map(|instance| instance.assigned_extension).collect();
    let is_complete = assigned_extensions.iter().all(|extension| !extension.is_empty());
    if assigned_extensions.len() == 1
        || is_complete
            && assigned_extensions.iter().collect::<HashSet<_>>().len() == assigned_extensions.len()
    {
        return assigned_extensions;
    }
    let facet_by_key = assign_labels(
        instances,
        |instance| (instance.facet_index, instance.assigned_extension.facet),
        FacetLetters::new,
        FacetLetters::number,
    );
    let group_by_key = assign_labels(
        instances,
        |instance| (instance.group_index, instance.assigned_extension.group),
        |number| number,
        NonZeroU32::get,
    );
    let feature_by_key = assign_labels(
        instances,
        |instance| (instance.feature_index, instance.assigned_extension.feature),
        FeatureRef::Number,
        |feature| match feature {
            FeatureRef::Number(number) => number.get(),
            FeatureRef::Uuid(_) => 0,
        },
    );
    instances
        .iter()
        .map(|instance| Extension {
            facet: facet_by_key.get(&instance.facet_index).copied(),
            feature: feature_by_key.get(&instance.feature_index).copied(),
            group: group_by_key.get(&instance.group_index).copied(),
        })
        .collect()
}

/// Gives a label to each key of one part of the extension: the facets, the features or the groups.
fn assign_labels<L: Copy + Eq + Hash>(
    instances: &[InstanceToNumber],
    key_and_label: fn(&InstanceToNumber) -> (usize, Option<L>),
    from_number: fn(NonZeroU32) -> L,
    to_number: fn(L) -> u32,
) -> HashMap<usize, L> {
    let mut label_by_key = HashMap::new();
    let mut used_labels = HashSet::new();
    for (key, assigned_label) in instances.iter().map(key_and_label) {
        if let Some(assigned_label) = assigned_label
            && !label_by_key.contains_key(&key)
            && used_labels.insert(assigned_label)
        {
            label_by_key.insert(key, assigned_label);
        }
    }
    let mut keys = instances.iter().map(|instance| key_and_label(instance).0);
    let first_key = keys.next();
    if keys.all(|key| Some(key) == first_key) {
        return label_by_key;
    }
    let highest_number = used_labels.iter().map(|&label| to_number(label)).max().unwrap_or(0);
    let mut unused_labels = (highest_number..=u32::MAX)
        .chain(1..highest_number)
        .filter_map(NonZeroU32::new)
        .map(from_number)
        .filter(|label| !used_labels.contains(label));
    for (key, _) in instances.iter().map(key_and_label) {
        if !label_by_key.contains_key(&key) {
            label_by_key.extend(unused_labels.next().map(|label| (key, label)));
        }
    }
    label_by_key
}
