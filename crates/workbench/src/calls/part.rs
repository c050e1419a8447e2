//! What the page shows of one part, apart from its characteristics.

use hextag_project::front::{
    EditHistory, EditStep, StoredLedger, iso_time_of, ledger_stem, read_file,
};
use serde::Serialize;

use super::acceptance::{DecisionRule, DoubtfulRequirement};
use super::part_list::PartSummary;
use crate::Result;
use crate::context::CallContext;
use crate::folder_path::slash_separated_path;
use crate::undo_copies::UndoCopies;
use crate::versions::{LedgerRequest, read_version, version_of};

const MAX_LISTED_EVENTS: usize = 500;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PartResponse {
    #[serde(flatten)]
    summary: PartSummary,
    version: String,
    /// The ledger's file name without its extensions.
    stem: String,
    /// The part number.
    number: Option<String>,
    /// The part name.
    name: Option<String>,
    /// What the source says of each corrected field of the part.
    #[serde(rename = "partCorrections")]
    part_corrections: Vec<String>,
    /// The hash of the model or the drawing. It is empty for a part that has only a balloon list.
    #[serde(rename = "model")]
    model_hash: String,
    #[serde(rename = "annotations")]
    unread_annotations: Vec<UnreadAnnotation>,
    #[serde(rename = "doubtful")]
    doubtful_requirements: Vec<DoubtfulRequirement>,
    #[serde(rename = "decisionRule")]
    decision_rule: DecisionRule,
    requirements: Vec<ProductRequirement>,
    components: Vec<ComponentLedger>,
    /// The latest events, newest first.
    history: Vec<HistoryEvent>,
    /// The total number of events.
    #[serde(rename = "events")]
    event_count: usize,
    /// Describes each event that Undo would take back.
    #[serde(rename = "undoable")]
    undoable_actions: Vec<String>,
    /// Describes each event that Redo would bring back.
    #[serde(rename = "redoable")]
    redoable_actions: Vec<String>,
    /// It changes with every edit of the results.
    #[serde(rename = "resultsVersion")]
    results_version: i64,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct UnreadAnnotation {
    annotation_id: String,
    name: Option<String>,
    line: u32,
    code: String,
    reason: String,
    /// Whether it comes from another file than the current model.
    #[serde(rename = "is_carried")]
    is_from_other_file: bool,
    /// How the user resolved it, if they have.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    #[serde(rename = "settled")]
    resolution: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct ProductRequirement {
    id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    text: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    link: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    uuid: Option<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct ComponentLedger {
    key: String,
    ledger: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct HistoryEvent {
    time: String,
    user: Option<String>,
    #[serde(rename = "what")]
    description: String,
    changes: Vec<String>,
}

pub fn get_part(context: &CallContext, request: LedgerRequest) -> Result<PartResponse> {
    let project = &context.project;
    let path = request.ledger.resolve(project)?;
    let content = read_file(project, path)?;
    let version = version_of(&content);
    let ledger = StoredLedger::from_bytes(project, path, content)?;

    let annotations = ledger.unread_annotations().iter().map(|unread| UnreadAnnotation {
        annotation_id: unread.annotation_id.clone(),
        name: unread.name.clone(),
        line: unread.line_number,
        code: unread.code.to_string(),
        reason: unread.reason.to_string(),
        is_from_other_file: unread.is_from_other_file,
        resolution: unread.resolution.as_ref().map(ToString::to_string),
    });
    let requirements = ledger.product_requirements().iter().map(|requirement| ProductRequirement {
        id: requirement.id.clone(),
        text: requirement.text.clone(),
        link: requirement.link.clone(),
        uuid: requirement.uuid.map(|uuid| uuid.to_string()),
    });
    let components = ledger.component_ledgers().map(|(key, path)| ComponentLedger {
        key: key.to_owned(),
        ledger: slash_separated_path(path),
    });
    let edit_history = EditHistory::read(project, &ledger);
    let history =
        edit_history.events_newest_first().take(MAX_LISTED_EVENTS).map(|event| HistoryEvent {
            time: iso_time_of(&event),
            user: event.user().map(String::from),
            description: event.description(),
            changes: event.details().to_vec(),
        });
    let copies = UndoCopies::new(project, path);
    let undo_step =
        edit_history.next_undo(copies.find_latest(&version).map(|copy| copy.event_count));
    let redo_step =
        edit_history.next_redo(copies.find_latest_undone(&version).map(|copy| copy.undone_edit));
    let describe = |step: Option<EditStep>| step.map_or(Vec::new(), |step| step.descriptions);
    Ok(PartResponse {
        summary: PartSummary::new(&ledger),
        version,
        stem: ledger_stem(path),
        number: ledger.part().number.clone(),
        name: ledger.part().name.clone(),
        part_corrections: ledger.part().corrections.iter().map(ToString::to_string).collect(),
        model_hash: ledger.model_hash().to_owned(),
        unread_annotations: annotations.collect(),
        doubtful_requirements: ledger.doubtful_requirements().into_iter().map(Into::into).collect(),
        decision_rule: ledger.decision_rule().into(),
        requirements: requirements.collect(),
        components: components.collect(),
        history: history.collect(),
        event_count: edit_history.event_count(),
        undoable_actions: describe(undo_step),
        redoable_actions: describe(redo_step),
        results_version: edit_history.results_version(),
    })
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct VersionResponse {
    version: String,
}

pub fn get_version(context: &CallContext, request: LedgerRequest) -> Result<VersionResponse> {
    let path = request.ledger.resolve(&context.project)?;
    Ok(VersionResponse { version: read_version(&context.project, path)? })
}
