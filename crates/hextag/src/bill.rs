//! The bill of characteristics of a ledger or a model.

use std::path::{Path, PathBuf};

use hextag_ledger::{Ledger, ModelFile, Numbering};
use hextag_model::{Component, Listing, Model};
use hextag_report::{BillJson, write_csv, write_json, write_workbook};

use crate::input::{Input, ModelSource, folder_of};
use crate::{Error, assembly, output};

/// Every requirement of a part, with its tag, UUID and instances.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// # std::fs::write("flange.qif", hextag_samples::flange())?;
/// # hextag::tag("flange.qif", &hextag::TagOptions::new())?;
/// let bill = hextag::Bill::open("flange.hextag.json")?;
/// let tags: Vec<_> = bill.characteristics().map(|c| c.tag()).collect();
/// assert_eq!(tags, ["PC001", "PC002", "PC003", "PC004", "PC005"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Bill {
    pub(crate) ledger: Ledger,
    /// The model, as the user would name it.
    pub(crate) model: PathBuf,
    pub(crate) stored_at: Option<PathBuf>,
    /// Whether it has identities that neither a ledger nor the model holds.
    pub(crate) is_provisional: bool,
}

impl Bill {
    /// Reads a ledger or a model, and writes nothing.
    ///
    /// Tags and UUIDs that a model does not have yet are provisional: only [`tag`](crate::tag) stores them.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("flange.qif", hextag_samples::flange())?;
    /// assert_eq!(hextag::Bill::open("flange.qif")?.characteristics().len(), 5);
    ///
    /// std::fs::write("drawing.pdf", "%PDF-1.7")?;
    /// let error = hextag::Bill::open("drawing.pdf").unwrap_err();
    /// assert_eq!((error.path(), error.line()), (Some("drawing.pdf".as_ref()), Some(1)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn open(source: impl AsRef<Path>) -> Result<Self, Error> {
        let path = source.as_ref();
        Ok(match Input::open(path)? {
            Input::Ledger(ledger) => Self::stored(*ledger, path)?,
            Input::Model(source) => Self::of_model(&source, ModelFile::default())?,
        })
    }

    /// A bill whose ledger is not stored anywhere.
    pub(crate) fn of_model(source: &ModelSource, file: ModelFile) -> Result<Self, Error> {
        let mut model = source.read()?;
        let mut is_provisional = false;
        let mut start = |model: Model| {
            is_provisional |= model.annotations.iter().any(|annotation| {
                annotation.stated.uuid.is_none() || annotation.stated.label.is_none()
            });
            Ledger::start(model, file.clone(), Numbering::default())
        };
        let listing = |Component { quantity, model }| Listing {
            part: model.part.clone(),
            quantity,
            ledger: None,
            bill: Some(start(model).bill.into()),
        };
        let mut components: Vec<_> =
            std::mem::take(&mut model.components).into_iter().map(listing).collect();
        components.iter_mut().for_each(|listing| {
            _ = listing.bill.take_if(|own| own.characteristics.is_empty() && own.unread.is_empty())
        });
        let mut ledger = start(model);
        ledger.bill.components = components;
        Ok(Self { ledger, model: source.path.clone(), stored_at: None, is_provisional })
    }

    pub(crate) fn stored(mut ledger: Ledger, path: &Path) -> Result<Self, Error> {
        assembly::load_bills(&mut ledger, path)?;
        let model = if ledger.model.path.is_empty() {
            path.to_owned()
        } else {
            folder_of(path).join(&ledger.model.path)
        };
        Ok(Self {
            model: model.strip_prefix(".").map_or(model.clone(), Path::to_owned),
            ledger,
            stored_at: Some(path.to_owned()),
            is_provisional: false,
        })
    }

    /// The characteristics, in order of number.
    pub fn characteristics(&self) -> impl ExactSizeIterator<Item = Characteristic<'_>> {
        self.ledger.bill.characteristics.iter().map(Characteristic)
    }

    /// The whole bill, as `hextag boc --format json` prints it: with limits, and with what could not be read.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("flange.qif", hextag_samples::flange())?;
    /// let json: serde_json::Value = serde_json::from_str(&hextag::Bill::open("flange.qif")?.to_json())?;
    /// let bore = &json["characteristics"][1]["instances"][0];
    /// assert_eq!([&bore["upper"], &bore["unit"]], ["88.15", "mm"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(&BillJson::from(&self.ledger.bill)).unwrap_or_default()
    }

    /// Writes the bill as `.csv`, `.xlsx` or `.json`, as the extension of `path` says.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("flange.qif", hextag_samples::flange())?;
    /// # hextag::tag("flange.qif", &hextag::TagOptions::new())?;
    /// hextag::Bill::open("flange.hextag.json")?.save("flange.csv")?;
    /// // The headings, and a row for each of the 11 instances.
    /// assert_eq!(std::fs::read_to_string("flange.csv")?.lines().count(), 12);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let (path, bill) = (path.as_ref(), &self.ledger.bill);
        let format = output::extension(path, &["csv", "xlsx", "json"])?;
        let inputs = self.stored_at.iter().chain([&self.model]).map(PathBuf::as_path);
        output::save(path, inputs, |out| match format {
            "csv" => write_csv(bill, out),
            "xlsx" => write_workbook(bill, out),
            _ => write_json(&BillJson::from(bill), out),
        })
    }
}

/// One entry of a [`Bill`].
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// # std::fs::write("flange.qif", hextag_samples::flange())?;
/// # hextag::tag("flange.qif", &hextag::TagOptions::new())?;
/// let bill = hextag::Bill::open("flange.hextag.json")?;
/// let holes = bill.characteristics().find(|c| c.tag() == "PC004").unwrap();
/// assert_eq!(holes.designator(), "<PC004>");
/// assert_eq!(holes.requirement(), "4X ⌀16 +0.3/-0.1");
/// assert_eq!(holes.uuid().split('-').map(str::len).collect::<Vec<_>>(), [8, 4, 4, 4, 12]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Characteristic<'a>(&'a hextag_model::Characteristic);

impl Characteristic<'_> {
    /// Its tag without brackets, such as `PC005`.
    pub fn tag(&self) -> String {
        self.0.tag.to_string()
    }

    /// Its UUID, in the case that it was first written in.
    pub fn uuid(&self) -> String {
        self.0.uuid.to_string()
    }

    /// Its tag with its augmentations, such as `<PC005> >CR:S> /CMM:100%/`.
    pub fn designator(&self) -> String {
        self.0.designator()
    }

    /// What it requires, as an engineer writes it. The wording is for people, and may improve.
    pub fn requirement(&self) -> String {
        self.0.callout()
    }
}
