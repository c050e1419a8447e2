use std::path::PathBuf;

use hextag_project::{FeatureNumbering, Project, TagOptions, Unit};

use super::boc::has_callouts_to_review;
use crate::arguments::parse_value;
use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Tag a model or a drawing: write its ledger and a tagged QIF, and list its characteristics
///
/// For a drawing, it also writes STEM.ballooned.pdf.
/// Tags and UUIDs that the model has are kept. Run again on the same model, it changes no identity.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag tag flange.qif                    writes flange.hextag.json and flange.tagged.qif
  hextag tag plate.pdf                     also writes plate.ballooned.pdf
  hextag tag plate.pdf --unit in           for a drawing that states no unit
  hextag tag flange.qif --out-dir quality
  hextag tag flange.qif --first-tag 100    numbers from <100>, with no prefix")]
pub struct Args {
    /// A QIF 3.0, 2.1 or 2.0 file, a STEP file, or a drawing in PDF, PNG or JPEG
    model: PathBuf,
    /// The folder for the ledger and the files that are made from it [default: the current folder]
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
    /// The lowest new tag. It also sets the prefix and the number of digits [default: PC001]
    #[arg(long, value_name = "TAG")]
    first_tag: Option<String>,
    /// The lowest new general tag. Basic and reference dimensions get general tags [default: GT5001]
    #[arg(long, value_name = "TAG")]
    first_general_tag: Option<String>,
    /// How an instance tag names its feature [default: sequence]
    #[arg(long, value_enum, value_name = "KIND")]
    feature_refs: Option<FeatureReference>,
    /// The unit of a drawing's lengths, such as mm or in [default: the one that it states]
    #[arg(long, value_parser = parse_value::<Unit>)]
    unit: Option<Unit>,
    /// Start a ledger even if the model has no PMI. Add its dimensions with `hextag propose`
    #[arg(long)]
    allow_empty: bool,
    /// Exit with 1 if an annotation could not be read, or a callout needs review
    #[arg(long)]
    strict: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FeatureReference {
    /// PC004.1, PC004.2, clockwise from the leader
    Sequence,
    /// The feature's id in the model
    Tag,
    /// The feature's UUID
    Uuid,
}

impl Args {
    fn options(&self) -> TagOptions {
        let mut options = TagOptions::new().out_dir(self.out_dir.clone().unwrap_or_default());
        if let Some(unit) = &self.unit {
            options = options.unit(unit.clone());
        }
        if self.allow_empty {
            options = options.allow_empty();
        }
        if let Some(tag) = &self.first_tag {
            options = options.first_tag(tag);
        }
        if let Some(tag) = &self.first_general_tag {
            options = options.first_general_tag(tag);
        }
        if let Some(reference) = self.feature_refs {
            options = options.feature_numbering(match reference {
                FeatureReference::Sequence => FeatureNumbering::Sequence,
                FeatureReference::Tag => FeatureNumbering::Tag,
                FeatureReference::Uuid => FeatureNumbering::Uuid,
            });
        }
        options
    }
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let tagged = project.tag(&args.model, &args.options())?;
    console.print_json_or_text(tagged.bill())?;
    let unread_count = console.show_bill_warnings(tagged.bill(), true);
    console.show_diagnostics(tagged.warnings());
    match tagged.ledger().zip(tagged.tagged_qif()) {
        Some((ledger, qif)) if tagged.is_new() => {
            console.print_status(format_args!("Wrote {} and {}", ledger.display(), qif.display()));
        }
        Some((ledger, qif)) => {
            console.print_status(format_args!(
                "Kept {} as it was, and wrote {}",
                ledger.display(),
                qif.display()
            ));
        }
        None => console.print_status("Nothing was written"),
    }
    if let Some(pdf) = tagged.ballooned_pdf() {
        console.report_written(&pdf);
    }
    Ok(Outcome::needs_attention_if(
        args.strict && (unread_count > 0 || has_callouts_to_review(tagged.bill())),
    ))
}
