//! Edits on the very ledger that the page showed, and the way back from them.
//!
//! A version is the hash of the ledger's file, so a change by anyone shows. Each edit leaves a copy
//! of what it replaced. The copies hold only while the workbench made the last change.

use std::fs;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use hextag_ledger::Ledger;
use serde::Deserialize;
use serde_json::json;
use sha2::{Digest, Sha256};

use super::inside::{Inside, Of, name_of};
use super::{Answer, Fault, SCRATCH, drops};
use crate::edit::Held;
use crate::input::{hex, parse_ledger, read};
use crate::{Error, fence, output};

/// Of one ledger's copies. Beyond this the oldest go.
const MAX_COPY_BYTES: u64 = 200_000_000;

pub(super) fn version_of(bytes: &[u8]) -> String {
    hex(&Sha256::digest(bytes))
}

pub(super) fn current(Of { ledger }: Of) -> Answer {
    Ok(json!({ "version": version_of(&read(&ledger)?) }).into())
}

/// The workbench's own folder for one ledger.
pub(super) fn scratch_of(ledger: &Path) -> PathBuf {
    Path::new(SCRATCH).join(&version_of(name_of(ledger).as_bytes())[..16])
}

/// A ledger as the page has it.
#[derive(Deserialize)]
pub(super) struct Seen {
    pub ledger: Inside,
    version: String,
}

impl Seen {
    /// Also gives the file's content.
    pub fn hold(&self) -> Result<(Held<'_>, Vec<u8>), Fault> {
        let (held, bytes) = (Held::take(&self.ledger)?, read(&self.ledger)?);
        if version_of(&bytes) == self.version { Ok((held, bytes)) } else { Err(Fault::Stale) }
    }

    /// Does `work`, so that it can be undone.
    pub fn change<T>(&self, work: impl FnOnce(&Held) -> Result<T, Error>) -> Result<T, Fault> {
        let ((held, before), copies) = (self.hold()?, Copies::of(&self.ledger));
        let outcome = work(&held)?;
        let version = version_of(&read(held.path)?);
        if version != self.version {
            if !copies.lead_to(&self.version) {
                copies.forget();
            }
            // The edit is saved. Without its copy it only cannot be undone, which the page shows.
            let _ = copies.push(&before).and_then(|()| copies.mark(&version));
        }
        Ok(outcome)
    }

    /// Takes back the last edit. Returns whether that changed the model.
    pub fn undo(&self) -> Result<bool, Fault> {
        let ((held, _), copies) = (self.hold()?, Copies::of(&self.ledger));
        let Some((_, copy)) = copies.last(&self.version) else {
            return Err(Error::new("there is nothing to undo").into());
        };
        let mut bytes = Vec::new();
        let unpacked = GzDecoder::new(&read(&copy)?[..]).read_to_end(&mut bytes);
        unpacked.map_err(|error| Error::io("read", &copy, &error))?;
        let before = parse_ledger(&copy, bytes)?;
        let is_other_model = held.edit(|ledger| {
            let is_other = ledger.model != before.model;
            ledger.undo(before).map(|()| is_other).map_err(|it| Error::refusal(held.path, it))
        })?;
        let version = version_of(&read(held.path)?);
        let _ = fs::remove_file(&copy).map(|()| copies.mark(&version));
        Ok(is_other_model)
    }
}

/// Each is named for the length of its history.
pub(super) struct Copies(PathBuf);

impl Copies {
    pub fn of(ledger: &Path) -> Self {
        Self(scratch_of(ledger).join("undo"))
    }

    /// What an undo would take back, in words.
    pub fn undoable(&self, ledger: &Ledger, version: &str) -> Vec<String> {
        let last = self.last(version).into_iter();
        last.flat_map(|(events, _)| ledger.done_after(events)).map(ToString::to_string).collect()
    }

    pub fn forget(&self) {
        let _ = fence::check(&self.0).and_then(|()| fs::remove_dir_all(&self.0));
    }

    fn lead_to(&self, version: &str) -> bool {
        read(&self.0.join("version")).is_ok_and(|marked| marked == version.as_bytes())
    }

    fn mark(&self, version: &str) -> Result<(), Error> {
        output::save(&self.0.join("version"), [], |out| out.write_all(version.as_bytes()))
    }

    /// The newest first.
    fn all(&self) -> Vec<(usize, PathBuf)> {
        let entries = fs::read_dir(&self.0).into_iter().flatten().flatten().map(|it| it.path());
        let numbered = |path: PathBuf| Some((path.file_stem()?.to_str()?.parse().ok()?, path));
        let mut all: Vec<_> = entries.filter_map(numbered).collect();
        all.sort_by(|a, b| b.cmp(a));
        all
    }

    fn last(&self, version: &str) -> Option<(usize, PathBuf)> {
        self.lead_to(version).then(|| self.all().into_iter().next())?
    }

    fn push(&self, bytes: &[u8]) -> Result<(), Error> {
        let events = parse_ledger(&self.0, bytes.to_vec())?.history.len();
        drops::make_scratch(&self.0)?;
        output::save(&self.0.join(format!("{events}.gz")), [], |out| {
            let mut packed = GzEncoder::new(out, Compression::fast());
            packed.write_all(bytes).and_then(|()| packed.try_finish())
        })?;
        let mut total = 0;
        for (_, path) in self.all() {
            if total > MAX_COPY_BYTES {
                let _ = fs::remove_file(&path);
            }
            total += fs::metadata(&path).map_or(0, |it| it.len());
        }
        Ok(())
    }
}
