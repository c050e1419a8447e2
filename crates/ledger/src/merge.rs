//! Merges two ledgers that were edited separately, starting from a common base.
//!
//! The content is merged by UUID. The other side's events are put after ours, and each side's state
//! is kept as an earlier revision, so that only a correction changes how a stored part is judged.

mod characteristics;
mod clashes;
mod general_tolerances;
mod retag;
mod sheet_callouts;
mod three_way;
mod uuid_index;

use hextag_diagnostic::Diagnostic;
use hextag_model::{
    Bill, Characteristic, Part, PartField, ShapeSummary, UnreadAnnotation, UnreadResolution,
};
use rustc_hash::FxHashSet;

use crate::codes;
use crate::history::EventId;
use crate::history::point_after;
use crate::history::{HistoryEvent, LedgerAction, RenumberedTag};
use crate::ledger::EarlierRevision;
use crate::ledger::Ledger;
use crate::timeline::Timeline;
use three_way::{Conflicts, Sides, merge_lists, merge_value};
use uuid_index::UuidIndex;

pub struct MergeResult {
    /// It must not be saved if there are conflicts.
    pub ledger: Ledger,
    /// The tags that both sides gave out, with the number that one of them has now.
    pub renumbered_tags: Vec<RenumberedTag>,
    pub conflicts: Vec<Diagnostic>,
}

impl MergeResult {
    fn without_changes(ledger: &Ledger) -> Self {
        Self { ledger: ledger.clone(), renumbered_tags: Vec::new(), conflicts: Vec::new() }
    }
}

impl Ledger {
    /// Adds the edits that lead from `base` to `theirs`. Both `self` and `theirs` must descend from
    /// `base`.
    pub fn merge(&self, base: &Self, theirs: &Self) -> Result<MergeResult, Diagnostic> {
        require_descendant(self, base, "this ledger")?;
        require_descendant(theirs, base, "the other ledger")?;
        if theirs.history.len() == base.history.len() {
            return Ok(MergeResult::without_changes(self));
        } else if self.history.len() == base.history.len() {
            return Ok(MergeResult::without_changes(theirs));
        }
        // Numbers that an earlier merge has settled stay as they are.
        if !clashes::tags_changed_by_merge(base, theirs).is_empty()
            && clashes::tags_changed_by_merge(base, self).is_empty()
        {
            return Ok(merge_diverged(Sides { base, ours: theirs, theirs: self }));
        }
        Ok(merge_diverged(Sides { base, ours: self, theirs }))
    }
}

fn require_descendant(ledger: &Ledger, base: &Ledger, name: &str) -> Result<(), Diagnostic> {
    let event_ids: FxHashSet<_> = ledger.event_ids().into_iter().collect();
    let uuid_index = UuidIndex::new(ledger);
    let base_characteristics = &base.bill.characteristics;
    let shares_identities = base_characteristics.is_empty()
        || base_characteristics.iter().any(|original| uuid_index.find(original).is_some());
    if shares_identities && base.event_ids().iter().all(|id| event_ids.contains(id)) {
        return Ok(());
    }
    let message =
        format!("{name} does not descend from the base: its history or its UUIDs are different");
    Err(Diagnostic::error(codes::NO_COMMON_BASE, message).with_advice(
        "use the ledger as it was just before the two copies were edited separately",
        [],
    ))
}

fn merge_diverged(original: Sides<&Ledger>) -> MergeResult {
    let ours = original.ours;
    let mut conflicts = Conflicts::default();
    let (mut base, mut theirs) = (original.base.clone(), original.theirs.clone());
    let renumbered_tags = clashes::settle(&mut base, ours, &mut theirs, &mut conflicts);
    let sides = Sides { base: &base, ours, theirs: &theirs };
    let [stated_base, stated_ours, stated_theirs] =
        [&base, ours, &theirs].map(Ledger::without_general_tolerances);
    let mut ledger = merge_content(
        Sides { base: &stated_base, ours: &stated_ours, theirs: &stated_theirs },
        &mut conflicts,
    );
    let side_effects = general_tolerances::apply(&mut ledger, [ours, &theirs]);

    let (our_ids, their_ids) = (ours.event_ids(), original.theirs.event_ids());
    let (own_events, our_new_events) = events_missing_from(&their_ids, ours, &our_ids);
    let (merged_events, their_new_events) = events_missing_from(&our_ids, &theirs, &their_ids);
    check_releases(sides, &our_new_events, &their_new_events, &mut conflicts);
    ledger.history.clone_from(&ours.history);
    ledger.earlier_revisions.clone_from(&ours.earlier_revisions);
    if their_new_events.is_empty() && ledger == *ours {
        return MergeResult { conflicts: conflicts.0, ..MergeResult::without_changes(ours) };
    }
    ledger.history.extend(their_new_events);
    ledger.history.push(HistoryEvent::now(LedgerAction::Merge {
        merged_events,
        own_events,
        renumbered_tags: renumbered_tags.clone(),
    }));
    keep_both_states(&mut ledger, ours, &theirs, &their_ids);
    // A correction mends the reading of a revision, for the parts of both sides.
    if [ours, &theirs].iter().any(|side| side.bill.has_corrections()) {
        ledger.spread_corrections();
    }
    if ours.bill.general_tolerances != theirs.bill.general_tolerances {
        ledger.spread_general_tolerances();
    }
    ledger.record_side_effects(&ledger.bill.general_tolerances.clone(), side_effects);
    MergeResult { ledger, renumbered_tags, conflicts: conflicts.0 }
}

/// The events of `ledger` that are not among `other_ids`, and their ids.
fn events_missing_from(
    other_ids: &[EventId],
    ledger: &Ledger,
    ids: &[EventId],
) -> (Vec<EventId>, Vec<HistoryEvent>) {
    let other_ids: FxHashSet<_> = other_ids.iter().collect();
    let events = ids.iter().zip(&ledger.history).filter(|(id, _)| !other_ids.contains(id));
    events.map(|(id, event)| (*id, event.clone())).unzip()
}

/// One name must not stand for two sets of requirements.
fn check_releases(
    sides: Sides<&Ledger>,
    our_events: &[HistoryEvent],
    their_events: &[HistoryEvent],
    conflicts: &mut Conflicts,
) {
    let released_names = |events: &[HistoryEvent]| {
        let mut names = Vec::new();
        for event in events {
            if let LedgerAction::Release { revision, .. } = &event.action {
                names.push(revision.clone());
            }
        }
        names.dedup();
        names
    };
    let callouts = |ledger: &Ledger, name: &str| {
        let characteristics = ledger.revision_named(name)?.ledger.bill.active_characteristics();
        Some(
            characteristics.map(|released| (released.uuid, released.callout())).collect::<Vec<_>>(),
        )
    };
    let their_names = released_names(their_events);
    for name in released_names(our_events) {
        if their_names.iter().any(|their_name| their_name.eq_ignore_ascii_case(&name))
            && callouts(sides.ours, &name) != callouts(sides.theirs, &name)
        {
            conflicts
                .add(format!("both sides released revision {name}, with different requirements"));
        }
    }
}

/// Keeps our state for the results that were stored up to our last event, and the other side's
/// states for those that were stored at one of its events.
fn keep_both_states(merged: &mut Ledger, ours: &Ledger, theirs: &Ledger, their_ids: &[EventId]) {
    let our_last_point = point_after(ours.history.len());
    let mut revisions = vec![EarlierRevision::new(ours.state_to_keep(), our_last_point)];
    let timeline = Timeline::new(merged);
    // The merged points of the other side's new events, each with its point on that side.
    let mut moved_points = Vec::new();
    for (index, &id) in their_ids.iter().enumerate() {
        if let Some(point) = timeline.point_after_event(id).filter(|&point| point > our_last_point)
        {
            moved_points.push((point_after(index + 1), point));
        }
    }
    let their_state = EarlierRevision::new(theirs.state_to_keep(), point_after(their_ids.len()));
    for revision in theirs.earlier_revisions.iter().chain([&their_state]) {
        let range = revision.first_point..=revision.last_point;
        let mut points = moved_points.iter().filter(|(their_point, _)| range.contains(their_point));
        let Some(&(_, first_point)) = points.next() else { continue };
        let last_point = points.next_back().map_or(first_point, |&(_, point)| point);
        revisions.push(EarlierRevision { first_point, last_point, ..revision.clone() });
    }
    merged.earlier_revisions.extend(revisions);
}

/// The merged ledger, without its history and its earlier revisions.
fn merge_content(sides: Sides<&Ledger>, conflicts: &mut Conflicts) -> Ledger {
    let Sides { base, ours, theirs } = sides;
    let hashes = sides.map(|side| (&side.model_file.sha256, &side.model_file.linked_sha256));
    // The side that alone has moved to another model.
    let revised_side = match (hashes.ours != hashes.base, hashes.theirs != hashes.base) {
        (true, false) => Some(ours),
        (false, true) => Some(theirs),
        _ => None,
    };
    if merge_value(hashes).is_none() {
        conflicts.add(format!(
            "one side was revised to {}, and the other to a different model, {}",
            ours.model_file.path, theirs.model_file.path
        ));
        // Nearly every characteristic would conflict too, for the same reason.
        return ours.clone();
    }
    let model_side =
        revised_side.or((ours.model_file == base.model_file).then_some(theirs)).unwrap_or(ours);
    let characteristics = characteristics::merge_all(sides, revised_side, conflicts);
    let mut reserved_numbers = &ours.reserved_numbers | &theirs.reserved_numbers;
    for characteristic in &characteristics {
        reserved_numbers.remove(&characteristic.tag.number());
    }
    let product_requirements = merge_lists(
        sides.map(|side| &side.product_requirements[..]),
        |requirement| requirement.id.clone(),
        |requirement, _| {
            conflicts.add(format!("both sides changed the product requirement {}", requirement.id));
        },
    );
    // A position on the page is not worth a conflict, so ours wins.
    let mut placements = match revised_side {
        Some(side) => side.placements.clone(),
        None => merge_lists(
            sides.map(|side| &side.placements[..]),
            |placement| placement.annotation_id.clone(),
            |_, _| {},
        ),
    };
    placements.sort_by(|a, b| a.annotation_id.cmp(&b.annotation_id));
    let warnings = merge_lists(
        sides.map(|side| &side.bill.warnings[..]),
        |warning| {
            (
                warning.annotation_id().map(String::from),
                warning.line(),
                warning.message().to_string(),
            )
        },
        |_, _| {},
    );
    // Each confirmation names its own requirement, so two of them cannot disagree.
    let confirmations = merge_lists(
        sides.map(|side| &side.bill.confirmations[..]),
        |confirmation| {
            let uuid = confirmation.characteristic_uuid.to_string();
            (uuid, confirmation.requirement.to_string(), confirmation.equal_feature_count)
        },
        |_, _| {},
    );
    let decision_rule = merge_value(sides.map(|side| &side.decision_rule)).unwrap_or_else(|| {
        conflicts.add("the two sides set different decision rules".to_owned());
        &ours.decision_rule
    });
    let attached_model = merge_value(sides.map(|side| &side.attached_model));
    let drawing_settings = merge_value(sides.map(|side| &side.bill.drawing_settings))
        .unwrap_or_else(|| {
            conflicts.add("both sides corrected the drawing's unit or its glyphs".to_owned());
            &ours.bill.drawing_settings
        });
    // Each reading of the drawing has its own list of unread text.
    let reread_side = [ours, theirs].into_iter().find(|side| {
        *drawing_settings != base.bill.drawing_settings
            && ours.bill.drawing_settings != theirs.bill.drawing_settings
            && side.bill.drawing_settings == *drawing_settings
    });
    let shape_summary = merge_shape_summary(sides, model_side, &characteristics);
    Ledger {
        decision_rule: decision_rule.clone(),
        model_file: model_side.model_file.clone(),
        attached_model: attached_model.unwrap_or(&ours.attached_model).clone(),
        reserved_numbers,
        bill: Bill {
            part: merge_part(sides, revised_side, conflicts),
            characteristics,
            unread_annotations: merge_unread(sides, revised_side.or(reread_side), conflicts),
            warnings,
            components: model_side.bill.components.clone(),
            confirmations,
            shape_summary,
            drawing_settings: drawing_settings.clone(),
            general_tolerances: general_tolerances::merge_sources(sides, model_side, conflicts),
        },
        datums: model_side.datums.clone(),
        product_requirements,
        placements,
        ..Ledger::empty(ours.numbering.clone())
    }
}

/// A dimension that one side picked on the old model is doubtful until its faces are found in the
/// other side's new one.
fn merge_shape_summary(
    sides: Sides<&Ledger>,
    model_side: &Ledger,
    characteristics: &[Characteristic],
) -> ShapeSummary {
    let mut uuids = Vec::new();
    for side in [sides.ours, sides.theirs] {
        uuids.extend(&side.bill.shape_summary.changed_geometry_uuids);
    }
    for characteristic in characteristics {
        let mut features = characteristic.instances.iter().flat_map(|instance| &instance.features);
        if characteristic.is_active()
            && features.any(|feature| feature.was_picked_on_earlier_model())
        {
            uuids.push(characteristic.uuid);
        }
    }
    let mut seen_uuids = FxHashSet::default();
    uuids.retain(|uuid| seen_uuids.insert(*uuid));
    ShapeSummary { changed_geometry_uuids: uuids, ..model_side.bill.shape_summary.clone() }
}

fn merge_part(
    sides: Sides<&Ledger>,
    revised_side: Option<&Ledger>,
    conflicts: &mut Conflicts,
) -> Part {
    let mut merge_field = |name: &str, field: fn(&Part) -> &Option<String>| {
        let values = sides.map(|side| field(&side.bill.part));
        // A new model comes after whatever the other side called the old one.
        let from_new_model = revised_side.map(|side| field(&side.bill.part));
        merge_value(values).or(from_new_model).cloned().unwrap_or_else(|| {
            let [ours, theirs] =
                [values.ours, values.theirs].map(|value| value.as_deref().unwrap_or("blank"));
            conflicts
                .add(format!("the part's {name} is {ours} on one side, and {theirs} on the other"));
            values.ours.clone()
        })
    };
    let mut part = Part {
        number: merge_field("number", |part| &part.number),
        name: merge_field("name", |part| &part.name),
        revision: merge_field("revision", |part| &part.revision),
        tolerancing_standard: merge_field("standard", |part| &part.tolerancing_standard),
        security_marking: merge_field("marking", |part| &part.security_marking),
        corrections: Vec::new(),
    };
    for field in PartField::ALL {
        let supplies_value =
            |side: &&Ledger| side.bill.part.value_of(field) == part.value_of(field);
        let supplier =
            revised_side.into_iter().chain([sides.ours, sides.theirs]).find(supplies_value);
        let correction = supplier.and_then(|side| side.bill.part.correction_of(field));
        part.corrections.extend(correction.cloned());
    }
    part
}

fn merge_unread(
    sides: Sides<&Ledger>,
    revised_side: Option<&Ledger>,
    conflicts: &mut Conflicts,
) -> Vec<UnreadAnnotation> {
    // What was decided about an annotation of the old model does not hold for the new one.
    let lists = sides.map(|side| {
        let mut annotations = revised_side.unwrap_or(side).bill.unread_annotations.clone();
        annotations.retain(|annotation| !annotation.is_balloon_list_row());
        let own_annotations = side.bill.unread_annotations.iter();
        annotations.extend(own_annotations.filter(|row| row.is_balloon_list_row()).cloned());
        annotations
    });
    let is_dismissed = |annotation: &UnreadAnnotation| {
        matches!(annotation.resolution, Some(UnreadResolution::Dismissed { .. }))
    };
    merge_lists(
        lists.as_ref().map(Vec::as_slice),
        |annotation| annotation.annotation_id.clone(),
        |annotation, other| {
            if !(is_dismissed(annotation) && other.is_some_and(is_dismissed)) {
                let id = &annotation.annotation_id;
                conflicts
                    .add(format!("the two sides resolved the unread annotation {id} differently"));
            }
        },
    )
}
