//! Rebuilds the earlier revisions of a ledger that was revised in format 1, which did not keep them.
//!
//! The history is taken back event by event. It says which requirements changed, and the results
//! store says what they were.

use std::sync::Arc;

use hextag_mbc::{Extension, InstanceTag, InstanceUuid, Tag};
use hextag_model::{
    ChangeOutcome, Characteristic, Control, Instance, LifecycleState, Requirement, TagClass,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::history::HistoryPoint;
use crate::history::point_after;
use crate::history::{LedgerAction, RecordedChange};
use crate::instances::to_former_instance;
use crate::ledger::EarlierRevision;
use crate::ledger::{Ledger, ModelFile};
use crate::lifecycle::reactivate;

/// The field of a difference that lists the instances that were removed or added.
const INSTANCES_FIELD: &str = "instances";
const UNRECOVERED_TEXT: &str = "NOT RECORDED FOR THIS REVISION";

/// What the results store knows of one instance at one point of the history.
pub struct RecordedRequirement {
    pub point: HistoryPoint,
    pub instance_uuid: InstanceUuid,
    pub requirement: Requirement,
    pub feature_names: Vec<String>,
}

impl Ledger {
    /// The oldest state that the ledger has kept, and how many events lead up to it.
    fn oldest_kept_state(&self) -> (&Self, usize) {
        match self.earlier_revisions.iter().find(|earlier| earlier.first_point.0 == 0) {
            Some(earlier) => (&earlier.state, earlier.last_point.0 as usize),
            None => (self, self.history.len()),
        }
    }

    /// The actions in effect that lead up to the oldest kept state, each with its index.
    fn actions_before_kept_state(&self) -> Vec<(usize, &LedgerAction)> {
        let is_in_effect = self.events_in_effect_at(point_after(self.oldest_kept_state().1));
        let actions = self.history.iter().map(|event| &event.action).enumerate();
        actions.filter(|&(index, _)| index > 0 && is_in_effect[index]).collect()
    }

    pub fn has_revisions_to_recover(&self) -> bool {
        self.actions_before_kept_state().iter().any(|(_, action)| action.starts_revision())
    }

    /// Adds the revisions that were not kept. They depend on the store, so they are never saved.
    pub fn recover_revisions(&mut self, recorded_requirements: &[RecordedRequirement]) {
        let mut recovery = Recovery {
            state: Arc::unwrap_or_clone(self.oldest_kept_state().0.state_to_keep()),
            unknown_instances: FxHashSet::default(),
        };
        recovery.state.bill.unread_annotations.clear();
        // Format 1 had no corrections, so each is of a later revision.
        recovery.state.bill.remove_corrections();
        crate::general_tolerances::remove_general_tolerances(&mut recovery.state.bill);
        recovery.state.bill.general_tolerances = Default::default();
        let mut recovered_revisions = Vec::new();
        for (index, action) in self.actions_before_kept_state().into_iter().rev() {
            recovery.take_back(action);
            if matches!(action, LedgerAction::Revise { .. } | LedgerAction::Release { .. }) {
                self.restore_names_before(index, &mut recovery.state);
            }
            if action.starts_revision() {
                let last_point = point_after(index);
                recovery.apply_recorded(self, last_point, recorded_requirements);
                recovered_revisions.push(recovery.to_revision(last_point));
            }
        }
        self.earlier_revisions.extend(recovered_revisions);
        self.earlier_revisions.sort_by_key(|earlier| earlier.last_point);
    }

    /// Gives `state` the revision's name and the model that the first `event_count` events state.
    fn restore_names_before(&self, event_count: usize, state: &mut Self) {
        let is_in_effect = self.events_in_effect_at(point_after(event_count));
        state.model_file = ModelFile::default();
        state.bill.part.revision = None;
        for (event, _) in self.history.iter().zip(is_in_effect).filter(|&(_, is_kept)| is_kept) {
            match &event.action {
                LedgerAction::TagModel { model_path, revision, .. }
                | LedgerAction::Revise { model_path, revision, .. } => {
                    state.model_file.path.clone_from(model_path);
                    state.bill.part.revision.clone_from(revision);
                }
                LedgerAction::Release { revision, .. } => {
                    state.bill.part.revision = Some(revision.clone());
                }
                LedgerAction::EditPart { differences } => {
                    if let Some(edit) =
                        differences.iter().find(|edit| edit.field_name == "revision")
                    {
                        state.bill.part.revision.clone_from(&edit.new_value);
                    }
                }
                _ => {}
            }
        }
    }
}

struct Recovery {
    state: Ledger,
    /// The instances whose requirement in `state` is that of a later revision.
    unknown_instances: FxHashSet<InstanceUuid>,
}

impl Recovery {
    fn characteristic(&mut self, tag: &Tag) -> Option<&mut Characteristic> {
        let index = self.state.bill.index_of_tag(tag)?;
        Some(&mut self.state.bill.characteristics[index])
    }

    fn take_back(&mut self, action: &LedgerAction) {
        // Format 1 had no general tolerances, so the state has none to take back.
        if matches!(action, LedgerAction::SetGeneralTolerances { .. }) {
            return;
        }
        for change in action.changes() {
            self.take_back_change(change);
        }
        let characteristics = &mut self.state.bill.characteristics;
        match action {
            LedgerAction::Add { tag, .. } => characteristics.retain(|other| other.tag != *tag),
            LedgerAction::Import { added_tags, .. } => {
                characteristics.retain(|other| !added_tags.contains(&other.tag));
            }
            LedgerAction::Renumber { from, to, .. } => {
                for characteristic in characteristics.iter_mut().filter(|other| other.tag == *to) {
                    characteristic.tag = from.clone();
                }
                characteristics.sort_by(|a, b| a.tag.cmp(&b.tag));
            }
            LedgerAction::SetAugmentations { tag, from, .. } => {
                if let Some(characteristic) = self.characteristic(tag) {
                    characteristic.augmentations = from.clone();
                }
            }
            LedgerAction::Retire { tag, .. } | LedgerAction::Restore { tag, .. } => {
                let Ok(InstanceTag { base_tag, extension }) = tag.parse() else { return };
                let Some(characteristic) = self.characteristic(&base_tag) else { return };
                match (matches!(action, LedgerAction::Retire { .. }), extension.is_empty()) {
                    (true, true) => reactivate(characteristic),
                    (true, false) => reinstate_instance(characteristic, extension),
                    (false, true) => characteristic.lifecycle_state = LifecycleState::Retired,
                    (false, false) => remove_instance(characteristic, extension),
                }
            }
            LedgerAction::EditPart { differences } => {
                let part = &mut self.state.bill.part;
                for difference in differences {
                    let field = match difference.field_name.as_str() {
                        "number" => &mut part.number,
                        "name" => &mut part.name,
                        _ => &mut part.revision,
                    };
                    field.clone_from(&difference.old_value);
                }
            }
            _ => {}
        }
    }

    fn take_back_change(&mut self, change: &RecordedChange) {
        if change.outcome == ChangeOutcome::Added {
            self.state.bill.characteristics.retain(|other| other.tag != change.tag);
            return;
        }
        let Some(characteristic) = self.characteristic(&change.tag) else { return };
        let mut unknown_extensions =
            extensions_in(change.tags_to_remeasure.iter().map(String::as_str));
        match change.outcome {
            ChangeOutcome::Restored => characteristic.lifecycle_state = LifecycleState::Retired,
            ChangeOutcome::Removed if !characteristic.is_active() => reactivate(characteristic),
            // One of its annotations was removed, and the history does not say which instances
            // that annotation had.
            ChangeOutcome::Removed => {
                for former in characteristic.former_instances.clone() {
                    reinstate_instance(characteristic, former.extension);
                }
            }
            _ => {}
        }
        for difference in &change.differences {
            if difference.field_name == INSTANCES_FIELD {
                for extension in
                    extensions_in(difference.old_value.iter().flat_map(|tags| tags.split(',')))
                {
                    reinstate_instance(characteristic, extension);
                }
                for extension in
                    extensions_in(difference.new_value.iter().flat_map(|tags| tags.split(',')))
                {
                    remove_instance(characteristic, extension);
                }
            } else if change.tags_to_remeasure.is_empty() {
                // Nothing is measured again if the requirement has become basic, but it was
                // required before.
                unknown_extensions
                    .extend(characteristic.instances.iter().map(|instance| instance.extension));
                if characteristic.tag.prefix() != "GT" {
                    characteristic.tag_class = TagClass::Product;
                }
            }
        }
        let base_uuid = characteristic.uuid;
        for extension in unknown_extensions {
            self.unknown_instances.insert(InstanceUuid { base_uuid, extension });
        }
    }

    /// Uses each recorded requirement that was still valid at `last_point`.
    fn apply_recorded(
        &mut self,
        ledger: &Ledger,
        last_point: HistoryPoint,
        recorded_requirements: &[RecordedRequirement],
    ) {
        let characteristics = &mut self.state.bill.characteristics;
        let mut index_by_uuid = FxHashMap::default();
        for (index, characteristic) in characteristics.iter().enumerate() {
            index_by_uuid
                .extend(characteristic.current_and_former_uuids().map(|uuid| (uuid, index)));
        }
        let mut changes_by_point = FxHashMap::default();
        for recorded in recorded_requirements.iter().filter(|recorded| recorded.point <= last_point)
        {
            let InstanceUuid { base_uuid, extension } = recorded.instance_uuid;
            let Some(&index) = index_by_uuid.get(&base_uuid) else { continue };
            let characteristic = &mut characteristics[index];
            let instance_index = match &characteristic.instances[..] {
                // An only instance gets an extension once a revision adds a second.
                [_] if extension.is_empty() => Some(0),
                instances => instances.iter().position(|instance| instance.extension == extension),
            };
            let Some(instance_index) = instance_index else { continue };
            let changes = changes_by_point
                .entry(recorded.point)
                .or_insert_with(|| ledger.changes_between(recorded.point, last_point));
            if changes.is_altered(characteristic, &characteristic.instances[instance_index]) {
                continue;
            }
            self.unknown_instances
                .remove(&InstanceUuid { base_uuid: characteristic.uuid, extension });
            let instance = &mut characteristic.instances[instance_index];
            instance.extension = extension;
            for (feature, name) in instance.features.iter_mut().zip(&recorded.feature_names) {
                if feature.name != *name {
                    Arc::make_mut(feature).name.clone_from(name);
                }
            }
            set_requirement(characteristic, instance_index, &recorded.requirement);
        }
    }

    fn to_revision(&self, last_point: HistoryPoint) -> EarlierRevision {
        let mut state = self.state.clone();
        let mut unrecovered_instances = Vec::new();
        for characteristic in &mut state.bill.characteristics {
            for index in 0..characteristic.instances.len() {
                let instance = &characteristic.instances[index];
                let uuid = characteristic.instance_uuid(instance);
                if self.unknown_instances.contains(&uuid) {
                    let kind = characteristic.requirement_for(instance).kind;
                    let placeholder =
                        Requirement::new(kind, Control::Text(UNRECOVERED_TEXT.into()));
                    set_requirement(characteristic, index, &placeholder);
                    unrecovered_instances.push(uuid);
                }
            }
        }
        EarlierRevision { unrecovered_instances, ..EarlierRevision::new(state.into(), last_point) }
    }
}

fn extensions_in<'a>(instance_tags: impl Iterator<Item = &'a str>) -> Vec<Extension> {
    let tags = instance_tags.filter_map(|text| text.trim().parse::<InstanceTag>().ok());
    tags.map(|tag| tag.extension).collect()
}

fn set_requirement(characteristic: &mut Characteristic, index: usize, requirement: &Requirement) {
    if characteristic.requirement_for(&characteristic.instances[index]) == requirement {
        return;
    }
    if let [instance] = &mut characteristic.instances[..] {
        instance.requirement_override = None;
        characteristic.facets[instance.facet_index].requirement = requirement.clone();
    } else {
        characteristic.instances[index].requirement_override = Some(requirement.clone().into());
    }
}

fn reinstate_instance(characteristic: &mut Characteristic, extension: Extension) {
    let former_instances = &mut characteristic.former_instances;
    let Some(index) = former_instances.iter().position(|former| former.extension == extension)
    else {
        return;
    };
    let former = former_instances.remove(index);
    let facet_index =
        characteristic.facets.iter().position(|facet| facet.requirement == former.requirement);
    characteristic.instances.push(Instance {
        extension,
        facet_index: facet_index.unwrap_or(0),
        requirement_override: facet_index.is_none().then(|| former.requirement.into()),
        features: former.features,
        ..Instance::default()
    });
    characteristic.instances.sort_by_key(|instance| instance.extension);
}

/// The instance becomes a former one, so that taking back an earlier removal finds it.
fn remove_instance(characteristic: &mut Characteristic, extension: Extension) {
    let index =
        characteristic.instances.iter().position(|instance| instance.extension == extension);
    if let Some(index) = index
        && characteristic.instances.len() > 1
    {
        let instance = characteristic.instances.remove(index);
        let former = to_former_instance(characteristic, &instance);
        characteristic.former_instances.push(former);
    }
}
