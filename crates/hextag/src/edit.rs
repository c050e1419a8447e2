//! Changing a stored ledger: under its lock, and whole or not at all.

use std::path::{Path, PathBuf};

use hextag_ledger::{Ledger, Lock, Refusal};
use hextag_mbc::{Designator, Extension, Subject};

use crate::input::open_ledger;
use crate::{Error, assembly, fence, output};

/// A stored ledger that no other writer can change until this is dropped.
pub(crate) struct Held<'a> {
    pub path: &'a Path,
    _lock: Lock,
}

impl<'a> Held<'a> {
    pub fn take(path: &'a Path) -> Result<Self, Error> {
        // Looking first gives a plain error for a wrong path, and leaves no lock file there.
        let found = fence::check(path).and_then(|()| std::fs::metadata(path));
        found.map_err(|error| Error::io("read", path, &error))?;
        Ok(Self { path, _lock: output::lock(path)? })
    }

    /// Saves the ledger if `change` has added to its history.
    pub fn edit<T>(
        &self,
        change: impl FnOnce(&mut Ledger) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut ledger = open_ledger(self.path)?;
        let events = ledger.history.len();
        let outcome = change(&mut ledger)?;
        if ledger.history.len() > events {
            output::save_ledger(&ledger, self.path)?;
        }
        Ok(outcome)
    }
}

/// The index of the characteristic that `subject` names. `path` is the ledger's.
pub(crate) fn index_of(ledger: &Ledger, subject: &Subject, path: &Path) -> Result<usize, Error> {
    let bill = &ledger.bill;
    let index = match subject {
        Subject::Uuid(uuid) => bill.characteristics.iter().position(|it| it.uuid == uuid.base),
        _ => subject.tag().and_then(|tag| bill.position(tag)),
    };
    index.ok_or_else(|| {
        Error::new(format!("the ledger has no <{}>", subject.label()))
            .at(path, None)
            .help(format!("`hextag boc {}` lists its tags", path.display()))
    })
}

/// Changes the characteristic that `designator` names, which may be one of an assembly's part.
pub(crate) fn edit_one<T>(
    path: &Path,
    designator: &Designator,
    change: impl FnOnce(&mut Ledger, usize, Extension) -> Result<T, Refusal>,
) -> Result<T, Error> {
    let subject = designator.subject.as_ref().ok_or_else(|| {
        Error::new("the designator has no tag").help("name the characteristic, as in `<PC007>`")
    })?;
    let path: PathBuf = match &designator.part {
        Some(part) => assembly::ledger_of(&open_ledger(path)?, path, part)?,
        None => path.to_owned(),
    };
    Held::take(&path)?.edit(|ledger| {
        let index = index_of(ledger, subject, &path)?;
        change(ledger, index, subject.extension()).map_err(|refusal| Error::refusal(&path, refusal))
    })
}
