//! Checking files and folders, several at a time, with the documents that they link to.

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use hextag_check::{File, Finding, Settings, Subject};
use hextag_ledger::Ledger;
use hextag_qif::Target;
use hextag_report::{Checked, Failure, FileFinding};
use hextag_xsd::Schemas;

use crate::Error;
use crate::input::{Content, Input, MODEL_ENDINGS, files_in, is_markup, read};
use crate::output::LEDGER_SUFFIX;
use crate::schemas::release;

pub(crate) struct Checker<'a> {
    pub settings: &'a Settings,
    /// `None` if no rule needs any.
    pub schemas: Option<&'a Schemas>,
    /// Told how many files are done, and of how many.
    pub progress: &'a (dyn Fn(usize, usize) + Sync),
}

#[derive(Default)]
struct Outcome {
    findings: Vec<Finding>,
    links: Vec<PathBuf>,
    validation: Validation,
}

#[derive(Default)]
enum Validation {
    #[default]
    NotNeeded,
    Done,
    /// There is no schema for this release of QIF.
    Lacks(String),
}

impl Checker<'_> {
    pub fn check(&self, paths: &[PathBuf]) -> Checked {
        let (mut checked, mut seen, mut done) = (Checked::default(), HashSet::new(), 0);
        let mut wave: Vec<_> =
            paths.iter().flat_map(|path| files(path, &mut checked.failures)).collect();
        for depth in 0.. {
            wave.retain(|path| seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())));
            if wave.is_empty() {
                break;
            }
            let outcomes = self.check_all(&wave, depth, done);
            done += wave.len();
            for (path, outcome) in std::mem::take(&mut wave).into_iter().zip(outcomes) {
                let file = path.display().to_string();
                match outcome {
                    Ok(Outcome { findings, links, validation }) => {
                        checked.files += 1;
                        match validation {
                            Validation::NotNeeded => {}
                            Validation::Done => checked.validated += 1,
                            Validation::Lacks(release) => {
                                checked.unvalidated.push(file.clone());
                                checked.lacking_schemas.insert(release);
                            }
                        }
                        checked.findings.extend(
                            findings
                                .into_iter()
                                .map(|finding| FileFinding { file: file.clone(), finding }),
                        );
                        wave.extend(links);
                    }
                    Err(error) => checked.failures.push(Failure {
                        file,
                        line: error.line(),
                        message: error.message().to_owned(),
                    }),
                }
            }
        }
        checked
    }

    fn check_all(
        &self,
        paths: &[PathBuf],
        depth: usize,
        before: usize,
    ) -> Vec<Result<Outcome, Error>> {
        let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(before));
        let work = || {
            let indexes = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let each = indexes.map_while(|index| {
                let outcome = self.check_one(paths.get(index)?, depth);
                (self.progress)(done.fetch_add(1, Ordering::Relaxed) + 1, before + paths.len());
                Some((index, outcome))
            });
            each.collect::<Vec<_>>()
        };
        let mut outcomes = thread::scope(|scope| {
            let threads = if paths.len() > 1 {
                thread::available_parallelism().map_or(1, usize::from)
            } else {
                1
            };
            let others: Vec<_> = (1..threads.min(paths.len())).map(|_| scope.spawn(work)).collect();
            let mut outcomes = work();
            outcomes.extend(others.into_iter().flat_map(|other| {
                other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            }));
            outcomes
        });
        outcomes.sort_by_key(|(index, _)| *index);
        outcomes.into_iter().map(|(_, outcome)| outcome).collect()
    }

    fn check_one(&self, path: &Path, depth: usize) -> Result<Outcome, Error> {
        let bytes = read(path)?;
        let is_xml = is_markup(&bytes);
        let mut text = String::new();
        let parsed = Input::parse(path, bytes, |ledger| {
            ledger.clone_into(&mut text);
            Ledger::from_json_unchecked(ledger)
        });
        let input = match parsed {
            Err(error) if is_xml => {
                let finding = hextag_check::malformed(
                    self.settings,
                    error.message(),
                    error.line().unwrap_or(1),
                    error.column().unwrap_or(1),
                );
                return finding
                    .map(|finding| Outcome { findings: vec![finding], ..Outcome::default() })
                    .ok_or(error);
            }
            other => other?,
        };
        let (mut outcome, limits) = (Outcome::default(), &self.settings.qif);
        let file = match &input {
            Input::Ledger(ledger) => File::Ledger(ledger, &text),
            Input::Model(model) => match &model.content {
                Content::Step(step) => File::Step(step),
                Content::Qif(qif) => {
                    let links = qif.links().filter(|_| {
                        limits.check_linked_documents && depth < limits.max_recursion_level
                    });
                    outcome.links.extend(links.filter_map(|(_, target)| {
                        match target {
                            Target::Found(path, _) | Target::Stranger(path, _) => Some(
                                path.components()
                                    .filter(|part| *part != Component::CurDir)
                                    .collect::<PathBuf>(),
                            ),
                            Target::Remote | Target::Missing(_) => None,
                        }
                    }));
                    File::Qif(qif)
                }
            },
        };
        let mut subject = Subject::new(file, self.settings, depth);
        if let (File::Qif(qif), Some(schemas)) = (file, self.schemas) {
            let root = qif.document().root();
            outcome.validation = match subject.validate(schemas) {
                true => Validation::Done,
                false => Validation::Lacks(release(
                    root.attribute("versionQIF").as_deref(),
                    &root.namespace().unwrap_or_default(),
                )),
            };
        }
        outcome.findings = hextag_check::check(&subject);
        Ok(outcome)
    }
}

/// `path` itself, or the models and ledgers under it in order of name.
fn files(path: &Path, failures: &mut Vec<Failure>) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path.to_owned()];
    }
    let mut fail = |path: &Path, message: String| {
        failures.push(Failure { file: path.display().to_string(), line: None, message })
    };
    let (mut found, endings) = (Vec::new(), [&MODEL_ENDINGS[..], &[LEDGER_SUFFIX]].concat());
    for file in files_in(path, &endings) {
        match file {
            Ok(file) => found.push(file),
            Err(error) => fail(error.path().unwrap_or(path), error.message().to_owned()),
        }
    }
    if found.is_empty() {
        fail(path, format!("the folder has no file that ends with {}", endings.join(", ")));
    }
    found
}
