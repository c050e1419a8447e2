mod add;
mod exclude;
mod imports;
mod list;
mod map;
mod sheet;

use std::io::{self, Write};

use hextag_inspect::Filter;
use hextag_model::PartVerdict;
use hextag_report::{Table, count};

use super::{Console, Outcome};
use crate::Error;
use crate::results::rows::{PartRow, Summary};
use crate::results::some_of;

/// More rows than this are only counted, unless all are asked for.
const MAX_ROWS: usize = 40;

/// Store measurements, and see their verdicts
#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Add(add::Args),
    List(list::Args),
    Map(map::Args),
    Exclude(exclude::Args),
    Sheet(sheet::Args),
    /// List the files that have been added
    Imports(imports::Args),
    Undo(imports::UndoArgs),
}

#[derive(clap::Args)]
pub struct Choice {
    /// The serial number of a part. May be repeated
    #[arg(long, value_name = "S")]
    serial: Vec<String>,
    /// Only the parts of this lot
    #[arg(long)]
    lot: Option<String>,
}

impl From<Choice> for Filter {
    fn from(Choice { serial, lot }: Choice) -> Self {
        let mut seen = std::collections::HashSet::new();
        let serials = serial
            .iter()
            .map(|serial| serial.trim().to_owned())
            .filter(|serial| seen.insert(serial.clone()));
        Self { serials: serials.collect(), lot, ..Self::default() }
    }
}

pub fn run(args: Args, console: &Console) -> Result<Outcome, Error> {
    match args.command {
        Command::Add(args) => add::run(args, console),
        Command::List(args) => list::run(args, console),
        Command::Map(args) => map::run(&args, console),
        Command::Exclude(args) => exclude::run(args, console),
        Command::Sheet(args) => sheet::run(&args, console),
        Command::Imports(args) => imports::run(&args, console),
        Command::Undo(args) => imports::undo(&args, console),
    }
}

/// At most `limit` rows of each table. Of many parts, those that need the user come first.
fn write_summary(summary: &Summary, limit: usize, out: &mut impl Write) -> io::Result<()> {
    let row = |part: &PartRow| {
        let verdict = if part.verdict == PartVerdict::Fail { "FAIL" } else { part.verdict.name() };
        [
            part.serial.clone(),
            part.lot.clone().unwrap_or_default(),
            verdict.to_owned(),
            part.passed.to_string(),
            some_of(&part.failed),
            some_of(&part.undecided),
            some_of(&part.unmeasured),
        ]
    };
    let mut parts: Vec<_> = summary.parts.iter().collect();
    if parts.len() > limit {
        parts.sort_by_key(|part| std::cmp::Reverse(part.verdict));
    }
    if !parts.is_empty() {
        let headings =
            ["Serial", "Lot", "Verdict", "Passed", "Failed", "No verdict", "Not measured"];
        Table { headings, rows: parts.into_iter().take(limit).map(row).collect() }.write(out)?;
        write_rest(summary.parts.len(), limit, out)?;
    }
    if !summary.unmatched.is_empty() {
        let rows = summary.unmatched.iter().take(limit).map(|((name, reason), (count, first))| {
            [name.clone(), count.to_string(), reason.clone(), first.clone()]
        });
        Table { headings: ["Not matched", "Count", "Why", "First in"], rows: rows.collect() }
            .write(out)?;
        write_rest(summary.unmatched.len(), limit, out)?;
    }
    let [pass, fail, incomplete] = [PartVerdict::Pass, PartVerdict::Fail, PartVerdict::Incomplete]
        .map(|verdict| summary.count(verdict));
    write!(
        out,
        "{}: {pass} passed, {fail} failed, {incomplete} incomplete",
        count(summary.parts.len(), "part")
    )?;
    if summary.disputed > 0 {
        write!(
            out,
            "; the files give another verdict for {}",
            count(summary.disputed, "measurement")
        )?;
    }
    writeln!(out)
}

fn write_rest(total: usize, limit: usize, out: &mut impl Write) -> io::Result<()> {
    if total > limit {
        writeln!(out, "and {} more; `hextag results list --all` shows them", total - limit)?;
    }
    writeln!(out)
}

fn advise(summary: &Summary, console: &Console) {
    if let Some((name, _)) = summary.unmatched.keys().next() {
        let command = format!("hextag results map LEDGER '{}=TAG'", hextag_report::printable(name));
        console.say(format_args!("help: what is not matched is kept; `{command}` says what it is"));
    }
}
