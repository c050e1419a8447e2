//! A ledger that is open for reading, without its components or its model.

use std::path::{Path, PathBuf};

use hextag_ledger::{Ledger, LedgerAction, ProductRequirement};
use hextag_model::{LifecycleState, Part, UnreadAnnotation};
use hextag_report::part_title;

use crate::doubts::{DoubtfulRequirement, doubtful_requirements};
use crate::drawing::cache::DrawingCache;
use crate::drawing::callouts::{Callout, UnreadCallout, callouts_of, unread_callouts_of};
use crate::drawing::open::Drawing;
use crate::error::Error;
use crate::inspection::decision_rule::DecisionRule;
use crate::paths::{ledger_stem, sibling_path};
use crate::project::Project;

pub struct StoredLedger {
    pub(super) ledger: Ledger,
    pub(super) path: PathBuf,
}

impl StoredLedger {
    pub fn open(project: &Project, path: &Path) -> Result<Self, Error> {
        Self::from_bytes(project, path, project.read_file(path)?)
    }

    pub fn from_bytes(project: &Project, path: &Path, bytes: Vec<u8>) -> Result<Self, Error> {
        Ok(Self { ledger: project.parse_ledger(path, bytes)?, path: path.to_owned() })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn part(&self) -> &Part {
        &self.ledger.bill.part
    }

    /// The part's number, name and revision, or else the ledger's file name.
    pub fn title(&self) -> String {
        let title = part_title(self.part());
        if title.is_empty() { ledger_stem(&self.path) } else { title }
    }

    /// The model's SHA-256. It is empty for a part that has only a balloon list.
    pub fn model_hash(&self) -> &str {
        &self.ledger.model_file.sha256
    }

    /// The file names of the models that it was tagged from or revised to, or that were attached.
    pub fn model_file_names(&self) -> impl Iterator<Item = &str> {
        self.ledger.actions_in_effect_after(0).filter_map(|action| match action {
            LedgerAction::TagModel { model_path: model, .. }
            | LedgerAction::AttachModel { model_path: Some(model) }
            | LedgerAction::Revise { model_path: model, .. } => model.rsplit('/').next(),
            _ => None,
        })
    }

    /// Whether it was made from a drawing.
    pub fn is_drawing(&self) -> bool {
        self.ledger.model_file.is_drawing
    }

    pub fn open_drawing(
        &self,
        project: &Project,
        drawings: &DrawingCache,
    ) -> Result<Drawing, Error> {
        drawings.for_ledger(project, &self.ledger, &self.path)
    }

    pub fn callouts(&self) -> Vec<Callout> {
        callouts_of(&self.ledger.bill)
    }

    pub fn unread_callouts(&self) -> Vec<UnreadCallout> {
        unread_callouts_of(&self.ledger.bill)
    }

    /// The file name of the model that is shown beside the drawing.
    pub fn attached_model_name(&self) -> Option<&str> {
        self.ledger.attached_model.as_ref()?.path.rsplit('/').next()
    }

    pub fn active_tag_count(&self) -> usize {
        self.ledger.bill.active_characteristics().count()
    }

    pub fn draft_tag_count(&self) -> usize {
        self.ledger
            .bill
            .active_characteristics()
            .filter(|characteristic| characteristic.lifecycle_state == LifecycleState::Draft)
            .count()
    }

    /// The annotations that could not be read, including those that someone has added or dismissed.
    pub fn unread_annotations(&self) -> &[UnreadAnnotation] {
        &self.ledger.bill.unread_annotations
    }

    pub fn unresolved_unread_count(&self) -> usize {
        self.ledger.bill.unresolved_unread_annotations().count()
    }

    pub fn doubtful_requirements(&self) -> Vec<DoubtfulRequirement> {
        doubtful_requirements(&self.ledger.bill)
    }

    pub fn decision_rule(&self) -> DecisionRule {
        DecisionRule::of(&self.ledger)
    }

    pub fn product_requirements(&self) -> &[ProductRequirement] {
        &self.ledger.product_requirements
    }

    /// The key and the ledger's path of each component that has a ledger.
    pub fn component_ledgers(&self) -> impl Iterator<Item = (&str, PathBuf)> {
        let components = self.ledger.bill.components.iter();
        components.filter_map(|component| {
            Some((component.part.key(), sibling_path(&self.path, component.ledger_file.as_ref()?)))
        })
    }

    /// Whether nothing but the positions of tags has changed since the last release.
    pub fn is_released(&self) -> bool {
        let actions = self.ledger.actions_in_effect_after(0);
        let last_change = actions
            .filter(|action| {
                !matches!(
                    action,
                    LedgerAction::MoveAnnotation { .. }
                        | LedgerAction::AttachModel { .. }
                        | LedgerAction::SetListLayout { .. }
                )
            })
            .last();
        matches!(last_change, Some(LedgerAction::Release { .. }))
    }

    pub fn event_count(&self) -> usize {
        self.ledger.history.len()
    }

    /// The time of the last event, in ISO 8601.
    pub fn last_change_time(&self) -> Option<String> {
        self.ledger.history.last().map(|event| event.time.to_string())
    }

    /// Describes what was done after the first `event_count` events, and has not been undone.
    pub(super) fn describe_actions_after(&self, event_count: usize) -> Vec<String> {
        self.ledger.actions_in_effect_after(event_count).map(ToString::to_string).collect()
    }
}
