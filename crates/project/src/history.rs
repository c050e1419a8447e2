//! Who changed what in a ledger, and when.

use std::path::Path;
use std::time::SystemTime;

use hextag_mbc::Tag;
use serde::Serialize;

use crate::designator::parse_tag;
use crate::error::Error;
use crate::ledger_guard::unknown_tag_error;
use crate::project::Project;
use crate::render::ToJson;

/// One entry of a ledger's history.
#[derive(Debug, Clone)]
pub struct HistoryEvent {
    event: hextag_ledger::HistoryEvent,
    details: Vec<String>,
}

impl HistoryEvent {
    /// With `only_tags`, its details leave out all other characteristics.
    pub(crate) fn new(event: &hextag_ledger::HistoryEvent, only_tags: Option<&[Tag]>) -> Self {
        let mut details = Vec::new();
        for change in event.action.changes() {
            if only_tags.is_none_or(|tags| tags.contains(&change.tag)) {
                details.push(change.to_string());
            }
        }
        if only_tags.is_none() {
            details.extend(event.action.part_changes().iter().map(ToString::to_string));
        }
        Self { event: event.clone(), details }
    }

    /// When it happened, to the second.
    pub fn time(&self) -> SystemTime {
        // Only a time that the system cannot represent fails, such as one before 1601 on Windows.
        self.event.time.try_into().unwrap_or(SystemTime::UNIX_EPOCH)
    }

    /// Who did it, if the system named a user.
    pub fn user(&self) -> Option<&str> {
        self.event.user.as_deref()
    }

    /// What was done, in words.
    pub fn description(&self) -> String {
        self.event.action.to_string()
    }

    /// What a revision or an import did to each characteristic and component, in words.
    pub fn details(&self) -> &[String] {
        &self.details
    }
}

impl ToJson for HistoryEvent {
    fn as_json(&self) -> impl Serialize {
        &self.event
    }
}

impl Project {
    /// A ledger's history, oldest first. With `tag`, only what concerns that characteristic.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// project.set_augmentations("flange.hextag.json", "<PC001> >CR:S>", &Default::default())?;
    /// assert_eq!(project.history("flange.hextag.json", None)?.len(), 2);
    /// assert_eq!(project.history("flange.hextag.json", Some("PC002"))?.len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn history(
        &self,
        ledger: impl AsRef<Path>,
        tag: Option<&str>,
    ) -> Result<Vec<HistoryEvent>, Error> {
        let path = ledger.as_ref();
        let tag = tag.map(parse_tag).transpose()?;
        let ledger = self.open_ledger(path)?;
        let Some(tag) = tag else {
            return Ok(ledger.history.iter().map(|event| HistoryEvent::new(event, None)).collect());
        };
        if ledger.bill.index_of_tag(&tag).is_none() {
            return Err(unknown_tag_error(&tag.to_string(), path));
        }
        let mut tags = ledger.former_tags(&tag);
        tags.push(tag);
        let events = ledger.history.iter().filter(|event| event.action.affects_any(&tags));
        Ok(events.map(|event| HistoryEvent::new(event, Some(&tags))).collect())
    }
}
