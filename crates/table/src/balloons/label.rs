//! Parses a balloon's number, and recovers one that a spreadsheet has turned into a date.

use hextag_diagnostic::Diagnostic;
use hextag_ingest::find_month;
use hextag_mbc::{FeatureRef, InstanceTag};

use crate::codes;
use crate::grid::{Cell, CellType};

pub(super) struct BalloonLabel<'a> {
    pub cell: &'a Cell,
    pub text: String,
    pub tag: Option<InstanceTag>,
}

impl<'a> BalloonLabel<'a> {
    pub fn parse(
        cell: &'a Cell,
        previous: Option<&BalloonLabel>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let text = match month_and_day(cell) {
            Some((month, day)) => {
                let text = recover_from_date(month, day, previous).ok_or_else(|| {
                    cell.error(
                        codes::BECAME_DATE,
                        format!(
                            "is a date, and may have been balloon {day}.{month} or {month}.{day}"
                        ),
                    )
                    .with_advice("format the column as text, and type the balloon number again", [])
                })?;
                let message = format!(
                    "the balloon number in {} had become a date, and is read as {text}",
                    cell.address
                );
                warnings.push(Diagnostic::warning(codes::BECAME_DATE, message));
                text
            }
            None => normalize_number(&cell.text),
        };
        let tag = InstanceTag::from_balloon(&text);
        if tag.is_none() && is_full_date(&text) {
            return Err(cell.became_date_error("balloon number"));
        }
        Ok(Self { cell, text, tag })
    }

    /// Returns `(7, 2)` for `7.2`. The feature is 0 if the balloon has no feature number.
    fn base_and_feature(&self) -> Option<(u32, u32)> {
        let tag = self.tag.as_ref()?;
        let feature_number = match tag.extension.feature {
            Some(FeatureRef::Number(number)) => number.get(),
            _ => 0,
        };
        Some((tag.base_tag.number(), feature_number))
    }
}

/// `#7`, `(7)`, `7.` and `7.0` are 7, and `7,1` is 7.1.
fn normalize_number(text: &str) -> String {
    let bare_number =
        text.trim_start_matches(['#', '(', '\'', ' ']).trim_end_matches([')', '.', ' ']);
    if !bare_number.starts_with(|c: char| c.is_ascii_digit()) {
        return text.to_owned();
    }
    match bare_number.split_once(['.', ',']) {
        Some((integer, zeros)) if zeros.bytes().all(|digit| digit == b'0') => integer.to_owned(),
        _ => bare_number.replace(',', "."),
    }
}

fn is_full_date(text: &str) -> bool {
    let date_components: Vec<_> = text.split(['.', '/', '-']).collect();
    date_components.len() == 3
        && date_components.iter().all(|component| component.parse::<u16>().is_ok())
        && date_components.iter().any(|component| component.len() == 4)
}

/// Reads a date cell, or a date that was exported to CSV as `07. Jan` or `1-Jul`.
fn month_and_day(cell: &Cell) -> Option<(u32, u32)> {
    if let CellType::Date { month, day, .. } = cell.cell_type {
        return Some((month.into(), day.into()));
    }
    let (day, name) = cell.text.split_once(['.', '-', ' '])?;
    let name = name.trim().to_lowercase();
    Some((find_month(|abbreviation| abbreviation == name)?, day.parse().ok()?))
}

/// Whether the day or the month was typed first depends on the spreadsheet's language. The order is
/// accepted only if it alone continues the numbering of the row above.
fn recover_from_date(month: u32, day: u32, previous: Option<&BalloonLabel>) -> Option<String> {
    if month == day {
        return Some(format!("{day}.{month}"));
    }
    let (base_number, feature_number) = previous?.base_and_feature()?;
    let successors =
        [(base_number, feature_number.checked_add(1)?), (base_number.checked_add(1)?, 1)];
    match (successors.contains(&(day, month)), successors.contains(&(month, day))) {
        (true, false) => Some(format!("{day}.{month}")),
        (false, true) => Some(format!("{month}.{day}")),
        _ => None,
    }
}
