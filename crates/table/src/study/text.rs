//! Splits a study's text into cells without relying on its headings, and parses its numbers.

use hextag_callout::{CalloutError, DecimalMarks, parse_decimal};
use hextag_diagnostic::{Action, Diagnostic};
use hextag_ingest::{decode_text, is_zip_archive};
use hextag_model::Decimal;

use super::columns::ColumnRole;
use crate::DecimalMark;
use crate::codes;
use crate::grid::{self, Cell, CellType, Row, Sheet};

/// The delimiter is detected from this many lines.
const MAX_EXAMINED_LINES: usize = 200;

pub(super) fn is_number(text: &str) -> bool {
    let digits = text.trim_start_matches(['+', '-', '−']);
    digits.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit())
        && digits.chars().all(|c| c.is_ascii_digit() || ".,eE+-".contains(c))
        && !digits.split(['e', 'E']).next().is_some_and(|mantissa| mantissa.contains(['+', '-']))
}

pub(super) fn read_sheets(
    bytes: Vec<u8>,
    decimal_mark: Option<DecimalMark>,
) -> Result<Vec<Sheet>, Diagnostic> {
    if is_zip_archive(&bytes) || bytes.starts_with(grid::OLE_SIGNATURE) {
        return grid::read_sheets::<ColumnRole>(bytes);
    }
    let text = decode_text(&bytes)?;
    if text.trim_start().starts_with('<') {
        return Err(Diagnostic::error(codes::NOT_A_TABLE, "the file is XML, not a table")
            .with_advice(
                "to study QIF results, add them to a ledger, and then study the ledger",
                [Action::AddResults],
            ));
    } else if text
        .trim_start_matches('"')
        .get(..4)
        .is_some_and(|start| start.eq_ignore_ascii_case("sep="))
    {
        return grid::read_sheets::<ColumnRole>(bytes);
    }
    let lines: Vec<_> = text
        .split(['\r', '\n'])
        .filter(|line| !line.trim().is_empty())
        .take(MAX_EXAMINED_LINES)
        .collect();
    let holds_for_most_lines = |predicate: &dyn Fn(&str) -> bool| {
        2 * lines.iter().filter(|line| predicate(line)).count() > lines.len()
    };
    let has_only_decimal_comma = |word: &str| {
        word.split_once(',').is_none_or(|(_, fraction)| {
            is_number(word)
                && !word.contains('.')
                && !fraction.is_empty()
                && !fraction.contains([',', '-'])
        })
    };
    let may_be_decimals =
        lines.iter().all(|line| line.split_whitespace().all(has_only_decimal_comma));
    let has_heading = lines.first().is_some_and(|line| !line.split_whitespace().all(is_number));
    let delimiter = match ['\t', ';', '|', ',']
        .into_iter()
        .find(|delimiter| holds_for_most_lines(&|line| line.contains(*delimiter)))
    {
        Some(',') if may_be_decimals && decimal_mark.is_none() && !has_heading => {
            let message = "the commas may be decimal marks, or may separate columns";
            return Err(Diagnostic::error(codes::AMBIGUOUS_DECIMAL_MARK, message)
                .at_line(1)
                .with_advice("specify the decimal mark", [Action::SetDecimalMark]));
        }
        Some(',') if may_be_decimals && decimal_mark != Some(DecimalMark::Point) => None,
        detected_delimiter => detected_delimiter,
    };
    let is_space_delimited =
        delimiter.is_none() && holds_for_most_lines(&|line| line.split_whitespace().count() > 1);
    let body = if is_space_delimited {
        text.replace("\r\n", "\n")
            .split(['\r', '\n'])
            .map(spaces_to_tabs)
            .collect::<Vec<_>>()
            .join("\n")
    } else {
        text.clone()
    };
    grid::read_sheets::<ColumnRole>(
        format!("sep={}\n{body}", delimiter.unwrap_or('\t')).into_bytes(),
    )
}

/// Replaces each run of spaces outside quotes with a tab.
fn spaces_to_tabs(line: &str) -> String {
    let mut is_quoted = false;
    let fields = line.split(|c: char| {
        is_quoted ^= c == '"';
        c.is_whitespace() && !is_quoted
    });
    fields.filter(|field| !field.is_empty()).collect::<Vec<_>>().join("\t")
}

pub(super) struct NumberParser(DecimalMarks);

impl NumberParser {
    pub fn new(rows: &[Row], user_decimal_mark: Option<DecimalMark>) -> Self {
        let typed_numbers = rows
            .iter()
            .flat_map(|row| &row.cells)
            .filter(|cell| cell.cell_type == CellType::Text && is_number(&cell.text));
        Self(match user_decimal_mark {
            Some(decimal_mark) => DecimalMarks {
                has_point: decimal_mark == DecimalMark::Point,
                has_comma: decimal_mark == DecimalMark::Comma,
            },
            None => typed_numbers.fold(DecimalMarks::default(), |decimal_marks, cell| {
                decimal_marks.union(DecimalMarks::seen_in(&cell.text))
            }),
        })
    }

    /// Returns `None` for a cell that is empty or marks a missing value.
    pub fn parse(&self, cell: Option<&Cell>) -> Result<Option<Decimal>, Diagnostic> {
        let Some(cell) = cell.filter(|cell| !cell.is_placeholder() && &*cell.text != "*") else {
            return Ok(None);
        };
        let text = cell.reject_formula_error()?.text.replace('−', "-");
        if !is_number(&text) || matches!(cell.cell_type, CellType::Date { .. }) {
            return Err(cell.error(codes::INVALID_NUMBER, "is not a number"));
        }
        let digits = text.strip_prefix(['+', '-']).unwrap_or(&text);
        let value = if cell.cell_type == CellType::Number || digits.contains(['e', 'E']) {
            digits
                .replace(',', ".")
                .parse()
                .map_err(|_| cell.error(codes::INVALID_NUMBER, "is not a number"))?
        } else {
            parse_decimal(digits, self.0).map_err(|reason| {
                let cause = format!("cannot be read: {reason}");
                match reason {
                    CalloutError::DecimalOrThousands(_) => cell
                        .error(codes::AMBIGUOUS_DECIMAL_MARK, cause)
                        .with_advice("specify the decimal mark", [Action::SetDecimalMark]),
                    _ => cell.error(codes::INVALID_NUMBER, cause),
                }
            })?
        };
        if !value.to_f64().is_finite() {
            return Err(cell.error(codes::INVALID_NUMBER, "is too large"));
        }
        Ok(Some(if text.starts_with('-') { -&value } else { value }))
    }
}
