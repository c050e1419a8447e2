//! Comparing two revisions without storing anything.

use std::collections::HashMap;
use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_ledger::{Ledger, MatchDecisions, ModelFile, Numbering, RevisionResult, RevisionSource};
use hextag_model::{Component, ComponentEntry, Model};

use crate::assembly::{attach_component_bill, component_not_in_model, select_product};
use crate::bill::{Bill, has_content};
use crate::changes::{Changes, ComponentChanges};
use crate::codes;
use crate::error::Error;
use crate::faces::find_picked_faces;
use crate::input::Input;
use crate::model_file::OpenModel;
use crate::project::Project;

/// The old revision: its ledger, and those of its components by their keys.
struct OldRevision {
    ledger: Ledger,
    components: HashMap<String, Ledger>,
}

/// The new revision: the product, its parts list, and each component with its key.
struct NewRevision<'a> {
    product: RevisionSource<'a>,
    parts_list: Vec<ComponentEntry>,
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
    /// let bore = changes.list().into_iter().find(|change| change.tag == "PC002").unwrap();
    /// assert_eq!(bore.outcome, hextag::ChangeOutcome::Changed);
    /// assert!(!project.diff("flange.hextag.json", "flange.qif")?.has_differences());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn diff(&self, old: impl AsRef<Path>, new: impl AsRef<Path>) -> Result<Changes, Error> {
        let (old_path, new_path) = (old.as_ref(), new.as_ref());
        let old = self.open_old_revision(old_path)?;
        match self.open_input(new_path)? {
            Input::Model(source) => {
                let mut model = select_product(source.read()?, &old.ledger.model)
                    .ok_or_else(|| component_not_in_model(&old.ledger, new_path))?;
                let (parts_list, components) = take_components(&mut model);
                let as_source =
                    |model: Model| RevisionSource::Model(model.into(), ModelFile::default());
                let components = components.into_iter().map(|(key, model)| (key, as_source(model)));
                let new = NewRevision {
                    product: as_source(model),
                    parts_list,
                    components: components.collect(),
                };
                self.compare(old, new, Some(&source), [old_path, new_path])
            }
            Input::Ledger(ledger) => {
                let parts_list = ledger.bill.components.clone();
                let ledgers = self.open_component_ledgers(&parts_list, new_path)?;
                let components = ledgers
                    .iter()
                    .map(|(key, ledger)| (key.clone(), RevisionSource::Ledger(ledger)));
                let new = NewRevision {
                    product: RevisionSource::Ledger(&ledger),
                    parts_list,
                    components: components.collect(),
                };
                self.compare(old, new, None, [old_path, new_path])
            }
        }
    }

    fn open_old_revision(&self, path: &Path) -> Result<OldRevision, Error> {
        match self.open_input(path)? {
            Input::Ledger(ledger) => {
                let components = self.open_component_ledgers(&ledger.parts_ever_listed(), path)?;
                Ok(OldRevision { ledger: *ledger, components: components.into_iter().collect() })
            }
            Input::Model(source) => {
                let start_ledger =
                    |model| Ledger::from_model(model, ModelFile::default(), Numbering::default());
                let mut model = source.read()?;
                let (parts_list, components) = take_components(&mut model);
                let mut ledger = start_ledger(model);
                ledger.bill.components = parts_list;
                let components =
                    components.into_iter().map(|(key, model)| (key, start_ledger(model)));
                Ok(OldRevision { ledger, components: components.collect() })
            }
        }
    }

    fn compare(
        &self,
        old: OldRevision,
        new: NewRevision,
        new_model: Option<&OpenModel>,
        [old_path, new_path]: [&Path; 2],
    ) -> Result<Changes, Error> {
        let compare_product = |ledger: &Ledger, new_source, parts_list| {
            let mut revision = ledger
                .revise_assembly(new_source, parts_list, &MatchDecisions::default())
                .map_err(|refusal| Error::refused(old_path, refusal))?;
            if let Some(model) = new_model {
                find_picked_faces(&mut revision, model, ledger.model.component.as_deref());
            }
            Ok::<_, Error>(revision)
        };
        let RevisionResult { comparison, mut ledger, .. } =
            compare_product(&old.ledger, new.product, new.parts_list)?;

        let empty_ledger = Ledger::empty(old.ledger.numbering.clone());
        let mut components = Vec::new();
        for (key, new_source) in new.components {
            let old_component = old.components.get(&key).unwrap_or(&empty_ledger);
            let revision = compare_product(old_component, new_source, Vec::new())?;
            if has_content(&revision.ledger.bill) {
                attach_component_bill(&mut ledger.bill, &key, revision.ledger.bill);
            }
            if !revision.comparison.changes.is_empty() {
                let comparison = revision.comparison;
                components.push(ComponentChanges { key, ledger_path: None, comparison });
            }
        }

        let mut warnings = Vec::new();
        if comparison.may_be_different_part {
            warnings
                .push(Diagnostic::warning(codes::OTHER_PART, "these look like different parts"));
        }
        let new_bill = Bill {
            project: self.clone(),
            ledger,
            model_path: new_path.to_owned(),
            ledger_path: None,
            is_provisional: true,
        };
        let old_path = old_path.to_owned();
        Ok(Changes { comparison, components, new_bill, is_written: false, warnings, old_path })
    }
}

/// Takes an assembly's components out of its model. Returns its parts list, and each component with its key.
fn take_components(assembly: &mut Model) -> (Vec<ComponentEntry>, Vec<(String, Model)>) {
    let mut parts_list = Vec::new();
    let mut components = Vec::new();
    for Component { quantity, model } in std::mem::take(&mut assembly.components) {
        parts_list.push(ComponentEntry {
            part: model.part.clone(),
            quantity,
            ledger_file: None,
            bill: None,
        });
        components.push((model.part.key().to_owned(), model));
    }
    (parts_list, components)
}
