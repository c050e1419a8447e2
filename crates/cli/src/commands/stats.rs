use std::path::PathBuf;

use hextag_project::Project;

use crate::arguments::{ChartArgs, FilterArgs};
use crate::console::{Console, Format};
use crate::outcome::{CommandResult, Outcome};

/// Calculate capability and control charts for each instance
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag stats flange.hextag.json
  hextag stats flange.hextag.json -o capability.pdf
  hextag stats flange.hextag.json --lot L20 --subgroup 5 --format json")]
pub struct Args {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// Save a report with charts as .html, .pdf or .xlsx, or the figures as .json
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    filter: FilterArgs,
    #[command(flatten)]
    chart: ChartArgs,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let statistics = project.statistics(&args.ledger, &args.filter.into(), &args.chart.into())?;
    if let Some(path) = &args.output {
        statistics.save(path)?;
        console.report_written(path);
    }
    if args.output.is_none() || console.format == Format::Json {
        console.print_json_or_text(&statistics)?;
    }
    Ok(Outcome::Done)
}
