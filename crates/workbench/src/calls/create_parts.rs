//! Creating parts from what was dropped on the list of parts: models, ledgers or a balloon list.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use hextag_project::front::{
    LEDGER_SUFFIX, SourceFile, SourceModel, StoredLedger, find_files, has_ledger_name,
    has_table_name, ledger_path_for, tagged_qif_path, top_level_models,
};
use hextag_project::{Diagnostic, ImportOptions, Project, TagOptions};
use serde::{Deserialize, Serialize};

use super::part_list::PartSummary;
use crate::context::Context;
use crate::diagnostics::Warnings;
use crate::folder_layout::is_upload;
use crate::folder_path::{FolderPath, parent_folder, path_text, resolve_all};
use crate::kept_files::KeptFiles;
use crate::{Result, codes};

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct CreatePartsRequest {
    files: Vec<FolderPath>,
    /// The user has confirmed that this is not a revision of a part with the same number.
    #[serde(default)]
    is_separate: bool,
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

/// The dropped files, sorted by what happens to them.
struct SortedFiles<'a> {
    ledgers: Vec<&'a Path>,
    models_to_tag: Vec<SourceModel>,
    warnings: Vec<Diagnostic>,
}

pub fn create_parts(context: &Context, request: CreatePartsRequest) -> Result<CreatePartsResponse> {
    let project = &context.project;
    let files = resolve_all(&request.files, project)?;
    if let [table] = files[..]
        && has_table_name(table)
    {
        return create_from_balloon_list(project, table);
    }
    context.job.begin_stage("Reading");
    let sorted_files = sort_files(project, &files)?;
    let has_several_models = sorted_files.models_to_tag.len() > 1;
    if has_several_models {
        check_part_numbers_differ(&sorted_files.models_to_tag)?;
    }
    for model in &sorted_files.models_to_tag {
        let Some(question) = ask_if_revision(project, model, request.is_separate)? else {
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
    keep_and_tag(context, &files, sorted_files)
}

fn sort_files<'a>(project: &Project, files: &[&'a Path]) -> Result<SortedFiles<'a>> {
    let mut ledgers = Vec::new();
    let mut models = Vec::new();
    let mut already_tagged_paths = HashSet::new();
    for &file in files {
        match SourceFile::open(project, file)? {
            SourceFile::Model(model) => models.push(model),
            SourceFile::Ledger(_) if !has_ledger_name(file) => {
                return Err(Diagnostic::error(
                    codes::INVALID_FILE_NAME,
                    "this is a ledger, but it is not named as one",
                )
                .in_file(file)
                .with_advice(format!("end its name with {LEDGER_SUFFIX}"), []));
            }
            SourceFile::Ledger(ledger) => {
                already_tagged_paths
                    .extend(ledger.model_file_names().map(|name| file.with_file_name(name)));
                already_tagged_paths.insert(tagged_qif_path(file));
                ledgers.push(file);
            }
        }
    }
    // A results file can start a part, but not if its plan or its model comes with it.
    let mut warnings = Vec::new();
    if !models.iter().all(SourceModel::has_results) {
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
    Ok(SortedFiles { ledgers, models_to_tag, warnings })
}

/// Refuses models that would give one part several sets of tags.
fn check_part_numbers_differ(models: &[SourceModel]) -> Result<()> {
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
fn ask_if_revision(
    project: &Project,
    model: &SourceModel,
    is_separate: bool,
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
    if is_separate {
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

fn new_ledger_path(source: &Path) -> PathBuf {
    let folder = if is_upload(source) { PathBuf::new() } else { parent_folder(source) };
    ledger_path_for(source, &folder)
}

fn keep_and_tag(
    context: &Context,
    files: &[&Path],
    sorted_files: SortedFiles,
) -> Result<CreatePartsResponse> {
    let SortedFiles { ledgers, models_to_tag, mut warnings } = sorted_files;
    let mut kept_files = KeptFiles::copy_into(&context.project, files, Path::new(""))?;
    let kept_paths = kept_files.paths.clone();
    let kept_path = |file: &Path| {
        let index = files.iter().position(|dropped_file| *dropped_file == file);
        index.map_or_else(|| file.to_owned(), |index| kept_paths[index].clone())
    };
    let mut ledger_names: Vec<_> = ledgers.iter().map(|file| path_text(kept_path(file))).collect();
    for (done, model) in models_to_tag.iter().enumerate() {
        context.job.report("Tagging", done, models_to_tag.len());
        let path = kept_path(model.path());
        match tag_model(&context.project, &path, &mut warnings) {
            Ok(ledger_name) => {
                ledger_names.push(ledger_name);
                for name in model.paths().into_iter().filter_map(Path::file_name) {
                    kept_files.confirm(&path.with_file_name(name));
                }
            }
            Err(error) if models_to_tag.len() == 1 => return Err(error),
            Err(error) => warnings.push(error),
        }
    }
    if !ledgers.is_empty() {
        kept_files.confirm_all();
    }
    Ok(response_for_new_parts(ledger_names, &warnings))
}

/// Returns the ledger's path.
fn tag_model(project: &Project, model: &Path, warnings: &mut Vec<Diagnostic>) -> Result<String> {
    let tagged = project.tag(model, &TagOptions::new().out_dir(parent_folder(model)))?;
    let Some(ledger) = tagged.ledger() else {
        return Err(Diagnostic::error(
            codes::NOTHING_TO_TAG,
            "the model has no requirements to tag",
        )
        .in_file(model)
        .with_advice("export it from CAD with its PMI, as QIF or as STEP AP242", []));
    };
    warnings.extend_from_slice(tagged.warnings());
    Ok(path_text(ledger))
}

fn create_from_balloon_list(project: &Project, table: &Path) -> Result<CreatePartsResponse> {
    let ledger = new_ledger_path(table);
    if project.files().exists(&ledger) {
        return Err(Diagnostic::error(
            codes::NAME_TAKEN,
            "the folder already has a part of this name",
        )
        .in_file(ledger)
        .with_advice("open that part and choose “Import…”, or rename the list", []));
    }
    let imported = project.import(&ledger, table, &ImportOptions::default())?;
    Ok(response_for_new_parts(vec![path_text(ledger)], &imported.warnings))
}

fn response_for_new_parts(ledgers: Vec<String>, warnings: &[Diagnostic]) -> CreatePartsResponse {
    CreatePartsResponse {
        ledgers,
        warnings: Warnings::new(warnings),
        ..CreatePartsResponse::default()
    }
}
