//! What a person needs to review a revision before accepting it.

use std::collections::HashSet;
use std::path::Path;

use hextag_ledger::ModelFile;
use hextag_model::{ChangeOutcome, RequirementChange};
use hextag_report::part_title;

use super::live_page::PageUpdate;
use super::scene_cache::SceneCache;
use super::source_model::OpenedModelFile;
use crate::changes::Changes;
use crate::error::Error;
use crate::ledger_guard::LedgerEditor;
use crate::revise::ReviseOptions;
use crate::scene::Scene;

impl LedgerEditor<'_> {
    /// [`Project::revise`](crate::Project::revise), for a ledger and a model that are already open.
    pub fn revise(
        self,
        model: &OpenedModelFile,
        options: &ReviseOptions,
    ) -> Result<Changes, Error> {
        self.project.revise_locked(self.path, self.ledger, &model.0, options)
    }
}

pub struct RevisionReview<'a> {
    pub old_title: String,
    pub new_title: String,
    /// In an assembly, each change comes with the key of its component.
    pub changes: Vec<(Option<&'a str>, &'a RequirementChange)>,
    /// How the part was moved, and how an assembly's parts list has changed.
    pub notes: Vec<String>,
    pub components: Vec<ComponentReview<'a>>,
    /// How many of the new model's annotations could not be read.
    pub unread_count: usize,
    pub may_be_different_part: bool,
}

pub struct ComponentReview<'a> {
    pub part_key: &'a str,
    pub ledger_path: Option<&'a Path>,
    pub undecided_count: usize,
}

impl<'a> RevisionReview<'a> {
    pub fn new(changes: &'a Changes) -> Self {
        let top_comparison = &changes.comparison;
        let mut notes: Vec<_> =
            top_comparison.transform_description.iter().map(ToString::to_string).collect();
        notes.extend(top_comparison.part_changes.iter().map(ToString::to_string));
        let mut all_changes = Vec::new();
        for (component, comparison) in changes.comparisons() {
            all_changes.extend(comparison.changes.iter().map(|change| (component, change)));
        }
        let components = changes.components.iter().map(|component| ComponentReview {
            part_key: &component.part_key,
            ledger_path: component.ledger_path.as_deref(),
            undecided_count: component.comparison.count_with_outcome(ChangeOutcome::Undecided),
        });
        Self {
            old_title: part_title(&top_comparison.old_part),
            new_title: part_title(&top_comparison.new_part),
            changes: all_changes,
            notes,
            components: components.collect(),
            unread_count: changes.new_bill.ledger.bill.unresolved_unread_annotations().count(),
            may_be_different_part: changes
                .comparisons()
                .any(|(_, comparison)| comparison.may_be_different_part),
        }
    }
}

/// Whether the revision also changes the ledgers of an assembly's components.
pub fn affects_component_ledgers(changes: &Changes) -> bool {
    !changes.components.is_empty()
}

/// The new revision's page. It also shows the annotations that an undecided tag may have become.
pub fn revision_page(
    changes: &Changes,
    model: &OpenedModelFile,
    scenes: &SceneCache,
    open_shape_id: Option<&str>,
) -> Result<PageUpdate, Error> {
    let bill = &changes.new_bill;
    let drawing = model.0.as_drawing_with(&bill.ledger.bill.drawing_settings);
    let scene = match &drawing {
        Some(_) => Scene::default().into(),
        None => scenes.get_or_insert_with(&bill.ledger, || Scene::new(&model.0, &bill.ledger))?,
    };
    let mut page = scene.to_page(bill, Some(changes));

    let candidates = changes.comparison.changes.iter().flat_map(|change| &change.candidates);
    let candidate_ids: HashSet<_> = candidates.map(|candidate| &candidate.annotation_id).collect();
    // The revised ledger has no characteristic for a candidate, so it comes from the model alone.
    let model_bill;
    if !candidate_ids.is_empty() {
        model_bill = bill
            .project
            .bill_from_model(drawing.as_ref().unwrap_or(&model.0), ModelFile::default())?;
        let top_bill = &model_bill.ledger.bill;
        let bills = top_bill.component_bills().map(|(_, component)| component).chain([top_bill]);
        page.match_candidates = bills
            .flat_map(|bill| bill.active_characteristics())
            .filter(|characteristic| {
                characteristic
                    .facets
                    .iter()
                    .any(|facet| candidate_ids.contains(&facet.annotation_id))
            })
            .collect();
    }
    PageUpdate::new(&page, &changes.old_path, open_shape_id)
}
