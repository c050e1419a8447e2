//! Who changed what in a ledger and its results, and when.

use std::path::Path;
use std::time::SystemTime;

use hextag_ledger::Ledger;
use hextag_mbc::Tag;
use serde::Serialize;

use crate::designator::parse_tag;
use crate::error::Error;
use crate::ledger_guard::unknown_tag_error;
use crate::project::Project;
use crate::render::ToJson;

/// One entry of the history of a ledger or of its results.
#[derive(Debug, Clone)]
pub struct HistoryEvent {
    time: SystemTime,
    user: Option<String>,
    description: String,
    details: Vec<String>,
    json: EventJson,
}

#[derive(Debug, Clone, Serialize)]
#[serde(untagged)]
enum EventJson {
    Ledger(Box<hextag_ledger::HistoryEvent>),
    #[cfg(feature = "inspection")]
    Results(serde_json::Value),
}

/// Only a time that the system cannot represent fails, such as one before 1601 on Windows.
fn to_system_time(time: impl TryInto<SystemTime>) -> SystemTime {
    time.try_into().unwrap_or(SystemTime::UNIX_EPOCH)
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
        Self {
            time: to_system_time(event.time),
            user: event.user.clone(),
            description: event.action.to_string(),
            details,
            json: EventJson::Ledger(Box::new(event.clone())),
        }
    }

    /// `None` if the event concerns none of `only_tags`.
    pub(crate) fn if_about(
        event: &hextag_ledger::HistoryEvent,
        only_tags: Option<&[Tag]>,
    ) -> Option<Self> {
        only_tags
            .is_none_or(|tags| event.action.affects_any(tags))
            .then(|| Self::new(event, only_tags))
    }

    #[cfg(feature = "inspection")]
    pub(crate) fn of_results(
        time: jiff::Timestamp,
        user: Option<String>,
        description: String,
        details: Vec<String>,
        json: serde_json::Value,
    ) -> Self {
        Self {
            time: to_system_time(time),
            user,
            description,
            details,
            json: EventJson::Results(json),
        }
    }

    /// When it happened, to the second.
    pub fn time(&self) -> SystemTime {
        self.time
    }

    /// Who did it, if the system named a user.
    pub fn user(&self) -> Option<&str> {
        self.user.as_deref()
    }

    /// What was done, in words.
    pub fn description(&self) -> String {
        self.description.clone()
    }

    /// What a revision or an import did to each characteristic and component, or each of several
    /// changes to the results, in words.
    pub fn details(&self) -> &[String] {
        &self.details
    }
}

impl ToJson for HistoryEvent {
    fn as_json(&self) -> impl Serialize {
        &self.json
    }
}

impl Project {
    /// The history of a ledger and its results, oldest first. With `tag`, only what concerns that characteristic.
    ///
    /// A results store that cannot be read adds no events, and `check_results_store` says why.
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
        let mut tags = None;
        if let Some(tag) = tag {
            if ledger.bill.index_of_tag(&tag).is_none() {
                return Err(unknown_tag_error(&tag.to_string(), path));
            }
            tags = Some([ledger.former_tags(&tag), vec![tag]].concat());
        }
        Ok(self.describe_events(&ledger, path, tags.as_deref()))
    }

    #[cfg(feature = "inspection")]
    fn describe_events(
        &self,
        ledger: &Ledger,
        path: &Path,
        tags: Option<&[Tag]>,
    ) -> Vec<HistoryEvent> {
        let history = crate::inspection::results_history::PartHistory::read(self, ledger, path);
        history.events().into_iter().filter_map(|event| history.describe(event, tags)).collect()
    }

    #[cfg(not(feature = "inspection"))]
    fn describe_events(
        &self,
        ledger: &Ledger,
        _: &Path,
        tags: Option<&[Tag]>,
    ) -> Vec<HistoryEvent> {
        ledger.history.iter().filter_map(|event| HistoryEvent::if_about(event, tags)).collect()
    }
}
