//! Parses one result cell: a value, a range, a verdict or words.

use hextag_callout::{
    CalloutDefaults, DecimalMarks, MAX_CALLOUT_BYTES, TypedNumber, normalize_symbols,
    parse_lone_number,
};
use hextag_diagnostic::{Action, Diagnostic};
use hextag_ingest::{known_or_custom_unit, parse_verdict, quoted};
use hextag_measurement::ReportedStatus;
use hextag_model::{Decimal, ROUGHNESS_PARAMETERS, Unit, is_roughness_parameter};

use super::notation::{AmbiguousNumber, Notation};
use crate::codes;
use crate::grid::{Cell, CellType, NOT_CALCULATED};

/// Symbols that may precede a number, and say only what kind of size it is.
const NUMBER_PREFIX_SYMBOLS: [&str; 16] =
    ["S⌀", "⌀", "SR", "R", "DIA", "⌖", "⏥", "⟂", "∥", "∠", "○", "⌭", "◎", "⌓", "⌒", "↧"];

#[derive(Default)]
pub(super) struct CellResult {
    pub value: Option<Decimal>,
    pub range: Option<(Decimal, Decimal)>,
    /// The unit, if the cell itself names one.
    pub unit: Option<Unit>,
    pub status: Option<ReportedStatus>,
    pub words: Option<String>,
    pub read_error: Option<String>,
}

pub(super) fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}

/// Whether a cell looks like a measurement. A number with an ambiguous decimal mark counts as a
/// measurement.
pub(super) fn looks_like_result(cell: &Cell) -> bool {
    if parse_verdict(&cell.text).is_some() {
        return true;
    }
    has_digit(&cell.text)
        && CellResult::parse(cell, None, &Notation::default())
            .ok()
            .is_none_or(|result| result.read_error.is_none())
}

impl CellResult {
    /// `unit` is the unit of the cell's row or column. The only error is an ambiguous decimal mark.
    /// Any other problem is returned in `read_error`.
    pub fn parse(
        cell: &Cell,
        unit: Option<&Unit>,
        notation: &Notation,
    ) -> Result<Self, Diagnostic> {
        let unreadable = |reason: &str| Self {
            read_error: Some(format!("{} {reason}", quoted(&cell.text))),
            ..Self::default()
        };
        if &*cell.text == NOT_CALCULATED {
            let error = "the cell is a formula that was never calculated: open the workbook in a spreadsheet, and save it";
            return Ok(Self { read_error: Some(error.to_owned()), ..Self::default() });
        }
        if cell.is_formula_error() {
            return Ok(unreadable("is a formula error, not a value"));
        }
        match cell.cell_type {
            CellType::Date { .. } => {
                return Ok(unreadable(
                    "is a date, not a measurement: format the cell as text, and type it again",
                ));
            }
            CellType::Number => {
                return Ok(Self { value: cell.text.parse().ok(), ..Self::default() });
            }
            CellType::Text | CellType::Link(_) | CellType::Heading { .. } => {}
        }
        if !has_digit(&cell.text) {
            let status = parse_verdict(&cell.text);
            let words = status.is_none().then(|| cell.text.to_string());
            return Ok(Self { status, words, ..Self::default() });
        }
        if notation.has_only_points()
            && let Ok(value) = cell.text.parse()
        {
            return Ok(Self { value: Some(value), ..Self::default() });
        }
        if cell.text.len() > MAX_CALLOUT_BYTES {
            return Ok(unreadable("is too long to be a measurement"));
        }
        let text = notation.normalize_numbers(&cell.text).map_err(
            |AmbiguousNumber { as_decimal, as_integer }| {
                cell.error(
                    codes::AMBIGUOUS_DECIMAL_MARK,
                    format_args!("may be {as_decimal} or {as_integer}"),
                )
                .with_advice("specify the decimal mark", [Action::SetDecimalMark])
            },
        )?;
        if let Ok(value) = text.parse() {
            return Ok(Self { value: Some(value), ..Self::default() });
        }
        let text = normalize_symbols(&text.replace('\n', ";"));
        let (text, status) = split_off_verdict(&text);
        Ok(match parse_numbers(text, unit) {
            Some(result) => Self { status, ..result },
            None => unreadable("is not a number, a range, or a pass or fail"),
        })
    }
}

/// Splits `15.98 OK` or `15.98 (not ok)`. A single letter after a number is more likely a unit.
fn split_off_verdict(text: &str) -> (&str, Option<ReportedStatus>) {
    for (offset, _) in text.match_indices([' ', '(']) {
        let word = text[offset..].trim_matches([' ', '(', ')']);
        if word.len() > 1
            && let Some(status) = parse_verdict(word)
        {
            return (text[..offset].trim_end_matches([' ', ',', ';']), Some(status));
        }
    }
    (text, None)
}

fn parse_numbers(text: &str, unit: Option<&Unit>) -> Option<CellResult> {
    let count_and_rest = text.split_once("X ").or(text.split_once("x "));
    // Before an angle, the `2` of `2x 45°` is a chamfer's length and not a count.
    let count_and_rest = count_and_rest
        .filter(|(count, after_count)| count.parse::<u16>().is_ok() && !after_count.contains('°'));
    let text = count_and_rest.map_or(text, |(_, after_count)| after_count);
    if let Some(TypedNumber { value, unit, .. }) = parse_measured_amount(text, unit) {
        return Some(CellResult { value: Some(value), unit, ..CellResult::default() });
    }
    let amounts = parse_range_or_list(text, unit)?;
    let mut units = amounts.iter().filter_map(|amount| amount.unit.clone());
    let unit = units.next();
    if units.any(|other| Some(other) != unit) {
        return None;
    }
    let values = || amounts.iter().map(|amount| &amount.value);
    let range = Some((values().min()?.clone(), values().max()?.clone()));
    Some(CellResult { range, unit, ..CellResult::default() })
}

/// Returns the ends of a range, or the values of a list.
fn parse_range_or_list(text: &str, unit: Option<&Unit>) -> Option<Vec<TypedNumber>> {
    let split = |separator: &str| {
        let amounts: Vec<_> = text
            .split(separator)
            .map(|piece| parse_measured_amount(piece, unit))
            .collect::<Option<_>>()?;
        // `16 / +0.02` is a nominal and a deviation, and `1/2` is a fraction or a date.
        let is_ambiguous = !amounts[0].is_deviation()
            && amounts.iter().any(|amount| amount.is_signed)
            || !text.contains(['.', '°', '+']);
        (separator != "/" || !is_ambiguous).then_some(amounts)
    };
    let separators = [" to ", " TO ", " bis ", "...", "..", "…", "~", ";", ", ", "/"];
    separators.into_iter().find_map(split).or_else(|| {
        text.match_indices('-').find_map(|(dash, _)| {
            let (low, high) = (
                parse_measured_amount(&text[..dash], unit)?,
                parse_measured_amount(&text[dash + 1..], unit)?,
            );
            // `16 -0.02` is no range, and `1-3/8` is one number.
            (low.value <= high.value && !text.contains('/')).then(|| vec![low, high])
        })
    })
}

fn parse_measured_amount(text: &str, unit: Option<&Unit>) -> Option<TypedNumber> {
    let text = text.trim();
    let mut prefixes = ROUGHNESS_PARAMETERS.iter().chain(&NUMBER_PREFIX_SYMBOLS);
    let text = prefixes.find_map(|symbol| text.strip_prefix(symbol)).unwrap_or(text);
    let text = match text.rsplit_once(' ') {
        Some((number, word)) if matches!(word, "TIR" | "FIM") || is_roughness_parameter(word) => {
            number
        }
        _ => text,
    };
    let unit = unit.cloned().unwrap_or_else(|| known_or_custom_unit("mm"));
    let callout_context = CalloutDefaults { unit: &unit, decimal_marks: DecimalMarks::POINT };
    parse_lone_number(text, callout_context).ok().or_else(|| {
        let (number, unit) = split_off_unit(text)?;
        let bare_amount = parse_lone_number(number, callout_context).ok()?;
        bare_amount.unit.is_none().then_some(TypedNumber { unit: Some(unit), ..bare_amount })
    })
}

/// Splits a value whose unit a callout would not have in that place: `HRC 45`, `0.5 rad`.
fn split_off_unit(text: &str) -> Option<(&str, Unit)> {
    if let Some(number) = text.strip_suffix("rad") {
        return Some((number, Unit::from_name("rad")?));
    }
    let start = text.rfind(' ').or(text.find(|c: char| c.is_ascii_digit()))?;
    let scale =
        Unit::from_symbol(text[..start].trim_end_matches(':')).filter(Unit::is_hardness_scale)?;
    Some((&text[start..], scale))
}
