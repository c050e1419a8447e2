//! The trace matrix: which characteristics cover each product requirement (MBC §7).

use std::io::{self, Write};

use hextag_mbc::{Tag, Uuid};
use hextag_model::Part;
use serde::Serialize;

use crate::csv::write_table;
use crate::phrases::join_displayed;
use crate::sheets::{add_text_sheet, save_workbook};
use crate::table_cell::TableCell;

const COLUMNS: [(&str, u8); 5] =
    [("Requirement", 16), ("Covered by", 30), ("Text", 60), ("Link", 30), ("UUID", 38)];

#[derive(Serialize)]
pub struct TraceMatrix<'a> {
    pub part: &'a Part,
    pub requirements: Vec<TraceRow<'a>>,
}

#[derive(Serialize)]
pub struct TraceRow<'a> {
    pub id: &'a str,
    pub text: Option<&'a str>,
    pub link: Option<&'a str>,
    pub uuid: Option<Uuid>,
    /// Whether the requirement is in an imported list of requirements.
    #[serde(rename = "is_listed")]
    pub is_in_imported_list: bool,
    #[serde(rename = "covered_by")]
    pub covering_tags: Vec<&'a Tag>,
}

impl TraceMatrix<'_> {
    pub fn uncovered_count(&self) -> usize {
        self.requirements.iter().filter(|row| row.covering_tags.is_empty()).count()
    }

    /// The text under each of [`COLUMNS`], for each requirement.
    pub(crate) fn cell_texts(&self) -> impl Iterator<Item = [String; 5]> {
        self.requirements.iter().map(|row| {
            let tags = if row.covering_tags.is_empty() {
                "NOT COVERED".to_owned()
            } else {
                join_displayed(&row.covering_tags, ", ")
            };
            let text = row.text.unwrap_or(if row.is_in_imported_list {
                ""
            } else {
                "(not in any imported list)"
            });
            let uuid = row.uuid.map(|uuid| uuid.to_string()).unwrap_or_default();
            [
                row.id.to_owned(),
                tags,
                text.to_owned(),
                row.link.unwrap_or_default().to_owned(),
                uuid,
            ]
        })
    }

    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        write_table(&COLUMNS, self.cell_texts().map(|row| row.map(TableCell::Text)), out)
    }

    pub fn write_workbook(&self, out: impl Write) -> io::Result<()> {
        save_workbook(
            |workbook| {
                add_text_sheet(workbook, "Trace matrix", &COLUMNS, self.part, self.cell_texts())
            },
            out,
        )
    }
}
