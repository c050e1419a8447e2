//! Merges the characteristics, field by field.

use hextag_mbc::Augmentations;
use hextag_model::{Characteristic, LifecycleState, RequirementOrigin, ReviewReason};

use super::sheet_callouts::merge_around_balloons;
use super::three_way::{Conflicts, Sides, merge_lists, merge_value};
use super::uuid_index::UuidIndex;
use crate::added_requirements::invalidate_feature_ids;
use crate::carry_correction::carry_correction;
use crate::ledger::Ledger;
use crate::lifecycle::reactivate;

/// `revised_side` is the side that alone has moved to another model.
pub(super) fn merge_all(
    sides: Sides<&Ledger>,
    revised_side: Option<&Ledger>,
    conflicts: &mut Conflicts,
) -> Vec<Characteristic> {
    let indexes = sides.map(UuidIndex::new);
    let revised_index = revised_side.map(UuidIndex::new);
    let their_characteristics = sides.theirs.bill.characteristics.iter();
    let only_theirs = their_characteristics.filter(|theirs| indexes.ours.find(theirs).is_none());
    let mut characteristics = Vec::new();
    for characteristic in sides.ours.bill.characteristics.iter().chain(only_theirs) {
        let versions = indexes.as_ref().map(|index| index.find(characteristic));
        let mut merged = match versions {
            Sides { base: Some(base), ours: Some(ours), theirs: Some(theirs) } => {
                merge_around_balloons(Sides { base, ours, theirs }, |bare| {
                    merge_one(bare, conflicts)
                })
            }
            Sides { base: None, ours: Some(ours), theirs: Some(theirs) } => {
                let base = &as_first_added(ours, theirs, conflicts);
                merge_around_balloons(Sides { base, ours, theirs }, |bare| {
                    merge_one(bare, conflicts)
                })
            }
            Sides { base: None, .. } => characteristic.clone(),
            Sides { base: Some(base), .. } => {
                if base != characteristic {
                    let tag = &characteristic.tag;
                    conflicts
                        .add(format!("one side changed <{tag}>, and the other undid its addition"));
                }
                continue;
            }
        };
        // Faces that were picked on the old model have other ids in the new one.
        if let Some(index) = &revised_index
            && merged.requirement_origin != RequirementOrigin::Model
            && index.find(&merged).is_none_or(|revised| revised.instances != merged.instances)
        {
            invalidate_feature_ids(&mut merged);
        }
        // What the other side typed was compared with the old drawing.
        if let Some(index) = &revised_index
            && revised_side.is_some_and(|side| side.model_file.is_drawing)
            && index.find(&merged).is_none_or(|revised| {
                merged.source_reading().is_some() && revised.source_reading().is_none()
            })
        {
            merged.edit_sheet_callouts(|callout| {
                callout.review = Some(ReviewReason::EditedOnEarlierRevision);
                callout.is_reviewed = false;
            });
        }
        characteristics.push(merged);
    }
    characteristics.sort_by(|a, b| a.tag.cmp(&b.tag));
    for pair in characteristics.windows(2).filter(|pair| pair[0].tag == pair[1].tag) {
        conflicts.add(format!("the two sides gave <{}> to different requirements", pair[0].tag));
    }
    characteristics
}

/// Stands in for the base of a characteristic that both sides have added.
fn as_first_added(
    ours: &Characteristic,
    theirs: &Characteristic,
    conflicts: &mut Conflicts,
) -> Characteristic {
    if ours.tag != theirs.tag || ours.callout() != theirs.callout() {
        conflicts.add(format!(
            "both sides added the UUID {}: as <{}> `{}`, and as <{}> `{}`",
            ours.uuid,
            ours.tag,
            ours.callout(),
            theirs.tag,
            theirs.callout()
        ));
    }
    Characteristic {
        lifecycle_state: LifecycleState::Draft,
        released_revision: None,
        augmentations: Augmentations::default(),
        aliases: Vec::new(),
        size_ties: Vec::new(),
        ..ours.clone()
    }
}

struct FieldMerger<'a> {
    versions: Sides<&'a Characteristic>,
    conflicts: &'a mut Conflicts,
}

impl FieldMerger<'_> {
    fn merge<T: PartialEq + Clone>(&mut self, name: &str, field: fn(&Characteristic) -> &T) -> T {
        let values = self.versions.map(field);
        let merged = merge_value(values).unwrap_or_else(|| {
            self.conflicts
                .add(format!("both sides changed the {name} of <{}>", self.versions.base.tag));
            values.ours
        });
        merged.clone()
    }
}

fn merge_one(versions: Sides<&Characteristic>, conflicts: &mut Conflicts) -> Characteristic {
    if let Some(merged) = merge_value(versions.map(|version| (version, version.tag.prefix()))) {
        return merged.0.clone();
    }
    let Sides { base, ours, theirs } = versions;
    if [base, ours, theirs].iter().any(|version| version.correction.is_some()) {
        return merge_corrected(versions, conflicts);
    }
    check_lifecycle(base, ours, theirs, conflicts);
    check_lifecycle(base, theirs, ours, conflicts);
    let mut fields = FieldMerger { versions, conflicts };
    let mut merged = Characteristic {
        tag: fields.merge("tag", |version| &version.tag),
        uuid: fields.merge("UUID", |version| &version.uuid),
        tag_class: fields.merge("class", |version| &version.tag_class),
        lifecycle_state: LifecycleState::Retired,
        released_revision: ours.released_revision.clone().or(theirs.released_revision.clone()),
        requirement_origin: fields.merge("origin", |version| &version.requirement_origin),
        augmentations: Augmentations {
            requirement_associations: fields.merge("product requirements", |version| {
                &version.augmentations.requirement_associations
            }),
            criticalities: fields
                .merge("criticality", |version| &version.augmentations.criticalities),
            verification_plans: fields
                .merge("verification plans", |version| &version.augmentations.verification_plans),
            data_reporting: fields
                .merge("data reporting", |version| &version.augmentations.data_reporting),
        },
        size_ties: fields.merge("tie to a size", |version| &version.size_ties),
        aliases: merge_lists(
            versions.map(|version| &version.aliases[..]),
            String::clone,
            |_, _| {},
        ),
        ..merge_instances(versions, conflicts)
    };
    if merge_value(versions.map(Characteristic::is_active)) == Some(true) {
        reactivate(&mut merged);
    }
    merged
}

/// Merges what the sources say, and then carries the correction of the side that changed it.
fn merge_corrected(versions: Sides<&Characteristic>, conflicts: &mut Conflicts) -> Characteristic {
    let sources = versions
        .map(|version| Characteristic { correction: None, ..version.as_read().into_owned() });
    let mut merged = merge_one(sources.as_ref(), conflicts);
    let corrections = versions.map(|version| {
        version.correction.as_ref().map(|_| {
            let units: Vec<_> =
                version.facets.iter().map(|facet| facet.requirement.unit()).collect();
            (version.has_outdated_correction(), version.callout(), units)
        })
    });
    let Sides { base, ours, theirs } = versions;
    let correcting_side = match merge_value(corrections.as_ref()) {
        Some(correction) if *correction == corrections.ours => ours,
        Some(_) => theirs,
        None => {
            conflicts.add(format!(
                "the two sides corrected <{}> differently: to `{}`, and to `{}`",
                base.tag,
                ours.callout(),
                theirs.callout()
            ));
            ours
        }
    };
    carry_correction(correcting_side, &mut merged, false);
    merged
}

/// Finds the edits of `edited` that would not have been made, or allowed, in view of `other`.
fn check_lifecycle(
    base: &Characteristic,
    edited: &Characteristic,
    other: &Characteristic,
    conflicts: &mut Conflicts,
) {
    let tag = &base.tag;
    let was_retired = base.is_active() && !edited.is_active() && other.is_active();
    if was_retired && other.callout() != base.callout() {
        conflicts.add(format!(
            "one side retired <{tag}>, and the other changed it to `{}`",
            other.callout()
        ));
    }
    let was_retired_by_user =
        was_retired && edited.requirement_origin != RequirementOrigin::EarlierRevision;
    let has_new_identity = edited.tag != base.tag && edited.tag != other.tag
        || edited.uuid != base.uuid && edited.uuid != other.uuid;
    // MBC §4.2.6.4: a released identity changes only with a reason, and a draft needed none.
    if let (None, Some(revision)) = (&edited.released_revision, &other.released_revision)
        && (was_retired_by_user || has_new_identity)
    {
        let edit = if was_retired_by_user { "retired" } else { "renumbered" };
        conflicts.add(format!(
            "one side released <{tag}> at revision {revision}, and the other {edit} it as a draft"
        ));
    }
}

/// Our version, with the merged facets, instances and former instances.
fn merge_instances(versions: Sides<&Characteristic>, conflicts: &mut Conflicts) -> Characteristic {
    let Sides { base, ours, theirs } = versions;
    let mut merged = ours.clone();
    merged.former_instances = merge_lists(
        versions.map(|version| &version.former_instances[..]),
        |former| former.extension,
        |_, _| {},
    );
    let mut has_conflict = false;
    match merge_value(versions.map(|version| (&version.facets, &version.instances))) {
        Some((facets, instances)) => {
            (merged.facets, merged.instances) = (facets.clone(), instances.clone())
        }
        // Instances refer to facets by index, so they can be mixed only if the facets are the same.
        None if ours.facets == theirs.facets => {
            merged.instances = merge_lists(
                versions.map(|version| &version.instances[..]),
                |instance| instance.extension,
                |_, _| has_conflict = true,
            );
            merged.instances.sort_by_key(|instance| instance.extension);
        }
        None => has_conflict = true,
    }
    if has_conflict || merged.instances.is_empty() {
        conflicts.add(format!(
            "both sides changed the requirement or the features of <{}>: to `{}`, and to `{}`",
            base.tag,
            ours.callout(),
            theirs.callout()
        ));
        return ours.clone();
    }
    merged.former_instances.retain(|former| {
        merged.instances.iter().all(|instance| instance.extension != former.extension)
    });
    merged
}
