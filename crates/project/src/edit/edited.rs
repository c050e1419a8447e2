//! Editing the one characteristic that a designator names.

use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_mbc::TagOrUuid;
use hextag_model as model;

use crate::assembly::ledger_path_of_part;
use crate::characteristic::Characteristic;
use crate::codes;
use crate::designator::Designator;
use crate::error::Error;
use crate::history::HistoryEvent;
use crate::ledger_guard::{LedgerEditor, LedgerGuard};
use crate::project::Project;

/// A characteristic before and after an edit.
#[derive(Debug)]
pub struct EditedCharacteristic {
    pub(super) before: model::Characteristic,
    pub(super) after: model::Characteristic,
    pub(super) history_event: Option<HistoryEvent>,
    pub(super) warnings: Vec<Diagnostic>,
}

impl EditedCharacteristic {
    /// The characteristic as it was.
    pub fn before(&self) -> Characteristic<'_> {
        Characteristic(&self.before)
    }

    /// The characteristic as it is now.
    pub fn after(&self) -> Characteristic<'_> {
        Characteristic(&self.after)
    }

    /// What it added to the ledger's history. `None` if it changed nothing.
    pub fn history_event(&self) -> Option<&HistoryEvent> {
        self.history_event.as_ref()
    }

    /// What a person should know of the edit.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

/// The tag, instance tag or UUID in a designator.
pub(crate) fn require_tag_or_uuid(designator: &Designator) -> Result<&TagOrUuid, Error> {
    designator.parsed.tag_or_uuid.as_ref().ok_or_else(|| {
        Error::invalid_request(codes::TAG_NEEDED, "the designator has no tag")
            .with_advice("name the characteristic, as in `<PC007>`", [])
    })
}

/// Refuses an instance tag. `explanation` says what belongs to the characteristic as a whole.
pub(crate) fn require_whole_characteristic(
    tag_or_uuid: &TagOrUuid,
    explanation: &str,
) -> Result<(), Error> {
    if tag_or_uuid.extension().is_empty() {
        return Ok(());
    }
    let message = format!("{} is an instance, but {explanation}", tag_or_uuid.text_inside_symbol());
    Err(Error::invalid_request(codes::TAG_NEEDED, message)
        .with_advice("name the whole characteristic, as in `<PC007>`", []))
}

impl Project {
    /// Runs `edit` on the ledger that has the designator's characteristic: the one at `path`, or
    /// that of the assembly's component which the designator names.
    pub(super) fn edit_characteristic(
        &self,
        path: &Path,
        designator: &Designator,
        edit: impl FnOnce(&mut LedgerEditor) -> Result<EditedCharacteristic, Error>,
    ) -> Result<EditedCharacteristic, Error> {
        require_tag_or_uuid(designator)?;
        let path = match &designator.parsed.part_number {
            Some(part) => ledger_path_of_part(&self.open_ledger(path)?, path, part)?,
            None => path.to_owned(),
        };
        let mut edited = LedgerGuard::lock(self, &path)?.edit(|editor| {
            let event_count_before = editor.ledger.history.len();
            let edited = edit(editor)?;
            let event = editor
                .ledger
                .history
                .get(event_count_before)
                .map(|event| HistoryEvent::new(event, None));
            Ok(EditedCharacteristic { history_event: event, ..edited })
        })?;
        edited.warnings.splice(0..0, designator.warnings.iter().cloned());
        Ok(edited)
    }
}
