//! A tolerance at Ⓜ or Ⓛ depends on a size limit of its feature, so it must be measured again when
//! that limit changes.

use hextag_mbc::Tag;
use hextag_model::{
    Bill, ChangeOutcome, Characteristic, Decimal, Instance, MaterialSide, Modifier,
    RevisionComparison,
};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum SizeLimit {
    Lower,
    Upper,
}

/// Each changed limit, with the ids of the features whose size it limits.
type ChangedLimits<'a> = FxHashSet<(Vec<&'a str>, SizeLimit)>;

/// Adds each instance whose bonus tolerance depends on a changed size to the instances to remeasure.
pub(super) fn flag_changed_bonuses(old: &Bill, new: &Bill, comparison: &mut RevisionComparison) {
    let changed_characteristics = (comparison.changes.iter())
        .filter(|change| change.outcome == ChangeOutcome::Changed)
        .filter_map(|change| find_active(new, &change.tag));
    let changed_limits = changed_size_limits(old, changed_characteristics);
    if changed_limits.is_empty() {
        return;
    }
    for change in &mut comparison.changes {
        let Some(characteristic) = find_active(new, &change.tag) else { continue };
        let listed_tags: FxHashSet<_> = change.tags_to_remeasure.iter().cloned().collect();
        for instance in &characteristic.instances {
            let is_affected = [SizeLimit::Lower, SizeLimit::Upper].into_iter().any(|limit| {
                bonus_depends_on(characteristic, instance, limit)
                    && changed_limits.contains(&(feature_ids(instance), limit))
            });
            if is_affected {
                let tag = characteristic.instance_tag(instance).to_string();
                if !listed_tags.contains(&tag) {
                    change.tags_to_remeasure.push(tag);
                }
            }
        }
        if change.tags_to_remeasure.len() > listed_tags.len() {
            change.reason += "; the size limit that its bonus tolerance depends on has changed";
        }
    }
}

fn find_active<'a>(bill: &'a Bill, tag: &Tag) -> Option<&'a Characteristic> {
    let characteristic = &bill.characteristics[bill.index_of_tag(tag)?];
    characteristic.is_active().then_some(characteristic)
}

fn feature_ids(instance: &Instance) -> Vec<&str> {
    instance.features.iter().map(|feature| feature.id.as_str()).collect()
}

fn bonus_depends_on(
    characteristic: &Characteristic,
    instance: &Instance,
    limit: SizeLimit,
) -> bool {
    let requirement = characteristic.requirement_for(instance);
    if requirement.zone().is_none() {
        return false;
    }
    let is_at_mmc = requirement.has_modifier(&Modifier::MaximumMaterial);
    let is_at_lmc = requirement.has_modifier(&Modifier::LeastMaterial);
    // A hole has the most material at its lower limit, and a pin at its upper limit.
    match (instance.features.first().and_then(|feature| feature.material_side), limit) {
        (Some(MaterialSide::Internal), SizeLimit::Lower)
        | (Some(MaterialSide::External), SizeLimit::Upper) => is_at_mmc,
        (Some(_), _) => is_at_lmc,
        (None, _) => is_at_mmc || is_at_lmc,
    }
}

/// The lower and upper limit in SI units, if the instance is the size of a feature of size.
fn size_limits(
    characteristic: &Characteristic,
    instance: &Instance,
) -> Option<[Option<Decimal>; 2]> {
    let requirement = characteristic.requirement_for(instance);
    if !requirement.kind.is_size_dimension_for(&instance.features) {
        return None;
    }
    let dimension = requirement.dimension()?;
    let (lower, upper) = dimension.limits();
    let to_si = |limit: Decimal| (&limit * dimension.unit.si_factor()).rounded_to(12);
    Some([lower.map(to_si), upper.map(to_si)])
}

fn changed_size_limits<'a>(
    old_bill: &Bill,
    changed_characteristics: impl Iterator<Item = &'a Characteristic>,
) -> ChangedLimits<'a> {
    let mut changed_limits = ChangedLimits::default();
    for new in changed_characteristics {
        let Some(old_index) = old_bill.index_of_tag(&new.tag) else { continue };
        let old = &old_bill.characteristics[old_index];
        let old_instance_by_extension: FxHashMap<_, _> =
            old.instances.iter().map(|instance| (instance.extension, instance)).collect();
        for instance in new.instances.iter().filter(|instance| !instance.features.is_empty()) {
            if let Some(old_instance) = old_instance_by_extension.get(&instance.extension)
                && let Some([old_lower, old_upper]) = size_limits(old, old_instance)
                && let Some([new_lower, new_upper]) = size_limits(new, instance)
            {
                if old_lower != new_lower {
                    changed_limits.insert((feature_ids(instance), SizeLimit::Lower));
                }
                if old_upper != new_upper {
                    changed_limits.insert((feature_ids(instance), SizeLimit::Upper));
                }
            }
        }
    }
    changed_limits
}
