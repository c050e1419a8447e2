//! Carrying a ledger to a new revision of its model.

use std::path::Path;

use hextag_ledger::{Decisions, Ledger, Next, Revision};

use crate::assembly::{self, Part};
use crate::batch::Batch;
use crate::changes::OfPart;
use crate::edit::Held;
use crate::input::{ModelSource, folder_of, open_ledger};
use crate::{Bill, Changes, Error, faces};

/// Choices for [`revise`].
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// # std::fs::write("flange.qif", hextag_samples::flange())?;
/// # std::fs::write("flange-b.stp", hextag_samples::flange_b_step())?;
/// # hextag::tag("flange.qif", &hextag::TagOptions::new())?;
/// // With nobody to ask, a new tag is safer than a guess.
/// let options = hextag::ReviseOptions::new().undecided_as_new();
/// let changes = hextag::revise("flange.hextag.json", "flange-b.stp", &options)?;
/// assert_eq!(changes.undecided(), 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct ReviseOptions {
    pub(crate) decisions: Decisions,
    pub(crate) is_dry_run: bool,
    pub(crate) is_forced: bool,
}

impl ReviseOptions {
    /// Writes nothing while anything is undecided.
    pub fn new() -> Self {
        Self::default()
    }

    /// Treats whatever stays undecided as removed from the old revision and new in this one.
    #[must_use]
    pub fn undecided_as_new(mut self) -> Self {
        self.decisions.is_rest_new = true;
        self
    }
}

/// Carries the identities in `ledger` to `model`, and writes the ledger and its tagged QIF.
///
/// Nothing is written if [`Changes::undecided`] is more than 0. A model that looks like another part is an error.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// # std::fs::write("flange.qif", hextag_samples::flange())?;
/// # std::fs::write("flange-b.stp", hextag_samples::flange_b_step())?;
/// # hextag::tag("flange.qif", &hextag::TagOptions::new())?;
/// let bore = || {
///     let bill = hextag::Bill::open("flange.hextag.json")?;
///     let bore = bill.characteristics().find(|c| c.tag() == "PC002").unwrap();
///     Ok::<_, hextag::Error>((bore.uuid(), bore.requirement()))
/// };
/// let (uuid, before) = bore()?;
/// assert_eq!(before, "⌀88 +0.15/0");
///
/// hextag::revise("flange.hextag.json", "flange-b.stp", &hextag::ReviseOptions::new())?;
/// assert_eq!(bore()?, (uuid, "⌀88 +0.1/0".to_owned()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn revise(
    ledger: impl AsRef<Path>,
    model: impl AsRef<Path>,
    options: &ReviseOptions,
) -> Result<Changes, Error> {
    let (path, source) = (ledger.as_ref(), ModelSource::open(model.as_ref())?);
    let _held = (!options.is_dry_run).then(|| Held::take(path)).transpose()?;
    revise_held(path, &source, options)
}

/// Unless it is a dry run, the caller holds the ledger at `path`.
pub(crate) fn revise_held(
    path: &Path,
    source: &ModelSource,
    options: &ReviseOptions,
) -> Result<Changes, Error> {
    let mut batch = Batch::new(source);
    let old = open_ledger(path)?;
    let mut file = source.describe(folder_of(path));
    let whole = source.read()?;
    file.component = old.model.component.clone().filter(|_| !whole.components.is_empty());
    let lacks_part = || {
        Error::new(format!("the assembly has no part {}", old.bill.part.key()))
            .at(&source.path, None)
    };
    let mut model = assembly::select(whole, &old.model).ok_or_else(lacks_part)?;
    let (listings, parts) = assembly::take_apart(&mut model, &file, path, &old.parts_ever_listed());

    let compare = |old: &Ledger, path: &Path, next, listings, decisions: &Decisions| {
        let mut revision = old
            .revise_assembly(next, listings, decisions)
            .map_err(|refusal| Error::refusal(path, refusal))?;
        if revision.comparison.is_other_part && !options.is_forced {
            let message = format!(
                "this looks like another part than that of {}: few of its requirements are the same",
                path.display()
            );
            return Err(Error::new(message)
                .at(&source.path, None)
                .help("`hextag diff` shows them; if it is a revision all the same, give --force"));
        }
        let component = revision.ledger.model.component.clone();
        faces::follow(&mut revision, source, component.as_deref());
        Ok(revision)
    };
    let Revision { comparison, mut ledger } =
        compare(&old, path, Next::Model(model.into(), file), listings, &options.decisions)?;
    let has_changed = ledger != old;
    let (mut reports, mut revised) = (Vec::new(), Vec::new());
    for Part { model, file, ledger: path } in parts {
        if !options.is_dry_run {
            batch.lock(&path)?;
        }
        let before =
            if path.exists() { open_ledger(&path)? } else { Ledger::empty(old.numbering.clone()) };
        let decisions =
            Decisions { is_rest_new: options.decisions.is_rest_new, ..Decisions::default() };
        let key = model.part.key().to_owned();
        let Revision { comparison, ledger: own } =
            compare(&before, &path, Next::Model(model.into(), file), Vec::new(), &decisions)?;
        assembly::attach(&mut ledger.bill, &key, own.bill.clone());
        reports.push(OfPart { key, ledger: Some(path.clone()), comparison });
        revised.push((own != before, own, path));
    }
    let bill = Bill {
        ledger,
        model: source.path.clone(),
        stored_at: Some(path.to_owned()),
        is_provisional: false,
    };
    let inputs = [path.to_owned(), source.path.clone()];
    let mut changes = Changes {
        comparison,
        bill,
        parts: reports,
        is_written: false,
        warnings: Vec::new(),
        inputs,
    };
    if changes.undecided() == 0 && !options.is_dry_run {
        for (has_changed, own, path) in revised {
            batch.add(&own, &path, has_changed)?;
        }
        batch.add(&changes.bill.ledger, path, has_changed)?;
        (changes.warnings, changes.is_written) = (batch.commit()?, true);
    }
    Ok(changes)
}
