use std::io::Write;
use std::path::PathBuf;

use hextag_project::Project;
use hextag_project::front::ToJson;

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Give a characteristic another tag, or another UUID
///
/// The old one stays as an alias, and never names anything else.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag renumber flange.hextag.json RT7                 to the next free number
  hextag renumber flange.hextag.json PC006 PC100 --reason 'the customer numbers notes from 100'
  hextag renumber flange.hextag.json PC006 --uuid        replaces its UUID and keeps its tag")]
pub struct Args {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// The characteristic's present tag, or its UUID
    tag: String,
    /// The new tag [default: the next free one]
    to: Option<String>,
    /// Keep the tag and replace the UUID, with the given one or else a random one
    #[arg(long, value_name = "UUID", conflicts_with = "to")]
    uuid: Option<Option<String>>,
    /// The reason, which is required once the tag has been released
    #[arg(long)]
    reason: Option<String>,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let reason = args.reason.as_deref();
    let edited = match &args.uuid {
        Some(new_uuid) => {
            project.replace_uuid(&args.ledger, &args.tag, new_uuid.as_deref(), reason)?
        }
        None => project.renumber(&args.ledger, &args.tag, args.to.as_deref(), reason)?,
    };
    console.show_diagnostics(edited.warnings());
    let (before, after) = (edited.before(), edited.after());
    console.print(&after.as_json(), |out| {
        writeln!(out, "was  <{}>  {}", before.tag(), before.uuid())?;
        writeln!(out, "now  <{}>  {}", after.tag(), after.uuid())
    })?;
    Ok(Outcome::Done)
}
