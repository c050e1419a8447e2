//! Importing a drawing's balloon list.

use std::path::Path;

use hextag_diagnostic::{Action, Diagnostic, abbreviated_list};
use hextag_ledger::{BalloonListImport, BalloonListSource, Ledger};
use hextag_mbc::Tag;
use hextag_model::{Bill, Part};
use hextag_table::BalloonList;

use super::options::ImportOptions;
use crate::codes;
use crate::error::{Error, warnings_in_file};
use crate::ledger_guard::LedgerEditor;

const MAX_LISTED_TAGS: usize = 20;

impl LedgerEditor<'_> {
    /// Returns the warnings.
    pub(super) fn import_balloon_list(
        &mut self,
        BalloonList { mut model, is_unit_assumed }: BalloonList,
        table_path: &Path,
        options: &ImportOptions,
    ) -> Result<Vec<Diagnostic>, Error> {
        let mut warnings = Vec::new();
        if is_unit_assumed {
            let message = "the table names no unit, so its lengths were read as millimeters";
            warnings.push(
                Diagnostic::warning(codes::UNIT_ASSUMED, message)
                    .with_advice("if they are not, specify the unit", [Action::SetUnit]),
            );
        }
        let old_revision = self.ledger.bill.part.revision.clone();
        warnings.extend(self.update_part(&model.part, options));

        hextag_notes::split_listed_notes(&mut model, options.unit.as_ref().map(|unit| &unit.0));
        let list_source = BalloonListSource {
            file: &table_path.file_name().unwrap_or_default().to_string_lossy(),
            drawing_name: options.document.as_deref(),
            allows_updates: options.allows_update,
        };
        let BalloonListImport { ledger, missing_tags, warnings: row_warnings } = self
            .ledger
            .import_balloon_list(model, &list_source)
            .map_err(|refusal| Error::refused(table_path, refusal))?;
        let update_warnings = self.adopt_updated_ledger(ledger, old_revision.as_deref())?;
        warnings.extend(row_warnings);
        warnings.extend(
            missing_balloons_warning(&missing_tags).map(|warning| warning.in_file(self.path)),
        );
        Ok([warnings_in_file(table_path, warnings), update_warnings].concat())
    }

    /// Returns the warnings about ties and stored parts, if the list has changed requirements.
    fn adopt_updated_ledger(
        &mut self,
        ledger: Ledger,
        old_revision: Option<&str>,
    ) -> Result<Vec<Diagnostic>, Error> {
        let mut changed_callouts = Vec::new();
        for event in &ledger.history[self.event_count()..] {
            for change in event.action.changes() {
                let index = ledger.bill.index_of_tag(&change.tag);
                changed_callouts.extend(index.map(|index| {
                    (change.tag.clone(), ledger.bill.characteristics[index].callout())
                }));
            }
        }
        if changed_callouts.is_empty() {
            self.ledger = ledger;
            return Ok(Vec::new());
        }
        // The parts of a revision with another name are expected to keep their requirements.
        let has_same_name = ledger.bill.part.revision.as_deref() == old_revision;
        let is_left_behind = |bill: &Bill| {
            has_same_name
                && bill.part.revision.as_deref() == old_revision
                && changed_callouts.iter().any(|(tag, callout)| {
                    bill.index_of_tag(tag)
                        .is_some_and(|index| bill.characteristics[index].callout() != *callout)
                })
        };
        let adopt = |editor: &mut Self| {
            editor.ledger = ledger;
            Ok(())
        };
        Ok(self.with_verdict_changes(adopt, &is_left_behind)?.1)
    }

    /// Sets the part's number, name and revision: the user's, or else the ledger's, or else those
    /// in the list's title rows. Returns a warning if the title rows contradict the result.
    fn update_part(&mut self, title_part: &Part, options: &ImportOptions) -> Option<Diagnostic> {
        let stored_part = &self.ledger.bill.part;
        let mut title_part = title_part.clone();
        title_part.adopt_corrections_of(stored_part);
        // Where there is a model, the part's revision is the model's.
        let is_new_revision = options.allows_update && self.ledger.model_file.path.is_empty();
        let new_revision = if is_new_revision { &title_part.revision } else { &None };
        let first_of = |values: &[&Option<String>]| values.iter().find_map(|&value| value.clone());
        let part = Part {
            number: first_of(&[&options.part_number, &stored_part.number, &title_part.number]),
            name: first_of(&[&options.part_name, &stored_part.name, &title_part.name]),
            revision: first_of(&[
                &options.revision,
                new_revision,
                &stored_part.revision,
                &title_part.revision,
            ]),
            ..Part::default()
        };
        let warning = mismatch_warning("part", &title_part.number, &part.number)
            .or_else(|| mismatch_warning("revision", &title_part.revision, &part.revision));
        self.ledger.edit_part(part);
        warning
    }
}

fn mismatch_warning(
    field_name: &str,
    list_value: &Option<String>,
    ledger_value: &Option<String>,
) -> Option<Diagnostic> {
    let (list_value, ledger_value) = (list_value.as_ref()?, ledger_value.as_ref()?);
    let message = format!(
        "the list is for {field_name} {list_value}, but the ledger is for {field_name} {ledger_value}"
    );
    (list_value != ledger_value).then(|| Diagnostic::warning(codes::LIST_FOR_OTHER_PART, message))
}

/// A list may be partial, so the balloons that it lacks are only named.
fn missing_balloons_warning(missing_tags: &[Tag]) -> Option<Diagnostic> {
    let first_tag = missing_tags.first()?.to_string();
    let tags = abbreviated_list(missing_tags.iter().map(|tag| format!("<{tag}>")), MAX_LISTED_TAGS);
    let message = format!(
        "these balloons from an earlier list are not in the new list, and were kept: {tags}"
    );
    Some(Diagnostic::warning(codes::BALLOONS_MISSING, message).with_advice(
        "retire each one that the drawing no longer has",
        [Action::Retire { tag: first_tag }],
    ))
}
