//! Which columns under a header hold results, and what each other column is.

mod extremes;

use std::collections::HashSet;

use hextag_model::Unit;

use super::facts::{Facts, labelled_values};
use super::fields::{Field, IDENTITIES};
use super::outcome::{has_digit, is_result, verdict};
use crate::grid::{Cell, Header, Heading, Row, split_unit};

/// How many cells of a column are looked at to tell what it holds.
const SAMPLE: usize = 50;

/// Where two rows could be the header, the later of these is believed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Shape {
    /// A row for each name, under headings that are taken for serial numbers.
    Names,
    /// A row for each part and a column for each characteristic.
    Parts,
    /// A row for each characteristic, with one or more columns of results.
    Characteristics,
}

pub(super) struct ResultColumn<'a> {
    pub heading: &'a Cell,
    /// What holds for the whole column, such as its serial number or its tag.
    pub facts: Facts,
    pub unit: Option<Unit>,
}

pub(super) struct Layout<'a> {
    pub shape: Shape,
    pub header: &'a Row,
    /// The heading of the column that says what a row is about.
    pub key: &'a Cell,
    /// The surest spelling of each field first.
    pub fields: Vec<(Field, &'a Cell)>,
    /// None where the results are only deviations, extremes or verdicts.
    pub results: Vec<ResultColumn<'a>>,
    pub rows: Vec<&'a Row>,
    /// Headings that mean nothing to us.
    pub unknown: Vec<&'a Cell>,
}

impl<'a> ResultColumn<'a> {
    fn new(heading: &'a Cell, fact: Option<(Field, &str)>) -> Self {
        let mut facts = Facts::default();
        if let Some((field, text)) = fact {
            facts.add_part_of(field, heading, text);
        }
        Self { heading, facts, unit: split_unit(&heading.text).map(|(_, unit)| unit) }
    }

    /// Under a heading that is itself a serial number or a tag.
    fn named(heading: &'a Cell, field: Field) -> Self {
        let name = split_unit(&heading.text).filter(|_| heading.text.ends_with([')', ']']));
        let name = name.map_or(&*heading.text, |(name, _)| name.trim_end());
        let name = serial_in(name).filter(|_| field == Field::Serial).unwrap_or(name);
        let column = Self::new(heading, Some((field, name)));
        Self { unit: column.unit.filter(|_| heading.text.ends_with([')', ']'])), ..column }
    }

    pub fn index(&self) -> u32 {
        self.heading.address.column
    }
}

/// `S/N 101`, or `Actual (S/N 101)`.
fn serial_in(text: &str) -> Option<&str> {
    let (first, rest) = text.split_once([' ', '\n'])?;
    let text = if Field::labelled(first) == Some(Field::Value) {
        rest.trim_matches(['(', ')', ' '])
    } else {
        text
    };
    labelled_values(text).into_iter().find(|(field, _)| *field == Field::Serial).map(|it| it.1)
}

/// `Result 2`, which does not say of which part.
fn is_numbered_value(text: &str) -> bool {
    let name = text.trim_end_matches(|c: char| c.is_ascii_digit() || " #_".contains(c));
    Field::labelled(name) == Some(Field::Value)
}

impl<'a> Layout<'a> {
    pub fn of(header: &Header<'a, Field>) -> Option<Self> {
        let fields = header.columns().to_vec();
        let keys = IDENTITIES.into_iter().chain([Field::Serial, Field::Piece]);
        let key = keys.into_iter().find_map(|field| header.headings(field).next())?;
        let mut layout = Self {
            shape: Shape::Characteristics,
            header: header.row,
            key,
            fields,
            results: Vec::new(),
            rows: header.rows().collect(),
            unknown: header.row.cells.iter().filter(|it| Field::of(&it.text).is_none()).collect(),
        };
        layout.settle_piece();
        if !(layout.find_tags() || layout.find_results()) {
            return None;
        }
        let results: HashSet<_> = layout.results.iter().map(ResultColumn::index).collect();
        let is_other = |cell: &Cell| !results.contains(&cell.address.column);
        layout.unknown.retain(|cell| is_other(cell));
        layout.fields.retain(|(field, cell)| *field != Field::Value && is_other(cell));
        Some(layout)
    }

    pub fn heading(&self, field: Field) -> Option<&'a Cell> {
        self.fields.iter().find(|(it, _)| *it == field).map(|&(_, cell)| cell)
    }

    pub fn has(&self, fields: &[Field]) -> bool {
        self.fields.iter().any(|(field, _)| fields.contains(field))
    }

    pub fn cell(&self, row: &'a Row, field: Field) -> Option<&'a Cell> {
        row.cell(self.heading(field)?.address.column).filter(|cell| !cell.is_placeholder())
    }

    pub fn under(&self, heading: &Cell) -> impl Iterator<Item = &'a Cell> {
        let column = heading.address.column;
        self.rows.iter().filter_map(move |row| row.cell(column)).filter(|it| !it.is_placeholder())
    }

    fn rename(&mut self, from: Field, to: Field) {
        self.fields.iter_mut().filter(|(field, _)| *field == from).for_each(|it| it.0 = to);
    }

    /// An empty column may.
    fn may_hold_results(&self, heading: &Cell) -> bool {
        let sample: Vec<_> = self.under(heading).take(SAMPLE).collect();
        2 * sample.iter().filter(|cell| is_result(cell)).count() >= sample.len()
    }

    fn has_numbers(&self, heading: &Cell) -> bool {
        self.under(heading).any(|cell| has_digit(&cell.text) && is_result(cell))
    }

    fn values(&self) -> Vec<&'a Cell> {
        self.fields.iter().filter(|(field, _)| *field == Field::Value).map(|it| it.1).collect()
    }

    fn settle_piece(&mut self) {
        let Some(heading) = self.heading(Field::Piece) else { return };
        let first = self.under(heading).next().map(|cell| &cell.text);
        let is_constant = self.under(heading).all(|cell| Some(&cell.text) == first);
        let is_product = heading.text.eq_ignore_ascii_case("part");
        let has_serial = self.has(&[Field::Serial]);
        let field = match (
            is_product && (has_serial || is_constant && self.has(&IDENTITIES)),
            has_serial,
        ) {
            (true, _) => Field::Part,
            (false, true) => Field::Other,
            (false, false) => Field::Serial,
        };
        self.rename(Field::Piece, field);
    }

    /// A row for each part.
    fn find_tags(&mut self) -> bool {
        use Field::*;
        let Some(serial) = self.heading(Serial) else { return false };
        if self.has(&[Tag, Uuid, Feature, Requirement, Nominal, Deviation])
            || self.values().iter().any(|it| self.has_numbers(it))
            || self.under(serial).next().is_none()
        {
            return false;
        }
        let tags: Vec<_> = self.unknown.iter().filter(|it| self.may_hold_results(it)).collect();
        if !tags.iter().any(|it| self.under(it).next().is_some()) {
            return false;
        }
        // A column that is headed like a tag is read whatever it holds.
        let is_tag = |it: &&&Cell| has_digit(&it.text) || self.may_hold_results(it);
        self.results =
            self.unknown.iter().filter(is_tag).map(|it| ResultColumn::named(it, Tag)).collect();
        (self.shape, self.key) = (Shape::Parts, serial);
        self.rename(Value, Status);
        self.fields
            .retain(|(field, _)| field.is_of_part() || matches!(field, Status | Comment | Unit));
        true
    }

    fn find_results(&mut self) -> bool {
        use Field::*;
        if !self.has(&IDENTITIES) {
            return false;
        }
        let is_tagged = self.has(&[Tag, Uuid]);
        self.results = self.second_tier().unwrap_or_else(|| self.headed_columns());
        let values = self.values();
        if self.results.is_empty()
            && !self.has(&[Serial, Deviation])
            && !values.iter().any(|it| self.has_numbers(it))
        {
            let serials = self
                .unknown
                .iter()
                .filter(|it| has_digit(&it.text) && !it.text.contains(['%', 'σ']));
            let serials: Vec<_> = serials.copied().collect();
            if serials.iter().any(|it| self.may_hold_results(it) && self.under(it).next().is_some())
            {
                self.results =
                    serials.into_iter().map(|it| ResultColumn::named(it, Serial)).collect();
                self.shape = if is_tagged { Shape::Characteristics } else { Shape::Names };
            }
        }
        if self.results.is_empty() {
            // Beside `Actual`, a `Result` that has no number is the verdict.
            let surest = values.iter().find(|it| self.has_numbers(it)).or(values.first());
            for &value in &values {
                if surest.is_some_and(|it| it.text == value.text) || self.has_numbers(value) {
                    self.results.push(ResultColumn::new(value, None));
                } else {
                    self.fields.push((Status, value));
                }
            }
        }
        self.results.sort_by_key(ResultColumn::index);
        self.settle_extremes();
        let has_verdicts =
            [Status, Passed, Failed].into_iter().filter_map(|it| self.heading(it)).any(|heading| {
                self.under(heading)
                    .any(|it| verdict(&it.text).is_some() || it.text.eq_ignore_ascii_case("x"))
            });
        // Any list of settings has a `Name` and a `Value`.
        let is_plain_list = !is_tagged
            && self.fields.len() == 2
            && values.iter().any(|it| it.text.eq_ignore_ascii_case("value"));
        !self.results.is_empty() && !is_plain_list
            || self.has(&[Deviation, MeasuredMin, MeasuredMax]) && !self.has(&[Statistic])
            || has_verdicts && !self.has(&[Statistic])
    }

    /// Serial numbers in a row of their own, under one heading for them all (MBC 5.18.2).
    fn second_tier(&mut self) -> Option<Vec<ResultColumn<'a>>> {
        let above = self.heading(Field::Value).or(self.heading(Field::Serial))?;
        let below = *self.rows.first().filter(|it| it.number - self.header.number <= 2)?;
        let start = above.address.column;
        let next = self.header.cells.iter().map(|it| it.address.column).find(|&it| it > start);
        let own = below.cells.iter().filter(|cell| cell.address.row == below.number);
        let (serials, others): (Vec<_>, Vec<_>) =
            own.partition(|cell| (start..next.unwrap_or(u32::MAX)).contains(&cell.address.column));
        let is_tier = (serials.len() > 1 || !serials.is_empty() && !self.has(&[Field::Value]))
            && others.iter().all(|cell| Field::of(&cell.text).is_some());
        if !is_tier {
            return None;
        }
        self.rows.remove(0);
        self.fields.retain(|(_, cell)| cell.address != above.address);
        let serials = serials.into_iter().filter(|cell| Field::of(&cell.text).is_none());
        Some(serials.map(|cell| ResultColumn::named(cell, Field::Serial)).collect())
    }

    fn headed_columns(&self) -> Vec<ResultColumn<'a>> {
        let columns = self.header.cells.iter().filter_map(|cell| match serial_in(&cell.text) {
            Some(_) => Some(ResultColumn::named(cell, Field::Serial)),
            None => (has_digit(&cell.text)
                && Field::of(&cell.text).is_none()
                && is_numbered_value(&cell.text))
            .then(|| ResultColumn::new(cell, None)),
        });
        let mut columns: Vec<_> = columns.collect();
        if !columns.is_empty() {
            let is_new = |it: &&Cell| serial_in(&it.text).is_none() && self.has_numbers(it);
            columns.extend(
                self.values().into_iter().filter(is_new).map(|it| ResultColumn::new(it, None)),
            );
        }
        columns
    }
}
