use std::path::PathBuf;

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
    /// A ledger or a model
    source: PathBuf,
    /// Save as .csv, .xlsx or .json
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Exit with 1 if anything could not be read
    #[arg(long)]
    strict: bool,
}

pub fn run(args: Args, console: &Console) -> CommandResult {
    let bill = console.project.open_bill(&args.source)?;
    if let Some(path) = &args.output {
        bill.save(path)?;
        console.report_written(path);
    }
    if args.output.is_none() || console.format == Format::Json {
        console.print_answer(&bill)?;
    }
    console.note_if_provisional(&bill);
    let unread = console.show_bill_warnings(&bill, bill.ledger_path().is_none());
    Ok(Outcome::needs_attention_if(args.strict && unread > 0))
}
