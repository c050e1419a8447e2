use std::path::{Path, PathBuf};

use hextag_project::front::{WriteText, write_results_json};
use hextag_project::{Measurement, PartSelection, PartVerdict, Project, ResultsSummary, Verdict};

use super::holds::show_holds_and_warnings;
use super::summary::{MAX_ROWS, write_summary, write_table_end};
use crate::arguments::PartArgs;
use crate::console::{Console, Format};
use crate::outcome::{CommandResult, Failure, Outcome};

/// Show each part's verdict and its measurements, or save them
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag results list flange.hextag.json
  hextag results list flange.hextag.json --serial 1002
  hextag results list flange.hextag.json -o flange.parquet

Exits with 1 if a part has failed or is incomplete, or a measurement matches nothing.")]
pub struct Args {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    #[command(flatten)]
    parts: PartArgs,
    /// Only the parts that were measured against this revision, as they stood then
    #[arg(long, value_name = "R")]
    revision: Option<String>,
    /// Show every measurement, as --serial does, and not only those that need attention
    #[arg(long = "all")]
    lists_all: bool,
    /// Save as .qif, .parquet, .csv or .json
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let mut parts = PartSelection::from(args.parts);
    parts.revision = args.revision;
    let summary = match &args.output {
        Some(path) => {
            let summary = project.save_results(&args.ledger, &parts, path)?;
            console.show_diagnostics(&summary.warnings);
            console.report_output_file(path, &summary.warnings)?;
            summary
        }
        None if console.format == Format::Json => {
            write_results_json(project, &args.ledger, &parts, |write_json| {
                console.write_stdout(|out| write_json(out))
            })?
        }
        None => print_tables(
            &args.ledger,
            &parts,
            args.lists_all || !parts.serials.is_empty(),
            project,
            console,
        )?,
    };
    show_holds_and_warnings(&summary, args.lists_all || !parts.serials.is_empty(), console);
    console.show_diagnostics(&summary.unmatched_note());
    let have_all_passed = summary.part_count_with(PartVerdict::Pass) == summary.parts.len();
    let is_anything_left_out = !summary.unmatched_groups.is_empty() || !summary.warnings.is_empty();
    Ok(Outcome::needs_attention_if(!have_all_passed || is_anything_left_out))
}

fn print_tables(
    ledger: &Path,
    parts: &PartSelection,
    lists_all: bool,
    project: &Project,
    console: &Console,
) -> Result<ResultsSummary, Failure> {
    let max_rows = if lists_all { usize::MAX } else { MAX_ROWS };
    let mut listed_measurements = Vec::new();
    let mut row_count = 0;
    let summary = project.for_each_measurement(ledger, parts, |measurement| {
        if measurement.tag().is_some() && (lists_all || needs_attention(&measurement)) {
            row_count += 1;
            if listed_measurements.len() < max_rows {
                listed_measurements.push(measurement);
            }
        }
    })?;
    console.write_stdout(|out| {
        if !listed_measurements.is_empty() {
            listed_measurements.write_text(out)?;
            write_table_end(row_count, max_rows, out)?;
        }
        write_summary(&summary, max_rows, out)
    })?;
    Ok(summary)
}

fn needs_attention(measurement: &Measurement) -> bool {
    let has_limits = measurement.lower_limit().is_some() || measurement.upper_limit().is_some();
    let is_problem = match measurement.verdict() {
        Verdict::Pass => false,
        Verdict::Fail => true,
        _ => has_limits,
    };
    measurement.is_current() && (is_problem || measurement.contradicts_reported_status())
}
