//! The main job: a model in, a ledger and a tagged QIF out.

use std::path::{Path, PathBuf};

use hextag_ledger::{Ledger, Numbering};

use crate::assembly::{self, Part};
use crate::batch::Batch;
use crate::export::check_same_model;
use crate::input::{ModelSource, folder_of, open_ledger};
use crate::output::{self, LEDGER_SUFFIX};
use crate::{Bill, Error};

/// Choices for [`tag`].
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// # std::fs::write("flange.qif", hextag_samples::flange())?;
/// let options = hextag::TagOptions::new().out_dir("quality");
/// hextag::tag("flange.qif", &options)?;
/// assert!(std::fs::exists("quality/flange.hextag.json")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct TagOptions {
    out_dir: PathBuf,
    pub(crate) numbering: Option<Numbering>,
}

impl TagOptions {
    /// Writes into the current folder, and numbers from `PC001` and `GT5001`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes into this folder, which is made if need be.
    #[must_use]
    pub fn out_dir(self, folder: impl Into<PathBuf>) -> Self {
        Self { out_dir: folder.into(), ..self }
    }
}

/// What [`tag`] did.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// # std::fs::write("flange.qif", hextag_samples::flange())?;
/// use std::path::Path;
///
/// let tagged = hextag::tag("flange.qif", &hextag::TagOptions::new())?;
/// assert_eq!(tagged.bill().characteristics().len(), 5);
/// assert_eq!(tagged.ledger(), Some(Path::new("flange.hextag.json")));
/// assert_eq!(tagged.tagged_qif(), Some(Path::new("flange.tagged.qif")));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Tagged {
    bill: Bill,
    qif: Option<PathBuf>,
    pub(crate) is_new: bool,
    pub(crate) warnings: Vec<String>,
}

impl Tagged {
    /// The bill of characteristics.
    pub fn bill(&self) -> &Bill {
        &self.bill
    }

    /// The ledger's path. `None` if the model has nothing to tag, so that nothing was written.
    pub fn ledger(&self) -> Option<&Path> {
        self.bill.stored_at.as_deref()
    }

    /// The tagged QIF's path. `None` if nothing was written.
    pub fn tagged_qif(&self) -> Option<&Path> {
        self.qif.as_deref()
    }
}

/// Gives every requirement in `model` a tag and a UUID, and writes `STEM.hextag.json` and `STEM.tagged.qif`.
///
/// If that ledger exists for the same model, it is left as it is and the tagged QIF is written from it.
/// If it exists for another model, nothing is written. Each part of an assembly that has requirements
/// gets its own two files, `STEM.PART.hextag.json` and `STEM.PART.tagged.qif`.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// # std::fs::write("flange.qif", hextag_samples::flange())?;
/// let options = hextag::TagOptions::new();
/// let first = hextag::tag("flange.qif", &options)?;
/// let again = hextag::tag("flange.qif", &options)?;
///
/// let uuids = |bill: &hextag::Bill| bill.characteristics().map(|c| c.uuid()).collect::<Vec<_>>();
/// assert_eq!(uuids(first.bill()), uuids(again.bill()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn tag(model: impl AsRef<Path>, options: &TagOptions) -> Result<Tagged, Error> {
    let source = ModelSource::open(model.as_ref())?;
    let mut name = source.path.file_stem().unwrap_or_default().to_owned();
    name.push(LEDGER_SUFFIX);
    let path = options.out_dir.join(name);
    let (numbering, mut fresh) = (options.numbering.clone().unwrap_or_default(), None);
    if !path.exists() {
        let (mut model, file) = (source.read()?, source.describe(folder_of(&path)));
        let (listings, parts) = assembly::take_apart(&mut model, &file, &path, &[]);
        let mut ledger = Ledger::start(model, file, numbering.clone());
        ledger.bill.components = listings;
        if ledger.bill.characteristics.is_empty()
            && ledger.bill.unread.is_empty()
            && parts.is_empty()
        {
            let bill = Bill { ledger, model: source.path, stored_at: None, is_provisional: false };
            return Ok(Tagged { bill, qif: None, is_new: false, warnings: Vec::new() });
        }
        fresh = Some((ledger, parts));
        output::make_folder(&options.out_dir)?;
    }
    let _lock = output::lock(&path)?;
    // Another process may have made the ledger meanwhile.
    let fresh = fresh.filter(|_| !path.exists());
    let is_new = fresh.is_some();
    let advice = "its tags would land on the wrong requirements; `hextag revise` carries them to a \
                  new revision, and another --out-dir gives a separate ledger";
    let reopen = |path: &Path| {
        let ledger = open_ledger(path)?;
        check_same_model(&ledger, path, &source)
            .map(|()| ledger)
            .map_err(|error| error.help(advice))
    };
    let mut batch = Batch::new(&source);
    let ledger = match fresh {
        Some((mut ledger, parts)) => {
            for Part { model, file, ledger: path } in parts {
                batch.lock(&path)?;
                let is_new = !path.exists();
                let own = if is_new {
                    Ledger::start(model, file, numbering.clone())
                } else {
                    reopen(&path)?
                };
                batch.add_part(&mut ledger, own, &path, is_new)?;
            }
            ledger
        }
        None => reopen(&path)?,
    };
    let mut bill = Bill::stored(ledger, &path)?;
    batch.add(&bill.ledger, &path, is_new)?;
    let mut warnings = batch.commit()?;
    if !is_new && options.numbering.is_some() && numbering != bill.ledger.numbering {
        warnings.push(
            "the ledger has its tags already, so the numbering options change nothing".to_owned(),
        );
    }
    bill.model = source.path;
    Ok(Tagged { bill, qif: Some(output::tagged_path(&path)), is_new, warnings })
}
