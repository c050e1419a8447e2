use std::io::Write;
use std::path::PathBuf;

use hextag_project::front::{TextTable, schema_folder};
use hextag_project::{SchemaSet, install_schemas, installed_schemas};
use serde_json::json;

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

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
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Compile and keep every set of schemas in a folder, a zip or one .xsd
    Install {
        /// The folder, zip or .xsd file with the schemas
        #[arg(value_name = "DIR|ZIP")]
        source: PathBuf,
    },
    /// Show what is installed
    List,
}

pub fn run(args: Args, console: &Console) -> CommandResult {
    let sets = match &args.command {
        Command::Install { source } => install_schemas(source)?,
        Command::List => installed_schemas()?,
    };
    let sets_json = sets.iter().map(|SchemaSet { namespace, version, root_file_name: root, file_count, notes, .. }| {
        json!({ "namespace": namespace, "version": version, "root": root, "files": file_count, "notes": notes })
    });
    console.print(&json!({ "schemas": sets_json.collect::<Vec<_>>() }), |out| {
        if sets.is_empty() {
            return writeln!(out, "No schema is installed");
        }
        let rows = sets.iter().cloned().map(|set| {
            [
                set.version.unwrap_or_default(),
                set.namespace,
                set.root_file_name,
                set.file_count.to_string(),
            ]
        });
        TextTable { headings: ["Version", "Namespace", "Root", "Files"], rows: rows.collect() }
            .write(out)
    })?;
    for note in sets.iter().flat_map(|set| &set.notes) {
        console.print_status(format_args!("note: {note}"));
    }
    if matches!(args.command, Command::Install { .. }) {
        console.print_status(format_args!("Installed in {}", schema_folder()?.display()));
    }
    Ok(Outcome::Done)
}
