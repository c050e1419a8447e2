//! Detects which kind of table a file holds, and reads it.

use hextag_model::Unit;

use crate::columns::{self, Column, TableHeader, TableKind};
use crate::decode::check_size;
use crate::grid::{self, Header};
use crate::{
    AugmentationEdit, BalloonList, SourceRequirement, TableError, balloons, edits, reqif,
    requirements,
};

#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "there is one for a whole file")]
pub enum TableContents {
    BalloonList(BalloonList),
    AugmentationEdits(Vec<AugmentationEdit>),
    SourceRequirements(Vec<SourceRequirement>),
}

/// Reads CSV, xlsx, ReqIF or zipped ReqIF. `unit` is for lengths whose unit the table does not
/// give.
pub fn read_table(bytes: Vec<u8>, unit: Option<&Unit>) -> Result<TableContents, TableError> {
    check_size(&bytes)?;
    if grid::is_archive(&bytes) {
        let documents = grid::extract_members(&bytes, ".reqif")?;
        if !documents.is_empty() {
            return requirements::read_reqif(documents).map(TableContents::SourceRequirements);
        }
    } else if reqif::is_reqif(&bytes) {
        return requirements::read_reqif(vec![bytes]).map(TableContents::SourceRequirements);
    }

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
        header.check_widths()?;
    }
    match kind {
        TableKind::Edits => edits::read_edits(&headers).map(TableContents::AugmentationEdits),
        TableKind::Balloons => {
            balloons::read_balloons(&headers, unit).map(TableContents::BalloonList)
        }
        TableKind::Requirements => {
            requirements::read_requirements(&headers).map(TableContents::SourceRequirements)
        }
    }
}
