use std::io::Write;
use std::path::PathBuf;

use hextag_project::front::{TextTable, ToJson};
use hextag_project::{Overrule, PartSelection, Project};
use serde_json::json;

use crate::arguments::PartArgs;
use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Set aside what keeps a part or a value from passing, with a reason that reports print
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag results overrule flange.hextag.json --serial 1002 --reason 'that column is a fixture number'
  hextag results overrule flange.hextag.json PC002 --serial 1002 --reason 'the CMM program has old limits'
  hextag results overrule flange.hextag.json PC002 --serial 1002 --undo
  hextag results overrule flange.hextag.json                         lists them

An overrule covers only the files that are stored now. It never passes a value that is outside the ledger's limits.")]
pub struct Args {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// The tags whose results file to overrule [default: the part's holds]
    #[arg(requires = "serial")]
    tags: Vec<String>,
    #[command(flatten)]
    parts: PartArgs,
    /// The reason for the overrule, which is printed in reports
    #[arg(long, requires = "serial")]
    reason: Option<String>,
    /// Remove the overrule
    #[arg(long, requires = "serial", conflicts_with = "reason")]
    undo: bool,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let parts = PartSelection::from(args.parts);
    if args.undo {
        project.remove_overrules(&args.ledger, &parts, &args.tags)?;
    } else if !parts.serials.is_empty() {
        let reason = args.reason.as_deref().unwrap_or_default();
        project.overrule(&args.ledger, &parts, &args.tags, reason)?;
    }
    if !parts.serials.is_empty() {
        for part in project.results_summary(&args.ledger, &parts)?.parts {
            let verdict = part.verdict.name();
            console.print_status(format_args!("The verdict of {} is now: {verdict}", part.serial));
        }
    }
    let overrules = project.overrules(&args.ledger)?;
    let json = json!({ "overrules": overrules.iter().map(ToJson::as_json).collect::<Vec<_>>() });
    console.print(&json, |out| {
        if overrules.is_empty() {
            return writeln!(out, "Nothing is overruled");
        }
        let headings = ["Serial", "Lot", "Overruled", "Reason", "Time", "User"];
        TextTable { headings, rows: overrules.iter().cloned().map(overrule_row).collect() }
            .write(out)
    })?;
    Ok(Outcome::Done)
}

fn overrule_row(overrule: Overrule) -> [String; 6] {
    [
        overrule.serial,
        overrule.lot.unwrap_or_default(),
        overrule.tag.unwrap_or_else(|| "holds".to_owned()),
        overrule.reason,
        overrule.time,
        overrule.user.unwrap_or_default(),
    ]
}
