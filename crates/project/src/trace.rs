//! The trace matrix: which characteristics cover each product requirement (MBC §7).

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::Path;

use hextag_ledger::ProductRequirement;
use hextag_report::{TraceRow, write_json};
use serde::Serialize;

use crate::bill::Bill;
use crate::error::Error;
use crate::output::ListFormat;
use crate::project::Project;
use crate::render::{ToJson, WriteText};

/// Which characteristics cover each product requirement.
#[derive(Debug)]
pub struct TraceMatrix {
    bill: Bill,
}

/// One product requirement in a [`TraceMatrix`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct TracedRequirement {
    /// Its id, such as `REQ-7`.
    pub id: String,
    /// Its text, if an imported list has it.
    pub text: Option<String>,
    /// The tags of the active characteristics that are associated with it.
    pub covering_tags: Vec<String>,
}

impl Project {
    /// The trace matrix of a ledger or a model.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// project.set_augmentations("flange.hextag.json", "<REQ-7< <PC004>", &Default::default())?;
    /// let requirements = project.trace_matrix("flange.hextag.json")?.requirements();
    /// assert_eq!(requirements[0].id, "REQ-7");
    /// assert_eq!(requirements[0].covering_tags, ["PC004"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn trace_matrix(&self, ledger_or_model: impl AsRef<Path>) -> Result<TraceMatrix, Error> {
        Ok(TraceMatrix { bill: self.open_bill(ledger_or_model)? })
    }
}

impl TraceMatrix {
    /// The imported product requirements, then those that only a designator names.
    pub fn requirements(&self) -> Vec<TracedRequirement> {
        let as_public = |row: TraceRow| TracedRequirement {
            id: row.id.to_owned(),
            text: row.text.map(String::from),
            covering_tags: row.covering_tags.iter().map(ToString::to_string).collect(),
        };
        self.to_report().requirements.into_iter().map(as_public).collect()
    }

    /// Writes the matrix as `.xlsx`, `.csv` or `.json`, as the extension of `path` says.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let format = ListFormat::from_path(path)?;
        let report = self.to_report();
        self.bill.project.save_output(path, &self.bill.input_paths(), |out| match format {
            ListFormat::Workbook => report.write_workbook(out),
            ListFormat::Csv => report.write_csv(out),
            ListFormat::Json => write_json(&report, out),
        })
    }

    fn to_report(&self) -> hextag_report::TraceMatrix<'_> {
        let ledger = &self.bill.ledger;
        let mut rows = Vec::new();
        let mut row_index_by_id = HashMap::new();
        for requirement in &ledger.product_requirements {
            row_index_by_id.insert(ProductRequirement::normalize_id(&requirement.id), rows.len());
            rows.push(TraceRow {
                id: &requirement.id,
                text: requirement.text.as_deref(),
                link: requirement.link.as_deref(),
                uuid: requirement.uuid,
                is_in_imported_list: true,
                covering_tags: Vec::new(),
            });
        }
        for characteristic in ledger.bill.active_characteristics() {
            for association in &characteristic.augmentations.requirement_associations {
                let id = association.id.as_str();
                let index = *row_index_by_id
                    .entry(ProductRequirement::normalize_id(id))
                    .or_insert(rows.len());
                if index == rows.len() {
                    rows.push(TraceRow {
                        id,
                        text: None,
                        link: association.link.as_deref(),
                        uuid: association.uuid,
                        is_in_imported_list: false,
                        covering_tags: Vec::new(),
                    });
                }
                rows[index].covering_tags.push(&characteristic.tag);
            }
        }
        hextag_report::TraceMatrix { part: &ledger.bill.part, requirements: rows }
    }
}

impl ToJson for TraceMatrix {
    fn as_json(&self) -> impl Serialize {
        self.to_report()
    }
}

impl WriteText for TraceMatrix {
    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        self.to_report().write_text(out)
    }
}
