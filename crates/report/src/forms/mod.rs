//! The inspection reports. Each form is described once, as a [`Document`].

mod as9102;
mod assembly;
mod callouts;
mod columns_of_parts;
mod fields;
mod inspection_plan;
mod outcome;
mod process;
mod results;
mod y14_45;

use std::io::{self, Write};

use hextag_model::{Bill, Requirement};
use hextag_measurement::{Inspected, Line};

use crate::document::{Document, Medium, Paper, Section};
pub use inspection_plan::InspectionPlan;
pub use process::ProcessReport;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Revision C's Forms 1, 2 and 3.
    As9102,
    /// Dimensional results.
    Ppap,
    /// The single part data report of MBC's Annex I.
    Y1445,
    /// MBC 5.12.1.4.
    RecordOfAssembly,
    /// Serial numbers by tags: MBC 5.18.2.
    Matrix,
}

#[derive(Debug, Clone, Copy)]
pub struct Report<'a> {
    pub form: Form,
    /// At least one. All have one bill and the same lines, and each line is printed.
    pub parts: &'a [Inspected<'a>],
    /// The actual parts of an assembly, for its record.
    pub components: &'a [Inspected<'a>],
    /// Whether the lines are only those that a revision changed.
    pub is_partial: bool,
    /// The model's file, which stands in for a drawing.
    pub model_name: &'a str,
    /// What whoever signs must know.
    pub cautions: &'a [String],
}

impl Report<'_> {
    pub fn write(&self, medium: Medium, out: &mut dyn Write) -> io::Result<()> {
        let invalid = |why| Err(io::Error::new(io::ErrorKind::InvalidInput, why));
        let Some(first) = self.parts.first() else { return invalid("a report needs a part") };
        let is_alike = |part: &Inspected| {
            part.lines.iter().map(|it| it.tag()).eq(first.lines.iter().map(|it| it.tag()))
        };
        if !self.parts[1..].iter().all(is_alike) {
            return invalid("the parts of one report must have the same characteristics");
        }
        let each = self.parts.iter();
        let (name, sections): (_, Vec<Section>) = match self.form {
            Form::As9102 => {
                ("First article inspection", each.flat_map(|it| as9102::forms(self, it)).collect())
            }
            Form::Ppap => ("Dimensional results", columns_of_parts::ppap(self)),
            Form::Y1445 => ("Data report", each.map(|it| y14_45::form(self, it)).collect()),
            Form::RecordOfAssembly => {
                ("Record of assembly", each.map(|it| assembly::record(self, it)).collect())
            }
            Form::Matrix => ("Results by serial number", columns_of_parts::matrix(self)),
        };
        let paper = paper(first.lines.iter().map(Line::requirement));
        let marking = marking(self.parts.iter().take(1).chain(self.components).map(|it| it.bill));
        let part = fields::Identity::of(first);
        let title = fields::distinct([name, part.number, part.name]).join(", ");
        Document { title, marking, paper, sections }.write(medium, out)
    }

    /// The name of a form's sheet for one part.
    fn tab(&self, form: &str, part: &Inspected) -> String {
        if self.parts.len() > 1 { format!("{form} {}", part.serial) } else { form.to_owned() }
    }
}

/// A report on an assembly names its parts, so it carries their markings too.
fn marking<'a>(bills: impl Iterator<Item = &'a Bill> + Clone) -> Option<String> {
    let listed = bills.clone().flat_map(|bill| &bill.components).map(|listing| &listing.part);
    let parts = bills.map(|bill| &bill.part).chain(listed);
    let markings = fields::distinct(parts.filter_map(|part| part.marking.as_deref()));
    (!markings.is_empty()).then(|| markings.join("; "))
}

fn paper<'a>(requirements: impl Iterator<Item = &'a Requirement>) -> Paper {
    let mut units = requirements.filter_map(Requirement::unit);
    if units.any(|unit| unit.name() == "in") { Paper::Letter } else { Paper::A4 }
}
