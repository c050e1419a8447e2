//! Starting a part from what was dropped on the list of parts.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use hextag_viewer::Progress;
use serde::Deserialize;
use serde_json::{Value, json};

use super::Answer;
use super::drops::{Kept, is_dropped};
use super::fault::warnings;
use super::inside::{Inside, name_of};
use super::parts::{files_with, models_of, summary};
use crate::export::check_same_model;
use crate::import::{ImportOptions, import};
use crate::input::{Content, Input, ModelSource, open_ledger};
use crate::output::LEDGER_SUFFIX;
use crate::{Error, TagOptions, output};

/// The indexes of the models that no other of them links to.
pub(super) fn roots(models: &[&ModelSource]) -> Vec<usize> {
    let links_to = |from: &ModelSource, to: &ModelSource| {
        let mut linked = from.paths().into_iter().skip(1);
        linked.any(|path| same_file::is_same_file(path, &to.path).unwrap_or(false))
    };
    let is_root = |&at: &usize| {
        let is_below = |(other, from): (usize, &&ModelSource)| {
            links_to(from, models[at]) && (other < at || !links_to(models[at], from))
        };
        !models.iter().enumerate().any(is_below)
    };
    (0..models.len()).filter(is_root).collect()
}

pub(super) fn has_results(model: &ModelSource) -> bool {
    let Content::Qif(qif) = &model.content else { return false };
    ["Results", "MeasurementsResults"]
        .iter()
        .any(|name| qif.document().root().child(name).is_some())
}

/// Refuses models that would give one part several sets of tags.
fn check_distinct(models: &[&(usize, ModelSource)]) -> Result<(), Error> {
    let mut numbers = HashSet::new();
    for (_, model) in models.iter().filter(|_| models.len() > 1) {
        if let Some(number) = model.read()?.part.number.filter(|it| !numbers.insert(it.clone())) {
            return Err(Error::new(format!("several of the files are of part {number}"))
                .at(&model.path, None)
                .help("drop one of them, and then the others on that part"));
        }
    }
    Ok(())
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Take {
    files: Vec<Inside>,
    /// The user has said that it is no revision of a part with the same number.
    #[serde(default)]
    is_separate: bool,
}

fn ledger_for(file: &Path) -> PathBuf {
    let name = format!("{}{LEDGER_SUFFIX}", file.file_stem().unwrap_or_default().display());
    if is_dropped(file) { name.into() } else { file.with_file_name(name) }
}

/// What to tell the page if `model` may be a revision: tagging it would give one part two sets of tags.
fn as_revision(model: &ModelSource, is_separate: bool) -> Result<Option<Value>, Error> {
    let named = ledger_for(&model.path);
    if named.exists() {
        let ledger = open_ledger(&named)?;
        let is_other = check_same_model(&ledger, &named, model).is_err();
        return Ok(
            is_other.then(|| json!({ "revises": summary(&ledger, &named), "isNameTaken": true }))
        );
    }
    let number = if is_separate { None } else { model.read()?.part.number };
    let ledgers = number.iter().flat_map(|_| files_with(&[LEDGER_SUFFIX]));
    let mut ledgers = ledgers.filter_map(|path| Some((open_ledger(&path).ok()?, path)));
    let same = ledgers.find(|(ledger, _)| ledger.bill.part.number == number);
    Ok(same
        .map(|(ledger, path)| json!({ "revises": summary(&ledger, &path), "isNameTaken": false })))
}

/// Tags models, takes in ledgers with their models, or starts a ledger from a balloon list.
pub(super) fn take(Take { files, is_separate }: Take, progress: &Progress) -> Answer {
    if let [table] = &files[..]
        && output::extension(table, &["csv", "tsv", "txt", "xlsx", "xlsm"]).is_ok()
    {
        return start_from_list(table);
    }
    progress.stage("Reading");
    let (mut models, mut ledgers, mut named) = (Vec::new(), Vec::new(), HashSet::new());
    for (at, file) in files.iter().enumerate() {
        match Input::open(file)? {
            Input::Model(model) => models.push((at, model)),
            Input::Ledger(_) if !output::is_named_as_ledger(file) => {
                let help = format!("end its name with {LEDGER_SUFFIX}");
                return Err(Error::new("this is a ledger").at(file, None).help(help).into());
            }
            Input::Ledger(ledger) => {
                named.extend(models_of(&ledger).map(|name| file.with_file_name(name)));
                named.insert(output::tagged_path(file));
                ledgers.push(at);
            }
        }
    }
    // Results can start a part, but not when its plan or its model comes with them.
    let is_any_plain = models.iter().any(|(_, model)| !has_results(model));
    let passed = models.extract_if(.., |(_, model)| is_any_plain && has_results(model));
    let mut told: Vec<_> = passed
        .map(|(_, it)| {
            format!("{} has results: drop it under the part's Results", it.path.display())
        })
        .collect();
    let roots = roots(&models.iter().map(|(_, model)| model).collect::<Vec<_>>());
    let roots = roots.into_iter().map(|at| &models[at]).filter(|(_, it)| !named.contains(&it.path));
    let roots: Vec<_> = roots.collect();
    check_distinct(&roots)?;
    for (_, model) in &roots {
        match (as_revision(model, is_separate)?, roots.len()) {
            (None, _) => {}
            (Some(question), 1) => return Ok(question.into()),
            (Some(_), _) => {
                let error = Error::new("this may be a revision of a part that is here");
                return Err(error.at(&model.path, None).help("drop it alone").into());
            }
        }
    }
    let mut kept = Kept::new(&files.iter().map(|it| &**it).collect::<Vec<_>>(), Path::new(""))?;
    let paths = kept.paths.clone();
    let mut made: Vec<_> = ledgers.iter().map(|&at| name_of(&paths[at])).collect();
    for (done, (at, model)) in roots.iter().enumerate() {
        progress.count("Tagging", done, roots.len());
        let folder = paths[*at].parent().unwrap_or(Path::new(""));
        match tag(&paths[*at], folder) {
            Ok((ledger, own)) => {
                made.push(ledger);
                told.extend(own);
                let names = model.paths().into_iter().flat_map(Path::file_name);
                names.for_each(|name| kept.settle(&folder.join(name)));
            }
            Err(error) if roots.len() == 1 => return Err(error.into()),
            Err(error) => told.push(error.to_string()),
        }
    }
    if !ledgers.is_empty() {
        kept.settle_all();
    }
    Ok(json!({ "ledgers": made, "warnings": warnings(told) }).into())
}

/// Returns the ledger's name and the warnings.
fn tag(model: &Path, folder: &Path) -> Result<(String, Vec<String>), Error> {
    let tagged = crate::tag(model, &TagOptions::new().out_dir(folder))?;
    let ledger = tagged.ledger().map(name_of).ok_or_else(|| {
        Error::new("the model has no requirements to tag")
            .at(model, None)
            .help("export it with its PMI, as QIF or as STEP AP242")
    })?;
    Ok((ledger, tagged.warnings))
}

fn start_from_list(table: &Path) -> Answer {
    let path = ledger_for(table);
    if path.exists() {
        let error = Error::new("a part of this name is here already").at(&path, None);
        return Err(error.help("open it and choose Import, or give the list another name").into());
    }
    let imported = import(&path, table, &ImportOptions::default())?;
    Ok(json!({ "ledgers": [name_of(&path)], "warnings": warnings(imported.warnings) }).into())
}
