use std::io::Write;
use std::path::PathBuf;

use hextag_project::front::{TextTable, count_with_noun};
use hextag_project::{Project, ResultsImport};
use serde_json::json;

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// List the files that have been added
#[derive(clap::Args)]
pub struct ListArgs {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
}

/// Remove a file's measurements from the store
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag results undo flange.hextag.json              the last file that was added
  hextag results undo flange.hextag.json 3 bench.csv")]
pub struct UndoArgs {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// The number of an import, or its file or folder as it was added [default: the last]
    imports: Vec<String>,
}

pub fn list(args: ListArgs, project: &Project, console: &Console) -> CommandResult {
    print_imports(&project.results_imports(&args.ledger)?, console)
}

pub fn undo(args: UndoArgs, project: &Project, console: &Console) -> CommandResult {
    let undone = project.undo_results(&args.ledger, &args.imports)?;
    console.show_diagnostics(&undone.warnings);
    console.print_status(format_args!("Undid {}", count_with_noun(undone.imports.len(), "import")));
    print_imports(&undone.imports, console)
}

fn print_imports(imports: &[ResultsImport], console: &Console) -> CommandResult {
    let imports_json = imports.iter().map(|import| {
        json!({
            "id": import.id,
            "file": import.file,
            "sha256": import.sha256,
            "time": import.time,
            "user": import.user,
            "measurements": import.measurement_count,
            "undone": import.undo_time,
        })
    });
    console.print(&json!({ "imports": imports_json.collect::<Vec<_>>() }), |out| {
        if imports.is_empty() {
            return writeln!(out, "No file has been added");
        }
        let headings = ["Import", "Time", "User", "Measurements", "File", "Undone"];
        TextTable { headings, rows: imports.iter().cloned().map(import_row).collect() }.write(out)
    })?;
    Ok(Outcome::Done)
}

fn import_row(import: ResultsImport) -> [String; 6] {
    [
        import.id.to_string(),
        import.time,
        import.user.unwrap_or_default(),
        import.measurement_count.to_string(),
        import.file,
        import.undo_time.unwrap_or_default(),
    ]
}
