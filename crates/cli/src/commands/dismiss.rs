use std::io::Write;
use std::path::PathBuf;

use hextag_project::front::count_with_noun;
use hextag_project::{Project, UnreadSelection};
use serde_json::json;

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Record that unread annotations are not requirements
///
/// For one that is a requirement, use `hextag add --for`.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag dismiss flange.hextag.json '#912' --reason 'a center line'
  hextag dismiss flange.hextag.json --all --reason 'checked against the drawing'")]
pub struct Args {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// The ids of the annotations, as `hextag boc` lists them
    #[arg(required_unless_present = "all", conflicts_with = "all")]
    annotations: Vec<String>,
    /// Dismiss every unread annotation that has not been added or dismissed yet
    #[arg(long)]
    all: bool,
    /// The reason for dismissing them
    #[arg(long)]
    reason: String,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let selection =
        if args.all { UnreadSelection::All } else { UnreadSelection::Ids(args.annotations) };
    let dismissed = project.dismiss_unread(&args.ledger, &selection, &args.reason)?;
    let json = json!({ "dismissed": dismissed.annotation_ids, "left": dismissed.remaining_count });
    console.print(&json, |out| {
        let annotations = count_with_noun(dismissed.annotation_ids.len(), "annotation");
        writeln!(out, "Dismissed {annotations}; {} left", dismissed.remaining_count)
    })?;
    Ok(Outcome::Done)
}
