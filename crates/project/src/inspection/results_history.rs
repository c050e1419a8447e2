//! The events of a results store in words, and in one order with those of its ledger.

use std::path::Path;

use hextag_diagnostic::count_with_noun;
use hextag_evaluate::NameMapping;
use hextag_ledger::Ledger;
use hextag_mbc::{InstanceTag, Tag};
use hextag_store::{
    ChangedImport, EventKind, LedgerPosition, StoreChange, StoreEvent, StoreHistory,
};
use jiff::Timestamp;
use serde_json::json;

use super::stored_results::tag_for_uuid;
use crate::history::HistoryEvent;
use crate::paths::results_store_path;
use crate::project::Project;

#[derive(Clone, Copy)]
pub(crate) enum PartEvent<'a> {
    Ledger(&'a hextag_ledger::HistoryEvent),
    Results(&'a StoreEvent),
}

/// A ledger's history together with that of its results.
pub(crate) struct PartHistory<'a> {
    pub ledger: &'a Ledger,
    pub results: StoreHistory,
}

impl<'a> PartHistory<'a> {
    /// A store that cannot be read has no events, so that the ledger's can still be seen.
    pub fn read(project: &Project, ledger: &'a Ledger, ledger_path: &Path) -> Self {
        let store_path = results_store_path(ledger_path);
        let mut results = StoreHistory::default();
        if project.files().exists(&store_path)
            && let Ok(store) = project.open_store(&store_path, ledger)
        {
            results = StoreHistory::read(&store).unwrap_or_default();
        }
        Self { ledger, results }
    }

    /// All events, oldest first.
    pub fn events(&self) -> Vec<PartEvent<'_>> {
        let mut ledger_events = self.ledger.history.iter().enumerate().peekable();
        let mut events = Vec::new();
        for results_event in &self.results.events {
            let time = time_of(results_event);
            // Times are only to the second, and come from several computers' clocks.
            while let Some((_, ledger_event)) =
                ledger_events.next_if(|(index, ledger_event)| match results_event.ledger_position {
                    LedgerPosition::After(event_count) => *index < event_count,
                    _ => ledger_event.time <= time,
                })
            {
                events.push(PartEvent::Ledger(ledger_event));
            }
            events.push(PartEvent::Results(results_event));
        }
        events.extend(ledger_events.map(|(_, event)| PartEvent::Ledger(event)));
        events
    }

    /// With `only_tags`, it is `None` for an event that concerns none of those characteristics.
    pub fn describe(&self, event: PartEvent, only_tags: Option<&[Tag]>) -> Option<HistoryEvent> {
        let event = match event {
            PartEvent::Ledger(event) => return HistoryEvent::if_about(event, only_tags),
            PartEvent::Results(event) => event,
        };
        let mut changes: Vec<_> = self.results.edit_of(event).changes.iter().collect();
        if let Some(tags) = only_tags {
            changes.retain(|change| self.is_about(change, tags));
        }
        let changes_json = json!(changes);
        let (action, prefix) = match event.kind {
            EventKind::Edit => (changes_json[changes.len().checked_sub(1)?]["change"].clone(), ""),
            _ if changes.is_empty() => return None,
            EventKind::Undo(_) => (json!("undo_results"), "undid: "),
            EventKind::Redo(_) => (json!("redo_results"), "redid: "),
        };
        let (summary, details) = self.summary_and_details(&changes);
        let description = format!("{prefix}{summary}");
        let json = json!({
            "time": event.time,
            "user": event.user,
            "action": action,
            "description": description,
            "results": changes_json,
        });
        Some(HistoryEvent::of_results(
            time_of(event),
            event.user.clone(),
            description,
            details,
            json,
        ))
    }

    /// One line for all of `changes`, and one for each if there are several.
    pub fn summary_and_details(&self, changes: &[&StoreChange]) -> (String, Vec<String>) {
        let mut details: Vec<_> =
            changes.iter().map(|change| self.describe_change(change)).collect();
        if details.len() <= 1 {
            return (details.pop().unwrap_or_default(), Vec::new());
        }
        let mut added_counts = Vec::new();
        for change in changes {
            if let StoreChange::AddResults(import) = change {
                added_counts.push(import.measurement_count as usize);
            }
        }
        let summary = if added_counts.len() > 1 {
            let measurements = count_with_noun(added_counts.iter().sum(), "measurement");
            format!("added {measurements} from {}", count_with_noun(added_counts.len(), "file"))
        } else {
            let others = count_with_noun(details.len() - 1, "more change");
            format!("{}, and {others}", details[details.len() - 1])
        };
        (summary, details)
    }

    fn is_about(&self, change: &StoreChange, tags: &[Tag]) -> bool {
        let uuids = match change {
            StoreChange::MapName { from, to, .. } => vec![from, to],
            StoreChange::Exclude(exclusion) | StoreChange::RemoveExclusion(exclusion) => {
                vec![&exclusion.target_uuid]
            }
            StoreChange::Overrule(overrule) | StoreChange::RemoveOverrule(overrule) => {
                vec![&overrule.target_uuid]
            }
            _ => Vec::new(),
        };
        uuids.into_iter().flatten().any(|uuid| {
            let tag = tag_for_uuid(self.ledger, uuid).parse::<InstanceTag>();
            tag.is_ok_and(|tag| tags.contains(&tag.base_tag))
        })
    }

    fn describe_change(&self, change: &StoreChange) -> String {
        let tag = |uuid: &str| format!("<{}>", tag_for_uuid(self.ledger, uuid));
        let subject = |uuid: &Option<String>, serial: &str, lot: &Option<String>| {
            let tag = uuid.as_deref().map_or(String::new(), |uuid| format!("{} of ", tag(uuid)));
            let lot = lot.as_ref().map_or(String::new(), |lot| format!(" of lot {lot}"));
            format!("{tag}serial number {serial}{lot}")
        };
        match change {
            StoreChange::AddResults(import) => match &import.reason {
                Some(reason) => format!("added {}: {reason}", describe_import(import)),
                None => format!("added {}", describe_import(import)),
            },
            StoreChange::RemoveResults(import) => format!("removed {}", describe_import(import)),
            StoreChange::RestoreResults(import) => format!("restored {}", describe_import(import)),
            StoreChange::MapName { name, to, .. } => match to.as_deref() {
                Some(NameMapping::IGNORE) => format!("marked the name {name} to be ignored"),
                Some(uuid) => format!("mapped the name {name} to {}", tag(uuid)),
                None => format!("removed the mapping of the name {name}"),
            },
            StoreChange::Exclude(exclusion) => format!(
                "excluded {} from statistics: {}",
                subject(&exclusion.target_uuid, &exclusion.serial, &exclusion.lot),
                exclusion.reason
            ),
            StoreChange::RemoveExclusion(exclusion) => format!(
                "removed the exclusion of {}",
                subject(&exclusion.target_uuid, &exclusion.serial, &exclusion.lot)
            ),
            StoreChange::Overrule(overrule) => format!(
                "overruled {} {}: {}",
                if overrule.target_uuid.is_some() { "the results file on" } else { "the holds of" },
                subject(&overrule.target_uuid, &overrule.serial, &overrule.lot),
                overrule.reason
            ),
            StoreChange::RemoveOverrule(overrule) => format!(
                "removed the overrule of {}",
                subject(&overrule.target_uuid, &overrule.serial, &overrule.lot)
            ),
            StoreChange::SetReason { import_id, file, to, .. } => format!(
                "gave the reason why {file} (import {import_id}) replaces failures: {}",
                to.as_deref().unwrap_or_default()
            ),
            StoreChange::BindResults { uuids } => format!(
                "bound the results of {} to this ledger",
                count_with_noun(uuids.len(), "instance")
            ),
        }
    }
}

fn describe_import(import: &ChangedImport) -> String {
    let measurements = count_with_noun(import.measurement_count as usize, "measurement");
    format!("{measurements} from {} (import {})", import.file, import.import_id)
}

fn time_of(event: &StoreEvent) -> Timestamp {
    event.time.parse().unwrap_or_default()
}
