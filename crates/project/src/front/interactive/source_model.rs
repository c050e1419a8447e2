//! Looking into a file before it is tagged or compared.

use std::path::Path;

use super::stored_ledger::StoredLedger;
use crate::drawing::open::Drawing;
use crate::error::Error;
use crate::input::LedgerOrModel;
use crate::model_file::OpenModel;
use crate::project::Project;

pub enum LedgerOrModelFile {
    Ledger(Box<StoredLedger>),
    Model(OpenedModelFile),
}

pub struct OpenedModelFile(pub(super) OpenModel);

impl LedgerOrModelFile {
    pub fn open(project: &Project, path: &Path) -> Result<Self, Error> {
        Ok(match project.open_ledger_or_model(path)? {
            LedgerOrModel::Ledger(ledger) => {
                Self::Ledger(Box::new(StoredLedger { ledger: *ledger, path: path.to_owned() }))
            }
            LedgerOrModel::Model(model) => Self::Model(OpenedModelFile(model)),
        })
    }
}

impl OpenedModelFile {
    pub fn open(project: &Project, path: &Path) -> Result<Self, Error> {
        project.open_model(path).map(Self)
    }

    pub fn path(&self) -> &Path {
        &self.0.path
    }

    /// Its own file, then those that it links to.
    pub fn paths(&self) -> Vec<&Path> {
        self.0.paths()
    }

    /// The hash of each of [`Self::paths`].
    pub fn file_hashes(&self, project: &Project) -> Vec<String> {
        let model_reference = self.0.ledger_reference(Path::new("."), project.files());
        [vec![model_reference.sha256], model_reference.linked_sha256].concat()
    }

    pub fn read_part_number(&self) -> Result<Option<String>, Error> {
        Ok(self.0.read_uninterpreted_model()?.part.number)
    }

    /// `None` if it is a model.
    pub fn drawing(&self) -> Option<Drawing> {
        Drawing::from_model(&self.0)
    }

    /// Whether it has a shape that a person could pick faces on.
    pub fn has_faces(&self) -> bool {
        self.0.document.read_shape().bodies.iter().any(|body| !body.brep.faces.is_empty())
    }

    /// Whether it is a QIF document with measurement results.
    pub fn has_results(&self) -> bool {
        let Some(qif) = self.0.document.as_qif() else { return false };
        ["Results", "MeasurementsResults"]
            .iter()
            .any(|name| qif.main_xml_document().root().child(name).is_some())
    }

    /// Whether the ledger was made from this very content.
    pub fn is_model_of(&self, ledger: &StoredLedger, project: &Project) -> bool {
        project.check_same_model(&ledger.ledger, &ledger.path, &self.0).is_ok()
    }

    fn links_to(&self, other: &Self, project: &Project) -> bool {
        let linked_paths = self.0.document.linked_paths();
        linked_paths.iter().any(|path| project.files().is_same_file(path, other.path()))
    }
}

/// The models that none of the others links to. Of two that link to each other, the first counts.
pub fn top_level_models(project: &Project, models: Vec<OpenedModelFile>) -> Vec<OpenedModelFile> {
    let mut is_linked = vec![false; models.len()];
    for (index, model) in models.iter().enumerate() {
        for (other_index, other) in models.iter().enumerate() {
            is_linked[index] |= other.links_to(model, project)
                && (other_index < index || !model.links_to(other, project));
        }
    }
    models
        .into_iter()
        .zip(is_linked)
        .filter(|(_, is_linked)| !is_linked)
        .map(|(model, _)| model)
        .collect()
}
