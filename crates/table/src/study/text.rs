//! Splitting a study's text into cells, where no heading need be known, and reading its numbers.

use hextag_model::Decimal;

use super::columns::Role;
use crate::grid::{self, Cell, Marks, Row, Sheet, Stored};
use crate::{DecimalMark, TableError};

/// So many lines show how a text is split.
const LOOK_AHEAD: usize = 200;

pub(super) fn is_number(text: &str) -> bool {
    let digits = text.trim_start_matches(['+', '-', '−']);
    digits.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit())
        && digits.chars().all(|c| c.is_ascii_digit() || ".,eE+-".contains(c))
        && !digits.split(['e', 'E']).next().is_some_and(|mantissa| mantissa.contains(['+', '-']))
}

pub(super) fn open(bytes: Vec<u8>, mark: Option<DecimalMark>) -> Result<Vec<Sheet>, TableError> {
    if grid::is_archive(&bytes) || bytes.starts_with(grid::OLD_OFFICE) {
        return grid::open::<Role>(bytes);
    }
    let text = grid::decode(&bytes)?;
    if text.trim_start().starts_with('<') {
        return Err(TableError::new(
            "this is not a table: store QIF results with `hextag results add`, and study the ledger",
            None,
        ));
    } else if text
        .trim_start_matches('"')
        .get(..4)
        .is_some_and(|start| start.eq_ignore_ascii_case("sep="))
    {
        return grid::open::<Role>(bytes);
    }
    let lines: Vec<_> =
        text.split(['\r', '\n']).filter(|line| !line.trim().is_empty()).take(LOOK_AHEAD).collect();
    let most = |test: &dyn Fn(&str) -> bool| {
        2 * lines.iter().filter(|line| test(line)).count() > lines.len()
    };
    let is_whole = |word: &str| {
        word.split_once(',').is_none_or(|(_, rest)| {
            is_number(word) && !word.contains('.') && !rest.is_empty() && !rest.contains([',', '-'])
        })
    };
    let may_be_decimals = lines.iter().all(|line| line.split_whitespace().all(is_whole));
    let has_heading = lines.first().is_some_and(|line| !line.split_whitespace().all(is_number));
    let delimiter = match ['\t', ';', '|', ',']
        .into_iter()
        .find(|delimiter| most(&|line| line.contains(*delimiter)))
    {
        Some(',') if may_be_decimals && mark.is_none() && !has_heading => {
            let message = "the commas may be decimal marks or may part columns: \
                           say which with --decimal comma or --decimal point";
            return Err(TableError::new(message, Some(1)));
        }
        Some(',') if may_be_decimals && mark != Some(DecimalMark::Point) => None,
        found => found,
    };
    let is_spaced = delimiter.is_none() && most(&|line| line.split_whitespace().count() > 1);
    let body = match is_spaced {
        true => text
            .replace("\r\n", "\n")
            .split(['\r', '\n'])
            .map(tabbed)
            .collect::<Vec<_>>()
            .join("\n"),
        false => text.clone(),
    };
    grid::open::<Role>(format!("sep={}\n{body}", delimiter.unwrap_or('\t')).into_bytes())
}

/// With a tab for each run of spaces outside quotes.
fn tabbed(line: &str) -> String {
    let mut is_quoted = false;
    let fields = line.split(|c: char| {
        is_quoted ^= c == '"';
        c.is_whitespace() && !is_quoted
    });
    fields.filter(|field| !field.is_empty()).collect::<Vec<_>>().join("\t")
}

pub(super) struct Numbers(Marks);

impl Numbers {
    pub fn of(rows: &[Row], given: Option<DecimalMark>) -> Self {
        let typed = rows
            .iter()
            .flat_map(|row| &row.cells)
            .filter(|cell| cell.stored == Stored::Text && is_number(&cell.text));
        Self(match given {
            Some(mark) => {
                Marks { point: mark == DecimalMark::Point, comma: mark == DecimalMark::Comma }
            }
            None => typed.fold(Marks::default(), |seen, cell| seen.and(Marks::of(&cell.text))),
        })
    }

    /// `None` for a cell that is empty, or says that it is.
    pub fn read(&self, cell: Option<&Cell>) -> Result<Option<Decimal>, TableError> {
        let Some(cell) = cell.filter(|cell| !cell.is_placeholder() && &*cell.text != "*") else {
            return Ok(None);
        };
        let text = cell.checked()?.text.replace('−', "-");
        if !is_number(&text) || matches!(cell.stored, Stored::Date { .. }) {
            return Err(cell.error("is not a number"));
        }
        let digits = text.strip_prefix(['+', '-']).unwrap_or(&text);
        let value = if cell.stored == Stored::Number || digits.contains(['e', 'E']) {
            digits.replace(',', ".").parse().map_err(|_| cell.error("is not a number"))?
        } else {
            grid::number(digits, self.0).map_err(|why| {
                cell.error(format_args!("is unclear: {why}; --decimal names the mark"))
            })?
        };
        if !value.to_f64().is_finite() {
            return Err(cell.error("is too large"));
        }
        Ok(Some(if text.starts_with('-') { -&value } else { value }))
    }
}
