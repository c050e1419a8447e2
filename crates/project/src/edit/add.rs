//! Adding a requirement that a user types.

use std::num::NonZeroU32;
use std::path::Path;

use hextag_callout::{CalloutOrNote, parse_callout_or_note, states_general_tolerances};
use hextag_diagnostic::Diagnostic;
use hextag_ledger::AddedRequirement;
use hextag_model::{self as model, CharacteristicKind, Control, FaceFeature, Requirement};

use super::add_proposal::{place_on_proposal, refuse_repeated_proposal};
use crate::characteristic::Characteristic;
use crate::codes;
use crate::designator::Designator;
use crate::doubts::doubt_warnings_about;
use crate::error::Error;
use crate::faces::{all_face_features, features_of_faces};
use crate::ledger_guard::{LedgerEditor, LedgerGuard};
use crate::length_unit::length_unit_for;
use crate::mesh::ModelMesh;
use crate::project::Project;
use crate::proposals::{ProposalKind, ProposedDimension};
use crate::values::Unit;

/// A requirement that the model does not state, for [`Project::add_requirement`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct NewRequirement {
    text: RequirementText,
    /// Its tag, with any augmentations. By default, the next free tag.
    pub designator: Option<String>,
    /// Whether it gets a general tag: it is only referred to, and not verified.
    pub is_general: bool,
    /// How many times it is verified. By default, as its text says.
    pub instance_count: Option<NonZeroU32>,
    /// The unit of its lengths. By default, that of most of the ledger's lengths.
    pub unit: Option<Unit>,
    /// The drawing or support document that states it.
    pub document: Option<String>,
    /// Where in that document it is stated.
    pub clause: Option<String>,
    /// The ids of the unread annotations that it stands for.
    pub replaced_annotation_ids: Vec<String>,
    /// The ids of the faces that it applies to. With a count, give one face for each instance.
    pub face_ids: Vec<String>,
    /// If this is set, the faces are the one or two that propose a dimension of this kind. With a
    /// count, the requirement is put on that dimension's whole pattern.
    pub proposal_kind: Option<ProposalKind>,
    pub(crate) sheet_callout: Option<model::SheetCallout>,
    pub(crate) reason: Option<String>,
    /// These count if there is no designator.
    pub(crate) augmentations: hextag_mbc::Augmentations,
}

#[derive(Debug, Clone)]
enum RequirementText {
    Callout(String),
    NumberedNotes(Vec<(NonZeroU32, String)>),
}

impl NewRequirement {
    /// A dimension or a frame, as it is typed. Any other text is a note, judged as pass or fail.
    /// A block of numbered notes is split, as in [`Self::numbered_notes`].
    pub fn new(text: impl Into<String>) -> Self {
        Self::with_text(RequirementText::Callout(text.into()))
    }

    /// A proposed dimension. `text` is its callout, with or without the count of its pattern, and
    /// then any tolerance. [`Project::propose_dimensions`] has an example.
    pub fn from_proposal(proposal: &ProposedDimension, text: impl Into<String>) -> Self {
        Self {
            unit: proposal.unit.require_length().ok().map(Unit),
            face_ids: proposal.picked_face_ids.clone(),
            proposal_kind: Some(proposal.kind),
            ..Self::new(text)
        }
    }

    /// A group of notes under one tag. Each instance keeps its note's number.
    pub fn numbered_notes(notes: Vec<(NonZeroU32, String)>) -> Self {
        Self::with_text(RequirementText::NumberedNotes(notes))
    }

    fn with_text(content: RequirementText) -> Self {
        Self {
            text: content,
            designator: None,
            is_general: false,
            instance_count: None,
            unit: None,
            document: None,
            clause: None,
            replaced_annotation_ids: Vec::new(),
            face_ids: Vec::new(),
            proposal_kind: None,
            sheet_callout: None,
            reason: None,
            augmentations: Default::default(),
        }
    }
}

/// What [`Project::add_requirement`] added.
#[derive(Debug)]
pub struct AddedCharacteristic {
    characteristic: model::Characteristic,
    warnings: Vec<Diagnostic>,
}

impl AddedCharacteristic {
    /// The new characteristic.
    pub fn characteristic(&self) -> Characteristic<'_> {
        Characteristic(&self.characteristic)
    }

    /// Warnings about parts of its text that may have been misread.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl Project {
    /// Adds a requirement that the model does not state. It stays through later revisions.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// let added = project.add_requirement("flange.hextag.json", &hextag::NewRequirement::new("12 ±0.2"))?;
    /// assert_eq!(added.characteristic().tag(), "PC006");
    ///
    /// let instance = added.characteristic().instances().next().unwrap();
    /// assert_eq!(instance.upper_limit(), Some("12.2".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn add_requirement(
        &self,
        ledger: impl AsRef<Path>,
        requirement: &NewRequirement,
    ) -> Result<AddedCharacteristic, Error> {
        LedgerGuard::lock(self, ledger.as_ref())?.edit(|editor| {
            let has_faces = !requirement.face_ids.is_empty();
            let features = if has_faces { editor.mesh_model()? } else { Vec::new() };
            let added = editor.add_on_features(requirement, &features)?;
            editor.place_balloons_if_possible();
            Ok(added)
        })
    }
}

impl LedgerEditor<'_> {
    fn mesh_model(&self) -> Result<Vec<FaceFeature>, Error> {
        let component = self.ledger.model_file.component_number.as_deref();
        let model = self.project.open_ledger_model(&self.ledger, self.path, None)?;
        let mesh = model.map(|model| ModelMesh::new(&model, component, None)).unwrap_or_default();
        Ok(all_face_features(&mesh.solids))
    }

    /// `features` are all those of the model. They are needed only if the requirement has faces.
    pub(crate) fn add_on_features(
        &mut self,
        requirement: &NewRequirement,
        features: &[FaceFeature],
    ) -> Result<AddedCharacteristic, Error> {
        if let RequirementText::Callout(text) = &requirement.text
            && requirement.instance_count.is_none()
            && let Some(notes) = numbered_notes_in(text)
        {
            return self.add_block_of_notes(requirement, notes, features);
        }
        let mut addition = AddedRequirement {
            is_general_tag: requirement.is_general,
            document: requirement.document.clone(),
            clause: requirement.clause.clone(),
            replaced_unread_ids: requirement.replaced_annotation_ids.clone(),
            faces: features_of_faces(features, &requirement.face_ids)?,
            repeat_count: 1,
            sheet_callout: requirement
                .sheet_callout
                .clone()
                .or_else(|| self.place_of_unread(requirement)),
            reason: requirement.reason.clone().filter(|reason| !reason.trim().is_empty()),
            augmentations: requirement.augmentations.clone(),
            ..AddedRequirement::default()
        };
        let mut warnings = Vec::new();
        if let Some(text) = &requirement.designator {
            let designator = Designator::parse(text)?;
            addition.tag =
                designator.parsed.tag_or_uuid.and_then(|tag_or_uuid| tag_or_uuid.tag().cloned());
            addition.augmentations = designator.parsed.augmentations;
            warnings = designator.warnings;
        }
        match &requirement.text {
            RequirementText::Callout(text) => {
                let callout = self.parse_callout(text, requirement.unit.as_ref())?;
                // Most of what is typed here is meant as a note. Warn only if it looks like an attempt at a tolerance.
                let is_plain_note = callout
                    .facets
                    .first()
                    .is_some_and(|facet| facet.kind == CharacteristicKind::Note)
                    && (!text.contains(['±', '⌀', 'Ø', '+']) || states_general_tolerances(text));
                if !is_plain_note {
                    warnings.extend(callout.warnings);
                }
                addition.facets = callout.facets;
                addition.repeat_count = callout.repeat_count;
            }
            RequirementText::NumberedNotes(notes) => {
                let unit = length_unit_for(&self.ledger, requirement.unit.as_ref())?;
                for (number, text) in notes {
                    addition.note_numbers.push(*number);
                    let limits = hextag_notes::note_as_requirement(text, Some(&unit))
                        .filter(|_| !requirement.is_general);
                    addition.facets.push(limits.unwrap_or_else(|| {
                        Requirement::new(CharacteristicKind::Note, Control::Text(text.clone()))
                    }));
                }
            }
        }
        if addition.facets.is_empty() {
            return Err(empty_requirement_error());
        }
        if let Some(count) = requirement.instance_count {
            addition.repeat_count = count.get() as usize;
        }
        if let Some(kind) = requirement.proposal_kind {
            warnings.extend(place_on_proposal(
                &mut addition,
                kind,
                features,
                &requirement.face_ids,
            )?);
            refuse_repeated_proposal(&addition, &self.ledger.bill)?;
        }
        let old_sources = self.ledger.bill.general_tolerances.clone();
        let tag = self
            .ledger
            .add_requirement(addition)
            .map_err(|refusal| Error::refused(self.path, refusal))?;
        let index = self.characteristic_index(&hextag_mbc::TagOrUuid::Reference(tag))?;
        if self.ledger.bill.general_tolerances != old_sources {
            warnings.extend(
                hextag_ledger::read_general_tolerances(&self.ledger.bill.general_tolerances)
                    .warnings,
            );
        }
        let added_tag = &self.ledger.bill.characteristics[index].tag;
        warnings.extend(doubt_warnings_about(&self.ledger.bill, |tag| tag == added_tag));
        Ok(AddedCharacteristic {
            characteristic: self.ledger.bill.characteristics[index].clone(),
            warnings,
        })
    }

    /// A requirement that stands for unread text on a drawing is ballooned there.
    fn place_of_unread(&self, requirement: &NewRequirement) -> Option<model::SheetCallout> {
        let id = requirement.replaced_annotation_ids.first()?;
        let mut unread_annotations = self.ledger.bill.unread_annotations.iter();
        let unread = unread_annotations.find(|unread| unread.annotation_id == *id)?;
        let mut callout =
            unread.sheet_callout.as_deref().filter(|one| !one.text.is_empty())?.clone();
        callout.review = None;
        if let RequirementText::Callout(text) = &requirement.text {
            callout.text.clone_from(text);
        }
        Some(callout)
    }

    /// The notes that ask for something share one tag, and the others share a general tag (MBC §5.8.6).
    fn add_block_of_notes(
        &mut self,
        block: &NewRequirement,
        notes: Vec<(NonZeroU32, String)>,
        features: &[FaceFeature],
    ) -> Result<AddedCharacteristic, Error> {
        let (informative, required): (Vec<_>, Vec<_>) = notes
            .into_iter()
            .partition(|(_, text)| block.is_general || hextag_notes::asks_for_nothing(text));
        let group =
            |notes| NewRequirement { text: RequirementText::NumberedNotes(notes), ..block.clone() };
        if required.is_empty() {
            return self.add_on_features(
                &NewRequirement { is_general: true, ..group(informative) },
                features,
            );
        }
        let mut added = self.add_on_features(&group(required), features)?;
        if !informative.is_empty() {
            let general_notes = NewRequirement {
                is_general: true,
                designator: None,
                replaced_annotation_ids: Vec::new(),
                ..group(informative)
            };
            let general = self.add_on_features(&general_notes, &[])?.characteristic;
            let message = format!(
                "the notes that ask for nothing have the general tag <{}>: {}",
                general.tag,
                general.callout()
            );
            added.warnings.push(Diagnostic::note(hextag_notes::codes::GENERAL_TAG_GIVEN, message));
        }
        Ok(added)
    }

    fn parse_callout(&self, text: &str, unit: Option<&Unit>) -> Result<CalloutOrNote, Error> {
        if text.trim().is_empty() {
            return Err(empty_requirement_error());
        }
        let callout = parse_callout_or_note(text, &length_unit_for(&self.ledger, unit)?);
        // `ANGLES ±1°` would be a tolerance with no nominal.
        let lacks_nominal =
            callout.facets[0].dimension().is_some_and(|dimension| dimension.nominal.is_none());
        if lacks_nominal && states_general_tolerances(text) {
            return Ok(CalloutOrNote::new_note(text, "it states general tolerances"));
        }
        Ok(callout)
    }
}

/// The notes of a block, if each has a number.
fn numbered_notes_in(text: &str) -> Option<Vec<(NonZeroU32, String)>> {
    let notes = hextag_notes::split_numbered_notes(text)?;
    notes.into_iter().map(|note| Some((note.number?, note.text))).collect()
}

fn empty_requirement_error() -> Error {
    Error::invalid_request(codes::INVALID_VALUE, "the requirement is empty")
}
