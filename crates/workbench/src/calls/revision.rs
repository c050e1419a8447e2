//! A new revision: it is compared again after each of the user's decisions, and then accepted.

use std::path::Path;

use hextag_project::front::{
    self as library, LedgerEditor, OpenedModelFile, RequirementChange, RevisionReview,
    affects_component_ledgers, revision_page, top_level_models,
};
use hextag_project::{Changes, Diagnostic, Project, ReviseOptions};
use serde::{Deserialize, Serialize};

use super::documents::write_in_memory;
use super::drawing::DrawingContents;
use super::page::PageResponse;
use crate::context::CallContext;
use crate::copied_uploads::CopiedUploads;
use crate::diagnostics::Warnings;
use crate::folder_path::{FolderPath, parent_folder, resolve_all, slash_separated_path};
use crate::versions::VersionedRequest;
use crate::{Result, codes};

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct RevisionInput {
    /// The new model, and the documents that it links to.
    files: Vec<FolderPath>,
    /// Each is a tag and the id of the annotation that it has become.
    #[serde(default)]
    #[serde(rename = "same")]
    matches: Vec<(String, String)>,
    #[serde(default)]
    #[serde(rename = "removed")]
    removed_tags: Vec<String>,
    /// Whether to retire every undecided characteristic, and give its candidates new tags.
    #[serde(default)]
    #[serde(rename = "isRestNew")]
    treats_undecided_as_new: bool,
    /// The user has confirmed that a model which looks like a different part is a revision.
    #[serde(default)]
    #[serde(rename = "isForced")]
    allows_other_part: bool,
    /// The files' hashes, from the last `CompareResponse`.
    #[serde(default)]
    #[serde(rename = "compared")]
    compared_hashes: Vec<String>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct CompareRequest {
    #[serde(flatten)]
    versioned_ledger: VersionedRequest,
    #[serde(flatten)]
    input: RevisionInput,
    /// `shown` of the last response, if that page is still open.
    #[cfg_attr(test, ts(optional))]
    #[serde(rename = "shown")]
    shape_id: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct CompareResponse {
    #[serde(flatten)]
    page: PageResponse,
    /// It is `null` if the new revision is a model.
    drawing: Option<DrawingContents>,
    /// The title of the old revision.
    #[serde(rename = "old")]
    old_title: String,
    /// The title of the new revision.
    #[serde(rename = "new")]
    new_title: String,
    changes: Vec<RevisionChange>,
    notes: Vec<String>,
    #[serde(rename = "parts")]
    components: Vec<ComponentRevision>,
    #[serde(rename = "undecided")]
    undecided_count: usize,
    #[serde(rename = "unread")]
    unread_count: usize,
    is_other_part: bool,
    has_results: bool,
    /// The hashes of the files that were compared.
    #[serde(rename = "compared")]
    compared_hashes: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct RevisionChange {
    outcome: &'static str,
    tag: String,
    uuid: String,
    /// The component that it belongs to, in an assembly.
    #[serde(rename = "part")]
    component_key: Option<String>,
    annotation_id: Option<String>,
    old: Option<String>,
    new: Option<String>,
    differences: Vec<String>,
    reason: String,
    measure_again: Vec<String>,
    candidates: Vec<MatchCandidate>,
    /// The ids of the unread annotations that it may have become.
    #[serde(rename = "unread")]
    unread_ids: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct MatchCandidate {
    annotation_id: String,
    requirement: String,
    features: Vec<String>,
    reason: String,
    /// The option of `hextag revise` that chooses it.
    flag: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct ComponentRevision {
    key: String,
    ledger: Option<String>,
    #[serde(rename = "undecided")]
    undecided_count: usize,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ReviseRequest {
    #[serde(flatten)]
    versioned_ledger: VersionedRequest,
    #[serde(flatten)]
    input: RevisionInput,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ReviseResponse {
    /// The id of the workbook of changes.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    #[serde(rename = "document")]
    workbook_id: Option<String>,
    #[serde(flatten)]
    warnings: Warnings,
}

impl RevisionInput {
    fn revise_options(&self) -> ReviseOptions {
        let mut options = ReviseOptions::new();
        for (tag, annotation_id) in &self.matches {
            options = options.match_annotation(tag, annotation_id);
        }
        for tag in &self.removed_tags {
            options = options.mark_removed(tag);
        }
        if self.treats_undecided_as_new {
            options = options.undecided_as_new();
        }
        if self.allows_other_part {
            options = options.allow_other_part();
        }
        options
    }
}

impl RevisionChange {
    fn new(component: Option<&str>, change: &RequirementChange) -> Self {
        let candidates = change.candidates.iter().map(|candidate| MatchCandidate {
            annotation_id: candidate.annotation_id.clone(),
            requirement: candidate.callout.clone(),
            features: candidate.feature_labels.clone(),
            reason: candidate.reason.to_string(),
            flag: format!(
                "--same {}={}",
                change.tag,
                candidate.annotation_id.trim_start_matches('#')
            ),
        });
        Self {
            outcome: change.outcome.name(),
            tag: change.tag.to_string(),
            uuid: change.uuid.to_string(),
            component_key: component.map(String::from),
            annotation_id: change.annotation_id.clone(),
            old: change.old_callout.clone(),
            new: change.new_callout.clone(),
            differences: change.differences.iter().map(ToString::to_string).collect(),
            reason: change.reason.to_string(),
            measure_again: change.tags_to_remeasure.clone(),
            candidates: candidates.collect(),
            unread_ids: change.unread_annotation_ids.clone(),
        }
    }
}

pub fn compare_revision(context: &CallContext, request: CompareRequest) -> Result<CompareResponse> {
    let project = &context.project;
    context.job.begin_stage("Comparing");
    let model = open_one_model(project, &resolve_all(&request.input.files, project)?)?;
    // The response says if it looks like another part, and leaves that decision to the user.
    let options = request.input.revise_options().dry_run().allow_other_part();
    let changes = request.versioned_ledger.lock(project)?.editor()?.revise(&model, &options)?;

    context.job.begin_stage("Drawing the new revision");
    let page = revision_page(
        &changes,
        &model,
        &context.workbench.scene_cache,
        request.shape_id.as_deref(),
    )?;
    let drawing = library::DrawingContents::of_revision(&changes, &model)?;
    let review = RevisionReview::new(&changes);
    let components = review.components.iter().map(|component| ComponentRevision {
        key: component.part_key.to_owned(),
        ledger: component.ledger_path.map(slash_separated_path),
        undecided_count: component.undecided_count,
    });
    Ok(CompareResponse {
        page: PageResponse::new(context, page),
        drawing: drawing.map(DrawingContents::new).transpose()?,
        old_title: review.old_title,
        new_title: review.new_title,
        changes: review
            .changes
            .iter()
            .map(|(component, change)| RevisionChange::new(*component, change))
            .collect(),
        notes: review.notes,
        components: components.collect(),
        undecided_count: changes.undecided(),
        unread_count: review.unread_count,
        is_other_part: review.may_be_different_part,
        has_results: model.has_results(),
        compared_hashes: model.file_hashes(project),
    })
}

pub fn accept_revision(context: &CallContext, request: ReviseRequest) -> Result<ReviseResponse> {
    let project = &context.project;
    context.job.begin_stage("Updating the ledger");
    let ledger = request.versioned_ledger.lock(project)?;
    let changes = ledger
        .change_undoably(|editor| copy_and_revise(project, editor, ledger.path, &request.input))?;
    // Undoing it here would leave the ledgers of the assembly's components at the new revision.
    if affects_component_ledgers(&changes) {
        ledger.undo_copies().clear();
    }
    let path = ledger.path;
    drop(ledger);

    let mut warnings = changes.warnings().to_vec();
    let mut workbook_id = None;
    match write_in_memory(project, path, "xlsx", |output| Ok(changes.save(output)?)) {
        Ok((workbook, ())) => {
            workbook_id = Some(context.workbench.document_cache.add_download(workbook))
        }
        Err(error) => {
            warnings.push(error.with_message_prefix("the list of changes was not created"))
        }
    }
    Ok(ReviseResponse { workbook_id, warnings: Warnings::new(&warnings) })
}

fn copy_and_revise(
    project: &Project,
    editor: LedgerEditor,
    ledger: &Path,
    input: &RevisionInput,
) -> Result<Changes> {
    let files = resolve_all(&input.files, project)?;
    let mut copied_uploads = CopiedUploads::copy_into(project, &files, &parent_folder(ledger))?;
    let model = open_one_model(project, &copied_uploads.paths)?;
    if model.file_hashes(project) != input.compared_hashes {
        return Err(Diagnostic::error(
            codes::STALE_COMPARISON,
            "the file has changed since it was compared",
        )
        .in_file(model.path())
        .with_advice("the page now shows the new comparison: review it, and accept again", []));
    }
    let changes = editor.revise(&model, &input.revise_options())?;
    if !changes.is_written() {
        return Err(Diagnostic::error(codes::UNDECIDED_TAGS, "some tags are still undecided")
            .with_advice("match each of them, or mark it as removed", []));
    }
    copied_uploads.confirm_all();
    Ok(changes)
}

/// The one model among `files` that links to all the others.
pub(super) fn open_one_model(
    project: &Project,
    files: &[impl AsRef<Path>],
) -> Result<OpenedModelFile> {
    let mut models = Vec::new();
    for file in files {
        models.push(OpenedModelFile::open(project, file.as_ref())?);
    }
    match <[_; 1]>::try_from(top_level_models(project, models)) {
        Ok([model]) => Ok(model),
        Err(_) => Err(Diagnostic::error(
            codes::SEVERAL_MODELS,
            "only one model or drawing can be used here",
        )
        .with_advice("drop it by itself, or with the documents that it links to", [])),
    }
}
