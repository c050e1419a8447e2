//! What a user says that the columns of a table are, and the layout that a table is read with.

use std::sync::Arc;

use hextag_ingest::normalize_heading;
use hextag_model::Unit;

pub use crate::grid::ColumnSetting;
use crate::grid::{
    Cell, CellAddress, CellType, ColumnKind, MAX_TITLE_ROWS, Row, Sheet, column_letters,
    parse_column_letters,
};

/// How many rows a [`TableLayout`] shows.
const SAMPLE_ROW_COUNT: usize = 8;

/// The settings that were given for an earlier file, which apply to a table with the same headings.
#[derive(Debug, Clone, PartialEq)]
pub struct RememberedLayout {
    /// See [`TableLayout::headings_key`].
    pub headings_key: String,
    pub settings: Vec<ColumnSetting>,
}

/// How one table is read.
#[derive(Debug, Clone, PartialEq)]
pub struct TableLayout {
    pub sheet_name: Option<String>,
    pub header_row_number: u32,
    /// The headings in a normal form. It is equal for files that come from one template.
    pub headings_key: String,
    pub columns: Vec<ColumnLayout>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct ColumnLayout {
    pub letter: String,
    /// Empty for a column with no heading.
    pub heading: String,
    /// `None` if the column has no sure role.
    pub role: Option<&'static str>,
    pub unit: Option<Unit>,
    pub role_source: RoleSource,
    /// The column's first cells. An empty cell is an empty text.
    pub sample_cells: Vec<String>,
}

/// What a column's role rests on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RoleSource {
    Heading,
    Values,
    /// The values suggest it, and nothing passes until a person confirms it.
    Assumed,
    User,
}

impl TableLayout {
    /// Lists each column that has a heading or a cell. `describe` gives the role, unit and source of
    /// the column at an index.
    pub(crate) fn new(
        sheet: &Sheet,
        header_row: &Row,
        rows: &[&Row],
        describe: impl Fn(u32) -> (Option<&'static str>, Option<Unit>, RoleSource),
    ) -> Self {
        let cells = rows.iter().flat_map(|row| &row.cells).chain(&header_row.cells);
        let indices: std::collections::BTreeSet<_> =
            cells.map(|cell| cell.address.column).collect();
        let text_at = |row: &Row, index| row.cell(index).map_or("", Cell::text_as_typed).to_owned();
        let columns = indices.into_iter().map(|index| {
            let (role, unit, role_source) = describe(index);
            let is_set_by_user =
                header_row.cell(index).is_some_and(|cell| cell.setting().is_some());
            ColumnLayout {
                letter: column_letters(index),
                heading: text_at(header_row, index).replace('\n', " "),
                role,
                unit,
                role_source: if is_set_by_user { RoleSource::User } else { role_source },
                sample_cells: rows
                    .iter()
                    .take(SAMPLE_ROW_COUNT)
                    .map(|row| text_at(row, index))
                    .collect(),
            }
        });
        Self {
            sheet_name: sheet.name.as_deref().map(String::from),
            header_row_number: header_row.number,
            headings_key: headings_key(header_row),
            columns: columns.collect(),
        }
    }
}

fn headings_key(row: &Row) -> String {
    let cells = row.cells.iter().filter(|cell| !cell.text_as_typed().is_empty());
    let keys = cells.map(|cell| format!("{}={}", cell.address.column, comparable(&cell.text)));
    keys.collect::<Vec<_>>().join("|")
}

/// `4.10` and `4.1` must stay apart, although a normalized heading has no leading number.
fn comparable(heading: &str) -> String {
    match heading.starts_with(|c: char| c.is_ascii_digit()) {
        true => heading.to_lowercase().split_whitespace().collect(),
        false => Some(normalize_heading(heading))
            .filter(|key| !key.is_empty())
            .unwrap_or(heading.to_owned()),
    }
}

impl ColumnSetting {
    fn names(&self, cell: &Cell) -> bool {
        comparable(&self.heading) == comparable(&cell.text)
    }
}

/// Marks the headings that the settings name, in the sheet's header and wherever it is repeated.
/// Returns the settings that name a column of this sheet.
pub(crate) fn apply_column_settings<'a, H: ColumnKind>(
    sheet: &mut Sheet,
    settings: &'a [ColumnSetting],
    remembered_layouts: &[RememberedLayout],
) -> Vec<&'a ColumnSetting> {
    if settings.is_empty() && remembered_layouts.is_empty() {
        return Vec::new();
    }
    let remembered_for = |row: &Row| {
        let key = headings_key(row);
        remembered_layouts.iter().find(|layout| layout.headings_key == key)
    };
    let score = |row: &Row| {
        let is_named = |cell: &&Cell| settings.iter().any(|setting| setting.names(cell));
        let is_known_heading = |cell: &&Cell| H::from_heading(&cell.text).is_some();
        let count =
            row.cells.iter().filter(|cell| is_named(cell) || is_known_heading(cell)).count();
        (
            remembered_for(row).is_some(),
            count + row.cells.iter().filter(is_named).count(),
            row.cells.len(),
        )
    };
    let Some(header) = sheet.rows.iter().take(MAX_TITLE_ROWS).rev().max_by_key(|row| score(row))
    else {
        return Vec::new();
    };

    let columns_named_by = |setting: &ColumnSetting| -> Vec<u32> {
        let cells = header.cells.iter().filter(|cell| setting.names(cell));
        let columns: Vec<_> = cells.map(|cell| cell.address.column).collect();
        if columns.is_empty() {
            Vec::from_iter(parse_column_letters(&setting.heading))
        } else {
            columns
        }
    };
    // The user's settings come last, and so replace those that are remembered.
    let remembered_settings =
        remembered_for(header).into_iter().flat_map(|layout| &layout.settings);
    let mut marks = Vec::new();
    for setting in remembered_settings.chain(settings) {
        let shared_setting = Arc::new(setting.clone());
        marks.extend(
            columns_named_by(setting).into_iter().map(|column| (column, shared_setting.clone())),
        );
    }
    let used_settings =
        settings.iter().filter(|setting| !columns_named_by(setting).is_empty()).collect();

    let header_texts: Vec<_> = header.cells.iter().map(|cell| cell.text.clone()).collect();
    for row in &mut sheet.rows {
        if row.cells.iter().map(|cell| &cell.text).eq(&header_texts) {
            for (column, setting) in &marks {
                mark_heading(row, *column, setting);
            }
        }
    }
    used_settings
}

/// The settings that a sheet's header has been marked with, for files that have the same headings.
pub(crate) fn marked_layout(sheet: &Sheet) -> Option<RememberedLayout> {
    let mut rows = sheet.rows.iter().take(MAX_TITLE_ROWS);
    let header = rows.find(|row| row.cells.iter().any(|cell| cell.setting().is_some()))?;
    let settings = header.cells.iter().filter_map(|cell| {
        let is_unique = header
            .cells
            .iter()
            .filter(|other| comparable(&other.text) == comparable(&cell.text))
            .count()
            == 1;
        let heading = if is_unique {
            cell.text.replace('\n', " ")
        } else {
            column_letters(cell.address.column)
        };
        Some(ColumnSetting { heading, ..cell.setting()?.clone() })
    });
    Some(RememberedLayout { headings_key: headings_key(header), settings: settings.collect() })
}

fn mark_heading(row: &mut Row, column: u32, setting: &Arc<ColumnSetting>) {
    let position = row.cells.partition_point(|cell| cell.address.column < column);
    match row.cells.get_mut(position).filter(|cell| cell.address.column == column) {
        Some(cell) => {
            let is_added = cell.text_as_typed().is_empty();
            cell.cell_type = CellType::Heading { setting: setting.clone(), is_added };
        }
        None => {
            let address = CellAddress::new(row.cells[0].address.sheet.clone(), row.number, column);
            let cell_type = CellType::Heading { setting: setting.clone(), is_added: true };
            let text = column_letters(column).into();
            row.cells.insert(
                position,
                Cell { address, text, cell_type, marks: None, may_lack_zeros: false },
            );
        }
    }
}
