//! Opens a file of results as sheets whose headers each have one row, with the user's settings applied.

use hextag_diagnostic::{Action, Diagnostic};
use hextag_ingest::{check_file_size, is_zip_archive, quoted};

use super::ResultImportOptions;
use super::fields::{self, ResultField};
use super::header_rows::join_header_rows;
use super::side_by_side::split_side_by_side;
use crate::codes;
use crate::column_settings::{RememberedLayout, apply_column_settings, marked_layout};
use crate::grid::{self, Sheet};

pub(super) struct PreparedSheets {
    pub sheets: Vec<Sheet>,
    pub warnings: Vec<Diagnostic>,
    /// The settings in effect on each sheet that has any.
    pub marked_layouts: Vec<RememberedLayout>,
}

pub(super) fn prepare_sheets(
    bytes: &[u8],
    options: &ResultImportOptions,
) -> Result<PreparedSheets, Diagnostic> {
    Ok(prepare(select_sheet(read_sheets(bytes)?, options.sheet.as_deref())?, options))
}

pub(super) fn prepare(raw_sheets: Vec<Sheet>, options: &ResultImportOptions) -> PreparedSheets {
    let mut sheets = Vec::new();
    let mut used_settings = Vec::new();
    let mut marked_layouts = Vec::new();
    for mut sheet in raw_sheets {
        join_header_rows(&mut sheet);
        used_settings.extend(apply_column_settings::<ResultField>(
            &mut sheet,
            &options.columns,
            &options.remembered_layouts,
        ));
        marked_layouts.extend(marked_layout(&sheet));
        sheets.extend(split_side_by_side(sheet));
    }
    let unused_settings = options.columns.iter().filter(|setting| !used_settings.contains(setting));
    let warnings = unused_settings.map(|setting| {
        Diagnostic::warning(
            codes::MISSING_COLUMN,
            format!("the file has no column {}", quoted(&setting.heading)),
        )
    });
    let mut warnings: Vec<_> = warnings.collect();
    if options.columns.is_empty()
        && let Some(layout) = marked_layouts.first()
    {
        let settings = layout.settings.iter().map(|setting| {
            let unit = setting.unit.as_ref().map(|unit| format!(" in {unit}")).unwrap_or_default();
            format!("{} is {}{unit}", quoted(&setting.heading), setting.role)
        });
        let message = format!(
            "as was settled for an earlier file with these headings, {}",
            Vec::from_iter(settings).join(", ")
        );
        warnings.push(Diagnostic::note(codes::ASSUMED_LAYOUT, message));
    }
    PreparedSheets { sheets, warnings, marked_layouts }
}

fn read_sheets(bytes: &[u8]) -> Result<Vec<Sheet>, Diagnostic> {
    let not_a_table = || {
        Diagnostic::error(
            codes::NO_RESULTS,
            "the file is not in a format of results that hextag reads",
        )
    };
    let head = &bytes[..bytes.len().min(4096)];
    let is_utf16 = head.iter().filter(|&&byte| byte == 0).count() > head.len() / 4;
    if is_zip_archive(bytes) {
        // A zip archive stores its members' names uncompressed, so they show even if it is damaged.
        if !bytes.windows(3).any(|name| name == b"xl/") {
            return Err(not_a_table());
        }
        check_file_size(bytes)?;

        return grid::read_all_sheets::<ResultField>(bytes);
    }
    let sheets = check_file_size(bytes).and_then(|()| grid::read_all_sheets::<ResultField>(bytes));
    // A file's own error is reported only if the file looks like a table of results.
    sheets.map_err(|error| {
        let start = String::from_utf8_lossy(head).replace(if is_utf16 { "\0" } else { "\r" }, "");
        if bytes.starts_with(grid::OLE_SIGNATURE) {
            grid::old_workbook_error(codes::NO_RESULTS)
        } else if start.lines().any(fields::may_be_header) {
            error
        } else {
            not_a_table()
        }
    })
}

fn select_sheet(
    mut sheets: Vec<Sheet>,
    wanted_name: Option<&str>,
) -> Result<Vec<Sheet>, Diagnostic> {
    let Some(wanted_name) = wanted_name else { return Ok(sheets) };
    sheets.retain(|sheet| !sheet.is_hidden);
    let names: Vec<_> =
        sheets.iter().filter_map(|sheet| sheet.name.as_deref()).map(quoted).collect();
    if names.is_empty() {
        return Ok(sheets);
    }
    sheets.retain(|sheet| {
        sheet.name.as_ref().is_some_and(|name| name.to_lowercase() == wanted_name.to_lowercase())
    });
    if sheets.is_empty() {
        let (wanted_name, names) = (quoted(wanted_name), names.join(", "));
        return Err(Diagnostic::error(
            codes::UNKNOWN_SHEET,
            format!("there is no sheet {wanted_name}: the visible sheets are {names}"),
        )
        .with_advice("choose one of these sheets", [Action::SetSheet]));
    }
    Ok(sheets)
}
