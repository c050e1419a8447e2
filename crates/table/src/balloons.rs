//! A balloon list: the requirements of a drawing, one in each row.

mod annotations;
mod combine;
mod general_tolerances;
mod label;
mod limit_words;
mod material_number;
mod notation;
mod row_cells;
mod row_doubts;
mod row_words;
mod title;
mod tolerance;

use hextag_callout::{CalloutDefaults, DecimalMarks, MAX_REPEAT_COUNT};
use hextag_diagnostic::{Action, Code, Diagnostic};
use hextag_ingest::{custom_unit, find_known_unit, quoted};
use hextag_mbc::{Augmentations, Uuid};
use hextag_model::{Decimal, Model, QuantityKind, Requirement, Unit, UnreadAnnotation};

use crate::augmentations;
use crate::codes;
use crate::columns::{self, Column, NOMINAL_AND_LIMIT_COLUMNS, TableHeader};
use crate::grid::{Cell, CellType, Row};
use crate::list_layout::figures::{balloon_number, find_unit_phrase, is_about_tolerances};
use crate::list_layout::{ListRole, ListTable};
use label::BalloonLabel;
use tolerance::SignConvention;

/// The requirements of a balloon list, as a model that has no geometry.
#[derive(Debug)]
pub struct BalloonList {
    pub model: Model,
    /// Whether some length was assumed to be in millimeters, because neither its text, its row, the
    /// table nor the caller gave a unit.
    pub is_unit_assumed: bool,
}

/// The parsed contents of one row.
struct BalloonRow<'a> {
    annotation_id: String,
    line_number: u32,
    label: BalloonLabel<'a>,
    /// The separate things that the row requires, such as a hole's diameter and its depth. The list
    /// is empty if the row has no requirement of its own.
    facets: Vec<Requirement>,
    instance_count: Option<usize>,
    name: Option<String>,
    location: Option<String>,
    uuid: Option<(&'a Cell, Uuid)>,
    augmentations: Augmentations,
    warnings: Vec<Diagnostic>,
}

/// One sheet of a balloon list, with the settings that apply to all its rows.
struct BalloonSheet<'a> {
    table: &'a ListTable,
    header: &'a TableHeader<'a>,
    unit: Unit,
    is_unit_known: bool,
    /// The first row's cell in the column of units, if it differs from `unit` and the table gives
    /// no other unit. It may be meant for the rows below it too.
    differing_first_unit: Option<&'a Cell>,
    /// The decimal marks of the value columns. A spreadsheet writes those cells, so the marks may
    /// differ from `text_decimal_marks`, which a person typed.
    value_decimal_marks: DecimalMarks,
    text_decimal_marks: DecimalMarks,
    sign_convention: SignConvention,
    are_zeros_intact: bool,
}

pub(crate) fn read_balloons(
    tables: &[&ListTable],
    headers: &[TableHeader],
    default_unit: Option<&Unit>,
) -> Result<BalloonList, Diagnostic> {
    let mut balloon_list = BalloonList { model: Model::default(), is_unit_assumed: false };
    let mut balloon_rows = Vec::new();
    let mut title = title::TitleBlock::default();
    let mut tolerances = general_tolerances::ListTolerances::default();
    let mut deleted_rows = Vec::new();
    let first_sheet_name =
        headers.first().and_then(|header| header.row.cells[0].address.sheet.as_ref());
    for (table, header) in tables.iter().zip(headers) {
        title.read_rows(header.title_rows)?;
        let sheet = BalloonSheet::new(table, header, title.unit.as_ref(), default_unit)?;
        tolerances.read_title_rows(header.title_rows, &sheet.unit);
        for row in header.data_rows() {
            let id = match row.cells[0].address.sheet.as_ref() {
                Some(name) if Some(name) != first_sheet_name => {
                    format!("{name} row {}", row.number)
                }
                _ => format!("row {}", row.number),
            };
            if let Some(reason) = row_doubts::find_deletion(table, row) {
                let balloon = table.cells(row, ListRole::Read(table.balloon_column())).next();
                deleted_rows
                    .push((balloon, unread_row(table, row, id, codes::DELETED_ROW, reason)));
                continue;
            }
            let balloon = table.cells(row, ListRole::Read(table.balloon_column())).next();
            let has_balloon = balloon.is_some_and(|cell| balloon_number(cell).is_some());
            if !has_balloon && tolerances.take_row(row, &sheet.unit) {
                continue;
            }
            let balloon_row = sheet.parse_row(row, id, balloon_rows.last(), &mut balloon_list)?;
            balloon_rows.extend(balloon_row);
        }
    }
    for (balloon, unread) in deleted_rows {
        // A row that a later one replaces leaves nothing unchecked.
        let is_replacement = |row: &BalloonRow| {
            balloon.is_some_and(|cell| {
                cell.text == row.label.cell.text && cell.address != row.label.cell.address
            })
        };
        if balloon_rows.iter().any(is_replacement) {
            let message = format!("{} is skipped: {}", unread.annotation_id, unread.reason);
            balloon_list
                .model
                .warnings
                .push(Diagnostic::warning(codes::DELETED_ROW, message).at_line(unread.line_number));
        } else {
            balloon_list.model.unread_annotations.push(unread);
        }
    }
    balloon_list.model.part = title.part;
    balloon_list.model.general_tolerances = tolerances.into_sources();
    annotations::add_annotations(balloon_rows, &mut balloon_list.model)?;
    if let ([], [first_header, ..]) = (&balloon_list.model.annotations[..], headers) {
        let row = first_header.row.number;
        let mut message = format!(
            "no row under the header in row {row} has both a balloon number and a requirement"
        );
        if let Some(unread) = balloon_list.model.unread_annotations.first() {
            message += &format!(" that can be read: {}", unread.reason);
        }
        return Err(Diagnostic::error(codes::EMPTY, message).at_line(row));
    }
    Ok(balloon_list)
}

/// A row that is listed for a person to add or dismiss. It is named by the cells that are read.
fn unread_row(
    table: &ListTable,
    row: &Row,
    id: String,
    code: Code,
    reason: String,
) -> UnreadAnnotation {
    let is_result = |cell: &&Cell| {
        row.cells.len() > 1
            && matches!(
                table.role_of(cell),
                Some(ListRole::Measured | ListRole::OutOfTolerance | ListRole::Ignore)
            )
    };
    let texts: Vec<_> =
        row.cells.iter().filter(|cell| !is_result(cell)).map(|cell| &*cell.text).collect();
    UnreadAnnotation::new(id, Some(texts.join(" ")), row.number, code, reason)
}

impl<'a> BalloonSheet<'a> {
    fn new(
        table: &'a ListTable,
        header: &'a TableHeader<'a>,
        title_unit: Option<&Unit>,
        default_unit: Option<&Unit>,
    ) -> Result<Self, Diagnostic> {
        let main_columns =
            [Column::Nominal, Column::Requirement, Column::UpperLimit, Column::LowerLimit];
        let main_unit = main_columns.into_iter().find_map(|column| header.unit_in_heading(column));
        // `Tolerance (µm)` says nothing about the nominal's unit, but `Tolerance (in)` does.
        let mut value_units = NOMINAL_AND_LIMIT_COLUMNS
            .into_iter()
            .filter_map(|column| header.unit_in_heading(column));
        let heading_unit =
            main_unit.or(value_units.find(|unit| matches!(unit.name(), "mm" | "in")));
        let has_table_unit = heading_unit.is_some() || title_unit.is_some();
        let stated_unit = heading_unit.or(title_unit.or(default_unit).cloned());
        let is_unit_known = stated_unit.is_some();
        let millimeter = || {
            Unit::from_si_factor("mm", QuantityKind::Length, Decimal::new(1, 3), Decimal::default())
        };
        let unit = stated_unit.unwrap_or_else(millimeter);
        let text_decimal_marks =
            decimal_marks_in_columns(header, &[Column::Requirement, Column::Description], &unit);
        let decimal_marks = decimal_marks_in_columns(header, &NOMINAL_AND_LIMIT_COLUMNS, &unit)
            .or(text_decimal_marks);
        let sign_convention =
            SignConvention::infer(table, header, CalloutDefaults { unit: &unit, decimal_marks });
        let first_unit =
            header.data_rows().next().and_then(|row| header.cell(row, Column::Unit).ok()?);
        let differing_first_unit = first_unit.filter(|cell| {
            let is_other_length_unit =
                |other: Unit| other != unit && matches!(other.name(), "mm" | "in");
            !has_table_unit && find_known_unit(&cell.text).is_some_and(is_other_length_unit)
        });
        Ok(Self {
            table,
            differing_first_unit,
            header,
            unit,
            is_unit_known,
            value_decimal_marks: decimal_marks,
            text_decimal_marks: text_decimal_marks.or(decimal_marks),
            sign_convention,
            are_zeros_intact: notation::has_intact_zeros(header),
        })
    }

    /// Whether a row among or below the requirements only gives the unit that they are read in. It is
    /// an error if it gives another, since it does not say which rows it is for.
    fn repeats_unit(&self, row: &Row) -> Result<bool, Diagnostic> {
        let [cell] = &row.cells[..] else { return Ok(false) };
        let Some(unit) = find_unit_phrase(&cell.text) else { return Ok(false) };
        let tolerance_unit = self
            .header
            .unit_in_heading(Column::UpperTolerance)
            .filter(|_| is_about_tolerances(&cell.text));
        if unit != *tolerance_unit.as_ref().unwrap_or(&self.unit) {
            let cause = format!("gives a unit, but the list is read in {}", self.unit);
            return Err(cell.error(codes::CONTRADICTION, cause).with_advice(
                "move it above the header, give each row its unit, or specify the unit",
                [Action::SetUnit],
            ));
        }
        Ok(!cell.text.contains(|c: char| c.is_ascii_digit()))
    }

    /// Returns `None` for a footer, a section title, or a row that has no balloon.
    fn parse_row(
        &self,
        row: &'a Row,
        id: String,
        previous_balloon_row: Option<&BalloonRow>,
        balloon_list: &mut BalloonList,
    ) -> Result<Option<BalloonRow<'a>>, Diagnostic> {
        let cell = |column| self.header.cell(row, column);

        let mut warnings = Vec::new();
        let previous_label = previous_balloon_row.map(|previous_row| &previous_row.label);
        let label = match cell(self.table.balloon_column())? {
            Some(balloon) => Some(BalloonLabel::parse(balloon, previous_label, &mut warnings)?),
            None => None,
        };
        let is_tag = label.as_ref().is_some_and(|label| label.tag.is_some());
        // `Total length 80` starts like a footer, but is a requirement if it is in a column of
        // requirements or descriptions.
        let first_cell = &row.cells[0];
        let is_sentence = first_cell.text.contains(' ') && !first_cell.text.contains(':');
        let is_requirement = is_sentence
            && [Column::Requirement, Column::Description]
                .into_iter()
                .flat_map(|column| self.header.headings_of(column))
                .any(|heading| heading.address.column == first_cell.address.column);
        let may_be_requirement = !is_tag && row_doubts::may_be_requirement(self.table, row);
        if !is_tag && !may_be_requirement && self.repeats_unit(row)? {
            return Ok(None);
        }
        if !is_tag && !is_requirement && !may_be_requirement && columns::is_footer(&first_cell.text)
        {
            return Ok(None);
        }
        let mut requirement_cells = Vec::new();
        for column in [Column::Requirement, Column::Description, Column::CharacteristicType]
            .iter()
            .chain(&NOMINAL_AND_LIMIT_COLUMNS)
        {
            requirement_cells.extend(cell(*column)?);
        }
        let label = match label {
            Some(label) if is_tag || !requirement_cells.is_empty() => label,
            _ => {
                // A row with no requirement cells is the title of a section, and is not reported.
                if let Some(cell) = requirement_cells.first() {
                    let reason =
                        format!("{} in {} has no balloon number", quoted(&cell.text), cell.address);
                    let text = requirement_cells
                        .iter()
                        .map(|cell| &*cell.text)
                        .collect::<Vec<_>>()
                        .join(" ");
                    balloon_list.model.unread_annotations.push(UnreadAnnotation::new(
                        id,
                        Some(text),
                        row.number,
                        codes::MISSING_ID,
                        reason,
                    ));
                } else if may_be_requirement {
                    let reason = format!(
                        "{} in {} may be a requirement",
                        quoted(&first_cell.text),
                        first_cell.address
                    );
                    let unread = unread_row(self.table, row, id, codes::MISSING_ID, reason);
                    balloon_list.model.unread_annotations.push(unread);
                }
                return Ok(None);
            }
        };

        if let Some(cell) = cell(Column::Requirement)?
            && let Some(digits) = cell.text.strip_prefix('-')
            && !digits.is_empty()
            && hextag_callout::leading_digits(digits) == digits
        {
            let message = format!(
                "`-{digits}` may be the reference dimension `({digits})`, which a spreadsheet makes \
                 negative: if so, write `{digits} REF`"
            );
            warnings.push(Diagnostic::warning(codes::POSSIBLE_REFERENCE_DIMENSION, message));
        }
        let row_unit = cell(Column::Unit)?.and_then(|cell| parse_row_unit(cell, &mut warnings));
        let combined_row = combine::combine_cells(self, row, row_unit.as_ref(), &mut warnings)?;
        if let Some(reason) = combined_row.doubt {
            let model = &mut balloon_list.model;
            model.reserved_tag_numbers.extend(label.tag.map(|tag| tag.base_tag.number()));
            model.unread_annotations.push(unread_row(
                self.table,
                row,
                id,
                codes::UNCLEAR_ROW,
                reason,
            ));
            return Ok(None);
        }
        if let Some(unit_cell) =
            self.differing_first_unit.filter(|_| combined_row.has_used_default_unit)
        {
            let cause = format!("is the unit of its row, but row {} has none", row.number);
            return Err(unit_cell.error(codes::MISSING_UNIT, cause).with_advice(
                "give each row its unit, or specify this unit for the whole list",
                [Action::SetUnit],
            ));
        }
        balloon_list.is_unit_assumed |= combined_row.has_used_default_unit && !self.is_unit_known;
        let mut augmentations = Augmentations::default();
        for column in augmentations::AUGMENTATION_COLUMNS {
            if let Some(cell) = cell(column)? {
                augmentations.merge(&augmentations::parse_codes_or_company_words(
                    cell,
                    column,
                    &mut warnings,
                )?);
            }
        }
        let location_columns = [
            (Column::DrawingSheet, "sheet "),
            (Column::DrawingZone, "zone "),
            (Column::Location, ""),
        ];
        let mut location = Vec::new();
        for (column, text_prefix) in location_columns {
            location.extend(cell(column)?.map(|cell| format!("{text_prefix}{}", cell.text)));
        }
        let uuid = cell(Column::Uuid)?
            .map(|cell| augmentations::parse_uuid(cell).map(|uuid| (cell, uuid)));
        Ok(Some(BalloonRow {
            annotation_id: id,
            line_number: row.number,
            label,
            instance_count: parse_count(cell(Column::Quantity)?, combined_row.instance_count)?,
            facets: combined_row.facets,
            name: cell(Column::Feature)?
                .or(combined_row.name_cell)
                .map(|cell| cell.text.to_string()),
            location: (!location.is_empty()).then(|| location.join(", ")),
            uuid: uuid.transpose()?,
            augmentations,
            warnings,
        }))
    }
}

/// Finds the decimal marks that `columns` use. Only cells that parse as callouts count, so prose
/// such as `see 4.2` is ignored.
fn decimal_marks_in_columns(header: &TableHeader, columns: &[Column], unit: &Unit) -> DecimalMarks {
    let mut decimal_marks = DecimalMarks::default();
    for row in header.data_rows() {
        for column in columns {
            let Ok(Some(cell)) = header.cell(row, *column) else { continue };
            let marks_with_cell = decimal_marks.union(DecimalMarks::seen_in(&cell.text));
            let callout_context = CalloutDefaults { unit, decimal_marks: DecimalMarks::default() };
            if marks_with_cell != decimal_marks
                && cell.cell_type == CellType::Text
                && hextag_callout::parse_callout(&cell.text, callout_context).is_ok()
            {
                decimal_marks = marks_with_cell;
            }
        }
    }
    decimal_marks
}

fn parse_row_unit(cell: &Cell, warnings: &mut Vec<Diagnostic>) -> Option<Unit> {
    let name = cell.text.trim_matches(['[', ']', '(', ')', '.']);
    let is_pass_fail = matches!(
        &*name.to_lowercase(),
        "attribute" | "attr" | "visual" | "pass/fail" | "go/no-go" | "text" | "note" | ""
    );
    if is_pass_fail {
        return None;
    }
    if let Some(unit) = find_known_unit(name).or_else(|| Unit::from_symbol(name)) {
        return Some(unit);
    }
    let message =
        format!("{} is not a unit that hextag knows, so it is never converted", quoted(name));
    warnings.push(Diagnostic::warning(codes::UNKNOWN_UNIT, message));
    Some(custom_unit(name))
}

/// Reconciles the quantity cell with the count in the callout, such as the 4 of `4X`.
fn parse_count(
    cell: Option<&Cell>,
    callout_count: Option<usize>,
) -> Result<Option<usize>, Diagnostic> {
    let Some(cell) = cell else { return Ok(callout_count) };
    let text = cell.text.trim_matches(['x', 'X', '×', ' ']);
    let is_plain_number = hextag_callout::leading_digits(text) == text && !text.ends_with(".000");
    let number = if is_plain_number {
        hextag_callout::parse_decimal(text, DecimalMarks::default()).ok()
    } else {
        None
    };
    let count = number.and_then(|number| number.without_trailing_zeros().to_string().parse().ok());
    match (count.filter(|count| (1..=MAX_REPEAT_COUNT).contains(count)), callout_count) {
        (None, _) => Err(cell
            .error(codes::INVALID_NUMBER, format!("is not a count from 1 to {MAX_REPEAT_COUNT}"))),
        (Some(count), Some(count_in_callout)) if count != count_in_callout && count != 1 => {
            Err(cell.error(
                codes::CONTRADICTION,
                format!("contradicts the requirement's {count_in_callout}X"),
            ))
        }
        // One callout of four holes is often listed with a quantity of 1.
        (count, _) => Ok(callout_count.or(count)),
    }
}
