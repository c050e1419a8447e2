//! Who changed what in a ledger and its results, and when.

use std::time::SystemTime;

use hextag_mbc::Tag;
use serde::Serialize;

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
        if let hextag_ledger::LedgerAction::RenumberAll { renumbered_tags, .. } = &event.action {
            for hextag_ledger::RenumberedTag { from, to } in renumbered_tags {
                if only_tags.is_none_or(|tags| tags.contains(to)) {
                    details.push(format!("<{from}> became <{to}>"));
                }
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
