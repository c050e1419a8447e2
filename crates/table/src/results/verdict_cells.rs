//! Reads a cell in a column of verdicts, of check marks, or of amounts out of tolerance.

use hextag_measurement::ReportedStatus;

use super::cell_result::parse_verdict;
use super::fields::ResultField;
use super::remarks::{is_among, reports_failure};
use crate::grid::{Cell, NOT_CALCULATED};

const CHECK_MARKS: &str = "x ✓ ✔ √ ☑ ☒ ■ ● 1 y yes true ja oui";
const YES_WORDS: &str = "yes y ja in oui si sí sim tak ano ○ 〇 ◯";
const NO_WORDS: &str = "no n nein out non não nie ne × hold";
/// What a column of statuses may say of the work, and not of the result.
const PROGRESS_WORDS: &str = "complete completed done closed measured inspected checked recorded final \
    released open pending draft tbd notmeasured notchecked notinspected skipped info active ☐ □";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum CellVerdict {
    Stated(ReportedStatus),
    /// It may mean a failure.
    Unclear,
    None,
}

impl CellVerdict {
    pub fn is_failure(self) -> bool {
        matches!(self, Self::Stated(status) if status.conforms() == Some(false))
    }
}

pub(super) fn is_checked(cell: &Cell) -> bool {
    is_among(&cell.text.to_lowercase(), CHECK_MARKS)
}

pub(super) fn verdict_in(field: ResultField, cell: &Cell) -> CellVerdict {
    use CellVerdict::*;
    let word = cell.text.to_lowercase().replace([' ', '_'], "");
    if &*cell.text == NOT_CALCULATED || is_among(&word, PROGRESS_WORDS) {
        return None;
    }
    let number = word
        .trim_end_matches(|c: char| c.is_alphabetic() || c == '°')
        .replace(',', ".")
        .parse::<f64>()
        .ok();
    let stated_status = parse_verdict(&cell.text)
        .or_else(|| is_among(&word, YES_WORDS).then_some(ReportedStatus::Pass))
        .or_else(|| {
            (is_among(&word, NO_WORDS) || reports_failure(&cell.text))
                .then_some(ReportedStatus::Fail)
        });
    match field {
        // Under such a heading, anything but a denial is a failure.
        ResultField::Failed | ResultField::OutOfTolerance => {
            let is_denial = number == Some(0.0)
                || is_among(&word, "no n nein non false falsch")
                || !is_checked(cell)
                    && word != "t"
                    && word != "wahr"
                    && parse_verdict(&word) == Some(ReportedStatus::Pass);
            if is_denial { None } else { Stated(ReportedStatus::Fail) }
        }
        ResultField::Passed
            if is_checked(cell)
                || number.is_some_and(|count| count >= 1.0 && count.fract() == 0.0) =>
        {
            Stated(ReportedStatus::Pass)
        }
        _ => stated_status.map_or(Unclear, Stated),
    }
}
