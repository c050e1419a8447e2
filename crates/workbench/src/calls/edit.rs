//! The edits of a ledger.

use std::path::Path;

use hextag_project::front::{LedgerEditor, requirement_kind_name};
use hextag_project::{
    CorrectedRequirement, Correction, DecisionRuleOptions, Designator, Diagnostic, EditedDrawing,
    ImportOptions, MaterialSide, NewRequirement, PartCorrection, ProposalKind, SymbolKind,
    UnreadSelection,
};
use serde::{Deserialize, Serialize};

use super::acceptance::DecisionRuleKind;
use super::drawing_edits::{DrawingEdit, apply_drawing_edit};
use super::folder_outputs::update_ballooned_pdf;
use super::general_tolerances::ToleranceSetting;
use super::table_layout::parse_column_settings;
use crate::context::CallContext;
use crate::diagnostics::Warnings;
use crate::folder_path::FolderPath;
use crate::versions::VersionedRequest;
use crate::{Result, codes};

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct EditRequest {
    #[serde(flatten)]
    versioned_ledger: VersionedRequest,
    change: LedgerEdit,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "snake_case")]
enum LedgerEdit {
    Set {
        tags: Vec<String>,
        text: String,
        /// Each characteristic keeps its augmentations of the other kinds.
        #[serde(rename = "replaced")]
        replaced_kinds: Vec<AugmentationKind>,
        /// One for each source requirement. An empty text removes the link, and `null` keeps it.
        links: Vec<Option<String>>,
    },
    Add(NewCharacteristic),
    Attach {
        tag: String,
        faces: PickedFaces,
        reason: Option<String>,
    },
    Dismiss {
        annotations: Vec<String>,
        reason: String,
    },
    Confirm {
        tags: Vec<String>,
        reason: String,
    },
    Correct {
        tag: String,
        text: String,
        unit: Option<String>,
        #[serde(rename = "isNote")]
        is_note: bool,
        reason: String,
    },
    Revert {
        tag: String,
        reason: String,
    },
    /// A field that is `null` stays.
    CorrectPart {
        number: Option<String>,
        name: Option<String>,
        revision: Option<String>,
        #[serde(rename = "isRevert")]
        is_revert: bool,
        reason: String,
    },
    TieToSize {
        tag: String,
        /// `null` removes the tie.
        size: Option<String>,
        /// `null` leaves it to the model.
        side: Option<FeatureSide>,
        reason: String,
    },
    DecisionRule {
        rule: DecisionRuleKind,
        uncertainties: Vec<String>,
        equipment: Option<FolderPath>,
        reason: Option<String>,
    },
    GeneralTolerances {
        setting: ToleranceSetting,
        reason: Option<String>,
    },
    Place {
        uuid: String,
        annotation_id: String,
        label: [f64; 2],
        #[cfg_attr(test, ts(optional))]
        tag: Option<[f64; 2]>,
    },
    Retire {
        tags: Vec<String>,
        reason: Option<String>,
    },
    Restore {
        tags: Vec<String>,
        reason: Option<String>,
    },
    Renumber {
        tag: String,
        #[serde(rename = "newTag")]
        new_tag: String,
        reason: Option<String>,
    },
    Drawing {
        edit: DrawingEdit,
    },
    Import {
        file: FolderPath,
        unit: Option<String>,
        #[serde(rename = "mayChange")]
        allows_update: bool,
        /// The roles of some columns, each as `HEADING=ROLE`.
        #[serde(default)]
        columns: Vec<String>,
    },
}

#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
enum AugmentationKind {
    Requirement,
    Criticality,
    VerificationPlan,
    DataReporting,
}

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[serde(default)]
struct NewCharacteristic {
    text: String,
    faces: PickedFaces,
    /// Whether each face is an instance of its own.
    #[serde(rename = "isEach")]
    is_instance_per_face: bool,
    /// The kind of the proposed dimension that the text was started from.
    proposal: Option<String>,
    unit: Option<String>,
    is_general: bool,
    document: Option<String>,
    clause: Option<String>,
    /// The ids of the unread annotations that it resolves.
    #[serde(rename = "standsFor")]
    unread_annotation_ids: Vec<String>,
}

#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
enum FeatureSide {
    Internal,
    External,
}

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct PickedFaces {
    ids: Vec<String>,
    /// The hash of the model that the ids belong to.
    #[serde(rename = "model")]
    model_hash: String,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct EditResponse {
    /// The new tag, or the first of several.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    tag: Option<String>,
    /// After an edit with a text, how the text was interpreted.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    #[serde(rename = "read")]
    interpretation: Option<String>,
    #[serde(flatten)]
    warnings: Warnings,
}

impl AugmentationKind {
    fn symbol_kind(self) -> SymbolKind {
        match self {
            Self::Requirement => SymbolKind::Requirement,
            Self::Criticality => SymbolKind::Criticality,
            Self::VerificationPlan => SymbolKind::VerificationPlan,
            Self::DataReporting => SymbolKind::DataReporting,
        }
    }
}

impl PickedFaces {
    /// In another model, the same ids would name other faces.
    fn into_ids_for(self, editor: &LedgerEditor) -> Result<Vec<String>> {
        if !self.ids.is_empty() && self.model_hash != editor.model_hash() {
            return Err(Diagnostic::error(
                codes::STALE_FACES,
                "the faces were selected on another revision",
            )
            .with_advice("click them again", []));
        }
        Ok(self.ids)
    }
}

pub fn edit_ledger(context: &CallContext, request: EditRequest) -> Result<EditResponse> {
    let ledger = request.versioned_ledger.lock(&context.project)?;
    let mut response = ledger.change_undoably(|editor| {
        editor.apply_and_save(|editor| apply_edit(context, ledger.path, editor, request.change))
    })?;
    response.warnings.extend(&update_ballooned_pdf(context, ledger.path));
    Ok(response)
}

fn apply_edit(
    context: &CallContext,
    ledger: &Path,
    editor: &mut LedgerEditor,
    edit: LedgerEdit,
) -> Result<EditResponse> {
    let mut warnings = Vec::new();
    match edit {
        LedgerEdit::Set { tags, text, replaced_kinds, links } => {
            let kinds: Vec<_> =
                replaced_kinds.into_iter().map(AugmentationKind::symbol_kind).collect();
            warnings = editor.replace_augmentations(&tags, &text, &kinds, links)?;
        }
        LedgerEdit::Add(characteristic) => {
            return add_characteristic(context, editor, characteristic);
        }
        LedgerEdit::Attach { tag, faces, reason } => {
            let face_ids = faces.into_ids_for(editor)?;
            editor.attach_to_faces(
                &tag,
                &face_ids,
                reason.as_deref(),
                &context.workbench.scene_cache,
            )?;
        }
        LedgerEdit::Dismiss { annotations, reason } => {
            editor.dismiss_unread(&UnreadSelection::Ids(annotations), &reason)?;
        }
        LedgerEdit::Confirm { tags, reason } => {
            for tag in tags {
                let edited =
                    editor.correct(&Designator::parse(&tag)?, &Correction::Confirm, &reason)?;
                warnings.extend_from_slice(edited.warnings());
            }
        }
        LedgerEdit::Correct { tag, text, unit, is_note, reason } => {
            let mut corrected = CorrectedRequirement::new(text);
            corrected.unit = unit.as_deref().map(str::parse).transpose()?;
            corrected.is_note = is_note;
            let edited = editor.correct(
                &Designator::parse(&tag)?,
                &Correction::Requirement(corrected),
                &reason,
            )?;
            return Ok(EditResponse {
                tag: None,
                interpretation: Some(edited.after().requirement()),
                warnings: Warnings::new(edited.warnings()),
            });
        }
        LedgerEdit::Revert { tag, reason } => {
            let edited = editor.correct(&Designator::parse(&tag)?, &Correction::Revert, &reason)?;
            warnings.extend_from_slice(edited.warnings());
        }
        LedgerEdit::CorrectPart { number, name, revision, is_revert, reason } => {
            let mut correction = PartCorrection::default();
            correction.number = number;
            correction.name = name;
            correction.revision = revision;
            correction.reverts_other_fields = is_revert;
            warnings = editor.correct_part(&correction, &reason)?.warnings;
        }
        LedgerEdit::TieToSize { tag, size: Some(size), side, reason } => {
            let (tolerance, size) = (Designator::parse(&tag)?, Designator::parse(&size)?);
            let side = side.map(|side| match side {
                FeatureSide::Internal => MaterialSide::Internal,
                FeatureSide::External => MaterialSide::External,
            });
            warnings = editor.tie_to_size(&tolerance, &size, side, &reason)?.warnings().to_vec();
        }
        LedgerEdit::TieToSize { tag, reason, .. } => {
            editor.untie_from_size(&Designator::parse(&tag)?, &reason)?;
        }
        LedgerEdit::DecisionRule { rule, uncertainties, equipment, reason } => {
            let mut options = DecisionRuleOptions::new(rule.into());
            options.uncertainties = uncertainties;
            if let Some(file) = equipment {
                options.equipment_file = Some(file.resolve(&context.project)?.to_owned());
            }
            options.reason = reason;
            warnings = editor.set_decision_rule(&options)?.warnings;
        }
        LedgerEdit::GeneralTolerances { setting, reason } => {
            let mut options = setting.into_options()?;
            options.reason = reason;
            warnings = editor.set_general_tolerances(&options)?.tolerances.warnings;
        }
        LedgerEdit::Place { uuid, annotation_id, label, tag } => {
            editor.place_annotation(&uuid, annotation_id, label, tag)?
        }
        LedgerEdit::Retire { tags, reason } => {
            for tag in tags {
                let edited = editor.retire(&Designator::parse(&tag)?, reason.as_deref())?;
                warnings.extend_from_slice(edited.warnings());
            }
        }
        LedgerEdit::Restore { tags, reason } => {
            for tag in tags {
                let edited = editor.restore(&Designator::parse(&tag)?, reason.as_deref())?;
                warnings.extend_from_slice(edited.warnings());
            }
        }
        LedgerEdit::Renumber { tag, new_tag, reason } => {
            let edited =
                editor.renumber(&Designator::parse(&tag)?, Some(&new_tag), reason.as_deref())?;
            return Ok(EditResponse { tag: Some(edited.after().tag()), ..EditResponse::default() });
        }
        LedgerEdit::Drawing { edit } => {
            return Ok(drawing_response(apply_drawing_edit(context, ledger, editor, edit)?));
        }
        LedgerEdit::Import { file, unit, allows_update, columns } => {
            let mut options = ImportOptions::default();
            options.unit = unit.as_deref().map(str::parse).transpose()?;
            options.allows_update = allows_update;
            options.column_settings = parse_column_settings(&columns)?;
            warnings = editor.import_table(file.resolve(&context.project)?, &options)?;
        }
    }
    Ok(EditResponse { warnings: Warnings::new(&warnings), ..EditResponse::default() })
}

fn drawing_response(edited: EditedDrawing) -> EditResponse {
    let interpretation = match &edited.added_callouts[..] {
        [] => None,
        [callout] => Some(callout.requirement.clone()),
        callouts => {
            let texts =
                callouts.iter().map(|callout| format!("{}: {}", callout.tag, callout.requirement));
            Some(texts.collect::<Vec<_>>().join(", "))
        }
    };
    EditResponse {
        tag: edited.added_callouts.first().map(|callout| callout.tag.clone()),
        interpretation,
        warnings: Warnings::new(&edited.warnings),
    }
}

fn parse_proposal_kind(name: &str) -> Result<ProposalKind> {
    ProposalKind::ALL.iter().copied().find(|kind| kind.name() == name).ok_or_else(|| {
        Diagnostic::error(codes::INVALID_REQUEST, format!("`{name}` is not a kind of proposal"))
    })
}

fn add_characteristic(
    context: &CallContext,
    editor: &mut LedgerEditor,
    request: NewCharacteristic,
) -> Result<EditResponse> {
    let mut requirement = NewRequirement::new(request.text);
    requirement.unit = request.unit.as_deref().map(str::parse).transpose()?;
    requirement.face_ids = request.faces.into_ids_for(editor)?;
    requirement.proposal_kind = request.proposal.as_deref().map(parse_proposal_kind).transpose()?;
    requirement.is_general = request.is_general;
    requirement.document = request.document;
    requirement.clause = request.clause;
    requirement.replaced_annotation_ids = request.unread_annotation_ids;
    let added = editor.add_requirement(
        requirement,
        request.is_instance_per_face,
        &context.workbench.scene_cache,
    )?;
    let characteristic = added.characteristic();
    Ok(EditResponse {
        tag: Some(characteristic.tag()),
        interpretation: Some(format!(
            "read as {}: {}",
            requirement_kind_name(&added),
            characteristic.requirement()
        )),
        warnings: Warnings::new(added.warnings()),
    })
}
