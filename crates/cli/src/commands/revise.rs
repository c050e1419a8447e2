use std::path::PathBuf;

use hextag_project::front::{check_change_report_name, count_with_noun};
use hextag_project::{Project, ReviseOptions};

use super::diff::ChangeReportArgs;
use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Carry a ledger's tags and UUIDs to a new revision of its model or drawing
///
/// The new model needs no tags, and may be in another format or unit. If a match is uncertain,
/// it is listed with the flag that decides it; then nothing is written, and the exit status is 1.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag revise flange.hextag.json flange-b.stp --dry-run
  hextag revise flange.hextag.json flange-b.stp -o changes.xlsx
  hextag revise flange.hextag.json flange-b.stp --same PC004=607 --removed PC005")]
pub struct Args {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// The new revision, in QIF or STEP, or as a drawing
    model: PathBuf,
    /// Match a tag to this annotation of the new model
    #[arg(long = "same", value_name = "TAG=ANNOTATION", value_parser = parse_tag_and_annotation)]
    matches: Vec<(String, String)>,
    /// Treat this annotation of the new model as a new requirement
    #[arg(long = "new", value_name = "ANNOTATION")]
    new_annotations: Vec<String>,
    /// Treat this tag's requirement as removed in the new model
    #[arg(long = "removed", value_name = "TAG")]
    removed_tags: Vec<String>,
    /// Retire every tag that is still undecided, and give new tags to the annotations that it might match
    #[arg(long, value_parser = ["new"])]
    undecided: Option<String>,
    /// Continue even if the model looks like a different part
    #[arg(long, alias = "other-part")]
    force: bool,
    /// Show the changes, and write no ledger
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    report: ChangeReportArgs,
}

fn parse_tag_and_annotation(text: &str) -> Result<(String, String), &'static str> {
    let (tag, annotation) = text.split_once('=').ok_or("write it as PC004=607")?;
    Ok((tag.to_owned(), annotation.to_owned()))
}

impl Args {
    fn options(&self) -> ReviseOptions {
        let mut options = ReviseOptions::new();
        for (tag, annotation) in &self.matches {
            options = options.match_annotation(tag, annotation);
        }
        for annotation in &self.new_annotations {
            options = options.mark_added(annotation);
        }
        for tag in &self.removed_tags {
            options = options.mark_removed(tag);
        }
        if self.undecided.is_some() {
            options = options.undecided_as_new();
        }
        if self.force {
            options = options.allow_other_part();
        }
        if self.dry_run {
            options = options.dry_run();
        }
        options
    }
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    if let Some(path) = &args.report.output {
        check_change_report_name(path)?;
    }
    let changes = project.revise(&args.ledger, &args.model, &args.options())?;
    console.show_bill_warnings(changes.new_bill(), true);
    console.show_diagnostics(changes.warnings());
    if changes.is_written() {
        console.print_status(format_args!(
            "Updated {} to {}",
            args.ledger.display(),
            args.model.display()
        ));
    }
    args.report.print_and_save(&changes, console)?;
    if changes.undecided() == 0 {
        if !changes.is_written() {
            console.print_status("Nothing was written");
        }
        return Ok(Outcome::Done);
    }
    console.print_status(format_args!(
        "Nothing was written: decide {} with the flags shown, or with --undecided new",
        count_with_noun(changes.undecided(), "characteristic")
    ));
    for ledger in changes.undecided_component_ledgers() {
        console.print_status(format_args!(
            "For a part, give them to `hextag revise {} {}`",
            ledger.display(),
            args.model.display()
        ));
    }
    Ok(Outcome::NeedsAttention)
}
