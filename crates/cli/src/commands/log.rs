use std::io::{self, Write};
use std::path::PathBuf;

use hextag_project::front::{TextTable, ToJson};
use hextag_project::{Diagnostic, HistoryEvent, Project, Severity};
use jiff::Timestamp;
use serde_json::json;

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Show who changed what in a ledger and its results, and when
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag log flange.hextag.json
  hextag log flange.hextag.json PC002")]
pub struct Args {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// Show only the changes to the characteristic with this tag
    tag: Option<String>,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let events = project.history(&args.ledger, args.tag.as_deref())?;
    let store_warnings = project
        .check_results_store(&args.ledger)
        .unwrap_or_else(|error| vec![Diagnostic::from(error).with_severity(Severity::Warning)]);
    console.show_diagnostics(&store_warnings);
    let json = json!({ "history": events.iter().map(ToJson::as_json).collect::<Vec<_>>() });
    console.print(&json, |out| write_history(&events, out))?;
    Ok(Outcome::Done)
}

fn write_history(events: &[HistoryEvent], out: &mut impl Write) -> io::Result<()> {
    let mut rows = Vec::new();
    for event in events {
        let time = Timestamp::try_from(event.time()).unwrap_or_default();
        let user = event.user().unwrap_or("unknown user");
        rows.push([time.strftime("%F %R").to_string(), user.to_owned(), event.description()]);
        for detail in event.details() {
            rows.push([String::new(), String::new(), format!("  {detail}")]);
        }
    }
    TextTable { headings: ["When (UTC)", "Who", "What"], rows }.write(out)
}
