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

/// Remove a file's measurements from all verdicts. `redo` brings them back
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

/// Bring back the measurements of a file that was removed
#[derive(clap::Args)]
pub struct RedoArgs {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// The number of an import, or its file or folder as it was added [default: the last removed]
    imports: Vec<String>,
}

/// Say why a file's values replace failed ones
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  hextag results reason flange.hextag.json rework.csv 'reamed to size under NCR-114'")]
pub struct ReasonArgs {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// The number of an import, or its file or folder as it was added
    import: String,
    /// The reason, which is printed in reports
    reason: String,
}

pub fn redo(args: RedoArgs, project: &Project, console: &Console) -> CommandResult {
    let imports = project.restore_results(&args.ledger, &args.imports)?;
    console.print_status(format_args!("Restored {}", count_with_noun(imports.len(), "import")));
    print_imports(&imports, console)
}

pub fn set_reason(args: ReasonArgs, project: &Project, console: &Console) -> CommandResult {
    project.set_replacement_reason(&args.ledger, &args.import, &args.reason)?;
    let mut imports = project.results_imports(&args.ledger)?;
    imports.retain(|import| import.replacement_reason.is_some());
    print_imports(&imports, console)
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
            "reason": import.replacement_reason,
        })
    });
    console.print(&json!({ "imports": imports_json.collect::<Vec<_>>() }), |out| {
        if imports.is_empty() {
            return writeln!(out, "No file has been added");
        }
        let headings = ["Import", "Time", "User", "Measurements", "File", "Undone", "Reason"];
        TextTable { headings, rows: imports.iter().cloned().map(import_row).collect() }.write(out)
    })?;
    Ok(Outcome::Done)
}

fn import_row(import: ResultsImport) -> [String; 7] {
    [
        import.id.to_string(),
        import.time,
        import.user.unwrap_or_default(),
        import.measurement_count.to_string(),
        import.file,
        import.undo_time.unwrap_or_default(),
        import.replacement_reason.unwrap_or_default(),
    ]
}
