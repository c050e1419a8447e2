//! Reading results files into the store. One thread reads the next file while the last is stored.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use hextag_inspect::{Added, Delivery, Matcher};
use hextag_model::{Inspection, Unit};
use hextag_table::ResultOptions;
use sha2::{Digest, Sha256};

use super::Results;
use crate::Error;
use crate::input::{self, files_in, hex, read_limited};

const ENDINGS: [&str; 9] =
    [".qif", ".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".dfq", ".dfx", ".xml"];
/// Small files share a transaction, since each costs several flushes to disk. None is ever split.
const BATCH_READINGS: usize = 30_000;
const BATCH_TIME: Duration = Duration::from_millis(500);

/// What the user says of the files. Each fills in only what a file does not say.
#[derive(Default)]
pub(crate) struct Options {
    pub serial: Option<String>,
    pub lot: Option<String>,
    /// This one outweighs the file's.
    pub revision: Option<String>,
    pub unit: Option<Unit>,
    pub operator: Option<String>,
    pub device: Option<String>,
    pub table: ResultOptions,
}

pub(crate) enum Fate {
    Stored(Added),
    /// It is in a folder that was named, and has no measurements.
    Passed,
    Failed(Error),
}

/// A file, and whether the user named it rather than its folder.
pub(crate) type Listed = (PathBuf, bool);

pub(crate) fn list(paths: &[PathBuf]) -> Result<Vec<Listed>, Error> {
    let mut files = Vec::new();
    for path in paths {
        match path.is_dir() {
            true => files_in(path, &ENDINGS)
                .try_for_each(|found| found.map(|file| files.push((file, false))))?,
            false => files.push((path.clone(), true)),
        }
    }
    Ok(files)
}

fn is_xml(bytes: &[u8]) -> bool {
    let mut start = bytes.iter().filter(|byte| byte.is_ascii_graphic());
    start.next() == Some(&b'<')
        && start
            .take(2000)
            .copied()
            .collect::<Vec<_>>()
            .windows(4)
            .any(|word| word == b"?xml" || word == b"QIFD")
}

/// Q-DAS may keep a part's description in a `.dfd`, and its values in a `.dfx` of the same name.
fn content(path: &Path) -> Result<Vec<u8>, Error> {
    let is_half = path
        .extension()
        .is_some_and(|own| own.eq_ignore_ascii_case("dfd") || own.eq_ignore_ascii_case("dfx"));
    let half = |name: &str| {
        [name.to_owned(), name.to_uppercase()]
            .map(|name| path.with_extension(name))
            .into_iter()
            .find(|half| is_half && half.is_file())
    };
    match half("dfd").zip(half("dfx")) {
        Some((description, values)) => {
            Ok([input::read(&description)?, input::read(&values)?].join(&b"\r\n"[..]))
        }
        None => input::read(path),
    }
}

/// `None` if it has no measurements and the user did not name it.
fn read((path, is_named): &Listed, options: &Options) -> Result<Option<Delivery>, Error> {
    let bytes = content(path)?;
    let sha256 = hex(&Sha256::digest(&bytes));
    let mut results = if is_xml(&bytes) {
        let source = hextag_qif::Source::open(path, bytes, &read_limited);
        source
            .and_then(|source| hextag_qif::results(&source))
            .map_err(|error| Error::qif(path, error))?
    } else {
        match hextag_table::read_results(&bytes, &options.table) {
            Err(error) if error.holds_no_results && !is_named => return Ok(None),
            read => read.map_err(|error| Error::new(error.message).at(path, error.line))?,
        }
    };
    if results.inspections.iter().all(|inspection| inspection.readings.is_empty()) {
        return if *is_named {
            Err(Error::new("the file has no measurements").at(path, None))
        } else {
            Ok(None)
        };
    }
    complete(&mut results, options).map_err(|error| error.at(path, None))?;
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    Ok(Some(Delivery { file: path.display().to_string(), sha256, stem, results }))
}

fn complete(results: &mut hextag_model::Results, options: &Options) -> Result<(), Error> {
    if let Some(given) = &options.serial {
        let mut stated =
            results.inspections.iter().filter_map(|inspection| inspection.serial.as_ref());
        if let Some(other) = stated.find(|&own| own != given) {
            return Err(Error::new(format!("the file is of serial number {other}, not {given}"))
                .help("--serial is for files that state none"));
        }
        let unnamed = results.inspections.iter().filter(|inspection| inspection.serial.is_none());
        let mut measured = HashSet::new();
        let subjects = |inspection: &Inspection| {
            inspection.readings.iter().map(|reading| reading.subject).collect::<HashSet<_>>()
        };
        if !unnamed.flat_map(subjects).all(|subject| measured.insert(subject)) {
            return Err(Error::new(
                "the file has several parts, which cannot all have one serial number",
            ));
        }
    }
    let fill = |field: &mut Option<String>, given: &Option<String>| {
        *field = field.take().or_else(|| given.clone())
    };
    for inspection in &mut results.inspections {
        fill(&mut inspection.serial, &options.serial);
        fill(&mut inspection.lot, &options.lot);
        fill(&mut inspection.circumstances.operator, &options.operator);
        fill(&mut inspection.circumstances.device, &options.device);
        inspection.revision = options.revision.clone().or(inspection.revision.take());
    }
    // A file of lengths in inches still has its angles in degrees.
    results.subjects.iter_mut().for_each(|subject| subject.given_unit.clone_from(&options.unit));
    Ok(())
}

/// What the user should know of a file, beside what the store says.
fn doubts(delivery: &Delivery) -> Vec<String> {
    let own = &delivery.results;
    let mut doubts: Vec<_> = own
        .warnings
        .iter()
        .map(|warning| {
            warning.line.map_or(String::new(), |line| format!("line {line}: ")) + &warning.message
        })
        .collect();
    if own
        .inspections
        .iter()
        .any(|inspection| inspection.serial.is_none() && !inspection.readings.is_empty())
    {
        doubts.push(
            "it states no serial number, so its parts are called after it; --serial gives one"
                .to_owned(),
        );
    }
    doubts
}

/// Tells `told` of each file once its fate is certain. An error means that the store could not take more.
pub(crate) fn add(
    results: &Results,
    files: &[Listed],
    options: &Options,
    told: &mut dyn FnMut(&Path, Fate),
) -> Result<(), Error> {
    let matcher = Matcher::new(results.ledger(), &results.ask(results.store.mappings())?);
    results.ask(results.store.retry(&matcher))?;
    std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(0);
        scope.spawn(move || {
            let (mut batch, mut readings, mut start) = (Vec::new(), 0, Instant::now());
            for (at, file) in files.iter().enumerate() {
                let read = read(file, options);
                readings += read
                    .iter()
                    .flatten()
                    .flat_map(|own| &own.results.inspections)
                    .map(|own| own.readings.len())
                    .sum::<usize>();
                batch.push((&file.0, read));
                if readings >= BATCH_READINGS
                    || start.elapsed() > BATCH_TIME
                    || at + 1 == files.len()
                {
                    if sender.send(std::mem::take(&mut batch)).is_err() {
                        return;
                    }
                    (readings, start) = (0, Instant::now());
                }
            }
        });
        for batch in receiver {
            let (mut paths, mut deliveries) = (Vec::new(), Vec::new());
            for (path, read) in batch {
                match read {
                    Ok(Some(delivery)) => {
                        paths.push(path);
                        deliveries.push(delivery);
                    }
                    Ok(None) => told(path, Fate::Passed),
                    Err(error) => told(path, Fate::Failed(error)),
                }
            }
            let added = results.ask(results.store.add(&deliveries, &matcher, results.ledger()))?;
            for ((path, delivery), mut added) in paths.into_iter().zip(&deliveries).zip(added) {
                if added.import.is_some() {
                    added.warnings.splice(0..0, doubts(delivery));
                }
                told(path, Fate::Stored(added));
            }
        }
        Ok(())
    })
}
