//! Accounts for each column that gives no result, limit or verdict by its heading.
//!
//! A column is harmless only if its cells show that. Otherwise each row that has a doubtful cell in
//! it is held.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use hextag_ingest::{
    WordList, find_known_unit, find_other_quantity_label, is_failure_word, is_pass_word,
    lowercase_words, reports_failure,
};

use super::expected::{Expectations, Expected, MILLIMETERS_PER_INCH};
use super::fields::{ResultField, unit_in_heading};
use super::figures::{Figure, figures_of_cell};
use super::heading_words::{is_descriptive, names_other_quantity, names_place_on_feature};
use super::layout::RowKind;
use super::other_column::{ColumnContent, OtherColumn};
use super::tables::ResultTable;
use crate::grid::{Cell, Row};

static YES_AND_NO: WordList = WordList::new("yes no y n true false ja nein oui non si sí 0 1");
static UNIT_HEADING_WORDS: WordList = WordList::new(
    "unit units uom um u einheit unité unidad unità unidade eenheid jednostka jednotka enhet",
);
/// A whole number from this size up is an id, such as a work order, unless it is near the limits.
const MIN_ID_NUMBER: f64 = 1000.0;

/// A figure with the other figures of its row.
struct FigureInRow {
    figure: Figure,
    expected: Option<Expected>,
    values: Vec<f64>,
}

impl<'a> ResultTable<'a> {
    pub(super) fn classify_other_columns(&mut self, expectations: &Expectations) {
        for (index, heading, field) in self.columns_to_classify() {
            let rows_and_cells: Vec<_> = (self.data_rows())
                .filter_map(|row| {
                    Some((row, row.cell(index).filter(|cell| !cell.is_placeholder())?))
                })
                .collect();
            if rows_and_cells.is_empty() {
                continue;
            }
            let heading_text = heading.map_or("", |heading| &heading.text);
            if field.is_none()
                && let Some(heading) = heading
                && let Some(field) = self.field_shown_by_cells(heading, &rows_and_cells)
            {
                self.layout.assign_by_values(heading, field);
                continue;
            }
            if field.is_none() && names_place_on_feature(heading_text) {
                self.place_column.get_or_insert(index);
            }
            // A surplus column of limits or deviations is not descriptive, whatever its heading.
            let is_described =
                field.map_or(is_descriptive(heading_text), |field| !field.is_numeric());
            let figures = self.figures_in_rows(&rows_and_cells, heading, expectations);
            let content = if names_other_quantity(heading_text)
                && !heading_text.to_lowercase().contains("probe")
            {
                ColumnContent::HarmlessFigures
            } else if let Some(flags) =
                find_flags(&rows_and_cells, self.data_rows().count(), is_described)
            {
                ColumnContent::Flags(flags)
            } else if figures.is_empty() {
                ColumnContent::Remarks
            } else {
                classify_figures(
                    &figures,
                    is_described,
                    heading.and_then(unit_in_heading).is_some(),
                )
            };
            self.other_columns.push(OtherColumn { index, heading, content });
        }
    }

    /// Each column's index, heading and field, for the columns whose cells are not otherwise read.
    fn columns_to_classify(&self) -> Vec<(u32, Option<&'a Cell>, Option<ResultField>)> {
        use ResultField::*;
        let layout = &self.layout;
        let indices: BTreeSet<_> =
            self.data_rows().flat_map(|row| &row.cells).map(|cell| cell.address.column).collect();
        let mut columns = Vec::new();
        for index in indices {
            let field_heading =
                layout.field_headings.iter().find(|(_, heading)| heading.address.column == index);
            let is_read = match field_heading {
                Some(&(Device | Operator | Comment | Other, heading)) => {
                    heading.setting().is_some_and(|_| layout.field_at(index) != Some(Comment))
                }
                Some((
                    Status | Passed | Failed | OutOfTolerance | Ignored | Statistic | Mean
                    | Nonconformance,
                    _,
                )) => true,
                Some(&(field, heading)) => {
                    let is_first = layout
                        .heading_of(field)
                        .is_some_and(|first| first.address == heading.address);
                    let is_detail = matches!(field, Deviation | MeasuredMin | MeasuredMax | Bonus);
                    is_first && (!is_detail || layout.result_columns.len() < 2)
                }
                None => layout.result_columns.iter().any(|column| column.index() == index),
            };
            if !is_read {
                let heading =
                    field_heading.map(|&(_, heading)| heading).or(layout.header_row.cell(index));
                columns.push((index, heading, field_heading.map(|&(field, _)| field)));
            }
        }
        columns
    }

    /// The role of a column with an unknown heading, if its cells or the words of its heading leave no doubt.
    fn field_shown_by_cells(
        &self,
        heading: &Cell,
        rows_and_cells: &[(&Row, &Cell)],
    ) -> Option<ResultField> {
        let texts = || rows_and_cells.iter().map(|(_, cell)| &*cell.text);
        let heading_words = lowercase_words(&heading.text);
        // A column of nothing but `in` may also mean "in tolerance".
        let is_clearly_units = heading_words.iter().any(|word| UNIT_HEADING_WORDS.contains(word))
            || texts().any(|text| text.len() > 1 && !text.eq_ignore_ascii_case("in"));
        if !self.layout.has_any_field(&[ResultField::Unit])
            && is_clearly_units
            && texts().all(|text| {
                find_known_unit(text).is_some()
                    || text.len() > 1 && find_other_quantity_label(text).is_some()
            })
        {
            return Some(ResultField::Unit);
        }
        // A 0 under `Qty accepted` is evidence of a failure.
        let has_word =
            |words: &[&str]| heading_words.iter().any(|word| words.contains(&word.as_str()));
        if has_word(&["accepted", "accept", "acc", "passed", "good", "gut"])
            && texts().any(|text| text == "0")
        {
            return Some(ResultField::Passed);
        }
        // Any entry under `Rejected?` or `Qty scrapped` is evidence of a failure.
        let is_question_or_count = texts().all(|text| {
            YES_AND_NO.contains(&text.to_lowercase())
                || text.chars().count() == 1
                || text.parse::<f64>().is_ok()
        });
        (reports_failure(&heading.text) && is_question_or_count && !heading.text.contains("utside"))
            .then_some(ResultField::Failed)
    }

    fn figures_in_rows(
        &self,
        rows_and_cells: &[(&'a Row, &Cell)],
        heading: Option<&Cell>,
        expectations: &Expectations,
    ) -> Vec<FigureInRow> {
        let layout = &self.layout;
        let result_unit = layout.result_columns.first().and_then(|column| column.unit.clone());
        let mut figures = Vec::new();
        for &(row, cell) in rows_and_cells {
            let cell_figures = figures_of_cell(cell);
            if cell_figures.is_empty() {
                continue;
            }
            let values = layout.result_values_in(row);
            let row_unit =
                layout.cell(row, ResultField::Unit).and_then(|cell| find_known_unit(&cell.text));
            let unit = heading.and_then(unit_in_heading).or(row_unit).or(result_unit.clone());
            let expected = match layout.row_kind {
                RowKind::Part => None,
                _ => layout.expected_for_row(row, expectations),
            };
            let expected = expected
                .map(|expected| expected.in_unit_of_row(unit.as_ref(), values.first().copied()));
            for figure in cell_figures {
                figures.push(FigureInRow {
                    figure,
                    expected: expected.clone(),
                    values: values.clone(),
                });
            }
        }
        figures
    }
}

fn classify_figures(figures: &[FigureInRow], is_described: bool, has_unit: bool) -> ColumnContent {
    let is_restated = |entry: &FigureInRow| {
        entry.expected.as_ref().is_some_and(|expected| expected.is_restated_by(entry.figure))
    };
    if figures.iter().all(is_restated) || follows_from_values(figures) || counts_rows(figures) {
        return ColumnContent::HarmlessFigures;
    }
    let is_near = |entry: &&FigureInRow| {
        entry.expected.as_ref().is_some_and(|expected| {
            expected.is_near(entry.figure.value)
                && (entry.figure.decimal_places > 0 || expected.is_size())
        })
    };
    let near_count = figures.iter().filter(is_near).count();
    let first_value = figures[0].figure.value;
    let are_whole_numbers =
        figures.iter().all(|entry| entry.figure.decimal_places == 0 && !entry.figure.has_sign);
    let are_ids = figures
        .iter()
        .all(|entry| entry.figure.value == first_value || entry.figure.value >= MIN_ID_NUMBER);
    let is_harmless = 2 * near_count <= figures.len()
        && !has_unit
        && (is_described || are_whole_numbers && are_ids);
    if is_harmless { ColumnContent::Remarks } else { ColumnContent::UnknownFigures }
}

fn counts_rows(figures: &[FigureInRow]) -> bool {
    let is_next = |pair: &[FigureInRow]| {
        pair[1].figure.value == pair[0].figure.value + 1.0 || pair[1].figure.value == 1.0
    };
    figures.len() > 2
        && figures[1].figure.value == figures[0].figure.value + 1.0
        && figures.windows(2).all(is_next)
}

/// Whether one formula gives every figure from its row's value, as with a deviation or another unit.
fn follows_from_values(figures: &[FigureInRow]) -> bool {
    type Formula = fn(f64, &Expected) -> Option<f64>;
    const FORMULAS: [Formula; 11] = [
        |value, _| Some(value),
        |value, _| Some(value / MILLIMETERS_PER_INCH),
        |value, _| Some(value * 1000.0),
        // A zone's value that is this much smaller than another figure may be in inches unawares.
        |value, expected| {
            (expected.is_size() || expected.unit.as_ref()?.name() == "in")
                .then_some(value * MILLIMETERS_PER_INCH)
        },
        |value, expected| Some(value - expected.origin()?),
        |value, expected| Some(expected.origin()? - value),
        |value, expected| Some((value - expected.origin()?).abs()),
        |value, expected| Some((value - expected.origin()?) * 1000.0),
        |value, expected| Some(value - expected.middle().or(expected.origin())?),
        |value, expected| Some(expected.upper? - value),
        |value, expected| {
            Some((expected.upper? - value).min(value - expected.lower.unwrap_or(f64::MIN)))
        },
    ];
    // One or two rounded figures may fit some formula by chance.
    let is_exact_fit_needed = figures.len() < 3;
    FORMULAS.iter().any(|formula| {
        figures.iter().all(|FigureInRow { figure, expected, values }| {
            let expected = expected.clone().unwrap_or_default();
            // A second result may differ from the first by one in the last place, and so cross a limit.
            let is_match = |number: f64| {
                if is_exact_fit_needed && figure.decimal_places < 4 {
                    return (figure.value - number).abs() < 1e-9;
                }
                figure.equals(number)
                    || figure.roughly_equals(number) && !expected.is_just_outside(figure.value)
            };
            values.iter().any(|&value| formula(value, &expected).is_some_and(is_match))
        })
    })
}

/// The texts of a column that may mark a failure, if the column looks like one of verdicts or marks.
fn find_flags(
    rows_and_cells: &[(&Row, &Cell)],
    row_count: usize,
    is_described: bool,
) -> Option<BTreeSet<Arc<str>>> {
    let mut count_by_text: HashMap<&Arc<str>, usize> = HashMap::new();
    for (_, cell) in rows_and_cells {
        *count_by_text.entry(&cell.text).or_default() += 1;
    }
    let cell_count = rows_and_cells.len();
    let texts_where = |is_wanted: &dyn Fn(&str) -> bool| -> BTreeSet<Arc<str>> {
        count_by_text.keys().filter(|text| is_wanted(text)).map(|&text| text.clone()).collect()
    };
    let count_where = |is_wanted: fn(&str) -> bool| -> usize {
        count_by_text.iter().filter(|(text, _)| is_wanted(text)).map(|(_, count)| count).sum()
    };
    let is_mark =
        |text: &str| text.eq_ignore_ascii_case("x") || !text.contains(char::is_alphanumeric);

    if 2 * count_where(|text| is_pass_word(text) || is_failure_word(text)) > cell_count
        && !is_described
    {
        return Some(texts_where(&|text| !is_pass_word(text)));
    }
    // A count that is 0 in most rows may be of rejected pieces.
    let zero_count = count_where(|text| text == "0");
    if (cell_count.div_ceil(2)..cell_count).contains(&zero_count)
        && count_where(|text| text.parse::<u8>().is_ok()) == cell_count
    {
        return Some(texts_where(&|text| text != "0"));
    }
    if is_described {
        return None;
    }
    if count_where(is_mark) == cell_count
        && (cell_count < row_count || count_by_text.len() > 1 || row_count == 1)
    {
        return Some(texts_where(&|text| !is_pass_word(text)));
    }
    let mut texts: Vec<_> =
        count_by_text.iter().map(|(text, &count)| (count, text.to_lowercase())).collect();
    texts.sort();
    match &texts[..] {
        // Which of yes and no is the good answer depends on the heading.
        [(_, first), (_, second)] if YES_AND_NO.contains(first) && YES_AND_NO.contains(second) => {
            Some(texts_where(&|_| true))
        }
        [(_, first), (_, second)]
            if first.contains(char::is_numeric) || second.contains(char::is_numeric) =>
        {
            None
        }
        // Most languages write a failure as the word for a pass, with a negation.
        [(_, first), (_, second)]
            if first.contains(second.as_str()) || second.contains(first.as_str()) =>
        {
            let shorter = if first.len() < second.len() { first } else { second };
            Some(texts_where(&|text| text.to_lowercase() != *shorter))
        }
        // In a column of two words, the rare one may be a failure in a language that is not listed.
        [(rare_count, rare_text), _] if 4 * rare_count <= cell_count => {
            Some(texts_where(&|text| text.to_lowercase() == *rare_text))
        }
        _ => None,
    }
}
