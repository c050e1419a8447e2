//! Checking files and folders against the standards, with the documents that they link to.

pub(crate) mod finding;
pub(crate) mod options;
pub(crate) mod report;
pub(crate) mod rules;
mod run;
mod sarif;
pub(crate) mod schemas;

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use hextag_diagnostic::{Action, Diagnostic, abbreviated_list};
use hextag_xsd::SchemaSets;

use crate::codes;
use crate::error::Error;
use crate::formats::model_file_endings;
use crate::paths::LEDGER_SUFFIX;
use crate::project::Project;
use options::CheckOptions;
use report::CheckReport;
use run::{Checker, SchemaValidation};
use schemas::{describe_version, open_schemas};

impl Project {
    /// Checks models and ledgers against the standards. A folder stands for every one in and below it.
    ///
    /// A file that cannot be checked does not fail the call: it is listed in [`CheckReport::file_errors`].
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// let options = hextag::CheckOptions::new().only_rules(["mbc/"]);
    /// let report = project.check(&["flange.qif"], &options)?;
    /// assert_eq!(report.findings[0].diagnostic.code(), "mbc/untagged-model");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn check(
        &self,
        paths: &[impl AsRef<Path>],
        options: &CheckOptions,
    ) -> Result<CheckReport, Error> {
        let paths = paths.iter().map(|path| path.as_ref().to_owned()).collect();
        self.check_paths(paths, options)
    }

    fn check_paths(
        &self,
        paths: Vec<PathBuf>,
        options: &CheckOptions,
    ) -> Result<CheckReport, Error> {
        let settings = options.validated_settings()?;
        let mut schemas = None;
        if settings.is_any_rule_selected("xsd/") {
            schemas = Some(open_schemas(settings.schema_path.as_deref())?);
        }
        let checker = Checker { project: self, settings, schemas: schemas.as_ref() };
        let mut report = CheckReport::new(self, paths.clone());
        let mut pending_paths = Vec::new();
        for path in &paths {
            pending_paths.extend(self.files_to_check(path, &mut report.file_errors));
        }

        // First the named files, then those that they link to, and so on.
        let mut seen_paths = HashSet::new();
        let mut missing_versions = BTreeSet::new();
        let mut validated_count = 0;
        for link_depth in 0.. {
            pending_paths.retain(|path| seen_paths.insert(self.files().canonical_path(path)));
            if pending_paths.is_empty() {
                break;
            }
            let outcomes = checker.check_files(
                &pending_paths,
                link_depth,
                seen_paths.len() - pending_paths.len(),
            );
            for (path, outcome) in std::mem::take(&mut pending_paths).into_iter().zip(outcomes) {
                let outcome = match outcome {
                    Ok(outcome) => outcome,
                    Err(error) => {
                        report.file_errors.push(error.in_file(&path).into());
                        continue;
                    }
                };
                report.file_count += 1;
                report.findings.extend(outcome.findings);
                pending_paths.extend(outcome.linked_paths);
                match outcome.validation {
                    SchemaValidation::NotNeeded => {}
                    SchemaValidation::Done => validated_count += 1,
                    SchemaValidation::NoSchemaFor(version) => {
                        report.unvalidated_paths.push(path);
                        missing_versions.insert(version);
                    }
                }
            }
        }
        if !report.unvalidated_paths.is_empty() {
            let needed_versions = Vec::from_iter(missing_versions).join(" or ");
            let named_schemas = settings.schema_path.as_deref().zip(schemas.as_ref());
            report.schema_problem = Some(schema_problem(
                &report.unvalidated_paths,
                &needed_versions,
                named_schemas,
                validated_count,
            ));
        }
        Ok(report)
    }

    /// `path` itself, or the models and ledgers under it in order of name.
    fn files_to_check(&self, path: &Path, failures: &mut Vec<Diagnostic>) -> Vec<PathBuf> {
        if !self.files().is_folder(path) {
            return vec![path.to_owned()];
        }
        let mut endings = model_file_endings();
        endings.push(LEDGER_SUFFIX);
        let mut files = Vec::new();
        for file in self.find_files(path, &endings) {
            match file {
                Ok(file) => files.push(file),
                Err(error) => failures.push(error.into()),
            }
        }
        if files.is_empty() {
            let message = format!("the folder has no file that ends with {}", endings.join(", "));
            failures.push(Diagnostic::error(codes::NO_FILES, message).in_file(path));
        }
        files
    }
}

/// Says why some files were not validated. It is an error if the schemas that the user named fit no file at all.
fn schema_problem(
    unvalidated_paths: &[PathBuf],
    needed_versions: &str,
    named_schemas: Option<(&Path, &SchemaSets)>,
    validated_count: usize,
) -> Diagnostic {
    let files = abbreviated_list(unvalidated_paths.iter().map(|path| path.display()), 1);
    match named_schemas {
        Some((folder, schemas)) if validated_count == 0 => {
            let offered_versions: Vec<_> = (schemas.summaries().iter())
                .map(|set| describe_version(set.version.as_deref(), &set.namespace))
                .collect();
            let message = format!(
                "the schemas in {} are for {}, but {files} must be validated against {needed_versions}",
                folder.display(),
                offered_versions.join(" and ")
            );
            Diagnostic::error(codes::NO_SCHEMA, message).with_advice(
                "choose the schemas of that version, or skip validation",
                [Action::SetSchemaPath, Action::SkipSchemaValidation],
            )
        }
        Some((folder, _)) => {
            let folder = folder.display();
            let message = format!(
                "schema validation was skipped for {files}: {folder} has no schema for {needed_versions}"
            );
            Diagnostic::note(codes::NO_SCHEMA, message)
        }
        None => {
            let message = format!(
                "schema validation was skipped for {files}: there is no schema for {needed_versions}"
            );
            Diagnostic::note(codes::NO_SCHEMA, message).with_advice(
                "install the QIF schemas, or say where they are",
                [Action::InstallSchemas, Action::SetSchemaPath],
            )
        }
    }
}
