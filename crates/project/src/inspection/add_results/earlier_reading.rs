//! What must be kept when a stored file is read again with other columns, and replaces its import.

use std::collections::BTreeSet;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_ledger::Ledger;
use hextag_store::{PartReader, ResultsFile, ResultsStore, StoreError};

use super::ImportSettings;
use crate::codes;

/// The import that a file would replace.
#[derive(Default)]
pub(super) struct EarlierReading {
    serials: BTreeSet<String>,
    revision: Option<String>,
    /// The serial number of a part that it fails.
    failed_serial: Option<String>,
}

impl EarlierReading {
    /// It is empty if the file replaces nothing.
    pub fn of(
        file: &ResultsFile,
        store: &dyn ResultsStore,
        ledger: &Ledger,
    ) -> Result<Self, StoreError> {
        let mut reading = Self::default();
        if !file.replaces_earlier_import {
            return Ok(reading);
        }
        let reader = PartReader::new(store, ledger)?;
        let mut imports = reader.transaction().imports()?;
        imports.retain(|import| import.undo_time.is_none() && import.sha256 == file.sha256);
        let is_of_file = |import_id| imports.iter().any(|import| import.id == import_id);
        let headers = reader.transaction().inspection_headers(None)?.into_iter();
        reading.serials = headers
            .filter(|header| is_of_file(header.import_id))
            .map(|header| header.serial)
            .collect();
        for serial in &reading.serials {
            let measurements = reader
                .parts_with_serial(serial, None)?
                .into_iter()
                .flat_map(|part| part.measurements);
            for measurement in
                measurements.filter(|measurement| is_of_file(measurement.inspection.import_id))
            {
                reading.revision.clone_from(&measurement.item.revision);
                if measurement.is_failure() {
                    reading.failed_serial.get_or_insert_with(|| serial.clone());
                }
            }
        }
        Ok(reading)
    }

    /// A file that is added for another serial number is another part's, and replaces nothing.
    fn is_replaced(&self, settings: &ImportSettings) -> bool {
        // A part that had no serial number is named after its file, with a `~`.
        settings.serial.as_ref().is_none_or(|serial| {
            self.serials
                .iter()
                .all(|stored| stored.eq_ignore_ascii_case(serial) || stored.contains('~'))
        })
    }

    pub fn missing_reason_error(
        &self,
        file: &ResultsFile,
        settings: &ImportSettings,
    ) -> Option<Diagnostic> {
        let serial = self
            .failed_serial
            .as_ref()
            .filter(|_| self.is_replaced(settings) && file.replacement_reason.is_none())?;
        let message = format!(
            "as the file was read before, it fails serial number {serial}, and reading it again replaces that"
        );
        Some(
            Diagnostic::error(codes::REASON_NEEDED, message)
                .with_advice("say why the earlier reading was wrong", [Action::SetReason]),
        )
    }

    /// The file's parts stay with the revision that they were added under.
    pub fn apply_to(&self, file: &mut ResultsFile, settings: &ImportSettings) {
        file.replaces_earlier_import &= self.is_replaced(settings);
        if file.replaces_earlier_import && file.results.part.revision.is_none() {
            file.results.part.revision.clone_from(&self.revision);
        }
    }
}
