//! How the columns of a table would be read, for the preview in which a user gives them roles.

use hextag_project::{self as library, ColumnSetting};
use serde::Serialize;

use crate::Result;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TableLayout {
    sheet: Option<String>,
    columns: Vec<ColumnLayout>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct ColumnLayout {
    letter: String,
    heading: String,
    role: Option<&'static str>,
    unit: Option<String>,
    is_sure: bool,
    /// The column's cells in the first rows.
    cells: Vec<String>,
}

impl TableLayout {
    pub fn new(layout: library::TableLayout) -> Self {
        let columns = layout.columns.into_iter().map(|column| ColumnLayout {
            is_sure: column.is_sure(),
            letter: column.letter,
            heading: column.heading,
            role: column.role,
            unit: column.unit.map(|unit| unit.to_string()),
            cells: column.sample_cells,
        });
        Self { sheet: layout.sheet_name, columns: columns.collect() }
    }
}

/// Each text is `HEADING=ROLE` or `HEADING=ROLE:UNIT`.
pub fn parse_column_settings(texts: &[String]) -> Result<Vec<ColumnSetting>> {
    texts.iter().map(|text| Ok(text.parse()?)).collect()
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct LayoutsResponse {
    pub layouts: Vec<TableLayout>,
    /// The roles that a column can be given.
    pub roles: Vec<&'static str>,
}
