use std::io::Write;
use std::path::PathBuf;

use hextag_project::front::TextTable;
use hextag_project::{Exclusion, PartSelection, Project};
use serde_json::json;

use crate::arguments::PartArgs;
use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Leave a part, or some of its values, out of statistics. Its verdicts stay
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag results exclude flange.hextag.json --serial 1002 --reason 'set-up part'
  hextag results exclude flange.hextag.json PC004.2 --serial 1002 --reason 'drill broke'
  hextag results exclude flange.hextag.json --serial 1002 --undo
  hextag results exclude flange.hextag.json                          lists them")]
pub struct Args {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// The tags whose values to leave out [default: all]
    #[arg(requires = "serial")]
    tags: Vec<String>,
    #[command(flatten)]
    parts: PartArgs,
    /// The reason for the exclusion, which is printed in reports
    #[arg(long, requires = "serial")]
    reason: Option<String>,
    /// Remove the exclusion
    #[arg(long, requires = "serial", conflicts_with = "reason")]
    undo: bool,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let parts = PartSelection::from(args.parts);
    if args.undo {
        project.remove_exclusions(&args.ledger, &parts, &args.tags)?;
    } else if !parts.serials.is_empty() {
        project.exclude_from_statistics(
            &args.ledger,
            &parts,
            &args.tags,
            args.reason.as_deref().unwrap_or_default(),
        )?;
    }
    let exclusions = project.exclusions(&args.ledger)?;
    let exclusions_json = exclusions.iter().map(|Exclusion { serial, lot, tag, uuid, reason, time, user, .. }| {
        json!({ "serial": serial, "lot": lot, "tag": tag, "uuid": uuid, "reason": reason, "time": time, "user": user })
    });
    console.print(&json!({ "exclusions": exclusions_json.collect::<Vec<_>>() }), |out| {
        if exclusions.is_empty() {
            return writeln!(out, "Nothing is excluded");
        }
        let headings = ["Serial", "Lot", "Tag", "Reason", "Time", "User"];
        TextTable { headings, rows: exclusions.iter().cloned().map(exclusion_row).collect() }
            .write(out)
    })?;
    Ok(Outcome::Done)
}

fn exclusion_row(exclusion: Exclusion) -> [String; 6] {
    [
        exclusion.serial,
        exclusion.lot.unwrap_or_default(),
        exclusion.tag.unwrap_or_else(|| "all".to_owned()),
        exclusion.reason,
        exclusion.time,
        exclusion.user.unwrap_or_default(),
    ]
}
