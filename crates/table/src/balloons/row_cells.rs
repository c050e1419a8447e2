//! Sorts a row's cells into callouts, prose and values, and finds the row's primary requirement.

use hextag_callout::{CalloutDefaults, CalloutError, CalloutOrNote, ParsedCallout};
use hextag_diagnostic::Diagnostic;
use hextag_model::{
    AcceptanceLimits, CharacteristicKind, Control, Dimension, DimensionRole, QuantityKind,
    Requirement, Unit,
};

use super::BalloonSheet;
use super::limit_words::role_named_by;
use super::material_number::may_be_material_number;
use super::tolerance::{self, context_for_cell};
use crate::codes;
use crate::columns::{Column, NOMINAL_AND_LIMIT_COLUMNS};
use crate::grid::{Cell, CellType, Row};
use crate::list_layout::figures::{is_numbered_name, is_zone_or_chamfer};

/// Why a row is only a pass/fail note.
#[derive(Debug, Clone, thiserror::Error)]
pub(super) enum NoteReason {
    #[error(transparent)]
    NotACallout(#[from] CalloutError),
    #[error("the type column is not read for values, and no other column has any")]
    OnlyInTypeColumn,
    #[error("it states general tolerances")]
    GeneralTolerances,
    #[error(
        "it may be the number of a material: if it is a dimension, write its unit or its tolerance"
    )]
    MaterialNumber,
    #[error("it has no number")]
    NoNumber,
    #[error("its values do not give one size for the tolerance zone")]
    NoZoneSize,
    #[error("its values may not be in {0}: give the row a unit")]
    DoubtfulUnit(Unit),
}

/// The callout that the row's other cells add to, with its cell.
type PrimaryCallout<'a> = Result<(&'a Cell, ParsedCallout), NoteReason>;

/// The columns in which lists put the single value of a tolerance zone or a roughness.
const SINGLE_VALUE_COLUMNS: [Column; 4] =
    [Column::Nominal, Column::UpperTolerance, Column::UpperLimit, Column::Tolerance];

fn is_other_quantity(unit: &Unit) -> bool {
    !matches!(unit.quantity_kind(), QuantityKind::Length | QuantityKind::Angle)
}

#[derive(Default)]
pub(super) struct RowCells<'a> {
    pub callouts: Vec<(&'a Cell, ParsedCallout)>,
    /// Cells that are not callouts, each with the reason that it did not parse.
    pub prose: Vec<(&'a Cell, NoteReason)>,
    pub value_cells: Vec<(Column, &'a Cell)>,
    /// The cells of limits and tolerances that have a word such as `Basic`.
    pub role_cells: Vec<(&'a Cell, DimensionRole)>,

    /// The index and unit of each column whose heading has a unit other than the table's.
    column_units: Vec<(u32, Unit)>,
}

impl<'a> RowCells<'a> {
    pub fn classify(
        sheet: &BalloonSheet<'a>,
        row: &'a Row,
        callout_context: CalloutDefaults,
    ) -> Result<Self, Diagnostic> {
        let mut cells = Self::default();
        for column in [Column::Requirement, Column::Description, Column::CharacteristicType] {
            // A table may have both `Dimension` and `Specification`.
            for heading in sheet.header.headings_of(column) {
                if let Some(cell) = row.cell(heading.address.column)
                    && !cell.is_placeholder()
                {
                    cells.add(sheet, column, cell.reject_formula_error()?, callout_context)?;
                }
            }
        }
        for column in NOMINAL_AND_LIMIT_COLUMNS {
            if let Some(cell) = sheet.header.cell(row, column)? {
                cells.add(sheet, column, cell, callout_context)?;
            }
        }
        // Beside another requirement, `C3` and `1/4-20 hole` are names.
        let may_be_name = |(cell, callout): &(&Cell, ParsedCallout)| {
            is_zone_or_chamfer(&cell.text)
                || matches!(&callout.facets[..], [facet] if hextag_callout::is_thread_without_series(facet))
        };
        if (cells.callouts.len() > 1 || cells.value_cells.len() > 1)
            && let Some(index) = cells.callouts.iter().rposition(may_be_name)
        {
            let (cell, _) = cells.callouts.remove(index);
            cells.prose.push((cell, CalloutError::NotACallout.into()));
        }
        Ok(cells)
    }

    /// Classifies one cell as a value, a callout or prose.
    fn add(
        &mut self,
        sheet: &BalloonSheet<'a>,
        column: Column,
        cell: &'a Cell,
        callout_context: CalloutDefaults,
    ) -> Result<(), Diagnostic> {
        if matches!(cell.cell_type, CellType::Date { .. }) {
            return Err(cell.became_date_error("value"));
        }
        if column != Column::Nominal
            && NOMINAL_AND_LIMIT_COLUMNS.contains(&column)
            && let Some(role) = role_named_by(cell)
        {
            self.role_cells.push((cell, role));
            return Ok(());
        }
        let is_number = || {
            tolerance::parse_cell_amount(cell, callout_context)
                .is_ok_and(|amount| amount.unit.as_ref().is_none_or(is_other_quantity))
        };
        if NOMINAL_AND_LIMIT_COLUMNS.contains(&column) && (column != Column::Nominal || is_number())
        {
            let heading_unit =
                sheet.header.unit_in_heading(column).filter(|unit| *unit != sheet.unit);
            self.column_units.extend(heading_unit.map(|unit| (cell.address.column, unit)));
            self.value_cells.push((column, cell));
            return Ok(());
        }
        let decimal_marks = if column == Column::Nominal {
            sheet.value_decimal_marks
        } else {
            sheet.text_decimal_marks
        };
        let callout_context =
            context_for_cell(cell, CalloutDefaults { decimal_marks, ..callout_context });
        match hextag_callout::parse_callout(&cell.text, callout_context) {
            Ok(_) if column == Column::CharacteristicType => {
                self.prose.push((cell, NoteReason::OnlyInTypeColumn))
            }
            Ok(_) if is_numbered_name(&cell.text) => {
                self.prose.push((cell, CalloutError::NotACallout.into()))
            }
            // `ANGLES ±1°` would be a tolerance with no nominal.
            Ok(callout)
                if callout.facets[0]
                    .dimension()
                    .is_some_and(|dimension| dimension.nominal.is_none())
                    && hextag_callout::states_general_tolerances(&cell.text) =>
            {
                self.prose.push((cell, NoteReason::GeneralTolerances))
            }
            Ok(callout) => self.callouts.push((cell, callout)),
            Err(reason) if column == Column::Nominal && cell.text.contains(char::is_numeric) => {
                return Err(cell.error(codes::INVALID_NUMBER, format!("cannot be read: {reason}")));
            }
            Err(reason) => self.prose.push((cell, reason.into())),
        }
        Ok(())
    }

    pub fn all_cells(&self) -> impl Iterator<Item = &'a Cell> {
        let prose = self.prose.iter().map(|&(cell, _)| cell);
        let callouts = self.callouts.iter().map(|&(cell, _)| cell);
        let roles = self.role_cells.iter().map(|&(cell, _)| cell);
        prose.chain(callouts).chain(roles).chain(self.value_cells.iter().map(|&(_, cell)| cell))
    }

    /// Joins all the cells into one pass/fail note.
    pub fn to_note(&self, reason: &NoteReason) -> CalloutOrNote {
        let mut cells: Vec<_> = self.all_cells().collect();
        cells.sort_by_key(|cell| cell.address.column);
        CalloutOrNote::new_note(
            &cells.iter().map(|cell| &*cell.text).collect::<Vec<_>>().join("; "),
            reason,
        )
    }

    /// Removes the cell that the primary callout comes from, so that it is not merged a second
    /// time.
    pub fn take_primary_callout(&mut self, callout_context: CalloutDefaults) -> PrimaryCallout<'a> {
        if self.callouts.is_empty()
            && let Some(sentence) = self.take_sentence(callout_context)
        {
            return Ok(sentence);
        }
        let prose_text =
            self.prose.iter().map(|(cell, _)| &*cell.text).collect::<Vec<_>>().join(" ");
        let only_value = match (&self.callouts[..], &self.value_cells[..]) {
            ([(cell, _)], []) | ([], [(Column::Nominal, cell)]) => Some(*cell),
            _ => None,
        };
        if self.role_cells.is_empty()
            && only_value.is_some_and(|cell| {
                may_be_material_number(&cell.text, &prose_text, callout_context.unit)
            })
        {
            return Err(NoteReason::MaterialNumber);
        }
        let kind = hextag_callout::find_characteristic_kind(&prose_text);
        let geometric_kind = kind.filter(|kind| kind.family().is_geometric());
        let is_plain_length = |callout: &ParsedCallout| {
            callout.facets[0].kind == CharacteristicKind::Length && callout.facets.len() == 1
        };
        if let Some(index) = self.callouts.iter().position(|(_, callout)| !is_plain_length(callout))
        {
            // `Position` beside `⌀0.1` is a zone. Beside `⌀8 ±0.1`, it is only a name.
            let (cell, callout) = &self.callouts[index];
            let is_untoleranced_size = callout.facets[0]
                .dimension()
                .is_some_and(|dimension| dimension.tolerance.is_none());
            return match geometric_kind {
                Some(kind) if is_untoleranced_size => {
                    self.take_control_frame(kind, cell, callout_context)
                }
                _ => Ok(self.callouts.remove(index)),
            };
        }
        let callout_cell = self.callouts.first().map(|&(cell, _)| cell);
        let mut value_cells = self.value_cells.iter().map(|&(_, cell)| cell);
        let Some(cell) =
            callout_cell.or(value_cells.find(|cell| cell.text.contains(char::is_numeric)))
        else {
            return Err(self
                .prose
                .first()
                .map_or(NoteReason::NoNumber, |(_, reason)| reason.clone()));
        };
        if let Some(kind) = geometric_kind {
            let size = callout_cell.or_else(|| self.zone_size_cell(callout_context));
            let size = size.ok_or(NoteReason::NoZoneSize)?;
            return self.take_control_frame(kind, size, callout_context);
        }
        let roughness = hextag_callout::find_roughness_parameter(&prose_text);
        let is_in_maximum_column =
            |&(column, _): &(Column, _)| SINGLE_VALUE_COLUMNS.contains(&column);
        if let Some(name) = roughness
            && self.callouts.len() + self.value_cells.len() == 1
            && self.value_cells.iter().all(is_in_maximum_column)
        {
            return self.take_cell_parsed_as(
                &format!("{name} {}", cell.text),
                cell,
                callout_context,
            );
        }
        if kind.is_none()
            && matches!(callout_context.unit.name(), "mm" | "in")
            && let Some(callout) = self.take_other_quantity(cell, callout_context)
        {
            return Ok((cell, callout));
        }
        let names_other_quantity = roughness.is_some()
            || kind.is_none() && hextag_callout::names_non_length_quantity(&prose_text);
        if names_other_quantity && matches!(callout_context.unit.name(), "mm" | "in") {
            return Err(NoteReason::DoubtfulUnit(callout_context.unit.clone()));
        }
        Ok((cell, self.take_dimension(kind, cell, callout_context)))
    }

    /// Takes the limits of a sentence such as `TORQUE TO 20-25 Nm`, if it is the only cell of words
    /// that has a number. The row's values then add to its one limit.
    fn take_sentence(
        &mut self,
        callout_context: CalloutDefaults,
    ) -> Option<(&'a Cell, ParsedCallout)> {
        let has_number =
            |index: &usize| self.prose[*index].0.text.contains(|c: char| c.is_ascii_digit());
        let mut indices = (0..self.prose.len()).filter(has_number);
        let (Some(index), None) = (indices.next(), indices.next()) else { return None };
        let (cell, reason) = &self.prose[index];
        if matches!(reason, NoteReason::OnlyInTypeColumn) {
            return None;
        }
        let sentence = hextag_callout::parse_sentence(&cell.text, callout_context)?;
        if sentence.facets.len() > 1
            && !self.are_values_those_of(&sentence.facets[1..], callout_context)
        {
            return None;
        }
        Some((self.prose.remove(index).0, sentence.into()))
    }

    /// Whether the row's values, if any, are about the one limit of a longer sentence. Beside
    /// `Bore, Ra 1.6`, they are the bore's.
    fn are_values_those_of(
        &self,
        limits: &[Requirement],
        callout_context: CalloutDefaults,
    ) -> bool {
        let [limit] = limits else { return self.value_cells.is_empty() };
        let (lower, upper) = limit.dimension().map(Dimension::limits).unwrap_or_default();
        let limits = AcceptanceLimits { lower, upper };
        self.value_cells.iter().all(|&(column, cell)| {
            !matches!(column, Column::Nominal | Column::LowerLimit | Column::UpperLimit)
                || tolerance::parse_cell_amount(cell, callout_context)
                    .is_ok_and(|amount| limits.contains(&amount.value))
        })
    }

    /// Takes a hardness, a mass or the like, whose unit is in a value cell or in a description.
    fn take_other_quantity(
        &mut self,
        first_cell: &Cell,
        callout_context: CalloutDefaults,
    ) -> Option<ParsedCallout> {
        let amount_in = |cell: &Cell| {
            let amount = tolerance::parse_cell_amount(cell, callout_context).ok()?;
            amount
                .unit
                .as_ref()
                .is_some_and(|unit| is_other_quantity(unit) && unit.name() != "%")
                .then_some(amount)
        };
        // A requirement such as `40 HRC` gives the nominal for the tolerances beside it.
        let nominal = self
            .prose
            .iter()
            .enumerate()
            .find_map(|(index, (cell, _))| Some((index, amount_in(cell)?)));
        let unit = (nominal.as_ref().and_then(|(_, amount)| amount.unit.clone()))
            .or_else(|| self.value_cells.iter().find_map(|(_, cell)| amount_in(cell)?.unit))
            .or_else(|| {
                self.prose
                    .iter()
                    .find_map(|(cell, _)| hextag_callout::find_unit_in_description(&cell.text))
            })?;
        let callout_context = CalloutDefaults { unit: &unit, ..callout_context };
        let mut callout = if self.callouts.is_empty() {
            let kind = hextag_callout::kind_for_quantity(unit.quantity_kind());
            let nominal = nominal.map(|(index, amount)| {
                self.prose.remove(index);
                amount.value
            });
            let control = Control::Dimension(Dimension::new(unit.clone(), nominal, None).into());
            ParsedCallout {
                repeat_count: None,
                facets: vec![Requirement::new(kind, control)],
                has_used_default_unit: false,
            }
        } else {
            let callout = hextag_callout::parse_callout(
                &first_cell.text,
                context_for_cell(first_cell, callout_context),
            )
            .ok()?;
            if !callout.has_used_default_unit {
                return None;
            }
            self.callouts.remove(0);
            callout
        };
        callout.has_used_default_unit = false;
        Some(callout)
    }

    /// Finds the cell that holds the size of a tolerance zone. `Position of slot` with a nominal
    /// and a tolerance is a distance, and has no such cell.
    fn zone_size_cell(&self, callout_context: CalloutDefaults) -> Option<&'a Cell> {
        let is_zero = |cell| {
            tolerance::parse_cell_amount(cell, callout_context)
                .is_ok_and(|amount| amount.value.is_zero())
        };
        let sizes: Vec<_> = self.value_cells.iter().filter(|&&(_, cell)| !is_zero(cell)).collect();
        let &&(_, size) = sizes.first()?;
        let is_size = |&&(column, cell): &&(Column, &Cell)| {
            SINGLE_VALUE_COLUMNS.contains(&column) && cell.text == size.text
        };
        sizes.iter().all(is_size).then_some(size)
    }

    /// Builds a feature control frame whose kind and size are in separate cells.
    fn take_control_frame(
        &mut self,
        kind: CharacteristicKind,
        size: &'a Cell,
        callout_context: CalloutDefaults,
    ) -> PrimaryCallout<'a> {
        let name = kind.name().replace('_', " ");

        self.take_cell_parsed_as(
            &format!("{name} {}", size.text.trim_start_matches('+')),
            size,
            callout_context,
        )
    }

    /// Parses `text` in place of the text of `cell`, and removes the cell.
    fn take_cell_parsed_as(
        &mut self,
        text: &str,
        cell: &'a Cell,
        callout_context: CalloutDefaults,
    ) -> PrimaryCallout<'a> {
        let column_unit =
            self.column_units.iter().find(|(column, _)| *column == cell.address.column);
        let callout_context = CalloutDefaults {
            unit: column_unit.map_or(callout_context.unit, |(_, unit)| unit),
            ..callout_context
        };
        let callout = hextag_callout::parse_callout(text, context_for_cell(cell, callout_context))?;
        self.callouts.retain(|(other, _)| other.address != cell.address);
        self.value_cells.retain(|(_, other)| other.address != cell.address);
        Ok((cell, callout))
    }

    /// Takes the first plain dimension, or makes an empty one for the value cells to fill. `kind`
    /// is the kind that the row's prose names.
    fn take_dimension(
        &mut self,
        kind: Option<CharacteristicKind>,
        first_cell: &Cell,
        callout_context: CalloutDefaults,
    ) -> ParsedCallout {
        let mut callout = if self.callouts.is_empty() {
            let cell_unit = tolerance::parse_cell_amount(first_cell, callout_context)
                .ok()
                .and_then(|amount| amount.unit);
            let has_nominal = self.value_cells.iter().any(|&(column, _)| column == Column::Nominal);
            let cell_unit = cell_unit.filter(|unit| {
                unit.quantity_kind() == QuantityKind::Angle || !has_nominal && unit.name() != "%"
            });
            let uses_default_unit = cell_unit.is_none();
            let unit = cell_unit.unwrap_or(callout_context.unit.clone());
            let kind = hextag_callout::kind_for_quantity(unit.quantity_kind());
            let control = Control::Dimension(Dimension::new(unit, None, None).into());
            ParsedCallout {
                repeat_count: None,
                facets: vec![Requirement::new(kind, control)],
                has_used_default_unit: uses_default_unit,
            }
        } else {
            self.callouts.remove(0).1
        };
        let facet = &mut callout.facets[0];
        if let Control::Dimension(dimension) = &mut facet.control
            && kind == Some(CharacteristicKind::Angle)
            && callout.has_used_default_unit
            && dimension.unit.quantity_kind() == QuantityKind::Length
            && let Some(degree) = Unit::from_name("deg")
        {
            dimension.unit = degree;
            callout.has_used_default_unit = false;
        }
        let quantity_kind = facet.unit().map(Unit::quantity_kind);
        facet.kind = kind
            .filter(|kind| kind.family().quantity_kind() == quantity_kind)
            .unwrap_or(facet.kind);
        callout
    }
}
