//! The trace matrix: which characteristics cover each product requirement (MBC 7).

use std::io::{self, Write};

use hextag_mbc::{Tag, Uuid};
use hextag_model::{Part};
use serde::Serialize;

use crate::columns::Cell;
use crate::sheets::{add_sheet, save};
use crate::terminal::{Table, count};

const COLUMNS: [(&str, u8); 5] =
    [("Requirement", 16), ("Covered by", 30), ("Text", 60), ("Link", 30), ("UUID", 38)];

#[derive(Serialize)]
pub struct Trace<'a> {
    pub part: &'a Part,
    pub requirements: Vec<TraceRow<'a>>,
}

#[derive(Serialize)]
pub struct TraceRow<'a> {
    pub id: &'a str,
    pub text: Option<&'a str>,
    pub link: Option<&'a str>,
    pub uuid: Option<Uuid>,
    /// Whether an imported list of requirements has it.
    pub is_listed: bool,
    pub covered_by: Vec<&'a Tag>,
}

impl Trace<'_> {
    pub fn uncovered(&self) -> usize {
        self.requirements.iter().filter(|row| row.covered_by.is_empty()).count()
    }

    fn rows(&self) -> impl Iterator<Item = [String; 5]> {
        self.requirements.iter().map(|row| {
            let tags = row
                .covered_by
                .iter()
                .map(|tag| tag.to_string())
                .reduce(|all, next| format!("{all}, {next}"));
            let text = row.text.unwrap_or(if row.is_listed { "" } else { "(in no imported list)" });
            let uuid = row.uuid.map(|uuid| uuid.to_string()).unwrap_or_default();
            [
                row.id.to_owned(),
                tags.unwrap_or("NOT COVERED".to_owned()),
                text.to_owned(),
                row.link.unwrap_or_default().to_owned(),
                uuid,
            ]
        })
    }

    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let rows: Vec<_> = self.rows().map(|[id, tags, text, ..]| [id, tags, text]).collect();
        if !rows.is_empty() {
            Table { headings: ["Requirement", "Covered by", "Text"], rows }.write(out)?;
            writeln!(out)?;
        }
        writeln!(
            out,
            "{}, {} not covered",
            count(self.requirements.len(), "requirement"),
            self.uncovered()
        )
    }

    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        crate::csv::write_rows(&COLUMNS, self.rows().map(|row| row.map(Cell::Text)), out)
    }

    pub fn write_workbook(&self, out: impl Write) -> io::Result<()> {
        save(|workbook| add_sheet(workbook, "Trace matrix", &COLUMNS, self.part, self.rows()), out)
    }
}
