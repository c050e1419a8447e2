//! The bill of characteristics as a workbook, ready to filter and to print.

use std::collections::HashMap;
use std::io::{self, Write};

use hextag_diagnostic::count_with_noun;
use hextag_model::{Bill, Characteristic, Part};
use rust_xlsxwriter::{Color, Format, IgnoreError, Workbook, Worksheet, XlsxError};

use crate::bill_rows::{BILL_COLUMNS, instance_rows};
use crate::sheets::{
    add_sheet_with_headings, add_text_sheet, cell_format, fit_row_height, fixed_point_format,
    page_footer, save_workbook, text_format, wrapped_line_count, write_text_cell,
};
use crate::table_cell::TableCell;

/// Printing ends with the data reporting column. More columns would make the print too small to read.
const LAST_PRINTED_COLUMN_INDEX: u16 = 15;

const WARNING_BACKGROUND: u32 = 0xFFF2CC;
const SHADED_BACKGROUND: u32 = 0xEEF2F6;
const PLAIN_BACKGROUND: u32 = 0xFFFFFF;

/// The assembly-level bill of MBC's Table 4, with a row for each instance.
const ASSEMBLY_COLUMNS: [(&str, u8); 15] = [
    ("Product Name", 20),
    ("Product ID", 16),
    ("Quantity of Item", 10),
    ("PC Tag", 10),
    ("Tag (Ext)", 7),
    ("PC UUID", 38),
    ("Description", 48),
    ("Nominal", 10),
    ("Lower limit", 10),
    ("Upper limit", 10),
    ("Tolerance zone", 11),
    ("Unit", 6),
    ("Warning", 30),
    ("Correction", 40),
    ("Limits from", 24),
];

struct WorkbookRow<'a, const N: usize> {
    /// `None` in the row of a part that has no characteristic.
    characteristic: Option<&'a Characteristic>,

    cells: [TableCell; N],
}

pub fn write_bill_workbook(bill: &Bill, out: impl Write) -> io::Result<()> {
    save_workbook(|workbook| add_sheets(workbook, bill), out)
}

fn add_sheets(workbook: &mut Workbook, bill: &Bill) -> Result<(), XlsxError> {
    let sheet = add_sheet_with_headings(workbook, "Characteristics", &BILL_COLUMNS, &bill.part)?;
    let unread_count = with_component_bills(bill)
        .map(|(_, bill)| bill.unresolved_unread_annotations().count())
        .sum();
    if unread_count > 0 {
        let remark = format!("{} not read", count_with_noun(unread_count, "annotation"));
        sheet.set_footer(page_footer(&remark, &bill.part));
    }
    let last_row = write_rows(
        sheet,
        &BILL_COLUMNS,
        instance_rows(bill)
            .map(|row| WorkbookRow { characteristic: Some(row.characteristic), cells: row.cells }),
    )?;
    sheet.set_freeze_panes(1, 2)?.set_print_area(0, 0, last_row, LAST_PRINTED_COLUMN_INDEX)?;
    if !bill.components.is_empty() {
        let sheet = add_sheet_with_headings(workbook, "Assembly", &ASSEMBLY_COLUMNS, &bill.part)?;
        write_rows(sheet.set_freeze_panes(1, 0)?, &ASSEMBLY_COLUMNS, assembly_rows(bill))?;
    }
    add_unread_sheet(workbook, bill)?;
    add_part_sheet(workbook, bill, unread_count)
}

/// The bill itself, which has no part key, followed by the bill of each component.
fn with_component_bills(bill: &Bill) -> impl Iterator<Item = (Option<&str>, &Bill)> {
    [(None, bill)].into_iter().chain(bill.component_bills().map(|(key, bill)| (Some(key), bill)))
}

/// Lists the annotations that could not be read, if there are any.
fn add_unread_sheet(workbook: &mut Workbook, bill: &Bill) -> Result<(), XlsxError> {
    let mut rows = Vec::new();
    for (part_key, part_bill) in with_component_bills(bill) {
        for annotation in &part_bill.unread_annotations {
            rows.push([
                part_key.map_or(String::new(), |key| format!("{key}; "))
                    + &annotation.annotation_id,
                annotation.name.clone().unwrap_or_default(),
                match &annotation.sheet_callout {
                    Some(callout) => callout.sheet_and_zone(),
                    None => annotation.line_number.to_string(),
                },
                annotation.reason.to_string(),
                annotation.resolution.as_ref().map(ToString::to_string).unwrap_or_default(),
            ]);
        }
    }
    if rows.is_empty() {
        return Ok(());
    }
    let columns = [
        ("Annotation", 12),
        ("Name", 28),
        if bill.unread_annotations.iter().any(|unread| unread.sheet_callout.is_some()) {
            ("Place", 14)
        } else {
            ("Line", 9)
        },
        ("Why it could not be read", 80),
        ("Resolution", 30),
    ];
    add_text_sheet(workbook, "Not read", &columns, &bill.part, rows.into_iter())
}

fn add_part_sheet(
    workbook: &mut Workbook,
    bill: &Bill,
    unread_count: usize,
) -> Result<(), XlsxError> {
    let Part {
        number,
        name,
        revision,
        tolerancing_standard: standard,
        security_marking: marking,
        corrections,
    } = &bill.part;
    let part_fields = [
        ("Part number", number),
        ("Name", name),
        ("Revision", revision),
        ("Standard", standard),
        ("Marking", marking),
    ];
    let part_fields = part_fields
        .into_iter()
        .filter_map(|(label, value)| Some([label.to_owned(), value.clone()?]));
    let totals = [
        ("Characteristics", bill.active_characteristics().count()),
        ("Instances", bill.instance_count()),
        ("Not read", unread_count),
    ];
    let review_count = bill.characteristics_to_review().count();
    let totals =
        totals.into_iter().chain((review_count > 0).then_some(("To review", review_count)));
    let general_warnings = bill.warnings.iter().filter(|warning| warning.annotation_id().is_none());
    let rows = part_fields
        .chain(
            corrections.iter().map(|correction| ["Correction".to_owned(), correction.to_string()]),
        )
        .chain(totals.map(|(label, total)| [label.to_owned(), total.to_string()]))
        .chain(
            general_warnings.map(|warning| ["Warning".to_owned(), warning.message().to_string()]),
        );
    add_text_sheet(workbook, "Part", &[("Item", 18), ("Value", 80)], &bill.part, rows)
}

type AssemblyRow<'a> = WorkbookRow<'a, { ASSEMBLY_COLUMNS.len() }>;

fn assembly_rows(bill: &Bill) -> impl Iterator<Item = AssemblyRow<'_>> {
    let component_rows = bill.components.iter().flat_map(|component| {
        part_rows(&component.part, component.quantity.to_string(), component.bill.as_deref())
    });
    part_rows(&bill.part, "N/A".to_owned(), Some(bill)).into_iter().chain(component_rows)
}

/// Returns a row for each active instance of a part, or one row for a part that has none.
fn part_rows<'a>(part: &Part, quantity: String, bill: Option<&'a Bill>) -> Vec<AssemblyRow<'a>> {
    let to_assembly_row = |characteristic, cells: [TableCell; BILL_COLUMNS.len()]| {
        let [
            tag,
            extension,
            uuid,
            _,
            description,
            nominal,
            lower,
            upper,
            zone,
            unit,
            ..,
            warning,
            correction,
            _,
            _,
            limits_source,
        ] = cells;
        let name = TableCell::Text(part.name.clone().unwrap_or_default());
        let number = TableCell::Text(part.number.clone().unwrap_or_default());
        let quantity = TableCell::Text(quantity.clone());
        let cells = [
            name,
            number,
            quantity,
            tag,
            extension,
            uuid,
            description,
            nominal,
            lower,
            upper,
            zone,
            unit,
            warning,
            correction,
            limits_source,
        ];
        WorkbookRow { characteristic, cells }
    };
    let mut rows = Vec::new();
    for row in bill.into_iter().flat_map(instance_rows) {
        if row.characteristic.is_active() {
            rows.push(to_assembly_row(Some(row.characteristic), row.cells));
        }
    }
    if rows.is_empty() {
        rows.push(to_assembly_row(None, std::array::from_fn(|_| TableCell::empty())));
    }
    rows
}

/// Returns the index of the last row that it wrote.
fn write_rows<'a, const N: usize>(
    sheet: &mut Worksheet,
    columns: &[(&str, u8); N],
    rows: impl Iterator<Item = WorkbookRow<'a, N>>,
) -> Result<u32, XlsxError> {
    let mut format_by_style: HashMap<_, Format> = HashMap::new();
    let mut last_row = 0;
    let mut previous_uuid = None;
    let mut is_shaded = true;
    for (row, WorkbookRow { characteristic, cells }) in (1..).zip(rows) {
        // The shade changes with the tag, so that one tag's instances read as a block.
        let uuid = characteristic.map(|characteristic| characteristic.uuid);
        if previous_uuid != Some(uuid) {
            is_shaded = !is_shaded;
            previous_uuid = Some(uuid);
        }
        let is_retired = characteristic.is_some_and(|characteristic| !characteristic.is_active());
        let has_warning = columns.iter().zip(&cells).any(|(&(heading, _), cell)| {
            heading == "Warning" && matches!(cell, TableCell::Text(text) if !text.is_empty())
        });
        let line_counts = cells.iter().zip(columns).map(|(cell, &(_, width))| match cell {
            TableCell::Text(text) => wrapped_line_count(text, width),
            TableCell::Number(_) => 1,
        });
        fit_row_height(sheet, row, line_counts.max().unwrap_or(1))?;
        let background = if has_warning {
            WARNING_BACKGROUND
        } else if is_shaded {
            SHADED_BACKGROUND
        } else {
            PLAIN_BACKGROUND
        };
        for (column, cell) in (0..).zip(cells) {
            let number = if let TableCell::Number(Some(value)) = &cell {
                Some(value.without_float_noise())
            } else {
                None
            };
            let decimal_places =
                number.as_ref().map(|value| value.decimal_places().min(15) as usize);
            let format = format_by_style
                .entry((decimal_places, background, is_retired))
                .or_insert_with(|| body_format(decimal_places, background, is_retired));
            if let TableCell::Text(text) = cell {
                write_text_cell(sheet, row, column, &text, format)?;
            } else if let Some(number) = number {
                sheet.write_number_with_format(row, column, number.to_f64(), format)?;
            } else {
                sheet.write_blank(row, column, format)?;
            }
        }
        last_row = row;
    }
    let last_column = N as u16 - 1;
    sheet.autofilter(0, 0, last_row, last_column)?;
    // Tags and extensions are text that looks like numbers, which Excel would flag in every row.
    sheet.ignore_error_range(0, 0, last_row, last_column, IgnoreError::NumberStoredAsText)?;
    Ok(last_row)
}

/// `decimal_places` is `None` for a cell that holds no number.
fn body_format(decimal_places: Option<usize>, background: u32, is_retired: bool) -> Format {
    let format = match decimal_places {
        Some(0) => cell_format().set_num_format(fixed_point_format(0)),
        Some(decimal_places) => {
            cell_format().set_num_format(fixed_point_format(decimal_places)).set_shrink()
        }
        None => text_format(),
    };
    let format = format.set_background_color(Color::RGB(background));
    if is_retired { format.set_font_strikethrough() } else { format }
}
