//! Detects which kind of table a file holds, and reads it.

use hextag_diagnostic::Diagnostic;
use hextag_ingest::{ListedProductRequirement, check_file_size};
use hextag_model::Unit;

use crate::balloons::{self, BalloonList};
use crate::columns::{self, Column, TableHeader, TableKind};
use crate::edits::{self, AugmentationEdit};
use crate::grid::{self, Header};
use crate::requirements;

/// What a table holds. Its headings decide which kind of table it is.
#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "there is one for a whole file")]
pub enum TableContents {
    BalloonList(BalloonList),
    AugmentationEdits(Vec<AugmentationEdit>),
    ProductRequirements(Vec<ListedProductRequirement>),
}

/// Reads CSV or xlsx. `default_unit` applies to lengths that have no unit in the table.
pub fn read_table(
    bytes: Vec<u8>,
    default_unit: Option<&Unit>,
) -> Result<TableContents, Diagnostic> {
    check_file_size(&bytes)?;

    let sheets = grid::read_sheets::<Column>(bytes)?;
    let mut headers: Vec<TableHeader> = sheets
        .iter()
        .filter_map(|sheet| Header::find(sheet, |header| columns::table_kind(header).is_some()))
        .collect();
    let Some(kind) = headers.iter().filter_map(columns::table_kind).min() else {
        return Err(columns::no_header_error(&sheets));
    };
    headers.retain(|header| columns::table_kind(header) == Some(kind));
    for header in &headers {
        header.check_row_widths()?;
    }
    match kind {
        TableKind::Edits => edits::read_edits(&headers).map(TableContents::AugmentationEdits),
        TableKind::Balloons => {
            balloons::read_balloons(&headers, default_unit).map(TableContents::BalloonList)
        }
        TableKind::Requirements => {
            requirements::read_requirements(&headers).map(TableContents::ProductRequirements)
        }
    }
}
