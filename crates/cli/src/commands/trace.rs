use std::path::PathBuf;

use hextag_project::Project;

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Show which characteristics cover each product requirement
///
/// `hextag import` takes the list of requirements, and `hextag set` associates a tag with one.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag import flange.hextag.json requirements.reqif
  hextag set flange.hextag.json '<REQ-7< <PC004>'
  hextag trace flange.hextag.json -o trace.xlsx

Exits with 1 if a requirement is not covered.")]
pub struct Args {
    /// A ledger, a QIF or STEP model, or a drawing
    source: PathBuf,
    /// Also save the trace matrix, as .xlsx, .csv or .json
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let matrix = project.trace_matrix(&args.source)?;
    if let Some(path) = &args.output {
        matrix.save(path)?;
        console.report_written(path);
    }
    console.print_json_or_text(&matrix)?;
    let has_uncovered_requirement =
        matrix.requirements().iter().any(|requirement| requirement.covering_tags.is_empty());
    Ok(Outcome::needs_attention_if(has_uncovered_requirement))
}
