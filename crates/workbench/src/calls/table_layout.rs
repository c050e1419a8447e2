//! How the columns of a table would be read, for the preview in which a user gives them roles.

use hextag_project::{self as library, ColumnSetting, ImportOptions};
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::context::CallContext;
use crate::folder_path::FolderPath;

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

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ImportLayoutsRequest {
    /// It is absent for a list that starts a new part.
    #[cfg_attr(test, ts(optional))]
    ledger: Option<FolderPath>,
    file: FolderPath,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct LayoutsResponse {
    pub layouts: Vec<TableLayout>,
    /// The roles that a column can be given.
    pub roles: Vec<&'static str>,
}

pub fn get_import_layouts(
    context: &CallContext,
    request: ImportLayoutsRequest,
) -> Result<LayoutsResponse> {
    let project = &context.project;
    let file = request.file.resolve(project)?;
    let ledger = match &request.ledger {
        Some(ledger) => ledger.resolve(project)?.to_owned(),
        None => super::create_parts::new_ledger_path(file),
    };
    let layouts = project.import_layouts(ledger, file, &ImportOptions::default())?;
    Ok(LayoutsResponse {
        layouts: layouts.into_iter().map(TableLayout::new).collect(),
        roles: ImportOptions::column_roles(),
    })
}
