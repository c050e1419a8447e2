//! `retire`, and `restore`, which undoes it.

use std::io::Write;
use std::path::PathBuf;

use hextag_project::front::{ToJson, replace_control_characters};
use hextag_project::{EditedCharacteristic, Project};

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

pub const RETIRE_EXAMPLES: &str = "\
Examples:
  hextag retire flange.hextag.json PC006 --reason 'ECO 114: no longer painted'
  hextag retire flange.hextag.json PC811.4      one note of a group";

pub const RESTORE_EXAMPLES: &str = "\
Examples:
  hextag restore flange.hextag.json PC006 --reason 'ECO 120'";

#[derive(clap::Args)]
pub struct Args {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// A tag, an instance tag or a UUID
    tag: String,
    /// The reason, which is required once the tag has been released
    #[arg(long)]
    reason: Option<String>,
}

pub fn retire(args: Args, project: &Project, console: &Console) -> CommandResult {
    let edited = project.retire(&args.ledger, &args.tag, args.reason.as_deref())?;
    print_edit(&edited, console)
}

pub fn restore(args: Args, project: &Project, console: &Console) -> CommandResult {
    let edited = project.restore(&args.ledger, &args.tag, args.reason.as_deref())?;
    print_edit(&edited, console)
}

fn print_edit(edited: &EditedCharacteristic, console: &Console) -> CommandResult {
    console.show_diagnostics(edited.warnings());
    let description = edited.history_event().map(|event| event.description()).unwrap_or_default();
    console.print(&edited.after().as_json(), |out| {
        writeln!(out, "{}", replace_control_characters(&description))
    })?;
    Ok(Outcome::Done)
}
