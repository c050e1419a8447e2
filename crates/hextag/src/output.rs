//! Writing files: whole or not at all, and never over an input.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use hextag_ledger::{Ledger, Lock, Staged};

use crate::{Error, fence};

pub(crate) const LEDGER_SUFFIX: &str = ".hextag.json";
pub(crate) const TAGGED_SUFFIX: &str = ".tagged.qif";

/// The extension of `path`, which must be one of `known`.
pub(crate) fn extension(path: &Path, known: &[&'static str]) -> Result<&'static str, Error> {
    let given = path.extension().unwrap_or_default();
    known.iter().copied().find(|known| given.eq_ignore_ascii_case(known)).ok_or_else(|| {
        Error::new("the name of the output does not say which format to write")
            .at(path, None)
            .help(format!("end it with .{}", known.join(" or .")))
    })
}

pub(crate) fn stage<'a>(
    path: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<Staged, Error> {
    let is_input = inputs
        .into_iter()
        .any(|input| path.is_file() && same_file::is_same_file(input, path).unwrap_or(false));
    if is_input || is_named_as_ledger(path) {
        let what = if is_input { "an input" } else { "a ledger" };
        return Err(Error::new(format!("the output would take the place of {what}"))
            .at(path, None)
            .help("give it another name"));
    }
    stage_any(path, write)
}

fn stage_any(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<Staged, Error> {
    let staged = fence::check(path).and_then(|()| Staged::write(path, write));
    staged.map_err(|error| Error::io("write", path, &error))
}

/// [`stage`] and [`commit`] at once.
pub(crate) fn save<'a>(
    path: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    commit(stage(path, inputs, write)?, path)
}

/// The caller must hold the ledger's lock, and then call [`commit_ledger`].
pub(crate) fn stage_ledger(ledger: &Ledger, path: &Path) -> Result<Staged, Error> {
    stage_any(path, |out| ledger.write_json(out))
}

pub(crate) fn commit_ledger(staged: Staged, path: &Path) -> Result<(), Error> {
    staged.commit_durably().map_err(|error| Error::io("write", path, &error))
}

pub(crate) fn commit(staged: Staged, path: &Path) -> Result<(), Error> {
    staged.commit().map_err(|error| Error::io("write", path, &error))
}

/// The caller must hold the ledger's lock.
pub(crate) fn save_ledger(ledger: &Ledger, path: &Path) -> Result<(), Error> {
    commit_ledger(stage_ledger(ledger, path)?, path)
}

/// Windows and macOS open `flange.hextag.json` as `FLANGE.HEXTAG.JSON` too, which must lead to the same results.
fn without_suffix<'a>(name: &'a str, suffix: &str) -> Option<&'a str> {
    let (stem, end) = name.split_at_checked(name.len().checked_sub(suffix.len())?)?;
    end.eq_ignore_ascii_case(suffix).then_some(stem)
}

pub(crate) fn is_named_as_ledger(path: &Path) -> bool {
    without_suffix(&path.to_string_lossy(), LEDGER_SUFFIX).is_some()
}

/// The `flange` of `flange.hextag.json`.
pub(crate) fn stem_of(ledger: &Path) -> String {
    let name = ledger.file_name().unwrap_or_default().to_string_lossy();
    without_suffix(&name, LEDGER_SUFFIX)
        .or_else(|| without_suffix(&name, ".json"))
        .unwrap_or(&name)
        .to_owned()
}

/// Where a ledger's tagged QIF goes.
pub(crate) fn tagged_path(ledger: &Path) -> PathBuf {
    ledger.with_file_name(stem_of(ledger) + TAGGED_SUFFIX)
}

pub(crate) fn lock(ledger: &Path) -> Result<Lock, Error> {
    let mut own = ledger.as_os_str().to_owned();
    own.push(".lock");
    let allowed = fence::check(ledger).and_then(|()| fence::check(own.as_ref()));
    allowed.and_then(|()| Lock::acquire(ledger)).map_err(|error| Error::io("lock", ledger, &error))
}

pub(crate) fn make_folder(folder: &Path) -> Result<(), Error> {
    fence::check(folder)
        .and_then(|()| std::fs::create_dir_all(folder))
        .map_err(|error| Error::new(format!("could not make the folder: {error}")).at(folder, None))
}
