//! The ledgers and tagged files of one model. None is put in place until all are ready.

use std::path::{Path, PathBuf};

use hextag_ledger::{Ledger, Lock, Staged};

use crate::export::stage_qif;
use crate::input::ModelSource;
use crate::{Error, output};

pub(crate) struct Batch<'a> {
    source: &'a ModelSource,
    ledgers: Vec<(Staged, PathBuf)>,
    tagged: Vec<(Staged, PathBuf)>,
    warnings: Vec<String>,
    locks: Vec<Lock>,
}

impl<'a> Batch<'a> {
    pub fn new(source: &'a ModelSource) -> Self {
        Self {
            source,
            ledgers: Vec::new(),
            tagged: Vec::new(),
            warnings: Vec::new(),
            locks: Vec::new(),
        }
    }

    /// Holds a ledger's lock until the batch is done.
    pub fn lock(&mut self, ledger: &Path) -> Result<(), Error> {
        self.locks.push(output::lock(ledger)?);
        Ok(())
    }

    /// Readies a ledger's tagged QIF, and the ledger itself if it `has_changed`.
    pub fn add(&mut self, ledger: &Ledger, path: &Path, has_changed: bool) -> Result<(), Error> {
        let tagged = output::tagged_path(path);
        // A tagged file that came back with changes is an input now.
        if self
            .source
            .paths()
            .iter()
            .any(|input| same_file::is_same_file(input, &tagged).unwrap_or(false))
        {
            let cure = "`hextag export` writes it under another name";
            let file = tagged.display();
            self.warnings
                .push(format!("{file} is the model itself, so it was not written: {cure}"));
        } else {
            let (staged, warnings) = stage_qif(Some(self.source), ledger, &tagged, None)?;
            self.tagged.push((staged, tagged));
            self.warnings.extend(warnings);
        }
        if has_changed {
            self.ledgers.push((output::stage_ledger(ledger, path)?, path.to_owned()));
        }
        Ok(())
    }

    /// The same for a part, whose bill then goes into its listing in `assembly`.
    pub fn add_part(
        &mut self,
        assembly: &mut Ledger,
        own: Ledger,
        path: &Path,
        has_changed: bool,
    ) -> Result<(), Error> {
        self.add(&own, path, has_changed)?;
        let name = path.file_name().map(|name| name.to_string_lossy().into_owned());
        if let Some(listing) =
            assembly.bill.components.iter_mut().find(|listing| listing.ledger == name)
        {
            listing.bill = Some(own.bill.into());
        }
        Ok(())
    }

    /// Returns the writers' warnings.
    pub fn commit(self) -> Result<Vec<String>, Error> {
        for (staged, path) in self.ledgers {
            output::commit_ledger(staged, &path)?;
        }
        self.tagged.into_iter().try_for_each(|(staged, path)| output::commit(staged, &path))?;
        Ok(self.warnings)
    }
}
