//! Finding the very model that a ledger was made from.

use std::path::Path;

use hextag_diagnostic::Action;
use hextag_files::{folder_of, is_network_path};
use hextag_ledger::{Ledger, ModelFile};

use crate::bill::Bill;
use crate::codes;
use crate::error::{Error, ErrorKind};
use crate::input::LedgerOrModel;
use crate::model_file::OpenModel;
use crate::paths::sibling_path;
use crate::project::Project;

pub(crate) struct BillWithModel {
    pub bill: Bill,
    /// `Ok(None)` for a part that has only a balloon list. Some calls can go on after an error here.
    pub model: Result<Option<OpenModel>, Error>,
}

impl Project {
    /// Opens a ledger or a model. `moved_model_path` is where a ledger's model is now, if it has moved.
    pub(crate) fn open_bill_with_model(
        &self,
        ledger_or_model: &Path,
        moved_model_path: Option<&Path>,
        output_folder: &Path,
    ) -> Result<BillWithModel, Error> {
        self.open_bill_with(ledger_or_model, output_folder, |ledger| {
            self.open_ledger_model(ledger, ledger_or_model, moved_model_path)
        })
    }

    fn open_bill_with(
        &self,
        ledger_or_model: &Path,
        output_folder: &Path,
        open_model_of: impl FnOnce(&Ledger) -> Result<Option<OpenModel>, Error>,
    ) -> Result<BillWithModel, Error> {
        match self.open_ledger_or_model(ledger_or_model)? {
            LedgerOrModel::Model(model) => {
                let model_reference = model.ledger_reference(output_folder, self.files());
                let bill = self.bill_from_model(&model, model_reference)?;
                Ok(BillWithModel { bill, model: Ok(Some(model)) })
            }
            LedgerOrModel::Ledger(ledger) => {
                let bill = self.bill_from_ledger(*ledger, ledger_or_model)?;
                let model = open_model_of(&bill.ledger);
                Ok(BillWithModel { bill, model })
            }
        }
    }

    /// The same, but a drawing gives way to the model that is attached to its ledger.
    pub(crate) fn open_bill_with_shape(
        &self,
        ledger_or_model: &Path,
        moved_model_path: Option<&Path>,
        output_folder: &Path,
    ) -> Result<BillWithModel, Error> {
        self.open_bill_with(ledger_or_model, output_folder, |ledger| {
            self.open_ledger_shape(ledger, ledger_or_model, moved_model_path)
        })
    }

    /// Looks at `moved_model_path`, or else where the ledger says, and then beside the ledger.
    pub(crate) fn open_ledger_model(
        &self,
        ledger: &Ledger,
        ledger_path: &Path,
        moved_model_path: Option<&Path>,
    ) -> Result<Option<OpenModel>, Error> {
        let model = self.open_recorded_file(&ledger.model_file, ledger_path, moved_model_path)?;
        Ok(model.map(|model| model.with_drawing_settings(&ledger.bill.drawing_settings)))
    }

    /// The file that has the part's shape: the ledger's model, or the one beside its drawing.
    pub(crate) fn open_ledger_shape(
        &self,
        ledger: &Ledger,
        ledger_path: &Path,
        moved_model_path: Option<&Path>,
    ) -> Result<Option<OpenModel>, Error> {
        if ledger.shape_file().is_drawing {
            return Ok(None);
        }
        self.open_recorded_file(ledger.shape_file(), ledger_path, moved_model_path)
    }

    fn open_recorded_file(
        &self,
        recorded_file: &ModelFile,
        ledger_path: &Path,
        moved_model_path: Option<&Path>,
    ) -> Result<Option<OpenModel>, Error> {
        let recorded_name = &recorded_file.path;
        if recorded_name.is_empty() {
            return Ok(None);
        }
        let open_at = |path: &Path| {
            let model = self.open_model(path)?;
            self.check_same_file(recorded_file, ledger_path, &model)?;
            Ok(model)
        };
        let recorded_path = folder_of(ledger_path).join(recorded_name);
        let recorded_path = recorded_path.strip_prefix(".").unwrap_or(&recorded_path);
        let mut model = match moved_model_path {
            Some(path) => open_at(path),
            None if is_network_path(recorded_name) => {
                let message = "the ledger's model is on another machine";
                Err(Error::new(ErrorKind::Refused, codes::REMOTE_MODEL, message)
                    .in_file(ledger_path))
            }
            None => open_at(recorded_path),
        };
        let path_beside = sibling_path(ledger_path, recorded_name);
        if moved_model_path.is_none() && path_beside != recorded_path {
            model = model.or_else(|error| open_at(&path_beside).map_err(|_| error));
        }
        model.map(Some).map_err(|error| {
            let source = if recorded_file.is_drawing { "drawing" } else { "model" };
            let advice =
                format!("put the {source} that was tagged beside its ledger, or say where it is");
            error.with_advice(advice, [Action::SetModelPath])
        })
    }

    pub(crate) fn check_same_model(
        &self,
        ledger: &Ledger,
        ledger_path: &Path,
        model: &OpenModel,
    ) -> Result<(), Error> {
        self.check_same_file(&ledger.model_file, ledger_path, model)
    }

    fn check_same_file(
        &self,
        recorded_model: &ModelFile,
        ledger_path: &Path,
        model: &OpenModel,
    ) -> Result<(), Error> {
        let source = if recorded_model.is_drawing { "drawing" } else { "model" };
        let actual_model = model.ledger_reference(folder_of(ledger_path), self.files());
        let model_name = model.path.display();
        let abbreviate = |hash: &str| hash.chars().take(12).collect::<String>();
        let message = if recorded_model.sha256 != actual_model.sha256 {
            format!(
                "this ledger belongs to another {source}: it was made from {} (SHA-256 {}…), \
                 and {model_name} has other content ({}…)",
                recorded_model.path,
                abbreviate(&recorded_model.sha256),
                abbreviate(&actual_model.sha256)
            )
        } else if recorded_model.linked_sha256 != actual_model.linked_sha256 {
            format!(
                "the documents that {model_name} links to are missing, \
                 or have changed since this ledger was made"
            )
        } else {
            return Ok(());
        };
        Err(Error::new(ErrorKind::Refused, codes::DIFFERENT_MODEL, message).in_file(ledger_path))
    }
}
