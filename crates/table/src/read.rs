//! Detects which kind of table a file holds, and reads it.

use hextag_diagnostic::{Action, Diagnostic};
use hextag_ingest::{ListedProductRequirement, check_file_size};
use hextag_model::Unit;

use crate::balloons::{self, BalloonList};
use crate::codes;
use crate::column_settings::{ColumnSetting, RememberedLayout, TableLayout};
use crate::columns::{self, Column, TableHeader, TableKind};
use crate::edits::{self, AugmentationEdit};
use crate::grid::{self, Header, Sheet};
use crate::list_layout::{ListLayout, ListRole, ListTable};
use crate::requirements;

/// What a table holds. Its headings decide which kind of table it is.
#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "there is one for a whole file")]
pub enum TableContents {
    BalloonList(BalloonList),
    AugmentationEdits(Vec<AugmentationEdit>),
    ProductRequirements(Vec<ListedProductRequirement>),
}

#[derive(Default)]
pub struct TableOptions<'a> {
    /// The unit of lengths that have none in the table.
    pub default_unit: Option<&'a Unit>,
    pub column_settings: &'a [ColumnSetting],
    pub remembered_layouts: &'a [RememberedLayout],
}

pub struct ResolvedTable {
    /// The layouts are known even if the contents are refused. An edited bill has none.
    pub layouts: Vec<TableLayout>,
    /// What to remember for the next file that has the same headings.
    pub settled_layouts: Vec<RememberedLayout>,
    pub warnings: Vec<Diagnostic>,
    pub contents: Result<TableContents, Diagnostic>,
}

/// Like [`resolve_table`], with no settings for the columns.
pub fn read_table(
    bytes: Vec<u8>,
    default_unit: Option<&Unit>,
) -> Result<TableContents, Diagnostic> {
    resolve_table(&bytes, &TableOptions { default_unit, ..TableOptions::default() })?.contents
}

/// Reads CSV or xlsx.
pub fn resolve_table(bytes: &[u8], options: &TableOptions) -> Result<ResolvedTable, Diagnostic> {
    check_file_size(bytes)?;
    let sheets = grid::read_all_sheets::<ListRole>(bytes)?;
    if let Some(contents) = read_edited_bill(&sheets, options) {
        return Ok(ResolvedTable {
            layouts: Vec::new(),
            settled_layouts: Vec::new(),
            warnings: Vec::new(),
            contents,
        });
    }
    let mut layout =
        ListLayout::resolve(&sheets, options.column_settings, options.remembered_layouts)?;
    let contents = read_contents(&sheets, &mut layout, options.default_unit);
    let ListLayout { table_layouts, settled_layouts, warnings, .. } = layout;
    Ok(ResolvedTable { layouts: table_layouts, settled_layouts, warnings, contents })
}

/// Returns `None` if no sheet is an edited bill.
fn read_edited_bill(
    sheets: &[Sheet],
    options: &TableOptions,
) -> Option<Result<TableContents, Diagnostic>> {
    let headers: Vec<TableHeader> = (sheets.iter().filter(|sheet| !sheet.is_hidden))
        .filter_map(|sheet| Header::find(sheet, |header| header.has_column(Column::BaseTag)))
        .collect();
    if headers.is_empty() {
        return None;
    } else if !options.column_settings.is_empty() {
        let message = "this is an edited bill, whose columns cannot be given other roles";
        return Some(Err(Diagnostic::error(codes::UNKNOWN_ROLE, message)));
    }
    let edits = headers
        .iter()
        .try_for_each(Header::check_row_widths)
        .and_then(|()| edits::read_edits(&headers));
    Some(edits.map(TableContents::AugmentationEdits))
}

fn read_contents(
    sheets: &[Sheet],
    layout: &mut ListLayout,
    default_unit: Option<&Unit>,
) -> Result<TableContents, Diagnostic> {
    let Some(kind) = layout.tables.iter().filter_map(ListTable::kind).min() else {
        let error = columns::no_header_error(sheets);
        if layout.tables.is_empty() {
            return Err(error);
        }
        let advice = "a balloon list needs a column such as `Balloon` and one such as `Requirement` or \
            `Nominal`, and a requirements table needs `ID` and `Text`: change the headings, or give \
            the columns roles such as `tag` and `requirement`";
        return Err(
            error.with_advice(advice, [Action::SetColumnRole { heading: "HEADING".to_owned() }])
        );
    };
    let (tables, other_tables): (Vec<_>, Vec<_>) =
        layout.tables.iter().partition(|table| table.kind() == Some(kind));
    for table in other_tables {
        let message = "starts a table of another kind, which is not imported with this one";
        layout.warnings.push(table.header().row.cells[0].warning(codes::NOT_READ, message));
    }
    let headers: Vec<_> = tables.iter().map(|table| table.header()).collect();
    for (table, header) in tables.iter().zip(&headers) {
        header.check_row_widths()?;
        table.check_roles()?;
    }
    if kind == TableKind::Requirements {
        return requirements::read_requirements(&headers).map(TableContents::ProductRequirements);
    }
    let mut balloon_list = balloons::read_balloons(&tables, &headers, default_unit)?;
    balloon_list.model.unread_annotations.append(&mut layout.unread);
    Ok(TableContents::BalloonList(balloon_list))
}
