//! Resolves an imported file to tables, with a role and a unit for each column.
//!
//! A user's settings come first, then the headings, and then the values. A column that could change
//! a requirement and still has no sure role refuses the file.

pub(crate) mod figures;
mod headings;
mod known_columns;
mod roles;
mod row_facts;
mod sheets;
mod table;
mod unknown_columns;

use hextag_diagnostic::Diagnostic;
use hextag_ingest::quoted;
use hextag_model::UnreadAnnotation;

use crate::codes;
use crate::column_settings::{ColumnSetting, RememberedLayout, RoleSource, TableLayout};
use crate::columns::TableKind;
use crate::grid::{Cell, ColumnKind, Sheet};
pub use roles::list_role_names;
pub(crate) use roles::{ListRole, has_word};
use row_facts::RowFacts;
use sheets::TableFinder;
pub(crate) use table::ListTable;

pub(crate) struct ListLayout {
    pub tables: Vec<ListTable>,
    pub table_layouts: Vec<TableLayout>,
    /// The settings of each table that has any.
    pub settled_layouts: Vec<RememberedLayout>,
    /// The sheets and rows outside the tables that may have requirements.
    pub unread: Vec<UnreadAnnotation>,
    pub warnings: Vec<Diagnostic>,
}

impl ListLayout {
    pub fn resolve(
        sheets: &[Sheet],
        settings: &[ColumnSetting],
        remembered_layouts: &[RememberedLayout],
    ) -> Result<Self, Diagnostic> {
        check_role_names(settings)?;
        let (mut tables, unread) = TableFinder { settings, remembered_layouts }.find_tables(sheets);
        let mut layout = Self {
            tables: Vec::new(),
            table_layouts: Vec::new(),
            settled_layouts: Vec::new(),
            unread,
            warnings: Vec::new(),
        };
        for table in &mut tables {
            table.match_columns_to_cells();
        }
        check_settings_are_used(settings, &tables)?;
        for mut table in tables {
            assign_roles_from_values(&mut table);
            let table_layout = table.layout();
            let settled_layout = table.settings(&table_layout);
            if !settled_layout.settings.is_empty()
                && !layout.settled_layouts.contains(&settled_layout)
            {
                layout.settled_layouts.push(settled_layout);
            }
            layout.warnings.extend(assumed_role_warnings(&table));
            layout.table_layouts.push(table_layout);
            table.put_units_in_headings();
            layout.tables.push(table);
        }
        Ok(layout)
    }
}

fn assign_roles_from_values(table: &mut ListTable) {
    // A table of product requirements has no limits that a column could change.
    if table.kind() == Some(TableKind::Requirements) {
        for column in &mut table.columns {
            column.role.get_or_insert(ListRole::Ignore);
        }
        return;
    }
    let rows = RowFacts::of_all_rows(table);
    known_columns::check_headings(table, &rows);
    unknown_columns::find_nominal(table, &rows);
    known_columns::check_values(table, &rows);
    unknown_columns::assign_roles(table, &rows);
}

/// Names the columns whose values gave them a part in the requirements.
fn assumed_role_warnings(table: &ListTable) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for column in table.columns.iter().filter(|column| column.role_source == RoleSource::Values) {
        let gives_requirement_data =
            |role: &ListRole| role.column().is_some() || *role == ListRole::Modifier;
        let Some(role) = column.role.filter(gives_requirement_data) else { continue };
        let name = match &*column.heading {
            "" => crate::grid::column_letters(column.index),
            heading => quoted(heading),
        };
        let message = format!("column {name} is read as `{}`, because of its values", role.name());
        warnings.push(
            Diagnostic::warning(codes::ASSUMED_LAYOUT, message)
                .at_line(table.heading_row.number)
                .with_advice(
                    "if that is wrong, give it another role",
                    [table.set_role_action(column.index)],
                ),
        );
    }
    warnings
}

fn check_role_names(settings: &[ColumnSetting]) -> Result<(), Diagnostic> {
    match settings.iter().find(|setting| ListRole::from_role_name(&setting.role).is_none()) {
        None => Ok(()),
        Some(setting) => {
            let message =
                format!("{} is not a role that a column of a list can have", quoted(&setting.role));
            let advice = format!("use one of {}", list_role_names().join(", "));
            Err(Diagnostic::error(codes::UNKNOWN_ROLE, message).with_advice(advice, []))
        }
    }
}

fn check_settings_are_used(
    settings: &[ColumnSetting],
    tables: &[ListTable],
) -> Result<(), Diagnostic> {
    let headings = || tables.iter().flat_map(|table| &table.heading_row.cells);
    let is_used = |setting: &ColumnSetting| {
        headings().any(|cell| {
            cell.setting()
                .is_some_and(|used| used == setting || cell.text_as_typed() == setting.heading)
        })
    };
    let Some(setting) = settings.iter().find(|setting| !is_used(setting)) else { return Ok(()) };
    let texts = headings().map(Cell::text_as_typed).filter(|text| !text.is_empty());
    let texts: Vec<_> = texts.take(20).map(quoted).collect();
    let message = format!(
        "there is no column {}: the table has {}",
        quoted(&setting.heading),
        texts.join(", ")
    );
    Err(Diagnostic::error(codes::MISSING_COLUMN, message)
        .with_advice("name the column by its heading or by its letter", []))
}
