//! The report that `revise` and `diff` give.

use std::path::{Path, PathBuf};

use hextag_model::{Comparison, Outcome};
use hextag_report::{ChangeSheets, ComparisonJson, write_json};

use crate::{Bill, Error, output};

/// How a revision's requirements differ from those of the one before.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// # std::fs::write("flange.qif", hextag_samples::flange())?;
/// # std::fs::write("flange-b.stp", hextag_samples::flange_b_step())?;
/// let changes = hextag::diff("flange.qif", "flange-b.stp")?;
/// assert!(changes.has_differences());
/// assert_eq!(changes.undecided(), 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Changes {
    pub(crate) comparison: Comparison,
    /// The new revision's.
    pub(crate) bill: Bill,
    pub(crate) parts: Vec<OfPart>,
    pub(crate) is_written: bool,
    pub(crate) warnings: Vec<String>,
    pub(crate) inputs: [PathBuf; 2],
}

/// Those of one part of an assembly.
#[derive(Debug)]
pub(crate) struct OfPart {
    pub key: String,
    /// `None` in a comparison that stores nothing.
    pub ledger: Option<PathBuf>,
    pub comparison: Comparison,
}

impl Changes {
    fn all(&self) -> impl Iterator<Item = &Comparison> {
        [&self.comparison].into_iter().chain(self.parts.iter().map(|own| &own.comparison))
    }

    /// How many characteristics the evidence did not settle.
    pub fn undecided(&self) -> usize {
        self.all().map(|comparison| comparison.count(Outcome::Undecided)).sum()
    }

    /// Whether anything but the file is different.
    pub fn has_differences(&self) -> bool {
        self.all()
            .any(|own| own.count(Outcome::Unchanged) < own.changes.len() || !own.parts.is_empty())
    }

    pub(crate) fn json(&self) -> impl serde::Serialize {
        #[derive(serde::Serialize)]
        struct Json<'a> {
            #[serde(flatten)]
            own: ComparisonJson<'a>,
            components: Vec<ComparisonJson<'a>>,
        }
        Json {
            own: (&self.comparison).into(),
            components: self.parts.iter().map(|own| (&own.comparison).into()).collect(),
        }
    }

    /// The report, as `hextag diff --format json` prints it.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("flange.qif", hextag_samples::flange())?;
    /// # std::fs::write("flange-b.stp", hextag_samples::flange_b_step())?;
    /// let changes = hextag::diff("flange.qif", "flange-b.stp")?;
    /// let json: serde_json::Value = serde_json::from_str(&changes.to_json())?;
    /// let bore = json["changes"].as_array().unwrap().iter().find(|change| change["tag"] == "PC002");
    /// assert_eq!(bore.unwrap()["differences"][0]["effect"], "tightened");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(&self.json()).unwrap_or_default()
    }

    /// Writes the report as `.xlsx`, `.csv` or `.json`, as the extension of `path` says.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # std::env::set_current_dir(&folder)?;
    /// # std::fs::write("flange.qif", hextag_samples::flange())?;
    /// # std::fs::write("flange-b.stp", hextag_samples::flange_b_step())?;
    /// hextag::diff("flange.qif", "flange-b.stp")?.save("changes.csv")?;
    /// assert!(std::fs::read_to_string("changes.csv")?.contains("PC002"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let format = output::extension(path, &["xlsx", "csv", "json"])?;
        let sheets = ChangeSheets {
            comparison: &self.comparison,
            bill: &self.bill.ledger.bill,
            parts: self.parts.iter().map(|own| (own.key.as_str(), &own.comparison)).collect(),
        };
        output::save(path, self.inputs.iter().map(PathBuf::as_path), |out| match format {
            "xlsx" => sheets.write_workbook(out),
            "csv" => sheets.write_csv(out),
            _ => write_json(&self.json(), out),
        })
    }
}
