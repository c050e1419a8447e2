//! Correcting what was read of a requirement, while it keeps its tag and UUID.

use std::path::Path;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_mbc::TagOrUuid;
use hextag_model::{self as model, DefinitionProblem, DoubtFinder};

use super::corrected_text::{TypedCorrection, corrected_facets};
use super::edited::{EditedCharacteristic, require_tag_or_uuid, require_whole_characteristic};
use crate::codes;
use crate::designator::Designator;
use crate::doubts::doubt_warnings_about;
use crate::error::Error;
use crate::ledger_guard::LedgerEditor;
use crate::length_unit::most_used_length_unit;
use crate::paths::tagged_qif_path;
use crate::project::Project;
use crate::values::Unit;

/// What [`Project::correct`] does to a requirement.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Correction {
    /// States that a doubtful requirement is what the designer meant, so that values can pass it.
    /// This also applies to the values that are stored already.
    Confirm,
    /// Puts another requirement in effect. The stored values of the current revision are judged again.
    Requirement(CorrectedRequirement),
    /// Puts what the source says back in effect.
    Revert,
}

/// What a requirement should have been read as.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct CorrectedRequirement {
    /// The callout as it is typed, such as `2X ⌀8 ±0.1`. Without a count, the count stays.
    pub text: Option<String>,
    /// The unit of its numbers. By default, the unit stays. With no text, the numbers stay as they are.
    pub unit: Option<Unit>,
    /// Whether the text is meant as a note, which has no limits and is judged as pass or fail.
    pub is_note: bool,
}

impl CorrectedRequirement {
    /// A correction to this callout.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: Some(text.into()), ..Self::default() }
    }
}

impl Project {
    /// Corrects a requirement, and records who did so and why. It keeps its tag, its UUID and its
    /// measurements. The warnings name the parts whose verdict changes.
    ///
    /// A tag such as `PC004b` names one of several requirements under a tag.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// let holes = hextag::Correction::Requirement(hextag::CorrectedRequirement::new("6X ⌀16 ±0.1"));
    /// let edited = project.correct("flange.hextag.json", "PC004", &holes, "as on the drawing")?;
    /// assert_eq!(edited.after().instances().len(), 6);
    /// assert_eq!(edited.after().source_requirement(), "4X ⌀16 +0.3/-0.1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// project.add_requirement("flange.hextag.json", &hextag::NewRequirement::new("⏥ 900"))?;
    /// let bill = project.open_bill("flange.hextag.json")?;
    /// assert_eq!(bill.doubtful_requirements()[0].tag, "PC006");
    ///
    /// project.correct("flange.hextag.json", "PC006", &hextag::Correction::Confirm, "as drawn")?;
    /// assert!(project.open_bill("flange.hextag.json")?.doubtful_requirements().is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn correct(
        &self,
        ledger: impl AsRef<Path>,
        tag: &str,
        correction: &Correction,
        reason: &str,
    ) -> Result<EditedCharacteristic, Error> {
        let designator = Designator::parse(tag)?;
        self.edit_characteristic(ledger.as_ref(), &designator, |editor| {
            editor.correct(&designator, correction, reason)
        })
    }
}

impl LedgerEditor<'_> {
    pub fn correct(
        &mut self,
        designator: &Designator,
        correction: &Correction,
        reason: &str,
    ) -> Result<EditedCharacteristic, Error> {
        let tag_or_uuid = require_tag_or_uuid(designator)?;
        if !matches!(correction, Correction::Requirement(_)) {
            require_whole_characteristic(tag_or_uuid, "this applies to all its instances")?;
        }
        let index = self.characteristic_index(tag_or_uuid)?;
        let before = self.ledger.bill.characteristics[index].clone();
        let warnings = match correction {
            Correction::Confirm => Vec::from_iter(self.confirm(index, reason)?),
            Correction::Requirement(corrected) => self.change_requirement(index, |editor| {
                editor.correct_requirement(index, tag_or_uuid, corrected, reason)
            })?,
            Correction::Revert => self.change_requirement(index, |editor| {
                editor
                    .ledger
                    .revert_correction(index, reason)
                    .map_err(|refusal| Error::refused(editor.path, refusal))
            })?,
        };
        let after = self.ledger.bill.characteristics[index].clone();
        Ok(EditedCharacteristic { before, after, history_event: None, warnings })
    }

    /// Runs `change`, and adds to its warnings those about the requirement that is then in effect.
    fn change_requirement(
        &mut self,
        index: usize,
        change: impl FnOnce(&mut Self) -> Result<Vec<Diagnostic>, Error>,
    ) -> Result<Vec<Diagnostic>, Error> {
        let before = self.ledger.bill.characteristics[index].clone();
        let misread_facets = before.counted_facets();
        let has_same_misreading = |bill: &model::Bill| {
            bill.active_characteristics().any(|earlier| {
                before.has_or_had_uuid(earlier.uuid) && earlier.counted_facets() == misread_facets
            })
        };
        let event_count_before = self.event_count();
        let (mut warnings, mut verdict_warnings) =
            self.with_verdict_changes(change, &has_same_misreading)?;
        let (tag, after) = (&before.tag, &self.ledger.bill.characteristics[index]);
        if self.event_count() == event_count_before {
            let message = format!("<{tag}> already requires {}", after.callout());
            let mut warning = Diagnostic::warning(codes::CORRECTION_CHANGES_NOTHING, message);
            if after.instances.len() > after.facets.len() {
                warning = warning.with_advice(
                    "a text with no count keeps the count, so begin it with `1X` for one instance",
                    [],
                );
            }
            return Ok(vec![warning]);
        }
        if before.has_outdated_correction() && after.correction.is_none() {
            verdict_warnings.retain(|warning| !warning.has_code(codes::EARLIER_REVISION_MISREAD));
        }
        for (old, new) in before.facets.iter().zip(&after.facets) {
            let [old_kind, new_kind] =
                [old, new].map(|facet| facet.requirement.kind.name().replace('_', " "));
            if old_kind != new_kind {
                let message = format!(
                    "the kind of <{tag}> changes from {old_kind} to {new_kind}, and its stored values are judged as that"
                );
                warnings.push(Diagnostic::warning(codes::CORRECTION_CHANGES_KIND, message));
            }
        }
        for facet in &after.facets {
            if let Some(problem) = DefinitionProblem::find(&facet.requirement) {
                warnings.push(Diagnostic::warning(
                    problem.code(),
                    format!("<{tag}>: {}", problem.description()),
                ));
            }
        }
        warnings.dedup();
        warnings.extend(doubt_warnings_about(&self.ledger.bill, |doubtful| doubtful == tag));
        warnings.extend(verdict_warnings);
        warnings.extend(self.outdated_tagged_file_note());
        Ok(warnings)
    }

    fn correct_requirement(
        &mut self,
        index: usize,
        tag_or_uuid: &TagOrUuid,
        corrected: &CorrectedRequirement,
        reason: &str,
    ) -> Result<Vec<Diagnostic>, Error> {
        let typed_correction = TypedCorrection {
            text: corrected.text.as_deref(),
            unit: corrected.unit.as_ref().map(|unit| &unit.0),
            is_note: corrected.is_note,
            length_unit: match most_used_length_unit(&self.ledger) {
                Some(unit) => unit,
                None => "mm".parse::<Unit>()?.0,
            },
        };
        let characteristic = &self.ledger.bill.characteristics[index];
        let refused = |refusal| Error::refused(self.path, refusal);
        let (facets, mut warnings) =
            corrected_facets(characteristic, tag_or_uuid.extension(), &typed_correction)
                .map_err(refused)?;
        warnings.extend(self.ledger.correct_requirement(index, &facets, reason).map_err(refused)?);
        Ok(warnings)
    }

    pub(crate) fn outdated_tagged_file_note(&self) -> Option<Diagnostic> {
        let path = tagged_qif_path(self.path);
        let note = Diagnostic::note(
            codes::TAGGED_FILE_OUTDATED,
            "this tagged file was written before the change",
        );
        let note =
            note.with_advice("export it again before another program reads it", [Action::Export]);
        self.project.files().exists(&path).then(|| note.in_file(path))
    }

    /// A requirement with no doubt may be confirmed too, since it may have had one when its values
    /// were added. Returns a warning in that case, because the tag may be mistyped.
    fn confirm(&mut self, index: usize, reason: &str) -> Result<Option<Diagnostic>, Error> {
        let characteristic = &self.ledger.bill.characteristics[index];
        let was_awaiting_review =
            characteristic.has_outdated_correction() || characteristic.pending_review().is_some();
        self.ledger
            .confirm_requirement(index, reason)
            .map_err(|refusal| Error::refused(self.path, refusal))?;
        let finder = DoubtFinder::new(&self.ledger.bill);
        let characteristic = &self.ledger.bill.characteristics[index];
        let has_doubt = (characteristic.instances.iter())
            .any(|instance| finder.for_instance(characteristic, instance).is_some())
            || self.ledger.bill.equal_feature_count(characteristic) > 0;
        let message = format!("<{}> is confirmed, but it was not doubtful", characteristic.tag);
        Ok((!has_doubt && !was_awaiting_review)
            .then(|| Diagnostic::warning(codes::NOT_DOUBTFUL, message)))
    }
}
