//! Confirming several requirements at once.

use std::collections::BTreeSet;
use std::path::Path;

use super::edited::{require_tag_or_uuid, require_whole_characteristic};
use crate::designator::Designator;
use crate::error::Error;
use crate::history::HistoryEvent;
use crate::ledger_guard::{LedgerEditor, LedgerGuard};
use crate::project::Project;

/// Which requirements [`Project::confirm_requirements`] is about.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum ConfirmSelection {
    /// Every callout that needs review, and every other requirement that is doubtful.
    All,
    /// Those with these tags or UUIDs.
    Tags(Vec<String>),
}

/// What [`Project::confirm_requirements`] did.
#[derive(Debug)]
#[non_exhaustive]
pub struct ConfirmedRequirements {
    /// One event for each requirement that was not confirmed before.
    pub history_events: Vec<HistoryEvent>,
    /// How many requirements are still doubtful.
    pub remaining_count: usize,
}

impl Project {
    /// States that requirements are right as they stand, and records who did so and why.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// project.add_requirement("flange.hextag.json", &hextag::NewRequirement::new("⏥ 900"))?;
    /// let all = hextag::ConfirmSelection::All;
    /// let confirmed = project.confirm_requirements("flange.hextag.json", &all, "as drawn")?;
    /// assert_eq!((confirmed.history_events.len(), confirmed.remaining_count), (1, 0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn confirm_requirements(
        &self,
        ledger: impl AsRef<Path>,
        selection: &ConfirmSelection,
        reason: &str,
    ) -> Result<ConfirmedRequirements, Error> {
        LedgerGuard::lock(self, ledger.as_ref())?
            .edit(|editor| editor.confirm_requirements(selection, reason))
    }
}

impl LedgerEditor<'_> {
    pub fn confirm_requirements(
        &mut self,
        selection: &ConfirmSelection,
        reason: &str,
    ) -> Result<ConfirmedRequirements, Error> {
        let mut indexes = BTreeSet::new();
        match selection {
            ConfirmSelection::All => {
                let bill = &self.ledger.bill;
                for doubtful in bill.doubtful_characteristics() {
                    indexes.extend(bill.index_of_tag(&doubtful.characteristic.tag));
                }
            }
            ConfirmSelection::Tags(tags) => {
                for tag in tags {
                    let designator = Designator::parse(tag)?;
                    let tag_or_uuid = require_tag_or_uuid(&designator)?;
                    require_whole_characteristic(tag_or_uuid, "this applies to all its instances")?;
                    if let Some(part) = &designator.parsed.part_number
                        && part != self.ledger.bill.part.key()
                    {
                        let message = format!("`{tag}` is in the ledger of part {part}");
                        return Err(Error::invalid_request(crate::codes::UNKNOWN_PART, message));
                    }
                    indexes.insert(self.characteristic_index(tag_or_uuid)?);
                }
            }
        }
        let event_count_before = self.event_count();
        self.ledger
            .confirm_requirements(&Vec::from_iter(indexes), reason)
            .map_err(|refusal| Error::refused(self.path, refusal))?;
        let events = self.ledger.history[event_count_before..].iter();
        Ok(ConfirmedRequirements {
            history_events: events.map(|event| HistoryEvent::new(event, None)).collect(),
            remaining_count: self.ledger.bill.doubtful_characteristics().len(),
        })
    }
}
