use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use hextag_inspect::{Filter, Standing};
use hextag_model::{PartVerdict, Unit, natural_key};
use hextag_report::{count, printable};
use hextag_table::{DateOrder, DecimalMark, ResultOptions};
use serde_json::json;

use super::{MAX_ROWS, advise, write_summary};
use crate::Error;
use crate::cli::progress::Progress;
use crate::cli::{Console, Outcome};
use crate::results::Results;
use crate::results::intake::{self, Fate, Options};
use crate::results::rows::Summary;

/// Add QIF Results, CSV, xlsx or Q-DAS files to the ledger's results store
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag results add flange.hextag.json cmm-output
  hextag results add flange.hextag.json bench.csv --serial 1001 --decimal comma

Exits with 1 if a part has failed, a measurement matches nothing, or some of the files could not be read.")]
pub struct Args {
    ledger: PathBuf,
    /// Files, or folders of them
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// For files that state no serial number
    #[arg(long, value_name = "S")]
    serial: Option<String>,
    /// For files that state no lot
    #[arg(long)]
    lot: Option<String>,
    /// The revision that the parts were measured against [default: the file's, or else the ledger's]
    #[arg(long, value_name = "R")]
    revision: Option<String>,
    /// For values that state no unit [default: each requirement's]
    #[arg(long, value_parser = unit)]
    unit: Option<Unit>,
    /// For files that state no operator
    #[arg(long, value_name = "NAME")]
    operator: Option<String>,
    /// For files that state no device
    #[arg(long, value_name = "NAME")]
    device: Option<String>,
    /// The decimal mark of a table that does not show it
    #[arg(long, value_parser = ["point", "comma"])]
    decimal: Option<String>,
    /// Whether the day or the month comes first, in a table that does not show it
    #[arg(long, value_parser = ["dmy", "mdy"])]
    dates: Option<String>,
    /// Read only this sheet of a workbook
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

fn unit(name: &str) -> Result<Unit, &'static str> {
    Unit::named(name).ok_or("use mm, in, um, m, deg or rad")
}

#[derive(Default)]
struct Tally {
    files: Vec<serde_json::Value>,
    serials: BTreeSet<String>,
    /// Each with the first file that it is about.
    warnings: Vec<(String, PathBuf)>,
    errors: Vec<Error>,
    stored: usize,
    passed: usize,
    measurements: usize,
    unmatched: usize,
    known: usize,
}

impl Tally {
    fn take(&mut self, path: &Path, fate: Fate) {
        let file = path.to_string_lossy();
        self.files.push(match fate {
            Fate::Passed => {
                self.passed += 1;
                json!({ "file": file, "import": null, "measurements": 0 })
            }
            Fate::Failed(error) => {
                let message = error.message().to_owned();
                self.errors.push(error);
                json!({ "file": file, "import": null, "measurements": 0, "error": message })
            }
            Fate::Stored(added) => {
                self.stored += usize::from(added.import.is_some());
                self.measurements += added.measurements;
                self.unmatched += added.unmatched;
                self.known += added.known;
                self.serials.extend(added.serials);
                for warning in &added.warnings {
                    if self.warnings.len() <= MAX_ROWS
                        && self.warnings.iter().all(|(known, _)| known != warning)
                    {
                        self.warnings.push((warning.clone(), path.to_owned()));
                    }
                }
                json!({
                    "file": file, "import": added.import, "measurements": added.measurements,
                    "unmatched": added.unmatched, "known": added.known, "warnings": added.warnings,
                })
            }
        });
    }

    fn tell(&self, console: &Console) {
        self.warnings.iter().take(MAX_ROWS).for_each(|(warning, path)| {
            console.warn(format_args!("{}: {}", path.display(), printable(warning)))
        });
        if self.warnings.len() > MAX_ROWS {
            console.say("  and more; --format json lists them all");
        }
        self.errors.iter().for_each(|error| console.say(format_args!("error: {error}")));
        let rest = [
            (self.known > 0).then(|| format!("{} already stored", self.known)),
            (self.passed > 0)
                .then(|| format!("{} with no measurements", count(self.passed, "file"))),
            (!self.errors.is_empty())
                .then(|| format!("{} not read", count(self.errors.len(), "file"))),
        ];
        let rest: String = rest.into_iter().flatten().map(|words| format!("; {words}")).collect();
        console.say(format_args!(
            "Added {} from {}{rest}",
            count(self.measurements, "measurement"),
            count(self.stored, "file")
        ));
    }
}

pub fn run(args: Args, console: &Console) -> Result<Outcome, Error> {
    let Args {
        ledger,
        files,
        serial,
        lot,
        revision,
        unit,
        operator,
        device,
        decimal,
        dates,
        sheet,
    } = args;
    let decimal =
        decimal.map(|mark| if mark == "comma" { DecimalMark::Comma } else { DecimalMark::Point });
    let dates =
        dates.map(|order| if order == "dmy" { DateOrder::DayFirst } else { DateOrder::MonthFirst });
    let options = Options {
        serial,
        lot,
        revision,
        unit,
        operator,
        device,
        table: ResultOptions { decimal, dates, sheet },
    };
    let files = intake::list(&files)?;
    let results = Results::create(&ledger)?;
    let (mut tally, bar) = (Tally::default(), Progress::new("files"));
    let ended = intake::add(&results, &files, &options, &mut |path, fate| {
        tally.take(path, fate);
        bar.show(tally.files.len(), files.len());
    });
    drop(bar);
    if ended.is_ok() && tally.measurements + tally.known == 0 {
        let last =
            tally.errors.pop().unwrap_or_else(|| Error::new("none of the files has measurements"));
        tally.errors.iter().for_each(|error| console.say(format_args!("error: {error}")));
        return Err(last);
    }
    tally.tell(console);
    if tally.known > 0
        && (options.unit.is_some() || options.lot.is_some() || options.revision.is_some())
    {
        console.say("help: options change nothing that is stored; `hextag results undo` takes a file out first");
    }
    ended.map_err(|error| {
        error.help("what was added before is safe; the same command adds the rest")
    })?;

    let mut summary = Summary::default();
    if !tally.serials.is_empty() {
        let mut serials: Vec<_> = tally.serials.into_iter().collect();
        serials.sort_by_cached_key(|serial| natural_key(serial));
        let (standing, bar, total) =
            (Standing::new(results.ledger()), Progress::new("parts judged"), serials.len());
        results.with_parts(&Filter { serials, ..Filter::default() }, |parts| {
            parts.for_each(|part| {
                summary.take(&part, &standing);
                bar.show(summary.parts.len(), total);
            });
        })?;
    }
    let json = json!({
        "added": tally.measurements, "unmatched": tally.unmatched, "known": tally.known,
        "files": tally.files,
    });
    let printed = Printed { tally: json, parts: &summary.parts };
    console.print(&printed, |out| {
        if summary.parts.is_empty() { Ok(()) } else { write_summary(&summary, MAX_ROWS, out) }
    })?;
    advise(&summary, console);
    Ok(Outcome::needs_user_if(
        tally.unmatched + tally.errors.len() + summary.count(PartVerdict::Fail) > 0,
    ))
}

#[derive(serde::Serialize)]
struct Printed<'a> {
    #[serde(flatten)]
    tally: serde_json::Value,
    parts: &'a [crate::results::rows::PartRow],
}
