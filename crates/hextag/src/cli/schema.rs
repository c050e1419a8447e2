use std::io::Write;
use std::path::PathBuf;

use hextag_report::Table;
use hextag_xsd::SchemaInfo;
use serde_json::json;

use super::{Console, Outcome};
use crate::{Error, schemas};

/// Install your copy of the QIF schemas, for `hextag check`
///
/// They are DMSC's, and free from qifstandards.org. hextag neither ships nor downloads them.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag schema install QIF3.0-2018-ANSI.zip
  hextag schema list")]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Compile and keep every set of schemas in a folder, a zip or one .xsd
    Install {
        #[arg(value_name = "DIR|ZIP")]
        source: PathBuf,
    },
    /// Show what is installed
    List,
}

pub fn run(args: &Args, console: &Console) -> Result<Outcome, Error> {
    let sets = match &args.action {
        Action::Install { source } => schemas::install(source)?.list(),
        Action::List => schemas::open(None)?.list(),
    };
    let as_json = |SchemaInfo { namespace, version, root, files, notes }: &SchemaInfo| {
        json!({
            "namespace": namespace, "version": version, "root": root, "files": files, "notes": notes,
        })
    };
    let row = |set: &SchemaInfo| {
        [
            set.version.clone().unwrap_or_default(),
            set.namespace.clone(),
            set.root.clone(),
            set.files.to_string(),
        ]
    };
    console.print(&json!({ "schemas": sets.iter().map(as_json).collect::<Vec<_>>() }), |out| {
        if sets.is_empty() {
            return writeln!(out, "No schema is installed");
        }
        Table {
            headings: ["Version", "Namespace", "Root", "Files"],
            rows: sets.iter().map(row).collect(),
        }
        .write(out)
    })?;
    sets.iter()
        .flat_map(|set| &set.notes)
        .for_each(|note| console.say(format_args!("note: {note}")));
    if matches!(args.action, Action::Install { .. }) {
        console.say(format_args!("Installed in {}", schemas::folder()?.display()));
    }
    Ok(Outcome::Done)
}
