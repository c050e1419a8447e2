//! Running the rules on files, several files at a time.

use std::path::{Component, Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use hextag_check::{CheckSettings, CheckableModel, CheckedFile, LintContext};
use hextag_diagnostic::Diagnostic;
use hextag_ledger::Ledger;
use hextag_model::{DataSet, DesignDocumentation, Model};
use hextag_qif::LinkTarget;
use hextag_xsd::SchemaSets;

use super::finding::Finding;
use super::schemas::describe_version;
use crate::error::Error;
use crate::formats::qif::looks_like_xml;
use crate::input::FileContent;
use crate::model_file::OpenModel;
use crate::project::{ProgressStage, Project};

pub(super) struct Checker<'a> {
    pub project: &'a Project,
    pub settings: &'a CheckSettings,
    /// `None` if no selected rule needs a schema.
    pub schemas: Option<&'a SchemaSets>,
}

pub(super) struct FileOutcome {
    pub findings: Vec<Finding>,
    /// The linked documents that are to be checked next.
    pub linked_paths: Vec<PathBuf>,
    pub validation: SchemaValidation,
}

pub(super) enum SchemaValidation {
    NotNeeded,
    Done,
    /// There is no schema for this version of QIF.
    NoSchemaFor(String),
}

impl FileOutcome {
    fn new(path: &Path, findings: Vec<hextag_check::Finding>) -> Self {
        let in_this_file =
            |hextag_check::Finding { diagnostic, clause, offending_value: value }| Finding {
                diagnostic: diagnostic.in_file(path),
                clause,
                offending_value: value,
            };
        let findings = findings.into_iter().map(in_this_file).collect();
        Self { findings, linked_paths: Vec::new(), validation: SchemaValidation::NotNeeded }
    }
}

impl Checker<'_> {
    /// One outcome for each path, in their order. `link_depth` is how many links led to these files.
    pub fn check_files(
        &self,
        paths: &[PathBuf],
        link_depth: usize,
        earlier_file_count: usize,
    ) -> Vec<Result<FileOutcome, Error>> {
        let next_index = AtomicUsize::new(0);
        let checked_count = AtomicUsize::new(earlier_file_count);
        let worker = || {
            let mut outcomes = Vec::new();
            loop {
                let index = next_index.fetch_add(1, Ordering::Relaxed);
                let Some(path) = paths.get(index) else { return outcomes };
                outcomes.push((index, self.check_file(path, link_depth)));
                let done_count = checked_count.fetch_add(1, Ordering::Relaxed) + 1;
                self.project.report_progress(
                    ProgressStage::CheckingFiles,
                    done_count,
                    earlier_file_count + paths.len(),
                );
            }
        };
        let thread_count = match paths.len() {
            1 => 1,
            file_count => thread::available_parallelism().map_or(1, usize::from).min(file_count),
        };
        let mut outcomes = thread::scope(|scope| {
            let other_workers: Vec<_> = (1..thread_count).map(|_| scope.spawn(worker)).collect();
            let mut outcomes = worker();
            for handle in other_workers {
                outcomes
                    .extend(handle.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            outcomes
        });
        outcomes.sort_by_key(|(index, _)| *index);
        outcomes.into_iter().map(|(_, outcome)| outcome).collect()
    }

    fn check_file(&self, path: &Path, link_depth: usize) -> Result<FileOutcome, Error> {
        let bytes = self.project.read_file(path)?;
        let is_xml = looks_like_xml(&bytes);
        let outcome = FileContent::classify(path, bytes).and_then(|content| match content {
            FileContent::LedgerText(text) => self.check_ledger(path, &text),
            FileContent::Other(bytes) => {
                let model = OpenModel::from_bytes(path, bytes, self.project.files())?;
                Ok(self.check_model(&model, link_depth))
            }
        });
        match outcome {
            // XML that cannot be opened is a finding, unless its rule is ignored.
            Err(error) if is_xml => {
                match hextag_check::malformed_xml_finding(self.settings, error.diagnostic()) {
                    Some(finding) => Ok(FileOutcome::new(path, vec![finding])),
                    None => Err(error),
                }
            }
            outcome => outcome,
        }
    }

    fn check_ledger(&self, path: &Path, text: &str) -> Result<FileOutcome, Error> {
        let ledger =
            Ledger::from_json_unchecked(text).map_err(|error| Error::invalid_file(path, error))?;
        let lint_context = LintContext::new(CheckedFile::Ledger(&ledger, text), self.settings, 0);
        Ok(FileOutcome::new(path, hextag_check::run_rules(&lint_context)))
    }

    fn check_model(&self, model: &OpenModel, link_depth: usize) -> FileOutcome {
        let Some(qif) = model.document.as_qif() else {
            let lint_context =
                LintContext::new(CheckedFile::NonQifModel(model), self.settings, link_depth);
            return FileOutcome::new(&model.path, hextag_check::run_rules(&lint_context));
        };
        let mut lint_context = LintContext::new(CheckedFile::Qif(qif), self.settings, link_depth);
        let validation = match self.schemas {
            None => SchemaValidation::NotNeeded,
            Some(schemas) if lint_context.validate_against_schemas(schemas) => {
                SchemaValidation::Done
            }
            Some(_) => {
                let root = qif.main_xml_document().root();
                let version = root.attribute("versionQIF");
                let namespace = root.namespace().unwrap_or_default();
                SchemaValidation::NoSchemaFor(describe_version(version.as_deref(), &namespace))
            }
        };
        let mut outcome = FileOutcome::new(&model.path, hextag_check::run_rules(&lint_context));
        outcome.validation = validation;
        let qif_settings = &self.settings.qif;
        if qif_settings.check_linked_documents && link_depth < qif_settings.max_recursion_level {
            for (_, target) in qif.link_targets() {
                if let LinkTarget::Found(path, _) | LinkTarget::WrongDocument(path, _) = target {
                    let components =
                        path.components().filter(|component| *component != Component::CurDir);
                    outcome.linked_paths.push(components.collect());
                }
            }
        }
        outcome
    }
}

impl CheckableModel for OpenModel {
    fn text(&self) -> &str {
        self.document.file_texts().first().copied().unwrap_or_default()
    }

    fn read_model(&self) -> Result<Model, Diagnostic> {
        self.document.read_model()
    }

    fn read_data_set(&self) -> DataSet {
        self.document.read_data_set()
    }

    fn read_documentation(&self) -> DesignDocumentation {
        self.document.read_documentation()
    }
}
