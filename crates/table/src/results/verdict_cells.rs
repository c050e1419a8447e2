//! Reads a cell in a column of verdicts, of check marks, or of amounts out of tolerance.

use hextag_ingest::{WordList, parse_verdict, reports_failure};
use hextag_measurement::ReportedStatus;

use super::fields::ResultField;
use crate::grid::{Cell, NOT_CALCULATED};

static CHECK_MARKS: WordList = WordList::new("x ✓ ✔ √ ☑ ☒ ■ ● 1 y yes true ja oui");
static DENIAL_WORDS: WordList = WordList::new("no n nein non false falsch");
static YES_WORDS: WordList = WordList::new("yes y ja in oui si sí sim tak ano ○ 〇 ◯");
static NO_WORDS: WordList = WordList::new("no n nein out non não nie ne × hold");
/// What a column of statuses may say of the work, and not of the result.
static PROGRESS_WORDS: WordList = WordList::new(
    "complete completed done closed measured inspected checked recorded final \
    released open pending draft tbd notmeasured notchecked notinspected skipped info active ☐ □",
);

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
    CHECK_MARKS.contains(&cell.text.to_lowercase())
}

pub(super) fn verdict_in(field: ResultField, heading: &Cell, cell: &Cell) -> CellVerdict {
    use CellVerdict::*;
    let word = cell.text.to_lowercase().replace([' ', '_'], "");
    if &*cell.text == NOT_CALCULATED || PROGRESS_WORDS.contains(&word) {
        return None;
    }
    let number = word
        .trim_end_matches(|c: char| c.is_alphabetic() || c == '°')
        .replace(',', ".")
        .parse::<f64>()
        .ok();
    // `A` and `C` are a pass only under a heading that they abbreviate.
    let is_initial_of_pass = || {
        let heading = heading.text.to_lowercase();
        word == "a" && heading.starts_with("acc") || word == "c" && heading.starts_with("conform")
    };
    let stated_status = parse_verdict(&cell.text)
        .or_else(|| is_initial_of_pass().then_some(ReportedStatus::Pass))
        .or_else(|| YES_WORDS.contains(&word).then_some(ReportedStatus::Pass))
        .or_else(|| {
            (NO_WORDS.contains(&word) || reports_failure(&cell.text))
                .then_some(ReportedStatus::Fail)
        });
    match field {
        // Under such a heading, anything but a denial is a failure.
        ResultField::Failed | ResultField::OutOfTolerance => {
            let is_denial = number == Some(0.0)
                || DENIAL_WORDS.contains(&word)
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
