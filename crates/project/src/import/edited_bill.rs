//! Setting augmentations from a bill that was saved as a table and edited there.

use std::collections::HashMap;
use std::path::Path;

use hextag_diagnostic::{Action, Diagnostic, abbreviated_list};
use hextag_ledger::Ledger;
use hextag_model::Facet;
use hextag_table::AugmentationEdit;

use crate::assembly::ledger_path_of_part;
use crate::codes;
use crate::error::Error;
use crate::ledger_guard::LedgerEditor;

const MAX_LISTED_ROWS: usize = 20;

impl LedgerEditor<'_> {
    /// Returns a warning if limits were edited too.
    pub(super) fn import_edited_bill(
        &mut self,
        edits: &[AugmentationEdit],
        table_path: &Path,
    ) -> Result<Vec<Diagnostic>, Error> {
        // A component's rows are only checked. Its ledger is never saved from here.
        let mut component_ledgers = HashMap::new();
        if edits.iter().any(|edit| edit.part.is_some()) {
            let parts_list = &self.ledger.bill.components;
            component_ledgers.extend(self.project.open_component_ledgers(parts_list, self.path)?);
        }
        let mut rows_with_edited_limits = Vec::new();
        for edit in edits {
            let AugmentationEdit { cell_address: cell, part, tag, line_number: line, .. } = edit;
            let refusal = |message: String| {
                Error::refused(
                    table_path,
                    Diagnostic::error(codes::EDIT_REFUSED, message).at_line(*line),
                )
            };
            let ledger = match part {
                Some(part) => component_ledgers.get_mut(part).ok_or_else(|| {
                    refusal(format!("{cell}: the assembly has no tagged part {part}"))
                })?,
                None => &mut self.ledger,
            };
            let has_changed = apply_edit(ledger, edit).map_err(refusal)?;
            if let Some(line) = first_row_with_edited_limits(ledger, edit) {
                rows_with_edited_limits.push((line, tag));
            }
            if let (Some(part), true) = (part, has_changed) {
                let component_path = ledger_path_of_part(&self.ledger, self.path, part)?;
                let message =
                    format!("{cell}: <{tag}> is edited, but part {part} has a ledger of its own");
                let advice = format!(
                    "save the characteristics of {} as a table, then edit and import that",
                    component_path.display()
                );
                return Err(refusal(message).with_advice(advice, []));
            }
        }

        rows_with_edited_limits.sort_unstable();
        let Some(&(first_line, first_tag)) = rows_with_edited_limits.first() else {
            return Ok(Vec::new());
        };
        let rows =
            rows_with_edited_limits.iter().map(|(line, tag)| format!("<{tag}> in row {line}"));
        let message = format!(
            "edited limits are not imported, and these differ from the ledger's: {}",
            abbreviated_list(rows, MAX_LISTED_ROWS)
        );
        let warning = Diagnostic::warning(codes::EDITED_LIMITS_IGNORED, message)
            .in_file(table_path)
            .at_line(first_line)
            .with_advice(
                "correct limits that were misread, or change them in a new revision of the model or of the balloon list",
[Action::CorrectRequirement { tag: first_tag.to_string() }, Action::Revise, Action::AllowUpdate],
            );
        Ok(vec![warning])
    }
}

/// The line of the first row of a tag whose nominal and limits match none of the tag's facets
/// (the separate requirements within one callout).
fn first_row_with_edited_limits(ledger: &Ledger, edit: &AugmentationEdit) -> Option<u32> {
    let characteristic = &ledger.bill.characteristics[ledger.bill.index_of_tag(&edit.tag)?];
    let nominal_and_limits_of = |Facet { requirement, .. }: &Facet| {
        let dimension = requirement.dimension();
        let (lower, upper) = dimension.map(|dimension| dimension.limits()).unwrap_or_default();
        let nominal = dimension.and_then(|dimension| dimension.nominal.clone());
        [nominal, lower, upper, requirement.zone().map(|zone| zone.size.clone())]
    };
    let stored_limits: Vec<_> = characteristic.facets.iter().map(nominal_and_limits_of).collect();
    let edited_row = edit
        .row_limits
        .iter()
        .find(|row| !stored_limits.iter().any(|limits| row.shows_limits(limits)));
    edited_row.map(|row| row.line_number)
}

/// Applies the row of a tag whose augmentations differ from the ledger's. Returns whether the ledger changed.
fn apply_edit(ledger: &mut Ledger, edit: &AugmentationEdit) -> Result<bool, String> {
    let AugmentationEdit { cell_address: cell, tag, uuid, .. } = edit;
    let index = ledger
        .bill
        .index_of_tag(tag)
        .ok_or_else(|| format!("{cell}: the ledger has no <{tag}>"))?;
    let characteristic = &ledger.bill.characteristics[index];
    if let Some(uuid) = uuid
        && !characteristic.has_or_had_uuid(*uuid)
    {
        return Err(format!(
            "{cell}: <{tag}> has a different UUID in the ledger, so this table was saved from another ledger"
        ));
    }
    let mut rows = vec![(cell, &edit.augmentations)];
    rows.extend(edit.conflicting_rows.iter().map(|(cell, augmentations)| (cell, augmentations)));
    let stored_text = characteristic.augmentations.to_string();
    rows.retain(|(_, augmentations)| augmentations.to_string() != stored_text);
    match rows[..] {
        [] => Ok(false),
        [(_, augmentations)] => Ok(ledger.set_augmentations(index, augmentations)),
        [(first_cell, first), (second_cell, second), ..] => Err(format!(
            "{first_cell} gives <{tag}> `{first}`, but {second_cell} gives it `{second}`: \
             all the rows of a tag must agree"
        )),
    }
}
