use std::path::PathBuf;

use hextag_report::{statistics_json, write_statistics};

use super::survey::{Charting, Selection};
use super::{Console, Format, Outcome};
use crate::Error;
use crate::results::Results;
use crate::statistics::save;

/// Work out capability and control charts for each instance
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag stats flange.hextag.json
  hextag stats flange.hextag.json -o capability.pdf
  hextag stats flange.hextag.json --lot L20 --subgroup 5 --format json")]
pub struct Args {
    ledger: PathBuf,
    /// Save a report with charts as .html, .pdf or .xlsx, or the figures as .json
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    charting: Charting,
}

pub fn run(args: Args, console: &Console) -> Result<Outcome, Error> {
    let results = Results::open(&args.ledger)?;
    let survey = args.selection.survey(&args.charting, &results)?;
    let statistics = results.statistics(&survey)?;
    if let Some(path) = &args.output {
        save(&results, &survey, &statistics, path)?;
        console.say(format_args!("Wrote {}", path.display()));
    }
    if args.output.is_none() || console.format == Format::Json {
        console.print(&statistics_json(&statistics), |out| write_statistics(&statistics, out))?;
    }
    Ok(Outcome::Done)
}
