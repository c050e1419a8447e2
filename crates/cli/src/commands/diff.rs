use std::path::PathBuf;

use hextag_project::front::ToJson;
use hextag_project::{Changes, Project};

use crate::console::Console;
use crate::outcome::{CommandResult, Failure, Outcome};

/// Compare two revisions, and write nothing
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag diff flange.hextag.json flange-b.stp
  hextag diff flange.qif flange-b.stp -o changes.xlsx

Exits with 1 if they differ.")]
pub struct Args {
    /// The earlier revision, as a ledger, a model or a drawing
    old: PathBuf,
    /// The later revision, as a ledger, a model or a drawing
    new: PathBuf,
    #[command(flatten)]
    report: ChangeReportArgs,
}

#[derive(clap::Args)]
pub struct ChangeReportArgs {
    /// Also save the report, as .xlsx, .csv or .json; for drawings, .html shows the marked sheets
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Also list the unchanged characteristics
    #[arg(long = "all")]
    lists_unchanged: bool,
}

impl ChangeReportArgs {
    pub fn print_and_save(&self, changes: &Changes, console: &Console) -> Result<(), Failure> {
        console.print(&changes.as_json(), |out| changes.write_text(self.lists_unchanged, out))?;
        if let Some(path) = &self.output {
            changes.save(path)?;
            console.report_written(path);
        }
        Ok(())
    }
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let changes = project.diff(&args.old, &args.new)?;
    args.report.print_and_save(&changes, console)?;
    console.show_diagnostics(changes.warnings());
    console.show_bill_warnings(changes.new_bill(), false);
    Ok(Outcome::needs_attention_if(changes.has_differences()))
}
