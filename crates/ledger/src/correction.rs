//! Correcting what was read of a requirement or of the part, and reverting such a correction.

use std::borrow::Cow;

use hextag_diagnostic::{Action, Diagnostic, abbreviated_list};
use hextag_model::{
    Attribution, Characteristic, CountedFacet, DefinitionProblem, MAX_INSTANCES, PartCorrection,
    PartField, TagClass,
};
use rustc_hash::FxHashMap;

use crate::apply_correction::apply_correction;
use crate::carry_correction::state_the_same;
use crate::codes;
use crate::differences::new_difference;
use crate::history::{HistoryEvent, LedgerAction};
use crate::ledger::Ledger;

const MAX_LISTED_INSTANCES: usize = 8;

/// Every correction needs a reason, which is all that MBC §4.2.6.4 asks for after a release.
fn attribution_for(reason: &str) -> Result<Attribution, Diagnostic> {
    let reason = reason.trim();
    if reason.is_empty() {
        return Err(Diagnostic::error(codes::REASON_REQUIRED, "a correction needs a reason")
            .with_advice("say what you checked it against", [Action::SetReason]));
    }
    let (time, user) = HistoryEvent::current_time_and_user();
    Ok(Attribution { reason: reason.to_owned(), user, time: time.to_string() })
}

fn require_active(characteristic: &Characteristic) -> Result<(), Diagnostic> {
    if characteristic.is_active() {
        return Ok(());
    }
    Err(Diagnostic::error(codes::RETIRED, format!("<{}> is retired", characteristic.tag))
        .with_advice("restore it first", [Action::Restore]))
}

fn require_possible(facets: &[CountedFacet]) -> Result<(), Diagnostic> {
    let mut instance_count: usize = 0;
    for CountedFacet { requirement, count } in facets {
        instance_count = instance_count.saturating_add(*count);
        if let Some(
            problem @ (DefinitionProblem::NegativeTolerance | DefinitionProblem::ReversedLimits),
        ) = DefinitionProblem::find(requirement)
        {
            let message = format!("no part can meet `{requirement}`: {}", problem.description());
            return Err(Diagnostic::error(codes::INVALID_CORRECTION, message));
        }
    }
    if instance_count > MAX_INSTANCES {
        let message = format!("a characteristic can have at most {MAX_INSTANCES} instances");
        return Err(Diagnostic::error(codes::INVALID_CORRECTION, message));
    }
    Ok(())
}

/// The warning for a characteristic whose new class is not that of its tag.
pub(crate) fn class_changed_warning(new_class: TagClass) -> Diagnostic {
    let message = match new_class {
        TagClass::Product => "it must now be verified, but keeps its general tag",
        TagClass::General => {
            "it no longer needs to be verified, but keeps its product characteristic tag"
        }
    };
    Diagnostic::warning(codes::CLASS_CHANGED, message)
        .with_advice("renumber it to give it a tag of its new class", [Action::Renumber])
}

/// What a person may not expect of the step from `before` to `after`.
fn side_effect_warnings(before: &Characteristic, after: &Characteristic) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let own_prefix = if after.tag_class == TagClass::Product { "PC" } else { "GT" };
    if before.tag_class != after.tag_class && after.tag.prefix() != own_prefix {
        warnings.push(class_changed_warning(after.tag_class));
    }
    let mut removed_tags = Vec::new();
    for instance in &before.instances {
        if after.instance_known_as(instance.extension).is_none() {
            let tag = before.instance_tag(instance);
            removed_tags.push(match instance.features.first() {
                Some(feature) => format!("{tag} ({})", feature.label()),
                None => tag.to_string(),
            });
        }
    }
    if !removed_tags.is_empty() {
        let message = format!(
            "these instances are no longer inspected, but a failure among their stored values still holds its part: {}",
            abbreviated_list(removed_tags.iter(), MAX_LISTED_INSTANCES)
        );
        warnings.push(Diagnostic::warning(codes::INSTANCES_REMOVED, message));
    }
    warnings
}

impl Ledger {
    /// Puts `facets` in effect for the characteristic at `index`, and returns the warnings. They are
    /// the source's facets in their order, followed by any that the source lacks.
    pub fn correct_requirement(
        &mut self,
        index: usize,
        facets: &[CountedFacet],
        reason: &str,
    ) -> Result<Vec<Diagnostic>, Diagnostic> {
        let before = &self.bill.characteristics[index];
        require_active(before)?;
        let attribution = attribution_for(reason)?;
        if before.counted_facets() == facets {
            // Typing what the new source says answers the question as well as confirming it does.
            if before.has_outdated_correction() || before.pending_review().is_some() {
                self.confirm_requirement(index, reason)?;
            }
            return Ok(Vec::new());
        }
        require_possible(facets)?;
        let Some(after) = apply_correction(&before.as_read(), facets, &attribution, before) else {
            let message = format!("the instances of <{}> cannot be given that count", before.tag);
            return Err(Diagnostic::error(codes::INVALID_CORRECTION, message).with_advice(
                "leave at least one instance for each annotation, or change the source",
                [Action::Revise],
            ));
        };
        Ok(self.put_in_effect(index, after, attribution.reason))
    }

    /// Puts what the source says back in effect, and returns the warnings.
    pub fn revert_correction(
        &mut self,
        index: usize,
        reason: &str,
    ) -> Result<Vec<Diagnostic>, Diagnostic> {
        let characteristic = &self.bill.characteristics[index];
        let tag = characteristic.tag.to_string();
        if characteristic.source_reading().is_none() {
            let message = format!("<{tag}> already is as its source states it");
            let error = Diagnostic::error(codes::NOT_CORRECTED, message);
            return Err(if characteristic.has_outdated_correction() {
                error.with_advice(
                    "confirm it if that is right",
                    [Action::ConfirmRequirement { tag }],
                )
            } else {
                error
            });
        }
        require_active(characteristic)?;
        let reason = attribution_for(reason)?.reason;
        let source = characteristic.as_read().into_owned();
        Ok(self.put_in_effect(index, source, reason))
    }

    fn put_in_effect(
        &mut self,
        index: usize,
        after: Characteristic,
        reason: String,
    ) -> Vec<Diagnostic> {
        let before = &self.bill.characteristics[index];
        let warnings = side_effect_warnings(before, &after);
        let action = LedgerAction::Correct {
            tag: before.tag.clone(),
            from: before.callout_with_unit_if_different(&after),
            to: after.callout_with_unit_if_different(before),
            reason,
            is_revert: after.correction.is_none(),
        };
        let is_corrected = after.correction.is_some();
        self.bill.characteristics[index] = after;
        self.set_reviewed(&[index], is_corrected);
        self.bill.place_added_instances();
        self.bill.refresh_shape_warnings();
        self.refresh_labels();
        self.spread_corrections();
        self.record(action);
        warnings
    }

    /// Gives the part these values. One that the source gives ends that field's correction.
    pub fn correct_part(
        &mut self,
        values: &[(PartField, Option<&str>)],
        reason: &str,
    ) -> Result<(), Diagnostic> {
        let attribution = attribution_for(reason)?;
        let mut differences = Vec::new();
        let mut part = self.bill.part.clone();
        for &(field, value) in values {
            let old_value = part.value_of(field);
            if value == old_value {
                continue;
            }
            let [from, to] = [old_value, value].map(|value| value.map(String::from));
            differences.push(new_difference(field.name(), from, to));
            let source_value = part.source_value_of(field);
            let correction = (value != source_value).then(|| PartCorrection {
                field,
                source_value: source_value.map(String::from),
                attribution: attribution.clone(),
            });
            part.set_field(field, value, correction);
        }
        if !differences.is_empty() {
            self.bill.part = part;
            self.spread_corrections();
            self.record(LedgerAction::CorrectPart { differences, reason: attribution.reason });
        }
        Ok(())
    }

    /// The ledger as its sources state it.
    pub(crate) fn as_read(&self) -> Cow<'_, Self> {
        if !self.bill.has_corrections() {
            return Cow::Borrowed(self);
        }
        let mut ledger = self.clone();
        ledger.bill.remove_corrections();
        Cow::Owned(ledger)
    }

    /// Gives the current corrections and ties to the kept states of the current revision, such as its
    /// release, so that they apply to all of its parts.
    pub(crate) fn spread_corrections(&mut self) {
        self.amend_kept_states(|kept, current| {
            kept.part.adopt_corrections_of(&current.part);
            adopt_corrections(&mut kept.characteristics, &current.characteristics);
            kept.place_added_instances();
            adopt_size_ties(&mut kept.characteristics, &current.characteristics);
        });
    }
}

/// Gives each of `earlier` the ties that a person has given its counterpart.
fn adopt_size_ties(earlier: &mut [Characteristic], current: &[Characteristic]) {
    let mut ties_by_uuid = FxHashMap::default();
    for characteristic in current {
        let ties = &characteristic.size_ties;
        ties_by_uuid.extend(characteristic.current_and_former_uuids().map(|uuid| (uuid, ties)));
    }
    for characteristic in earlier {
        let Some(ties) = ties_by_uuid.get(&characteristic.uuid) else { continue };
        characteristic.size_ties.retain(|tie| tie.author.is_none());
        characteristic.size_ties.extend(ties.iter().filter(|tie| tie.author.is_some()).cloned());
        hextag_model::sort_size_ties(&mut characteristic.size_ties);
    }
}

/// Corrects each of `earlier` as its counterpart is corrected now, if their sources agree.
fn adopt_corrections(earlier: &mut [Characteristic], current: &[Characteristic]) {
    let mut current_by_uuid = FxHashMap::default();
    for characteristic in current {
        current_by_uuid
            .extend(characteristic.current_and_former_uuids().map(|uuid| (uuid, characteristic)));
    }
    for characteristic in earlier {
        let Some(&current) = current_by_uuid.get(&characteristic.uuid) else { continue };
        if characteristic.correction.is_none() && current.source_reading().is_none() {
            continue;
        }
        let mut source = characteristic.as_read().into_owned();
        if !state_the_same(&source, &current.as_read()) {
            continue;
        }
        match &current.correction {
            None => source.correction = None,
            Some(_) if current.has_outdated_correction() => continue,
            Some(correction) => {
                let facets = current.counted_facets();
                match apply_correction(&source, &facets, &correction.attribution, characteristic) {
                    Some(corrected) => source = corrected,
                    None => continue,
                }
            }
        }
        *characteristic = source;
    }
}
