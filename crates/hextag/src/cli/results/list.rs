use std::cell::RefCell;
use std::io::Write;
use std::path::{Path, PathBuf};

use hextag_inspect::{Filter, Record, Standing};
use hextag_model::{PartVerdict, Verdict};
use hextag_report::{
    MeasurementRow, write_json, write_measurements, write_measurements_csv, write_parquet,
};
use serde::ser::{SerializeStruct, Serializer};

use super::{Choice, MAX_ROWS, advise, write_rest, write_summary};
use crate::cli::console::Format;
use crate::cli::{Console, Outcome};
use crate::results::Results;
use crate::results::rows::{Summary, rows_of};
use crate::{Error, output};

/// Show each part's verdict and its measurements, or save them
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag results list flange.hextag.json
  hextag results list flange.hextag.json --serial 1002
  hextag results list flange.hextag.json -o flange.parquet

Exits with 1 if a part has failed or is incomplete, or a measurement matches nothing.")]
pub struct Args {
    ledger: PathBuf,
    #[command(flatten)]
    choice: Choice,
    /// Show every measurement, as --serial does, and not only those that need a look
    #[arg(long)]
    all: bool,
    /// Save as .qif, .parquet, .csv or .json
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// The store's rows as they are read, so that a large one is never held whole.
struct Stream<'a> {
    parts: RefCell<&'a mut dyn Iterator<Item = Record>>,
    standing: Standing<'a>,
    summary: RefCell<Summary>,
    unmatched: RefCell<Vec<MeasurementRow>>,
}

impl Stream<'_> {
    fn rows(&self) -> impl Iterator<Item = MeasurementRow> {
        std::iter::from_fn(|| self.parts.borrow_mut().next()).flat_map(|part| {
            self.summary.borrow_mut().take(&part, &self.standing);
            rows_of(&part, &self.standing)
        })
    }
}

struct Matched<'a>(&'a Stream<'a>);

impl serde::Serialize for Matched<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let set_aside = |row: &MeasurementRow| {
            self.0.unmatched.borrow_mut().extend(row.tag.is_none().then(|| row.clone()))
        };
        serializer.collect_seq(self.0.rows().inspect(set_aside).filter(|row| row.tag.is_some()))
    }
}

struct Json<'a>(&'a Stream<'a>);

impl serde::Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_struct("Results", 3)?;
        object.serialize_field("measurements", &Matched(self.0))?;
        object.serialize_field("unmatched", &*self.0.unmatched.borrow())?;
        object.serialize_field("parts", &self.0.summary.borrow().parts)?;
        object.end()
    }
}

pub fn run(args: Args, console: &Console) -> Result<Outcome, Error> {
    let (results, filter): (_, Filter) = (Results::open(&args.ledger)?, args.choice.into());
    let format = args
        .output
        .as_deref()
        .map(|path| output::extension(path, &["qif", "parquet", "csv", "json"]))
        .transpose()?;
    let is_whole = args.all || !filter.serials.is_empty();
    let inspected = if format == Some("qif") { results.inspected(&filter)? } else { Vec::new() };
    let (summary, staged) = results.with_parts(&filter, |parts| {
        let stream = Stream {
            parts: RefCell::new(parts),
            standing: Standing::new(results.ledger()),
            summary: RefCell::default(),
            unmatched: RefCell::default(),
        };
        let write = |out: &mut dyn Write| match format {
            Some("qif") => results.write_qif(&inspected, out),
            Some("parquet") => write_parquet(stream.rows(), out),
            Some("csv") => write_measurements_csv(stream.rows(), out),
            _ => write_json(&Json(&stream), out),
        };
        let staged = args
            .output
            .as_deref()
            .map(|path| output::stage(path, results.inputs(), write))
            .transpose()?;
        match (&staged, console.format) {
            (None, Format::Json) => console.print(&Json(&stream), |_| Ok(()))?,
            (None, _) => print(&stream, is_whole, console)?,
            _ => {}
        }
        stream.rows().for_each(drop);
        Ok::<_, Error>((stream.summary.take(), staged))
    })??;
    if let Some((staged, path)) = staged.zip(args.output.as_deref()) {
        save(staged, path, console)?;
    }
    advise(&summary, console);
    Ok(Outcome::needs_user_if(
        summary.count(PartVerdict::Pass) < summary.parts.len() || !summary.unmatched.is_empty(),
    ))
}

fn save(staged: hextag_ledger::Staged, path: &Path, console: &Console) -> Result<(), Error> {
    output::commit(staged, path)?;
    console.say(format_args!("Wrote {}", path.display()));
    console.print(&serde_json::json!({ "output": path.to_string_lossy() }), |_| Ok(()))
}

fn print(stream: &Stream, is_whole: bool, console: &Console) -> Result<(), Error> {
    let needs_look = |row: &MeasurementRow| {
        row.counts
            && (row.differs
                || row.verdict != Verdict::Pass
                    && (row.lower.is_some() || row.upper.is_some() || row.verdict == Verdict::Fail))
    };
    let limit = if is_whole { usize::MAX } else { MAX_ROWS };
    let mut wanted = stream.rows().filter(|row| row.tag.is_some() && (is_whole || needs_look(row)));
    let rows: Vec<_> = wanted.by_ref().take(limit).collect();
    let total = rows.len() + wanted.count();
    console.print(&(), |out| {
        if !rows.is_empty() {
            write_measurements(&rows, false, out)?;
            write_rest(total, limit, out)?;
        }
        write_summary(&stream.summary.borrow(), limit, out)
    })
}
