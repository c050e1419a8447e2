//! Keeps the limits that general tolerances give up to date. Every edit ends in
//! [`Ledger::push_event`], so no edit has to do that itself.

mod apply;
mod changes;
mod reading;
mod setting;
mod sources;

use std::borrow::Cow;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_mbc::{Extension, Tag};
use hextag_model::{
    Bill, Characteristic, Control, GeneralToleranceSources, Model, Requirement, RequirementOrigin,
    Unit,
};

pub(crate) use changes::{
    add_to_comparison, add_to_import, general_change, restate_repeated_limits,
};
pub use reading::{GeneralToleranceReading, read_general_tolerances};
pub(crate) use sources::{sources_after_import, sources_after_revision};

use crate::added_requirements::AddedRequirement;
use crate::assign::assign_tags;
use crate::codes;
use crate::history::{HistoryEvent, LedgerAction, RecordedChange};
use crate::ledger::Ledger;
use crate::numbering::Numbering;

/// The document that the row for a general profile cites. It is stored, and identifies that row.
const PROFILE_DOCUMENT: &str = "General tolerances";
const PROFILE_REMARK: &str = "UNLESS OTHERWISE SPECIFIED";

/// Finds the notes that state general tolerances, and applies whatever is in effect to every row.
pub(crate) fn refresh(bill: &mut Bill) -> Vec<RecordedChange> {
    sources::collect_notes(bill);
    let reading = read_general_tolerances(&bill.general_tolerances);
    reading::replace_source_warnings(&mut bill.warnings, &reading);
    apply::apply_rules(bill, &reading, None)
}

impl Ledger {
    /// Adds the event of an edit that has been made. If the edit changes the general tolerance of
    /// other rows too, a second event records that.
    pub(crate) fn push_event(&mut self, action: LedgerAction) {
        let old_sources = self.bill.general_tolerances.clone();
        let mut changes = match &action {
            LedgerAction::TagModel { .. } => {
                refresh(&mut self.bill);
                Vec::new()
            }
            // These have applied the general tolerances themselves, or cannot affect them.
            LedgerAction::Revise { .. }
            | LedgerAction::Import { .. }
            | LedgerAction::SetGeneralTolerances { .. }
            | LedgerAction::Undo { .. }
            | LedgerAction::SetAugmentations { .. }
            | LedgerAction::MoveAnnotation { .. }
            | LedgerAction::Renumber { .. }
            | LedgerAction::RenumberAll { .. }
            | LedgerAction::RereadDrawing { .. }
            | LedgerAction::ReplaceUuid { .. } => Vec::new(),
            _ => self.refresh_after_edit_of(&action.tags()),
        };
        if let LedgerAction::Add { tag, .. } = &action {
            changes.retain(|change| change.tag != *tag);
        }
        let is_amendment = matches!(action, LedgerAction::SetGeneralTolerances { .. })
            || !old_sources.is_empty() && !action.tags_to_judge_again().is_empty();
        self.history.push(HistoryEvent::now(action));
        if is_amendment {
            self.spread_general_tolerances();
        }
        self.record_side_effects(&old_sources, changes);
    }

    /// Gives the general tolerances to the kept states of the current revision, such as its release,
    /// so that they apply to all of its parts.
    pub(crate) fn spread_general_tolerances(&mut self) {
        let reading = read_general_tolerances(&self.bill.general_tolerances);
        self.amend_kept_states(|kept, current| {
            kept.general_tolerances.clone_from(&current.general_tolerances);
            apply::apply_rules(kept, &reading, None);
            kept.warnings.clear();
        });
    }

    fn refresh_after_edit_of(&mut self, tags: &[Tag]) -> Vec<RecordedChange> {
        let bill = &mut self.bill;
        let mut indexes: Vec<_> = tags.iter().filter_map(|tag| bill.index_of_tag(tag)).collect();
        if indexes
            .iter()
            .any(|&index| sources::is_or_was_source(bill, &bill.characteristics[index]))
        {
            return refresh(bill);
        }
        indexes.retain(|&index| bill.characteristics[index].is_active());
        if indexes.is_empty() || bill.general_tolerances.is_empty() {
            return Vec::new();
        }
        apply::apply_rules(bill, &read_general_tolerances(&bill.general_tolerances), Some(&indexes))
    }

    /// Records the `changes` that another edit has caused, if there are any.
    pub(crate) fn record_side_effects(
        &mut self,
        old_sources: &GeneralToleranceSources,
        changes: Vec<RecordedChange>,
    ) {
        if !changes.is_empty() {
            let action =
                setting::new_action(old_sources, &self.bill.general_tolerances, None, changes);
            self.record(action);
        }
    }

    /// The ledger with each dimension as its own callout states it. Versions of a ledger are compared
    /// and merged in this form.
    pub(crate) fn without_general_tolerances(&self) -> Cow<'_, Self> {
        if self.bill.general_tolerances.is_empty() {
            return Cow::Borrowed(self);
        }
        let mut ledger = self.clone();
        remove_general_tolerances(&mut ledger.bill);
        Cow::Owned(ledger)
    }

    /// Puts a person's general tolerances in effect, or with `None` those of the source again. `unit`
    /// is that of lengths which name none. Returns the warnings about the text.
    pub fn set_general_tolerances(
        &mut self,
        text: Option<&str>,
        unit: Option<Unit>,
        reason: Option<&str>,
    ) -> Result<Vec<Diagnostic>, Diagnostic> {
        let old_sources = self.bill.general_tolerances.clone();
        let unit = unit
            .or_else(|| sources::sole_length_unit(&self.bill))
            .or(old_sources.length_unit.clone());
        let checked = text
            .map(|text| setting::check_setting(text, unit.as_ref()))
            .transpose()?
            .unwrap_or_default();
        let mut bill = self.bill.clone();
        bill.general_tolerances.length_unit = match (&checked.text, &old_sources.setting) {
            (Some(_), _) => unit,
            // The setting's unit need not be that of the source's texts.
            (None, Some(_)) => None,
            (None, None) => old_sources.length_unit.clone(),
        };
        bill.general_tolerances.setting = checked.text;
        bill.warnings.retain(|warning| !warning.has_code(codes::GENERAL_TOLERANCES_OVERRIDDEN));
        let changes = refresh(&mut bill);
        if changes.is_empty() && bill.general_tolerances == old_sources {
            self.bill.warnings = bill.warnings;
            return Ok(checked.warnings);
        }
        let reason = reason.map(str::trim).filter(|reason| !reason.is_empty());
        let released_revision = bill
            .characteristics
            .iter()
            .find_map(|characteristic| characteristic.released_revision.as_ref());
        if let (Some(revision), None) = (released_revision, reason) {
            let message = format!(
                "the part was released at revision {revision}, so changing its general tolerances needs a reason"
            );
            return Err(Diagnostic::error(codes::REASON_REQUIRED, message)
                .with_advice("give a reason", [Action::SetReason]));
        }
        let action = setting::new_action(
            &old_sources,
            &bill.general_tolerances,
            reason.map(String::from),
            changes,
        );
        self.bill = bill;
        self.record(action);
        self.set_general_profile(checked.profile, reason)?;
        Ok(checked.warnings)
    }

    /// A general profile (ISO 22081) must be inspected, so it is a row of its own.
    fn set_general_profile(
        &mut self,
        mut profile: Option<Requirement>,
        reason: Option<&str>,
    ) -> Result<(), Diagnostic> {
        if let Some(profile) = &mut profile {
            profile.remarks.push(PROFILE_REMARK.to_owned());
        }
        let origin = RequirementOrigin::External {
            document: Some(PROFILE_DOCUMENT.to_owned()),
            clause: None,
        };
        let is_profile_row =
            |row: &Characteristic| row.is_active() && row.requirement_origin == origin;
        if let Some(index) = self.bill.characteristics.iter().position(is_profile_row) {
            if profile.as_ref() == Some(&self.bill.characteristics[index].facets[0].requirement) {
                return Ok(());
            }
            self.retire(index, Extension::default(), reason)?;
        }
        if let Some(profile) = profile {
            self.add_requirement(AddedRequirement {
                facets: vec![profile],
                repeat_count: 1,
                document: Some(PROFILE_DOCUMENT.to_owned()),
                ..AddedRequirement::default()
            })?;
        }
        Ok(())
    }
}

/// The annotations of a model all of whose dimensions get limits once it is tagged.
pub fn governed_annotation_ids(model: &Model) -> Vec<String> {
    let annotations = model.annotations.iter().filter(|annotation| {
        annotation.facets.iter().any(|facet| {
            facet.can_take_general_tolerance() || matches!(facet.control, Control::Text(_))
        })
    });
    let model = Model {
        annotations: annotations.cloned().collect(),
        general_tolerances: model.general_tolerances.clone(),
        ..Model::default()
    };
    let mut bill = assign_tags(model, &Numbering::default()).bill;
    refresh(&mut bill);
    let mut ids = Vec::new();
    for characteristic in &bill.characteristics {
        if characteristic
            .requirements()
            .all(|requirement| requirement.definition_problem_text().is_none())
        {
            ids.extend(characteristic.facets.iter().map(|facet| facet.annotation_id.clone()));
        }
    }
    ids
}

/// The bill's warnings about its general tolerances.
pub fn general_tolerance_warnings(bill: &Bill) -> Vec<Diagnostic> {
    let own_codes = [
        codes::GENERAL_TOLERANCES_NOT_UNDERSTOOD,
        codes::GENERAL_TOLERANCES_INCOMPLETE,
        codes::GENERAL_TOLERANCES_WITHOUT_UNIT,
        codes::GENERAL_TOLERANCES_OVERRIDDEN,
        codes::UNCERTAIN_GENERAL_TOLERANCE,
        codes::ZEROS_MAY_BE_MISSING,
    ];
    let mut tag_by_annotation_id = rustc_hash::FxHashMap::default();
    for characteristic in bill.active_characteristics() {
        tag_by_annotation_id.extend(
            characteristic
                .facets
                .iter()
                .map(|facet| (facet.annotation_id.as_str(), &characteristic.tag)),
        );
    }
    let mut warnings = Vec::new();
    for warning in bill
        .warnings
        .iter()
        .filter(|warning| own_codes.iter().any(|code| warning.has_code(code.clone())))
    {
        match warning.annotation_id().map(|id| tag_by_annotation_id.get(id)) {
            None => warnings.push(warning.clone()),
            Some(tag) => warnings.extend(tag.map(|tag| {
                warning.clone().about_annotation(None).with_message_prefix(format!("<{tag}>"))
            })),
        }
    }
    warnings
}

/// The texts that state them stay.
pub(crate) fn remove_general_tolerances(bill: &mut Bill) {
    apply::apply_rules(bill, &GeneralToleranceReading::default(), None);
}
