//! The controlled edits of MBC §4.2.6: release, retire, restore, renumber, and replacing a UUID.

use hextag_diagnostic::{Action, Diagnostic, abbreviated_list};
use hextag_mbc::{Extension, InstanceTag, Tag, Uuid};
use hextag_model::{
    Characteristic, Facet, FormerInstance, Instance, LifecycleState, PartField, RequirementOrigin,
    TagClass, UnreadResolution,
};

use crate::codes;
use crate::history::LedgerAction;
use crate::ledger::Ledger;

/// Returns the trimmed reason for an edit. A released characteristic cannot be edited without one
/// (MBC §4.2.6.4).
pub(crate) fn require_reason(
    characteristic: &Characteristic,
    reason: Option<&str>,
) -> Result<Option<String>, Diagnostic> {
    let reason = reason.map(str::trim).filter(|reason| !reason.is_empty());
    match (&characteristic.released_revision, reason) {
        (Some(revision), None) => {
            let message = format!(
                "<{}> was released at revision {revision}, so changing it needs a reason",
                characteristic.tag
            );
            Err(Diagnostic::error(codes::REASON_REQUIRED, message)
                .with_advice("give a reason", [Action::SetReason]))
        }
        _ => Ok(reason.map(String::from)),
    }
}

/// A correction decides which instances there are, so one of them cannot come or go by itself.
fn require_uncorrected_instances(
    characteristic: &Characteristic,
    extension: Extension,
) -> Result<(), Diagnostic> {
    if extension.is_empty() || characteristic.source_reading().is_none() {
        return Ok(());
    }
    let tag = characteristic.tag.to_string();
    let message = format!("<{tag}> is corrected, so its instances cannot change one by one");
    Err(Diagnostic::error(codes::CORRECTED, message).with_advice(
        "correct its count, or revert the correction first",
        [Action::CorrectRequirement { tag }],
    ))
}

/// Returns a retired characteristic to the state that it had before its retirement.
pub(crate) fn reactivate(characteristic: &mut Characteristic) {
    characteristic.lifecycle_state = if characteristic.released_revision.is_some() {
        LifecycleState::Released
    } else {
        LifecycleState::Draft
    };
}

impl Ledger {
    /// Locks the identity of every active characteristic. Returns how many were drafts.
    pub fn release(&mut self, revision: &str) -> Result<usize, Diagnostic> {
        let revision = revision.trim();
        let unresolved_ids: Vec<_> = self
            .bill
            .unresolved_unread_annotations()
            .map(|unread| unread.annotation_id.as_str())
            .collect();
        if revision.is_empty() {
            return Err(Diagnostic::error(codes::BLANK_REVISION, "the revision's name is blank"));
        } else if let Some(&first_id) = unresolved_ids.first() {
            let message = format!(
                "requirements may be missing: these annotations could not be read, and have been \
                 neither added nor dismissed: {}",
                abbreviated_list(unresolved_ids.iter(), 10)
            );
            return Err(Diagnostic::error(codes::UNRESOLVED_UNREAD, message).with_advice(
                "add the requirement that each one states, or dismiss it with a reason",
                [Action::ResolveUnread { annotation_id: first_id.to_owned() }],
            ));
        }
        self.require_no_pending_review()?;
        let is_same_release = |action: &LedgerAction| match action {
            LedgerAction::Release { revision: released_revision, .. } => {
                released_revision == revision
            }
            _ => false,
        };
        if self.history.last().is_some_and(|event| is_same_release(&event.action)) {
            return Ok(0);
        }
        let is_renamed = self.bill.part.revision.as_deref().is_some_and(|name| name != revision);
        let renamed_state = is_renamed.then(|| self.state_to_keep());
        let mut draft_count = 0;
        for characteristic in self
            .bill
            .characteristics
            .iter_mut()
            .filter(|characteristic| characteristic.lifecycle_state == LifecycleState::Draft)
        {
            characteristic.lifecycle_state = LifecycleState::Released;
            characteristic.released_revision = Some(revision.to_owned());
            draft_count += 1;
        }
        if self.bill.part.revision.as_deref() != Some(revision) {
            self.bill.part.set_field(PartField::Revision, Some(revision), None);
        }
        let action = LedgerAction::Release {
            revision: revision.to_owned(),
            characteristic_count: self.bill.active_characteristics().count(),
        };
        match renamed_state {
            Some(state) => self.record_new_revision(action, state),
            None => self.record(action),
        }
        self.released_state = Some(self.state_to_keep());
        Ok(draft_count)
    }

    /// Retires the characteristic at `index`, or one instance of it.
    pub fn retire(
        &mut self,
        index: usize,
        extension: Extension,
        reason: Option<&str>,
    ) -> Result<(), Diagnostic> {
        let characteristic = &mut self.bill.characteristics[index];
        let tag = InstanceTag { base_tag: characteristic.tag.clone(), extension }.to_string();
        let reason = require_reason(characteristic, reason)?;
        require_uncorrected_instances(characteristic, extension)?;
        let instance_index =
            characteristic.instances.iter().position(|instance| instance.extension == extension);
        match instance_index {
            _ if !characteristic.is_active() => {
                return Err(Diagnostic::error(
                    codes::RETIRED,
                    format!("<{tag}> is already retired"),
                ));
            }
            _ if extension.is_empty() => characteristic.lifecycle_state = LifecycleState::Retired,
            None => {
                return Err(Diagnostic::error(
                    codes::NO_SUCH_INSTANCE,
                    format!("there is no active instance {tag}"),
                ));
            }
            Some(_) if characteristic.requirement_origin == RequirementOrigin::Model => {
                return Err(Diagnostic::error(
                    codes::DEFINED_BY_MODEL,
                    format!(
                        "{tag} cannot be retired on its own, because its feature is in the model"
                    ),
                )
                .with_advice(
                    "remove the feature from the model, then update to that revision",
                    [Action::Revise],
                ));
            }
            Some(_) if characteristic.instances.len() == 1 => {
                return Err(Diagnostic::error(
                    codes::LAST_INSTANCE,
                    format!("{tag} is the last instance"),
                )
                .with_advice(
                    format!("retire <{}> itself", characteristic.tag),
                    [Action::Retire { tag: characteristic.tag.to_string() }],
                ));
            }
            Some(instance_index) => {
                let Instance { facet_index, features, .. } =
                    characteristic.instances.remove(instance_index);
                let requirement = characteristic.facets[facet_index].requirement.clone();
                characteristic.former_instances.push(FormerInstance {
                    extension,
                    requirement,
                    features,
                });
                if characteristic
                    .instances
                    .iter()
                    .all(|instance| instance.facet_index != facet_index)
                {
                    characteristic.facets.remove(facet_index);
                    for instance in &mut characteristic.instances {
                        if instance.facet_index > facet_index {
                            instance.facet_index -= 1;
                        }
                    }
                }
            }
        }
        if extension.is_empty() {
            self.reopen_unread_callouts(index);
        }
        self.record(LedgerAction::Retire { tag, reason });
        Ok(())
    }

    /// Reverses a retirement. A characteristic that the model no longer has comes back as a
    /// requirement from outside the model.
    pub fn restore(
        &mut self,
        index: usize,
        extension: Extension,
        reason: Option<&str>,
    ) -> Result<(), Diagnostic> {
        let characteristic = &mut self.bill.characteristics[index];
        let tag = InstanceTag { base_tag: characteristic.tag.clone(), extension }.to_string();
        let reason = require_reason(characteristic, reason)?;
        require_uncorrected_instances(characteristic, extension)?;
        let former_index =
            characteristic.former_instances.iter().position(|former| former.extension == extension);
        match former_index {
            _ if extension.is_empty() && !characteristic.is_active() => {
                reactivate(characteristic);
                if characteristic.requirement_origin == RequirementOrigin::EarlierRevision {
                    characteristic.requirement_origin =
                        RequirementOrigin::External { document: None, clause: None };
                }
            }
            Some(former_index)
                if matches!(
                    characteristic.requirement_origin,
                    RequirementOrigin::External { .. }
                ) && !extension.is_empty() =>
            {
                let FormerInstance { requirement, features, .. } =
                    characteristic.former_instances.remove(former_index);
                let facets = &mut characteristic.facets;
                let facet_index = match facets.iter().position(|facet| {
                    facet.requirement.without_general_tolerance()
                        == requirement.without_general_tolerance()
                }) {
                    Some(facet_index) => facet_index,
                    None => {
                        facets.push(Facet { requirement, ..facets[facets.len() - 1].clone() });
                        facets.len() - 1
                    }
                };
                characteristic.instances.push(Instance {
                    extension,
                    facet_index,
                    features,
                    ..Instance::default()
                });
                characteristic.instances.sort_by_key(|instance| instance.extension);
            }
            Some(_) if !extension.is_empty() => {
                return Err(Diagnostic::error(
                    codes::DEFINED_BY_MODEL,
                    format!("{tag} cannot be restored, because its feature is not in the model"),
                )
                .with_advice(
                    "it is restored when you update to a revision that has the feature",
                    [Action::Revise],
                ));
            }
            _ => {
                return Err(Diagnostic::error(
                    codes::NOT_RETIRED,
                    format!("<{tag}> is not retired"),
                ));
            }
        }
        self.record(LedgerAction::Restore { tag, reason });
        Ok(())
    }

    /// Gives a characteristic another tag: `to`, or the next free one. Its old number is reserved,
    /// so no other characteristic can take it.
    pub fn renumber(
        &mut self,
        index: usize,
        to: Option<Tag>,
        reason: Option<&str>,
    ) -> Result<Tag, Diagnostic> {
        let used_numbers = self.used_numbers();
        let characteristic = &self.bill.characteristics[index];
        let reason = require_reason(characteristic, reason)?;
        let old_tag = characteristic.tag.clone();
        let to = match to {
            Some(tag) => tag,
            None => self.numbering.next_free_tag(characteristic.tag_class, &used_numbers)?,
        };
        let other_class_prefix =
            if characteristic.tag_class == TagClass::Product { "GT" } else { "PC" };
        let had_this_tag = to == old_tag || self.former_tags(&old_tag).contains(&to);
        if used_numbers.contains(&to.number()) && !had_this_tag {
            let message = format!(
                "the number {} is, or has been, in use, and a number is never used again (MBC 4.2.6.8)",
                to.number()
            );
            return Err(Diagnostic::error(codes::NUMBER_USED, message)
                .with_advice("leave the new tag out to get the next free one", []));
        } else if to.prefix() == other_class_prefix {
            return Err(Diagnostic::error(
                codes::WRONG_PREFIX,
                "the prefix PC is only for product characteristics, and GT only for general tags (MBC 5.19)",
            ));
        }
        let characteristic = &mut self.bill.characteristics[index];
        characteristic.aliases.retain(|alias| *alias != to.to_string());
        if to != old_tag {
            characteristic.aliases.push(old_tag.to_string());
            self.reserved_numbers.insert(old_tag.number());
            self.reserved_numbers.remove(&to.number());
        }
        characteristic.tag = to.clone();
        self.bill.characteristics.sort_by(|a, b| a.tag.cmp(&b.tag));
        self.record(LedgerAction::Renumber { from: old_tag, to: to.clone(), reason });
        Ok(to)
    }

    /// The earlier tags of the characteristic that is now called `tag`, newest first.
    pub fn former_tags(&self, tag: &Tag) -> Vec<Tag> {
        let mut tags = vec![tag.clone()];
        for event in self.history.iter().rev() {
            if let LedgerAction::Renumber { from, to, .. } = &event.action
                && tags.contains(to)
            {
                tags.push(from.clone());
            }
        }
        tags.split_off(1)
    }

    /// Gives a characteristic another UUID: `to`, or a new one. The old one stays as an alias
    /// (MBC §4.2.6.9).
    pub fn replace_uuid(
        &mut self,
        index: usize,
        to: Option<Uuid>,
        reason: Option<&str>,
    ) -> Result<Uuid, Diagnostic> {
        let reason = require_reason(&self.bill.characteristics[index], reason)?;
        let to = to.unwrap_or_else(Uuid::random);
        if self.used_uuids().contains(&to) {
            return Err(Diagnostic::error(
                codes::UUID_USED,
                format!("the UUID {to} is, or has been, in use (MBC 4.2.6.9)"),
            ));
        }
        let characteristic = &mut self.bill.characteristics[index];
        let tag = characteristic.tag.clone();
        let old_uuid = std::mem::replace(&mut characteristic.uuid, to);
        characteristic.aliases.push(old_uuid.to_string());
        self.record(LedgerAction::ReplaceUuid { tag, from: old_uuid, to, reason });
        Ok(to)
    }

    /// Records that these unread annotations are not requirements.
    pub fn dismiss_unread(
        &mut self,
        annotation_ids: &[String],
        reason: &str,
    ) -> Result<(), Diagnostic> {
        if reason.trim().is_empty() {
            return Err(Diagnostic::error(codes::REASON_REQUIRED, "dismissing needs a reason"));
        }
        let unread_indexes =
            annotation_ids.iter().map(|id| self.unread_index(id)).collect::<Result<Vec<_>, _>>()?;
        for &index in &unread_indexes {
            self.bill.unread_annotations[index].resolution =
                Some(UnreadResolution::Dismissed { reason: reason.to_owned() });
        }
        let annotation_ids = unread_indexes
            .iter()
            .map(|&index| self.bill.unread_annotations[index].annotation_id.clone())
            .collect();
        self.record(LedgerAction::Dismiss { annotation_ids, reason: reason.to_owned() });
        Ok(())
    }

    /// Finds an unread annotation by its id. `42` matches `#42`, because a shell would treat `#42`
    /// as a comment.
    pub(crate) fn unread_index(&self, id: &str) -> Result<usize, Diagnostic> {
        let index = self.bill.unread_annotations.iter().position(|unread| {
            unread.annotation_id.trim_start_matches('#') == id.trim_start_matches('#')
        });
        index.ok_or_else(|| {
            Diagnostic::error(
                codes::NO_SUCH_ANNOTATION,
                format!("{id} is not among the unread annotations"),
            )
            .with_advice(
                "the list of characteristics shows their ids",
                [Action::ListCharacteristics],
            )
        })
    }
}
