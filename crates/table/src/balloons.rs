//! A balloon list: the requirements of a drawing, one a row.

mod combine;
mod gather;
mod label;
mod parts;
pub(crate) mod title;
mod tolerance;

use hextag_mbc::{Augmentations, Uuid};
use hextag_model::{Decimal, Measure, Model, Requirement, Unit, Unread};

use crate::augmentations;
use crate::columns::{self, Column, Layout, VALUES};
use crate::error::{TableError, quoted};
use crate::grid::{self, Cell, Marks, Row, Stored};
use crate::typed::{self, Context, MAX_COUNT};
use label::Label;
use tolerance::Signs;

#[derive(Debug)]
pub struct Balloons {
    pub model: Model,
    /// Whether some length had no unit from its text, its row, the table or the caller, and was
    /// taken as millimetres.
    pub assumed_unit: bool,
}

/// One row, read.
struct Entry<'a> {
    id: String,
    line: u32,
    label: Label<'a>,
    /// Empty if the row has no requirement of its own.
    facets: Vec<Requirement>,
    count: Option<usize>,
    name: Option<String>,
    location: Option<String>,
    uuid: Option<(&'a Cell, Uuid)>,
    augmentations: Augmentations,
    doubts: Vec<String>,
}

/// One sheet, and what holds for all its rows.
struct List<'a> {
    layout: &'a Layout<'a>,
    unit: Unit,
    is_unit_known: bool,
    /// Those of the value columns. A spreadsheet writes them, so they may differ from typed text's.
    marks: Marks,
    text_marks: Marks,
    signs: Signs,
}

pub(crate) fn read(layouts: &[Layout], unit: Option<&Unit>) -> Result<Balloons, TableError> {
    let mut balloons = Balloons { model: Model::default(), assumed_unit: false };
    let mut entries = Vec::new();
    let mut title = title::Title::default();
    for (index, layout) in layouts.iter().enumerate() {
        title.read(layout.titles)?;
        let list = List::new(layout, title.unit.as_ref(), unit)?;
        let sheet = layout.row.cells[0].address.sheet.as_ref().filter(|_| index > 0);
        let prefix = sheet.map_or(String::new(), |sheet| format!("{sheet} "));
        for row in layout.rows() {
            let id = format!("{prefix}row {}", row.number);
            let entry = list.entry(row, id, entries.last(), &mut balloons)?;
            entries.extend(entry);
        }
    }
    balloons.model.part = title.part;
    gather::annotations(entries, &mut balloons.model)?;
    if let ([], [first, ..]) = (&balloons.model.annotations[..], layouts) {
        let row = first.row.number;
        let message =
            format!("no row under the header in row {row} has a balloon and a requirement");
        return Err(TableError::new(message, Some(row)));
    }
    Ok(balloons)
}

impl<'a> List<'a> {
    fn new(
        layout: &'a Layout<'a>,
        titled: Option<&Unit>,
        given: Option<&Unit>,
    ) -> Result<Self, TableError> {
        for column in VALUES {
            if let [first, second, ..] = layout.headings(column).collect::<Vec<_>>()[..] {
                return Err(
                    second.error(format!("means the same as {}: rename one", first.address))
                );
            }
        }
        let headed = [Column::Nominal, Column::Requirement, Column::UpperLimit, Column::LowerLimit];
        let headed = headed.into_iter().find_map(|column| layout.unit(column));
        // `Tolerance (µm)` says nothing of the nominal, but `Tolerance (in)` does.
        let mut others = VALUES.into_iter().filter_map(|column| layout.unit(column));
        let headed = headed.or(others.find(|unit| matches!(unit.name(), "mm" | "in")));
        let known = headed.or(titled.or(given).cloned());
        let is_unit_known = known.is_some();
        let millimetre =
            || Unit::sized("mm", Measure::Length, Decimal::new(1, 3), Decimal::default());
        let unit = known.unwrap_or_else(millimetre);
        let of_text = marks(layout, &[Column::Requirement, Column::Description], &unit);
        let marks = marks(layout, &VALUES, &unit).or(of_text);
        let signs = Signs::of(layout, Context { unit: &unit, marks });
        Ok(Self { layout, unit, is_unit_known, marks, text_marks: of_text.or(marks), signs })
    }

    fn entry(
        &self,
        row: &'a Row,
        id: String,
        previous: Option<&Entry>,
        balloons: &mut Balloons,
    ) -> Result<Option<Entry<'a>>, TableError> {
        let cell = |column| self.layout.cell(row, column);
        let numbered = [Column::Balloon, Column::Item].into_iter().find(|&it| self.layout.has(it));
        let balloon = cell(numbered.unwrap_or(Column::Id))?;
        let mut doubts = Vec::new();
        let label = balloon.map(|it| Label::read(it, previous.map(|it| &it.label), &mut doubts));
        let label = label.transpose()?;
        let is_tag = label.as_ref().is_some_and(|label| label.tag.is_some());
        // `Total length 80` starts like a footer, but stands where requirements do.
        let first = &row.cells[0];
        let is_sentence = first.text.contains(' ') && !first.text.contains(':');
        let is_requirement = is_sentence
            && [Column::Requirement, Column::Description]
                .into_iter()
                .flat_map(|column| self.layout.headings(column))
                .any(|it| it.address.column == first.address.column);
        if !is_tag && !is_requirement && columns::is_footer(&first.text) {
            return Ok(None);
        }
        let mut content = Vec::new();
        for column in [Column::Requirement, Column::Description, Column::Kind].iter().chain(&VALUES)
        {
            content.extend(cell(*column)?);
        }
        let Some(label) = label.filter(|_| is_tag || !content.is_empty()) else {
            // Anything else is the title of a section.
            if let Some(cell) = content.first() {
                let reason = format!("{} in {} has no balloon", quoted(&cell.text), cell.address);
                let text = content.iter().map(|cell| &*cell.text).collect::<Vec<_>>().join(" ");
                balloons.model.unread.push(Unread::new(id, Some(text), row.number, reason));
            }
            return Ok(None);
        };

        if let Some(cell) = cell(Column::Requirement)?
            && let Some(digits) = cell.text.strip_prefix('-')
            && !digits.is_empty()
            && grid::digits_at(digits) == digits
        {
            doubts.push(format!(
                "a spreadsheet turns the reference dimension `({digits})` into `-{digits}`: \
                 if that is meant, write `{digits} REF`"
            ));
        }
        let own_unit = cell(Column::Unit)?.and_then(|cell| row_unit(cell, &mut doubts));
        let combined = combine::row(self, row, own_unit.as_ref(), &mut doubts)?;
        balloons.assumed_unit |= combined.lacks_unit && !self.is_unit_known;
        let mut augmentations = Augmentations::default();
        for column in augmentations::COLUMNS {
            if let Some(cell) = cell(column)? {
                augmentations.merge(&augmentations::lenient(cell, column, &mut doubts)?);
            }
        }
        let place = [(Column::Sheet, "sheet "), (Column::Zone, "zone "), (Column::Location, "")];
        let mut location = Vec::new();
        for (column, word) in place {
            location.extend(cell(column)?.map(|cell| format!("{word}{}", cell.text)));
        }
        let uuid = cell(Column::Uuid)?.map(|it| augmentations::uuid(it).map(|uuid| (it, uuid)));
        Ok(Some(Entry {
            id,
            line: row.number,
            label,
            count: count(cell(Column::Quantity)?, combined.count)?,
            facets: combined.facets,
            name: cell(Column::Feature)?.or(combined.name).map(|cell| cell.text.to_string()),
            location: (!location.is_empty()).then(|| location.join(", ")),
            uuid: uuid.transpose()?,
            augmentations,
            doubts,
        }))
    }
}

/// The decimal marks of those cells that hold values. Prose such as `see 4.2` shows nothing.
fn marks(layout: &Layout, columns: &[Column], unit: &Unit) -> Marks {
    let mut marks = Marks::default();
    for row in layout.rows() {
        for column in columns {
            let Ok(Some(cell)) = layout.cell(row, *column) else { continue };
            let more = marks.and(Marks::of(&cell.text));
            let context = Context { unit, marks: Marks::default() };
            if more != marks
                && cell.stored == Stored::Text
                && typed::understand(&cell.text, context).is_ok()
            {
                marks = more;
            }
        }
    }
    marks
}

fn row_unit(cell: &Cell, doubts: &mut Vec<String>) -> Option<Unit> {
    let name = cell.text.trim_matches(['[', ']', '(', ')', '.']);
    Some(match &*name.to_lowercase() {
        "attribute" | "attr" | "visual" | "pass/fail" | "go/no-go" | "text" | "note" | "" => {
            return None;
        }
        _ => title::unit(name).unwrap_or_else(|| {
            doubts.push(format!(
                "{} is not a unit of length or angle, so it is never converted",
                quoted(name)
            ));
            Unit::define(name, Measure::Other, Decimal::new(1, 0), Decimal::default())
        }),
    })
}

fn count(cell: Option<&Cell>, in_text: Option<usize>) -> Result<Option<usize>, TableError> {
    let Some(cell) = cell else { return Ok(in_text) };
    let text = cell.text.trim_matches(['x', 'X', '×', ' ']);
    let is_digits = grid::digits_at(text) == text;
    let number =
        grid::number(text, Marks::default()).ok().filter(|_| is_digits && !text.ends_with(".000"));
    let count = number.and_then(|number| number.trimmed().to_string().parse().ok());
    match (count.filter(|count| (1..=MAX_COUNT).contains(count)), in_text) {
        (None, _) => Err(cell.error(format!("is not a count from 1 to {MAX_COUNT}"))),
        (Some(count), Some(other)) if count != other && count != 1 => {
            Err(cell.error(format!("contradicts the requirement's {other}X")))
        }
        // One callout of four holes is often listed with a quantity of 1.
        (count, _) => Ok(in_text.or(count)),
    }
}
