use std::io::Write;
use std::path::{Path, PathBuf};

use hextag_inspect::Import;
use hextag_report::{Table, count, printable};
use serde_json::json;

use crate::Error;
use crate::cli::{Console, Outcome};
use crate::results::Results;

#[derive(clap::Args)]
pub struct Args {
    ledger: PathBuf,
}

/// Take the measurements of a file out of the store again
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag results undo flange.hextag.json              the last file that was added
  hextag results undo flange.hextag.json 3 bench.csv")]
pub struct UndoArgs {
    ledger: PathBuf,
    /// The number of an import, or its file or folder as it was added [default: the last]
    imports: Vec<String>,
}

fn print(imports: &[&Import], console: &Console) -> Result<Outcome, Error> {
    let row = |import: &&Import| {
        let Import { id, file, time, user, measurements, undone, .. } = import;
        [
            id.to_string(),
            time.clone(),
            user.clone().unwrap_or_default(),
            measurements.to_string(),
            file.clone(),
            undone.clone().unwrap_or_default(),
        ]
    };
    console.print(&json!({ "imports": imports }), |out| match imports {
        [] => writeln!(out, "No file has been added"),
        _ => Table {
            headings: ["Import", "Time", "User", "Measurements", "File", "Undone"],
            rows: imports.iter().map(row).collect(),
        }
        .write(out),
    })?;
    Ok(Outcome::Done)
}

pub fn run(args: &Args, console: &Console) -> Result<Outcome, Error> {
    let results = Results::open(&args.ledger)?;
    print(&results.ask(results.store.imports())?.iter().collect::<Vec<_>>(), console)
}

pub fn undo(args: &UndoArgs, console: &Console) -> Result<Outcome, Error> {
    let results = Results::open(&args.ledger)?;
    let mut standing = results.ask(results.store.imports())?;
    standing.retain(|import| import.undone.is_none());
    let refuse = |message: String| {
        Error::new(message).at(&results.path, None).help("`hextag results imports` lists them")
    };
    let mut chosen: Vec<_> =
        standing.last().filter(|_| args.imports.is_empty()).into_iter().collect();
    for name in args.imports.iter().filter(|name| !name.is_empty()) {
        let is_named = |import: &&Import| {
            name.parse().map_or_else(
                |_| Path::new(&import.file).starts_with(name),
                |id: i64| id == import.id,
            )
        };
        let found: Vec<_> = standing.iter().filter(is_named).collect();
        if found.is_empty() {
            return Err(refuse(format!("there is no import {name} to undo")));
        }
        chosen.extend(found);
    }
    chosen.sort_by_key(|import| import.id);
    chosen.dedup_by_key(|import| import.id);
    if chosen.is_empty() {
        return Err(refuse("there is no import to undo".to_owned()));
    }
    let bereft = results
        .ask(results.store.undo(&chosen.iter().map(|import| import.id).collect::<Vec<_>>()))?;
    for Import { id, file, .. } in standing.iter().filter(|import| bereft.contains(&import.id)) {
        let (file, cure) = (printable(file), format!("undo import {id} and add it again"));
        console
            .warn(format_args!("{file} has some of these measurements too: to keep them, {cure}"));
    }
    console.say(format_args!("Undid {}", count(chosen.len(), "import")));
    print(&chosen, console)
}
