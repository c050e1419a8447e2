//! Measurements in, and verdicts out.

use std::collections::BTreeSet;
use std::path::Path;

use hextag_inspect::{Filter, Mapping, Record, Standing};
use hextag_table::{DateOrder, DecimalMark, ResultOptions};
use hextag_viewer::Progress;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::drops::Kept;
use super::fault::warnings;
use super::inside::{Inside, Of};
use super::{Answer, edits};
use crate::assembly;
use crate::results::Results;
use crate::results::intake::{self, Fate, Options};
use crate::results::rows::{Summary, rows_of};

/// Beside the ledger. The store names its files, so they are kept as its evidence.
pub(super) const FOLDER: &str = "results";

/// One part, a lot, or with neither all.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Chosen {
    serial: Option<String>,
    lot: Option<String>,
}

impl From<Chosen> for Filter {
    fn from(Chosen { serial, lot }: Chosen) -> Self {
        Self { serials: serial.into_iter().collect(), lot, ..Self::default() }
    }
}

pub(super) fn overview(Of { ledger }: Of, progress: &Progress) -> Answer {
    let results = Results::open(&ledger)?;
    let (standing, mut summary) = (Standing::new(results.ledger()), Summary::default());
    let total = results.ask(results.store.serials())?.len();
    results.with_parts(&Filter::default(), |parts| {
        for part in parts {
            summary.take(&part, &standing);
            progress.count("Judging the parts", summary.parts.len(), total);
        }
    })?;
    let unmatched = summary.unmatched.iter().map(|((name, reason), (count, first))| {
        json!({ "name": name, "reason": warnings([reason])[0], "count": count, "first": first })
    });
    let mut imports = results.ask(results.store.imports())?;
    imports.retain(|import| import.undone.is_none());
    let mappings = results.ask(results.store.mappings())?;
    let mappings =
        mappings.iter().map(|it| json!({ "name": it.name, "tag": results.tag_of(&it.target) }));
    Ok(json!({
        "parts": summary.parts, "unmatched": unmatched.collect::<Value>(), "imports": imports,
        "mappings": mappings.collect::<Value>(), "disputed": summary.disputed,
    })
    .into())
}

#[derive(Deserialize)]
pub(super) struct OfPart {
    ledger: Inside,
    serial: String,
    lot: Option<String>,
}

pub(super) fn measurements(OfPart { ledger, serial, lot }: OfPart) -> Answer {
    let results = Results::open(&ledger)?;
    let standing = Standing::new(results.ledger());
    let rows = |part: Record| rows_of(&part, &standing);
    let filter = Chosen { serial: Some(serial), lot: lot.clone() }.into();
    let rows: Vec<_> = results
        .with_parts(&filter, |parts| parts.filter(|it| it.lot == lot).flat_map(rows).collect())?;
    Ok(json!({ "measurements": rows }).into())
}

/// What the user says of a file that does not say it.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Given {
    serial: Option<String>,
    lot: Option<String>,
    revision: Option<String>,
    unit: Option<String>,
    operator: Option<String>,
    device: Option<String>,
    pub decimal: Option<char>,
    #[serde(rename = "isDayFirst")]
    is_day_first: Option<bool>,
}

pub(super) fn add(ledger: &Path, files: &[&Path], given: Given, progress: &Progress) -> Answer {
    let Given { serial, lot, revision, operator, device, .. } = given;
    let table = ResultOptions {
        decimal: given
            .decimal
            .map(|it| if it == ',' { DecimalMark::Comma } else { DecimalMark::Point }),
        dates: given
            .is_day_first
            .map(|it| if it { DateOrder::DayFirst } else { DateOrder::MonthFirst }),
        sheet: None,
    };
    let unit = edits::unit(given.unit.as_deref())?;
    let options = Options { serial, lot, revision, unit, operator, device, table };
    let results = Results::create(ledger)?;
    let mut kept = Kept::new(files, &assembly::beside(ledger, FOLDER))?;
    let listed: Vec<_> = kept.paths.iter().map(|path| (path.clone(), true)).collect();
    let (mut done, mut added, mut known, mut unmatched) = (0, 0, 0, 0);
    let (mut serials, mut told, mut errors) = (BTreeSet::new(), Vec::new(), Vec::new());
    intake::add(&results, &listed, &options, &mut |path, fate| {
        done += 1;
        progress.count("Reading the files", done, listed.len());
        match fate {
            Fate::Stored(own) => {
                // The two halves of a Q-DAS file are one import.
                let halves = listed.iter().filter(|(it, _)| it.file_stem() == path.file_stem());
                halves.filter(|_| own.import.is_some()).for_each(|(half, _)| kept.settle(half));
                (added, known, unmatched) =
                    (added + own.measurements, known + own.known, unmatched + own.unmatched);
                serials.extend(own.serials);
                told.extend(own.warnings.iter().map(|it| format!("{}: {it}", path.display())));
            }
            Fate::Failed(error) => errors.push(error),
            Fate::Passed => {}
        }
    })?;
    if let Some(last) = errors.pop_if(|_| listed.len() == 1) {
        return Err(last.into());
    }
    let told = errors.iter().map(|error| format!("not read: {error}")).chain(told);
    Ok(json!({
        "added": added, "known": known, "unmatched": unmatched, "serials": serials,
        "warnings": warnings(told),
    })
    .into())
}

#[derive(Deserialize)]
pub(super) struct Dropped {
    ledger: Inside,
    files: Vec<Inside>,
    #[serde(default)]
    given: Given,
}

pub(super) fn add_files(Dropped { ledger, files, given }: Dropped, progress: &Progress) -> Answer {
    add(&ledger, &files.iter().map(|file| &**file).collect::<Vec<_>>(), given, progress)
}

#[derive(Deserialize)]
pub(super) struct Change {
    ledger: Inside,
    /// An import to take out.
    import: Option<i64>,
    /// A file's name for a measurement, and the tag that it means. An empty tag forgets it.
    mapping: Option<[String; 2]>,
}

pub(super) fn change(Change { ledger, import, mapping }: Change) -> Answer {
    let (results, mut told) = (Results::open(&ledger)?, Vec::new());
    if let Some([name, tag]) = mapping {
        let target = if tag.is_empty() { tag } else { results.uuid_of(&tag)?.to_string() };
        results.ask(results.store.map(&[Mapping { name, target }], results.ledger()))?;
    }
    if let Some(import) = import {
        let bereft = results.ask(results.store.undo(&[import]))?;
        let imports = results.ask(results.store.imports())?;
        told.extend(imports.iter().filter(|it| bereft.contains(&it.id)).map(|it| {
            format!(
                "{} has some of these measurements too: to keep them, take it out and add it again",
                it.file
            )
        }));
    }
    Ok(json!({ "warnings": told }).into())
}
