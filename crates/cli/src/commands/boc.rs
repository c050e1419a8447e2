use std::path::PathBuf;

use hextag_project::{Bill, Project};

use crate::console::{Console, Format};
use crate::outcome::{CommandResult, Outcome};

/// Print or save the bill of characteristics
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag boc flange.hextag.json
  hextag boc flange.hextag.json -o flange.xlsx
  hextag boc flange.qif --format json      reads a model, and stores nothing")]
pub struct Args {
    /// A ledger, a QIF or STEP model, or a drawing
    source: PathBuf,
    /// Save as .csv, .xlsx or .json
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Exit with 1 if an annotation could not be read, or a callout needs review
    #[arg(long)]
    strict: bool,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let bill = project.open_bill(&args.source)?;
    if let Some(path) = &args.output {
        bill.save(path)?;
        console.report_written(path);
    }
    if args.output.is_none() || console.format == Format::Json {
        console.print_json_or_text(&bill)?;
    }
    console.note_if_provisional(&bill);
    let unread_count = console.show_bill_warnings(&bill, bill.ledger_path().is_none());
    Ok(Outcome::needs_attention_if(
        args.strict && (unread_count > 0 || has_callouts_to_review(&bill)),
    ))
}

pub fn has_callouts_to_review(bill: &Bill) -> bool {
    bill.callouts().iter().any(|callout| callout.review.is_some())
}
