//! Writing the tagged QIF from a ledger's current state.

use std::borrow::Cow;
use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_files::folder_of;
use hextag_ledger::Ledger;
use hextag_mbc::Uuid;
use hextag_qif::{NonQifModelFile, QifOutput, QifWriteOptions};

use crate::assembly::select_part_model;
use crate::error::{Error, warnings_in_file};
use crate::model_file::OpenModel;
use crate::output::PendingFile;
use crate::project::Project;

impl Project {
    /// Prepares the file, and returns the writer's warnings. `model` is `None` for a part that has only a balloon list.
    pub(crate) fn stage_tagged_qif(
        &self,
        model: Option<&OpenModel>,
        ledger: &Ledger,
        path: &Path,
        other_inputs: &[&Path],
    ) -> Result<(PendingFile, Vec<Diagnostic>), Error> {
        let document = self.build_tagged_qif(model, ledger, path)?;
        let mut inputs = model.map(OpenModel::paths).unwrap_or_default();
        inputs.extend(other_inputs);
        let file =
            self.stage_output(path, &inputs, Box::new(|out| out.write_all(&document.bytes)))?;
        Ok((file, warnings_in_file(path, document.warnings)))
    }

    /// The document that is to be saved at `path`.
    pub(crate) fn build_tagged_qif(
        &self,
        model: Option<&OpenModel>,
        ledger: &Ledger,
        path: &Path,
    ) -> Result<QifOutput, Error> {
        // The ledger of an assembly's component describes only part of its model's document.
        let qif_to_splice = match model {
            Some(model) if ledger.model_file.component_number.is_none() => model.document.as_qif(),
            _ => None,
        };
        let mut bill = Cow::Borrowed(&ledger.bill);
        let mut retired_characteristics = Vec::new();
        if !bill.characteristics.iter().all(|characteristic| characteristic.is_in_tagged_file()) {
            let characteristics = &mut bill.to_mut().characteristics;
            retired_characteristics.extend(
                characteristics
                    .extract_if(.., |characteristic| !characteristic.is_in_tagged_file()),
            );
        }
        if qif_to_splice.is_some() {
            // A QIF assembly has its components' nominals in the one document.
            for characteristic in
                ledger.bill.component_bills().flat_map(|(_, bill)| &bill.characteristics)
            {
                if characteristic.requirement_origin == hextag_model::RequirementOrigin::Model {
                    bill.to_mut().characteristics.push(characteristic.clone());
                }
            }
        }
        let time = ledger.history.last().map(|event| event.time).unwrap_or_default().to_string();
        let write_options = QifWriteOptions {
            qpid: document_qpid(ledger),
            created_at: &time,
            reserved_tag_numbers: &ledger.reserved_numbers,
            retired_characteristics: &retired_characteristics,
            output_folder: folder_of(path),
            files: self.files(),
        };
        let document = match (qif_to_splice, model) {
            (Some(qif), _) => hextag_qif::write_tagged_model(qif, &bill, &write_options),
            (None, Some(model)) => {
                let part_model =
                    select_part_model(model.read_uninterpreted_model()?, &ledger.model_file)
                        .unwrap_or_default();
                let non_qif_source = NonQifModelFile {
                    file_name: &model.path.file_name().unwrap_or_default().to_string_lossy(),
                    format_name: Some(model.document.format_name()),
                    datum_features: &part_model.datum_features,
                };
                hextag_qif::compose_tagged_model(&non_qif_source, &bill, &write_options)
            }
            (None, None) => {
                let non_qif_source = NonQifModelFile {
                    file_name: "a drawing",
                    format_name: None,
                    datum_features: &[],
                };
                hextag_qif::compose_tagged_model(&non_qif_source, &bill, &write_options)
            }
        };
        document
            .map_err(|error| Error::invalid_file(model.map_or(path, |model| &model.path), error))
    }
}

/// The same ledger always gives the same QPId, and any change to the ledger gives a new one.
fn document_qpid(ledger: &Ledger) -> Uuid {
    let characteristics = ledger.bill.characteristics.iter();
    let mut content: String =
        characteristics.map(|characteristic| characteristic.uuid.to_string()).collect();
    content += &serde_json::to_string(&ledger.history).unwrap_or_default();
    content += &ledger.model_file.sha256;
    Uuid::NIL.derive_from_name(&content)
}
