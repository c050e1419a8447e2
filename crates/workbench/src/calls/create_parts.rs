//! Creating parts from what was dropped on the list of parts: models, ledgers or a balloon list.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use hextag_project::front::{
    LEDGER_SUFFIX, LedgerOrModelFile, OpenedModelFile, StoredLedger, ballooned_pdf_path,
    find_files, has_ledger_name, has_table_extension, ledger_path_for, tagged_qif_path,
    top_level_models,
};
use hextag_project::{Diagnostic, ImportOptions, Project, TagOptions};
use serde::{Deserialize, Serialize};

use super::part_list::PartSummary;
use super::table_layout::{LayoutsResponse, TableLayout, parse_column_settings};
use crate::context::CallContext;
use crate::copied_uploads::CopiedUploads;
use crate::diagnostics::Warnings;
use crate::folder_layout::is_upload;
use crate::folder_path::{FolderPath, parent_folder, resolve_all, slash_separated_path};
use crate::{Result, codes};

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct CreatePartsRequest {
    files: Vec<FolderPath>,
    /// The user has confirmed that this is not a revision of a part with the same number.
    #[serde(default)]
    #[serde(rename = "isSeparate")]
    is_separate_part: bool,
    /// For a balloon list, the roles of some columns, each as `HEADING=ROLE`.
    #[cfg_attr(test, ts(optional))]
    columns: Option<Vec<String>>,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct CreatePartsResponse {
    ledgers: Vec<String>,
    /// The part that the model may be a revision of. If it is set, nothing was created.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    #[serde(rename = "revises")]
    possibly_revised_part: Option<PartSummary>,
    /// Whether that part's ledger has the name that this model's would get.
    is_name_taken: bool,
    #[serde(flatten)]
    warnings: Warnings,
}

/// The dropped files, grouped by what happens to them.
struct ClassifiedFiles<'a> {
    ledgers: Vec<&'a Path>,
    models_to_tag: Vec<OpenedModelFile>,
    warnings: Vec<Diagnostic>,
}

pub fn create_parts(
    context: &CallContext,
    request: CreatePartsRequest,
) -> Result<CreatePartsResponse> {
    let project = &context.project;
    let files = resolve_all(&request.files, project)?;
    if let [table] = files[..]
        && has_table_extension(table)
    {
        return create_from_balloon_list(project, table, &request.columns.unwrap_or_default());
    }
    context.job.begin_stage("Reading");
    let classified_files = classify_files(project, &files)?;
    let has_several_models = classified_files.models_to_tag.len() > 1;
    if has_several_models {
        check_part_numbers_differ(&classified_files.models_to_tag)?;
    }
    for model in &classified_files.models_to_tag {
        let Some(question) = find_revision_question(project, model, request.is_separate_part)?
        else {
            continue;
        };
        if has_several_models {
            return Err(Diagnostic::error(
                codes::SEVERAL_MODELS,
                "this may be a revision of a part in the folder",
            )
            .in_file(model.path())
            .with_advice("drop it by itself", []));
        }
        return Ok(question);
    }
    copy_and_tag_models(context, &files, classified_files)
}

fn classify_files<'a>(project: &Project, files: &[&'a Path]) -> Result<ClassifiedFiles<'a>> {
    let mut ledgers = Vec::new();
    let mut models = Vec::new();
    let mut already_tagged_paths = HashSet::new();
    for &file in files {
        match LedgerOrModelFile::open(project, file)? {
            LedgerOrModelFile::Model(model) => models.push(model),
            LedgerOrModelFile::Ledger(_) if !has_ledger_name(file) => {
                return Err(Diagnostic::error(
                    codes::INVALID_FILE_NAME,
                    "this is a ledger, but it is not named as one",
                )
                .in_file(file)
                .with_advice(format!("end its name with {LEDGER_SUFFIX}"), []));
            }
            LedgerOrModelFile::Ledger(ledger) => {
                already_tagged_paths
                    .extend(ledger.model_file_names().map(|name| file.with_file_name(name)));
                already_tagged_paths.extend([tagged_qif_path(file), ballooned_pdf_path(file)]);
                ledgers.push(file);
            }
        }
    }
    // A results file can start a part, but not if its plan or its model comes with it.
    let mut warnings = Vec::new();
    if !models.iter().all(OpenedModelFile::has_results) {
        for results in models.extract_if(.., |model| model.has_results()) {
            let warning = Diagnostic::warning(
                codes::RESULTS_SKIPPED,
                "a file with measurements was not used",
            );
            warnings.push(
                warning
                    .in_file(results.path())
                    .with_advice("drop it on the part's Results tab", []),
            );
        }
    }
    let mut models_to_tag = top_level_models(project, models);
    models_to_tag.retain(|model| !already_tagged_paths.contains(model.path()));
    Ok(ClassifiedFiles { ledgers, models_to_tag, warnings })
}

/// Refuses models that would give one part several sets of tags.
fn check_part_numbers_differ(models: &[OpenedModelFile]) -> Result<()> {
    let mut numbers = HashSet::new();
    for model in models {
        if let Some(number) = model.read_part_number()?
            && !numbers.insert(number.clone())
        {
            return Err(Diagnostic::error(
                codes::SEVERAL_MODELS,
                format!("several of the files are models of part {number}"),
            )
            .in_file(model.path())
            .with_advice(
                "drop one of them, and then drop the others on that part's Revision tab",
                [],
            ));
        }
    }
    Ok(())
}

/// Tagging a revision as a new part would give that part two sets of tags, so the user is asked.
fn find_revision_question(
    project: &Project,
    model: &OpenedModelFile,
    is_separate_part: bool,
) -> Result<Option<CreatePartsResponse>> {
    let question = |ledger: &StoredLedger, is_name_taken| CreatePartsResponse {
        possibly_revised_part: Some(PartSummary::new(ledger)),
        is_name_taken,
        ..CreatePartsResponse::default()
    };
    let ledger_path = new_ledger_path(model.path());
    if project.files().exists(&ledger_path) {
        let ledger = StoredLedger::open(project, &ledger_path)?;
        return Ok((!model.is_model_of(&ledger, project)).then(|| question(&ledger, true)));
    }
    if is_separate_part {
        return Ok(None);
    }
    let paths = find_files(project, &[LEDGER_SUFFIX]);
    if paths.is_empty() {
        return Ok(None);
    }
    let Some(number) = model.read_part_number()? else { return Ok(None) };
    let mut ledgers = paths.iter().filter_map(|path| StoredLedger::open(project, path).ok());
    Ok(ledgers
        .find(|ledger| ledger.part().number.as_ref() == Some(&number))
        .map(|ledger| question(&ledger, false)))
}

fn new_ledger_path(source_path: &Path) -> PathBuf {
    let folder = if is_upload(source_path) { PathBuf::new() } else { parent_folder(source_path) };
    ledger_path_for(source_path, &folder)
}

fn copy_and_tag_models(
    context: &CallContext,
    files: &[&Path],
    classified_files: ClassifiedFiles,
) -> Result<CreatePartsResponse> {
    let ClassifiedFiles { ledgers, models_to_tag, mut warnings } = classified_files;
    let mut copied_uploads = CopiedUploads::copy_into(&context.project, files, Path::new(""))?;
    let permanent_paths = copied_uploads.paths.clone();
    let permanent_path = |file: &Path| {
        let index = files.iter().position(|dropped_file| *dropped_file == file);
        index.map_or_else(|| file.to_owned(), |index| permanent_paths[index].clone())
    };
    let mut ledger_names: Vec<_> =
        ledgers.iter().map(|file| slash_separated_path(permanent_path(file))).collect();
    for (done, model) in models_to_tag.iter().enumerate() {
        context.job.report_progress("Tagging", done, models_to_tag.len());
        let path = permanent_path(model.path());
        match tag_model(&context.project, model, &path, &mut warnings) {
            Ok(ledger_name) => {
                ledger_names.push(ledger_name);
                for name in model.paths().into_iter().filter_map(Path::file_name) {
                    copied_uploads.confirm(&path.with_file_name(name));
                }
            }
            Err(error) if models_to_tag.len() == 1 => return Err(error),
            Err(error) => warnings.push(error),
        }
    }
    if !ledgers.is_empty() {
        copied_uploads.confirm_all();
    }
    Ok(response_for_new_parts(ledger_names, &warnings))
}

/// `path` is where `model` has been copied to. Returns the ledger's path.
fn tag_model(
    project: &Project,
    model: &OpenedModelFile,
    path: &Path,
    warnings: &mut Vec<Diagnostic>,
) -> Result<String> {
    let options = TagOptions::new().out_dir(parent_folder(path));
    let mut tagged = project.tag(path, &options)?;
    if tagged.ledger().is_none() && model.has_faces() {
        tagged = project.tag(path, &options.allow_empty())?;
        warnings.extend(tagged.bill().warnings());
    }
    let Some(ledger) = tagged.ledger() else {
        return Err(Diagnostic::error(
            codes::NOTHING_TO_TAG,
            "the model has no requirements to tag, and no faces to pick",
        )
        .in_file(path)
        .with_advice("export it from CAD with its PMI, as QIF or as STEP AP242", []));
    };
    warnings.extend_from_slice(tagged.warnings());
    Ok(slash_separated_path(ledger))
}

fn create_from_balloon_list(
    project: &Project,
    table: &Path,
    columns: &[String],
) -> Result<CreatePartsResponse> {
    let ledger = new_ledger_path(table);
    if project.files().exists(&ledger) {
        return Err(Diagnostic::error(
            codes::NAME_TAKEN,
            "the folder already has a part of this name",
        )
        .in_file(ledger)
        .with_advice("open that part and choose “Import…”, or rename the list", []));
    }
    let mut options = ImportOptions::default();
    options.column_settings = parse_column_settings(columns)?;
    let imported = project.import_table(&ledger, table, &options)?;
    Ok(response_for_new_parts(vec![slash_separated_path(ledger)], &imported.warnings))
}

fn response_for_new_parts(ledgers: Vec<String>, warnings: &[Diagnostic]) -> CreatePartsResponse {
    CreatePartsResponse {
        ledgers,
        warnings: Warnings::new(warnings),
        ..CreatePartsResponse::default()
    }
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ImportLayoutsRequest {
    /// It is absent for a list that starts a new part.
    #[cfg_attr(test, ts(optional))]
    ledger: Option<FolderPath>,
    file: FolderPath,
}

pub fn get_import_layouts(
    context: &CallContext,
    request: ImportLayoutsRequest,
) -> Result<LayoutsResponse> {
    let project = &context.project;
    let file = request.file.resolve(project)?;
    let ledger = match &request.ledger {
        Some(ledger) => ledger.resolve(project)?.to_owned(),
        None => new_ledger_path(file),
    };
    let layouts = project.import_layouts(ledger, file, &ImportOptions::default())?;
    Ok(LayoutsResponse {
        layouts: layouts.into_iter().map(TableLayout::new).collect(),
        roles: ImportOptions::column_roles(),
    })
}
