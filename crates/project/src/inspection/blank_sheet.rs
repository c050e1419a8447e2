//! An inspection sheet to print or to fill in.

use std::path::Path;

use hextag_report::write_blank_sheet;

use crate::bill::Bill;
use crate::codes;
use crate::error::{Error, ErrorKind};
use crate::output::output_format;
use crate::project::Project;

impl Project {
    /// Writes a blank inspection sheet as `.xlsx` or `.csv`, with a column for each of `serials`.
    ///
    /// [`Self::add_results`] reads it once it is filled in. It returns the bill that the sheet lists.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// project.write_blank_sheet("flange.hextag.json", "sheet.csv", &["1001".into()])?;
    /// assert!(std::fs::read_to_string(folder.path().join("sheet.csv"))?.contains("PC004.2"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_blank_sheet(
        &self,
        ledger: impl AsRef<Path>,
        output: impl AsRef<Path>,
        serials: &[String],
    ) -> Result<Bill, Error> {
        let path = output.as_ref();
        let is_workbook = output_format(path, &[("xlsx", true), ("csv", false)])?;
        if self.files().exists(path) {
            let message = "the file already exists, and someone may have filled it in";
            return Err(Error::new(ErrorKind::Refused, codes::WOULD_OVERWRITE, message)
                .in_file(path)
                .with_advice("delete it, or choose another name", []));
        }
        let bill = self.open_ledger_bill(ledger.as_ref())?;
        self.save_output(path, &[], |out| {
            write_blank_sheet(&bill.ledger.bill, serials, is_workbook, out)
        })?;
        Ok(bill)
    }
}
