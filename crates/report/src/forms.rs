//! The inspection reports. Each form is described once, as a [`Document`].

mod as9102;
mod assembly;
mod callouts;
mod decision_rules;
mod fields;
mod inspection_plan;
mod multi_part;
mod outcome;
mod page_setup;
mod process;
mod results;
mod strings;
mod verdicts;
mod y14_45;

use std::io::{self, Write};

use hextag_measurement::{InspectedPart, InstanceResult};

use crate::document::{Document, DocumentFormat, Section};
use fields::PartIdentity;
pub use inspection_plan::InspectionPlanReport;
use page_setup::{combined_marking, paper_for};
pub use process::ProcessCapabilityReport;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ReportForm {
    /// The first article inspection report of AS9102 Revision C: Forms 1, 2 and 3.
    As9102,
    /// The dimensional results of a PPAP submission.
    Ppap,
    /// The single part data report of MBC's Annex I.
    Y1445,
    /// Each actual part of an assembly, with its tags and UUIDs (MBC §5.12.1.4).
    RecordOfAssembly,
    /// A row for each tag and a column for each serial number (MBC §5.18.2).
    Matrix,
}

pub struct InspectionReport<'a> {
    pub form: ReportForm,
    /// There must be at least one part. All parts have the same bill of characteristics and results
    /// for the same instances. Every result is printed.
    pub parts: &'a [InspectedPart<'a>],
    /// The actual parts of an assembly, for its record.
    pub component_parts: &'a [InspectedPart<'a>],
    /// Whether the report covers only the instances that a revision changed.
    pub is_partial: bool,
    /// The name of the model's file, which stands in for a drawing number.
    pub model_file_name: &'a str,
    /// Warnings to show to the person who signs the report.
    pub warnings: &'a [String],
}

impl InspectionReport<'_> {
    pub fn write(&self, format: DocumentFormat, out: &mut dyn Write) -> io::Result<()> {
        self.to_document()?.write(format, out)
    }

    /// Writes one document, with the sections of each report in turn. Parts that were made to
    /// different revisions have different rows, so each revision is a report of its own.
    pub fn write_together(
        reports: &[Self],
        format: DocumentFormat,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let Some((latest, earlier_reports)) = reports.split_last() else { return Ok(()) };
        let mut document = latest.to_document()?;
        for report in earlier_reports.iter().rev() {
            document.sections.splice(..0, report.to_document()?.sections);
        }
        document.write(format, out)
    }

    fn to_document(&self) -> io::Result<Document> {
        let invalid_input_error =
            |message| Err(io::Error::new(io::ErrorKind::InvalidInput, message));
        let Some(first_part) = self.parts.first() else {
            return invalid_input_error("a report needs a part");
        };
        let has_same_tags = |part: &InspectedPart| {
            part.instance_results
                .iter()
                .map(|result| result.tag())
                .eq(first_part.instance_results.iter().map(|result| result.tag()))
        };
        if !self.parts[1..].iter().all(has_same_tags) {
            return invalid_input_error(
                "the parts of one report must have the same characteristics",
            );
        }
        let parts = self.parts.iter();
        let (form_name, sections): (_, Vec<Section>) = match self.form {
            ReportForm::As9102 => (
                "First article inspection",
                parts.flat_map(|part| as9102::form_sections(self, part)).collect(),
            ),
            ReportForm::Ppap => ("Dimensional results", multi_part::ppap_sections(self)),
            ReportForm::Y1445 => {
                ("Data report", parts.map(|part| y14_45::form_section(self, part)).collect())
            }
            ReportForm::RecordOfAssembly => (
                "Record of assembly",
                parts.map(|part| assembly::form_section(self, part)).collect(),
            ),
            ReportForm::Matrix => ("Results by serial number", multi_part::matrix_sections(self)),
        };
        let paper = paper_for(first_part.instance_results.iter().map(InstanceResult::requirement));
        let security_marking = combined_marking(
            self.parts.iter().take(1).chain(self.component_parts).map(|part| part.bill),
        );
        let identity = PartIdentity::from_part(first_part);
        let title =
            strings::distinct_nonempty([form_name, identity.number, identity.name]).join(", ");
        Ok(Document { title, security_marking, paper, sections })
    }

    /// The name of a form's sheet for one part.
    fn sheet_name(&self, form: &str, part: &InspectedPart) -> String {
        if self.parts.len() > 1 { format!("{form} {}", part.serial) } else { form.to_owned() }
    }
}
