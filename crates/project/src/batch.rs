//! The ledgers of one model or drawing, and the files that are made from them. None is put in place until all are ready.

use std::path::Path;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_files::FileLock;
use hextag_ledger::Ledger;

use crate::codes;
use crate::drawing::open::Drawing;
use crate::error::{Error, ErrorKind};
use crate::model_file::OpenModel;
use crate::output::PendingFile;
use crate::paths::{ballooned_pdf_path, tagged_qif_path};
use crate::project::Project;

pub(crate) struct WriteBatch<'a> {
    project: &'a Project,
    model: &'a OpenModel,
    ledgers: Vec<PendingFile>,
    derived_files: Vec<PendingFile>,
    warnings: Vec<Diagnostic>,
    locks: Vec<FileLock>,
}

impl<'a> WriteBatch<'a> {
    pub fn new(project: &'a Project, model: &'a OpenModel) -> Self {
        Self {
            project,
            model,
            ledgers: Vec::new(),
            derived_files: Vec::new(),
            warnings: Vec::new(),
            locks: Vec::new(),
        }
    }

    /// Holds a ledger's lock until the batch is committed or dropped.
    pub fn lock(&mut self, ledger_path: &Path) -> Result<(), Error> {
        self.locks.push(self.project.lock_ledger(ledger_path)?);
        Ok(())
    }

    /// Prepares a ledger's tagged QIF and ballooned PDF, and the ledger itself if it `has_changed`.
    pub fn stage_ledger_and_qif(
        &mut self,
        ledger: &Ledger,
        ledger_path: &Path,
        has_changed: bool,
    ) -> Result<(), Error> {
        let qif_path = tagged_qif_path(ledger_path);
        let files = self.project.files();
        // The model may itself be a tagged QIF that someone has edited and sent back.
        let is_model = self.model.paths().iter().any(|input| files.is_same_file(input, &qif_path));
        // A measuring program may have written its results into the tagged QIF.
        if is_model || self.project.require_no_added_file(&qif_path, &[]).is_err() {
            let replaced_file =
                if is_model { "the model" } else { "a results file that was added" };
            let message = format!(
                "the tagged QIF was not written, because it would overwrite {replaced_file}"
            );
            self.warnings.push(
                Diagnostic::warning(codes::WOULD_OVERWRITE, message)
                    .in_file(qif_path)
                    .with_advice("export it under another name", [Action::Export]),
            );
        } else {
            let (file, warnings) =
                self.project.stage_tagged_qif(Some(self.model), ledger, &qif_path, &[])?;
            self.derived_files.push(file);
            self.warnings.extend(warnings);
        }
        if let Some(drawing) = Drawing::from_model(self.model) {
            self.stage_ballooned_pdf(&drawing, ledger, ledger_path)?;
        }
        if has_changed {
            self.ledgers.push(self.project.stage_ledger(ledger, ledger_path)?);
        }
        Ok(())
    }

    /// A PDF that can be read but not added to still gets its ledger.
    fn stage_ballooned_pdf(
        &mut self,
        drawing: &Drawing,
        ledger: &Ledger,
        ledger_path: &Path,
    ) -> Result<(), Error> {
        let path = ballooned_pdf_path(ledger_path);
        match self.project.stage_ballooned_pdf(
            drawing,
            &ledger.bill,
            &path,
            &[],
            &Default::default(),
        ) {
            Ok((file, warnings)) => {
                self.derived_files.push(file);
                self.warnings.extend(warnings);
            }
            Err(error) if error.kind() == ErrorKind::Io => return Err(error),
            Err(error) => {
                let cause = error.diagnostic().message();
                let message = format!(
                    "the ballooned drawing was not written, so any file of this name is out of date: {cause}"
                );
                self.warnings.push(
                    Diagnostic::warning(codes::BALLOONED_PDF_NOT_WRITTEN, message).in_file(path),
                );
            }
        }
        Ok(())
    }

    /// Returns the writers' warnings.
    pub fn commit(self) -> Result<Vec<Diagnostic>, Error> {
        for file in self.ledgers.into_iter().chain(self.derived_files) {
            file.commit()?;
        }
        Ok(self.warnings)
    }
}
