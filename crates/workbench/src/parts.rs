//! The folder's parts: listing them, and what there is to know of each.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use hextag_check::Settings;
use hextag_ledger::{Action, Ledger};
use hextag_model::{State};
use hextag_report::{FileFinding, title};
use hextag_viewer::Progress;
use serde_json::{Value, json};

use super::fault::{reworded, warnings};
use super::inside::{Of, name_of};
use super::versions::{Copies, version_of};
use super::{Answer, documents, results};
use crate::check::Checker;
use crate::export::open_model;
use crate::input::{MODEL_ENDINGS, files_in, open_ledger, parse_ledger, read};
use crate::output::{LEDGER_SUFFIX, TAGGED_SUFFIX, stem_of};
use crate::{Bill, assembly, fence, schemas};

/// The page lists this many of the latest events.
const MAX_EVENTS: usize = 500;

pub(super) fn files_with(endings: &[&str]) -> Vec<PathBuf> {
    let found = files_in(Path::new("."), endings).flatten();
    found.filter(|path| fence::check(path).is_ok()).map(|path| name_of(&path).into()).collect()
}

pub(super) fn models_of(ledger: &Ledger) -> impl Iterator<Item = &str> {
    ledger.done_after(0).filter_map(|action| match action {
        Action::Tag { model, .. } | Action::Revise { model, .. } => model.rsplit('/').next(),
        _ => None,
    })
}

pub(super) fn summary(ledger: &Ledger, path: &Path) -> Value {
    let (bill, last) = (&ledger.bill, ledger.history.last());
    let name = Some(title(&bill.part)).filter(|name| !name.is_empty());
    let is_release = |action: &Action| matches!(action, Action::Release { .. });
    let last_change = ledger.done_after(0).filter(|it| !matches!(it, Action::Place { .. })).last();
    json!({
        "ledger": name_of(path), "title": name.unwrap_or_else(|| stem_of(path)),
        "revision": bill.part.revision, "marking": bill.part.marking,
        "characteristics": bill.active().count(), "unread": bill.open_unread().count(),
        "drafts": bill.active().filter(|it| it.state == State::Draft).count(),
        "isReleased": last_change.is_some_and(is_release),
        "changed": last.map(|event| event.time),
    })
}

pub(super) fn list() -> Answer {
    let (mut parts, mut damaged, mut tagged) = (Vec::new(), Vec::new(), HashSet::new());
    for path in files_with(&[LEDGER_SUFFIX]) {
        match open_ledger(&path) {
            Ok(ledger) => {
                tagged.extend(models_of(&ledger).map(String::from));
                parts.push(summary(&ledger, &path));
            }
            Err(error) => damaged.push(error),
        }
    }
    let is_untagged = |path: &&PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_other = path.iter().any(|it| it == results::FOLDER || it == documents::EQUIPMENT);
        !is_other && !name.ends_with(TAGGED_SUFFIX) && !tagged.contains(&*name)
    };
    let models = files_with(&MODEL_ENDINGS);
    let models: Vec<_> = models.iter().filter(is_untagged).map(|path| name_of(path)).collect();
    Ok(json!({ "parts": parts, "models": models, "warnings": warnings(damaged) }).into())
}

pub(super) fn describe(Of { ledger: path }: Of) -> Answer {
    let bytes = read(&path)?;
    let (version, ledger) = (version_of(&bytes), parse_ledger(&path, bytes)?);
    let events = ledger.history.iter().rev().take(MAX_EVENTS).map(|event| {
        let changes: Vec<_> = event.action.changes().iter().map(ToString::to_string).collect();
        json!({ "time": event.time, "user": event.user, "what": event.action.to_string(), "changes": changes })
    });
    let components = ledger.bill.components.iter().filter_map(|listing| {
        let own = assembly::beside(&path, listing.ledger.as_ref()?);
        Some(json!({ "key": listing.part.key(), "ledger": name_of(&own) }))
    });
    let mut part = summary(&ledger, &path);
    let details = json!({
        "model": ledger.model.sha256, "stem": stem_of(&path), "annotations": ledger.bill.unread,
        "requirements": ledger.requirements, "components": components.collect::<Value>(),
        "history": events.collect::<Value>(), "events": ledger.history.len(),
        "undoable": Copies::of(&path).undoable(&ledger, &version), "version": version,
    });
    part.as_object_mut()
        .into_iter()
        .zip(details.as_object())
        .for_each(|(all, it)| all.extend(it.clone()));
    Ok(part.into())
}

pub(super) fn findings(Of { ledger }: Of, settings: &Settings, progress: &Progress) -> Answer {
    let (bill, mut told) = (Bill::stored(open_ledger(&ledger)?, &ledger)?, Vec::new());
    let mut paths = vec![ledger.to_path_buf()];
    if !bill.ledger.model.path.is_empty() {
        let model = open_model(&bill, &ledger, None);
        paths.extend(model.map(|model| model.path).map_err(|error| told.push(error.to_string())));
    }
    let schemas = settings.selects_any("xsd/").then(|| schemas::open(settings.schema.as_deref()));
    let (schemas, progress) =
        (schemas.transpose()?, &|done, all| progress.count("Checking", done, all));
    let checked = Checker { settings, schemas: schemas.as_ref(), progress }.check(&paths);
    told.extend(
        checked.failures.iter().map(|it| format!("{} was not checked: {}", it.file, it.message)),
    );
    told.extend(checked.unvalidated.iter().map(|file| {
        format!("{file} was not validated against QIF's schema, which `hextag schema install` adds")
    }));
    // The ledger speaks for the tags and UUIDs, and repeats some of what is wrong with its model.
    let (mut findings, own, mut seen) =
        (checked.findings, ledger.display().to_string(), HashSet::new());
    findings.retain(|it| it.file == own || !it.finding.code.starts_with("mbc/"));
    let key = |it: &FileFinding| (it.finding.code, it.finding.message.clone());
    seen.extend(findings.iter().filter(|it| it.file != own).map(key));
    findings.retain(|it| it.file != own || !seen.contains(&key(it)));
    findings.iter_mut().for_each(|it| it.finding.hint = reworded(&it.finding.hint));
    Ok(json!({ "findings": findings, "warnings": warnings(told) }).into())
}
