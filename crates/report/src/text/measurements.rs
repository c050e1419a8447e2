//! Measurements as terminal text.

use std::io::{self, Write};

use hextag_measurement::Verdict;
use hextag_model::Decimal;

use super::table::TextTable;
use crate::measurements::MeasurementRow;

/// If `is_history` is set, the table also shows the revision and the time of each measurement.
pub fn write_measurements(
    rows: &[MeasurementRow],
    is_history: bool,
    out: &mut impl Write,
) -> io::Result<()> {
    let headings = ["Serial", "Revision", "Time", "Tag", "Result", "Limits", "Verdict", "Notes"];
    TextTable { headings, rows: rows.iter().map(|row| cells(row, is_history)).collect() }.write(out)
}

fn cells(row: &MeasurementRow, is_history: bool) -> [String; 8] {
    let history_cell = |text: &Option<String>| match text {
        Some(text) if is_history => text.clone(),
        _ => String::new(),
    };
    let has_number = row.value.is_some() || row.max.is_some();
    let unit = if has_number { row.unit.as_deref().unwrap_or_default() } else { "" };
    let verdict = if row.verdict == Verdict::Fail { "FAIL" } else { row.verdict.name() };
    [
        row.serial.clone(),
        history_cell(&row.revision),
        history_cell(&row.time),
        row.tag.clone().unwrap_or_default(),
        format!("{} {unit}", row.result_text),
        limits_text(row),
        verdict.to_owned(),
        notes(row),
    ]
}

fn limits_text(row: &MeasurementRow) -> String {
    match [&row.lower, &row.upper].map(|limit| limit.as_ref().map(Decimal::without_float_noise)) {
        [Some(lower), Some(upper)] => format!("{lower} to {upper}"),
        [Some(lower), None] => format!("≥ {lower}"),
        [None, Some(upper)] => format!("≤ {upper}"),
        [None, None] => String::new(),
    }
}

fn notes(row: &MeasurementRow) -> String {
    let mut notes = Vec::new();
    if !row.is_counted {
        notes.push("not used in the part's verdict".to_owned());
    }
    notes.extend(row.reason.clone());
    if row.differs_from_reported || row.verdict == Verdict::NoVerdict {
        notes.extend(row.reported_status.map(|status| format!("the results file says {status}")));
    }
    notes.join("; ")
}
