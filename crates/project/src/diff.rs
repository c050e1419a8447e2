//! Comparing two revisions without storing anything.

use std::collections::HashMap;
use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_ledger::{Ledger, MatchDecisions, Numbering, RevisionResult, RevisionSource};
use hextag_model::{BillComponent, Model};

use crate::assembly::{
    attach_component_bill, missing_component_error, select_part_model, take_components,
};
use crate::bill::{Bill, has_characteristics_or_unread_annotations};
use crate::changes::{Changes, ComponentChanges, old_ledger_if_drawings};
use crate::codes;
use crate::error::Error;
use crate::faces::find_picked_faces;
use crate::input::LedgerOrModel;
use crate::model_file::OpenModel;
use crate::project::Project;

/// The old revision: its ledger, and those of its components by their keys.
struct OldRevision {
    ledger: Ledger,
    components: HashMap<String, Ledger>,
}

/// The new revision: the top part, its parts list, and each component with its key.
struct NewRevision<'a> {
    top_part: RevisionSource<'a>,
    parts_list: Vec<BillComponent>,
    components: Vec<(String, RevisionSource<'a>)>,
}

impl Project {
    /// Compares two revisions, each a ledger or a model, and writes nothing.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// let changes = project.diff("flange.hextag.json", "flange-b.stp")?;
    /// let bore = changes.requirement_changes().into_iter().find(|change| change.tag == "PC002").unwrap();
    /// assert_eq!(bore.outcome, hextag::ChangeOutcome::Changed);
    /// assert!(!project.diff("flange.hextag.json", "flange.qif")?.has_differences());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn diff(&self, old: impl AsRef<Path>, new: impl AsRef<Path>) -> Result<Changes, Error> {
        let (old_path, new_path) = (old.as_ref(), new.as_ref());
        let old = self.open_old_revision(old_path)?;
        match self.open_ledger_or_model(new_path)? {
            LedgerOrModel::Model(open_model) => {
                let open_model = open_model.as_drawing_for(&old.ledger).unwrap_or(open_model);
                let mut model =
                    select_part_model(open_model.read_part_model()?, &old.ledger.model_file)
                        .ok_or_else(|| missing_component_error(&old.ledger, new_path))?;
                let (parts_list, components) = take_components(&mut model);
                let file = open_model.content_hashes();
                let as_revision_source =
                    |model: Model| RevisionSource::Model(model.into(), file.clone());
                let components = components
                    .into_iter()
                    .map(|(part_key, model)| (part_key, as_revision_source(model)));
                let new = NewRevision {
                    top_part: as_revision_source(model),
                    parts_list,
                    components: components.collect(),
                };
                self.compare_revisions(old, new, Some(&open_model), [old_path, new_path])
            }
            LedgerOrModel::Ledger(ledger) => {
                let parts_list = ledger.bill.components.clone();
                let ledgers = self.open_component_ledgers(&parts_list, new_path)?;
                let components = ledgers
                    .iter()
                    .map(|(part_key, ledger)| (part_key.clone(), RevisionSource::Ledger(ledger)));
                let new = NewRevision {
                    top_part: RevisionSource::Ledger(&ledger),
                    parts_list,
                    components: components.collect(),
                };
                self.compare_revisions(old, new, None, [old_path, new_path])
            }
        }
    }

    fn open_old_revision(&self, path: &Path) -> Result<OldRevision, Error> {
        match self.open_ledger_or_model(path)? {
            LedgerOrModel::Ledger(ledger) => {
                let components = self.open_component_ledgers(&ledger.parts_ever_listed(), path)?;
                Ok(OldRevision { ledger: *ledger, components: components.into_iter().collect() })
            }
            LedgerOrModel::Model(open_model) => {
                let file = open_model.content_hashes();
                let start_ledger =
                    |model| Ledger::from_model(model, file.clone(), Numbering::default());
                let mut model = open_model.read_part_model()?;
                let (parts_list, components) = take_components(&mut model);
                let mut ledger = start_ledger(model);
                ledger.bill.components = parts_list;
                let components =
                    components.into_iter().map(|(part_key, model)| (part_key, start_ledger(model)));
                Ok(OldRevision { ledger, components: components.collect() })
            }
        }
    }

    fn compare_revisions(
        &self,
        old: OldRevision,
        new: NewRevision,
        new_model: Option<&OpenModel>,
        [old_path, new_path]: [&Path; 2],
    ) -> Result<Changes, Error> {
        let compare_part = |ledger: &Ledger, new_source, parts_list| {
            let mut revision = ledger
                .revise_assembly(new_source, parts_list, &MatchDecisions::default())
                .map_err(|refusal| Error::refused(old_path, refusal))?;
            if let Some(model) = new_model {
                find_picked_faces(
                    &mut revision,
                    model,
                    ledger.model_file.component_number.as_deref(),
                );
            }
            Ok::<_, Error>(revision)
        };
        let RevisionResult { comparison, mut ledger, .. } =
            compare_part(&old.ledger, new.top_part, new.parts_list)?;

        let empty_ledger = Ledger::empty(old.ledger.numbering.clone());
        let mut components = Vec::new();
        for (part_key, new_source) in new.components {
            let old_component = old.components.get(&part_key).unwrap_or(&empty_ledger);
            let revision = compare_part(old_component, new_source, Vec::new())?;
            if has_characteristics_or_unread_annotations(&revision.ledger.bill) {
                attach_component_bill(&mut ledger.bill, &part_key, revision.ledger.bill);
            }
            if !revision.comparison.changes.is_empty() {
                let comparison = revision.comparison;
                components.push(ComponentChanges { part_key, ledger_path: None, comparison });
            }
        }

        let mut warnings = Vec::new();
        if comparison.may_be_different_part {
            warnings
                .push(Diagnostic::warning(codes::OTHER_PART, "these look like different parts"));
        }
        let old_drawing_ledger = old_ledger_if_drawings(&old.ledger, &ledger);
        let new_bill = Bill {
            project: self.clone(),
            ledger,
            model_path: new_path.to_owned(),
            ledger_path: None,
            is_provisional: true,
        };
        let old_path = old_path.to_owned();
        Ok(Changes {
            comparison,
            components,
            new_bill,
            is_written: false,
            warnings,
            old_path,
            old_drawing_ledger,
        })
    }
}
