//! Writing files: whole or not at all, and never over an input.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use hextag_files::{FileLock, StagedFile, WriteContent};
use hextag_ledger::Ledger;

use crate::codes;
use crate::error::{Error, ErrorKind};
use crate::paths::has_ledger_name;
use crate::project::Project;

/// The format that the extension of `path` stands for, among those that a call can write.
pub(crate) fn output_format<Format: Copy>(
    path: &Path,
    formats: &[(&str, Format)],
) -> Result<Format, Error> {
    let extension = path.extension().unwrap_or_default();
    if let Some((_, format)) = formats.iter().find(|(name, _)| extension.eq_ignore_ascii_case(name))
    {
        return Ok(*format);
    }
    let endings: Vec<_> = formats.iter().map(|(name, _)| format!(".{name}")).collect();
    let choices = match endings.as_slice() {
        [first_endings @ .., last] if !first_endings.is_empty() => {
            format!("{} or {last}", first_endings.join(", "))
        }
        _ => endings.concat(),
    };

    let message = "the output's file name does not say which format to write";
    Err(Error::invalid_request(codes::UNKNOWN_OUTPUT_FORMAT, message)
        .in_file(path)
        .with_advice(format!("end the name with {choices}"), []))
}

/// The formats in which a list is saved.
#[derive(Clone, Copy)]
pub(crate) enum ListFormat {
    Workbook,
    Csv,
    Json,
}

impl ListFormat {
    pub fn from_path(path: &Path) -> Result<Self, Error> {
        output_format(path, &[("xlsx", Self::Workbook), ("csv", Self::Csv), ("json", Self::Json)])
    }
}

/// A file that is written but not in place yet.
pub(crate) struct PendingFile {
    staged: Box<dyn StagedFile>,
    path: PathBuf,
    /// Whether it must survive a power cut. Anything but a ledger can be made again.
    is_durable: bool,
    project: Project,
}

impl PendingFile {
    pub fn commit(self) -> Result<(), Error> {
        let result =
            if self.is_durable { self.staged.commit_durably() } else { self.staged.commit() };
        result.map_err(|error| Error::unwritable(&self.path, error))?;
        self.project.note_write();
        Ok(())
    }
}

impl Project {
    /// Prepares an output, unless it would replace a ledger, a results file that was added, or one
    /// of `inputs`.
    pub(crate) fn stage_output(
        &self,
        path: &Path,
        inputs: &[&Path],
        write_content: WriteContent,
    ) -> Result<PendingFile, Error> {
        let files = self.files();
        let is_input =
            files.is_file(path) && inputs.iter().any(|input| files.is_same_file(input, path));
        if is_input || has_ledger_name(path) {
            let replaced_file = if is_input { "an input" } else { "a ledger" };
            let message = format!("the output would overwrite {replaced_file}");
            return Err(Error::new(ErrorKind::Refused, codes::WOULD_OVERWRITE, message)
                .in_file(path)
                .with_advice("give the output another name", []));
        }
        self.require_no_added_file(path, inputs)?;
        self.stage(path, false, write_content)
    }

    /// Refuses the path of a file that was ever added to a results store.
    #[cfg(feature = "inspection")]
    pub(crate) fn require_no_added_file(&self, path: &Path, inputs: &[&Path]) -> Result<(), Error> {
        let Some(store_path) = self.store_with_added_file(path, inputs)? else { return Ok(()) };
        let message = format!(
            "the output would overwrite a results file that was added to {}",
            store_path.file_name().unwrap_or_default().display()
        );
        Err(Error::new(ErrorKind::Refused, codes::WOULD_OVERWRITE, message)
            .in_file(path)
            .with_advice("give the output another name", []))
    }

    /// Without SQLite, no store can be read.
    #[cfg(not(feature = "inspection"))]
    pub(crate) fn require_no_added_file(&self, _: &Path, _: &[&Path]) -> Result<(), Error> {
        Ok(())
    }

    pub(crate) fn save_output(
        &self,
        path: &Path,
        inputs: &[&Path],
        write_content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Error> {
        self.stage_output(path, inputs, Box::new(write_content))?.commit()
    }

    /// The caller must hold the ledger's lock until it has committed the file.
    pub(crate) fn stage_ledger(&self, ledger: &Ledger, path: &Path) -> Result<PendingFile, Error> {
        self.stage(path, true, Box::new(|out| ledger.write_json(out)))
    }

    pub(crate) fn stage(
        &self,
        path: &Path,
        is_durable: bool,
        write_content: WriteContent,
    ) -> Result<PendingFile, Error> {
        let staged = self
            .files()
            .stage(path, write_content)
            .map_err(|error| Error::unwritable(path, error))?;
        Ok(PendingFile { staged, path: path.to_owned(), is_durable, project: self.clone() })
    }

    pub(crate) fn lock_ledger(&self, ledger: &Path) -> Result<FileLock, Error> {
        let lock = self.files().lock(ledger, &|| self.report_waiting());
        lock.map_err(|error| Error::io(codes::LOCK_FAILED, "lock the file", ledger, error))
    }

    pub(crate) fn create_folder(&self, folder: &Path) -> Result<(), Error> {
        self.files()
            .create_folder(folder)
            .map_err(|error| Error::io(codes::FILE_UNWRITABLE, "create the folder", folder, error))
    }
}
