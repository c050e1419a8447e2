use std::path::PathBuf;

use hextag_project::{OutlineOptions, PlanStatus, Project};

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Show a QIF measurement plan, and step through it against results
///
/// It says what is done, what may come next, what the results left out, and what they have that
/// the plan did not ask for.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag outline plan.qif
  hextag outline plan.qif cmm.qif bench.qif --serial 1001

Exits with 1 if the results leave something out, or the plan halted.")]
pub struct Args {
    /// A QIF document that has a plan, or links to one
    plan: PathBuf,
    /// QIF results, the earliest first [default: those in PLAN]
    results: Vec<PathBuf>,
    /// The serial number of the part, if the results are for several parts
    #[arg(long)]
    serial: Option<String>,
    /// The limit on the total number of steps in the plan's loops. Each item counts as one step
    #[arg(long, value_name = "N", default_value_t = OutlineOptions::default().max_steps)]
    max_steps: u64,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let mut options = OutlineOptions::default();
    options.results_paths = args.results;
    options.serial = args.serial;
    options.max_steps = args.max_steps;
    let outline = project.outline_plan(&args.plan, &options)?;
    console.show_diagnostics(outline.warnings());
    console.print_json_or_text(&outline)?;
    let is_unfinished = outline.has_results() && outline.status() == PlanStatus::Incomplete;
    Ok(Outcome::needs_attention_if(is_unfinished || outline.status() == PlanStatus::Halted))
}
