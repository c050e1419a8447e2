use std::io::Write;
use std::path::PathBuf;

use hextag_project::Project;
use hextag_project::front::count_with_noun;
use serde_json::json;

use crate::console::{Console, diagnostics_json};
use crate::outcome::{CommandResult, Outcome};

/// Bind stored results to a ledger that was renamed, or made again with new UUIDs
#[derive(clap::Args)]
#[command(after_help = "\
A measurement follows its tag only if the requirement and the features are the same.
Exits with 1 if some measurements are still of no characteristic in the ledger.")]
pub struct Args {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let bound = project.bind_results(&args.ledger)?;
    console.show_diagnostics(&bound.warnings);
    let json = json!({
        "former_store": bound.former_store_path.as_ref().map(|path| path.to_string_lossy()),
        "instances": bound.instance_count,
        "diagnostics": diagnostics_json(&bound.warnings),
    });
    console.print(&json, |out| match (&bound.former_store_path, bound.instance_count) {
        (Some(path), _) => writeln!(out, "Renamed {} to follow its ledger", path.display()),
        (None, 0) => writeln!(out, "There was nothing to bind"),
        (None, count) => {
            writeln!(out, "Bound the results of {}", count_with_noun(count, "instance"))
        }
    })?;
    Ok(Outcome::needs_attention_if(!bound.warnings.is_empty()))
}
