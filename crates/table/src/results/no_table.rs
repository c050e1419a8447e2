//! Says why a file has no table of results.

use hextag_diagnostic::{Action, Diagnostic};

use super::describe::describe_sheet_without_table;
use super::expected::Expectations;
use super::fields::{IDENTITY_FIELDS, ResultField};
use super::loose_cells::holds_in_row;
use crate::codes;
use crate::grid::{MAX_TITLE_ROWS, Row, Sheet};

pub(super) fn no_table_error(sheets: &[Sheet], expectations: &Expectations) -> Diagnostic {
    let mut rows = sheets.iter().flat_map(|sheet| sheet.rows.iter().take(MAX_TITLE_ROWS));
    let is_statistics_header = |row: &Row| {
        let labeled_fields: Vec<_> =
            row.cells.iter().filter_map(|cell| ResultField::from_label(&cell.text)).collect();
        labeled_fields
            .iter()
            .any(|field| matches!(field, ResultField::Statistic | ResultField::Mean))
            && labeled_fields.iter().any(|field| IDENTITY_FIELDS.contains(field))
    };
    if rows.any(is_statistics_header) {
        return Diagnostic::error(
            codes::NO_RESULTS,
            "the table has statistics, but no individual measurements",
        )
        .with_advice("export the values of each part", []);
    }
    // A file with results must not be skipped as some other file in a folder.
    for sheet in sheets {
        let mut holds = sheet.rows.iter().flat_map(|row| holds_in_row(row, None, expectations));
        if let Some((cell, _)) =
            holds.find(|(_, hold)| hold.kind == hextag_measurement::HoldKind::UnreadCell)
        {
            let layout = describe_sheet_without_table(sheet);
            let column = layout
                .iter()
                .flat_map(|layout| &layout.columns)
                .find(|column| column.letter == crate::grid::column_letters(cell.address.column));
            let heading = column.map_or_else(String::new, |column| {
                if column.heading.is_empty() {
                    column.letter.clone()
                } else {
                    column.heading.clone()
                }
            });
            return cell.error(codes::MISSING_COLUMN, "may be a result, but the headings do not say which columns hold the tags and the results")
                .with_advice("say what each column is", [Action::SetColumnRole { heading }]);
        }
    }
    Diagnostic::error(codes::NO_RESULTS, "no table of results was found").with_advice(
        "use headings such as `Serial`, `Tag` and `Value`, or `Tag` and a column for each serial \
         number, or `Serial` and a column for each tag",
        [],
    )
}
