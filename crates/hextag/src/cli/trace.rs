use std::collections::HashMap;
use std::path::PathBuf;

use hextag_ledger::{Ledger, ProductRequirement};
use hextag_report::{Trace, TraceRow, write_json};

use super::{Console, Outcome};
use crate::{Bill, Error, output};

/// Show which characteristics cover each product requirement
///
/// `hextag import` takes the list of requirements, and `hextag set` associates a tag with one.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag import flange.hextag.json requirements.reqif
  hextag set flange.hextag.json '<REQ-7< <PC004>'
  hextag trace flange.hextag.json -o trace.xlsx

Exits with 1 if a requirement is not covered.")]
pub struct Args {
    /// A ledger or a model
    source: PathBuf,
    /// Also save it, as .xlsx, .csv or .json
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

fn matrix(ledger: &Ledger) -> Trace<'_> {
    let mut rows: Vec<_> = (ledger.requirements.iter())
        .map(|listed| TraceRow {
            id: &listed.id,
            text: listed.text.as_deref(),
            link: listed.link.as_deref(),
            uuid: listed.uuid,
            is_listed: true,
            covered_by: Vec::new(),
        })
        .collect();
    let mut places: HashMap<_, _> =
        rows.iter().enumerate().map(|(at, row)| (ProductRequirement::key(row.id), at)).collect();
    for characteristic in ledger.bill.active() {
        for association in &characteristic.augmentations.requirements {
            let (id, link, uuid) =
                (association.id.as_str(), association.link.as_deref(), association.uuid);
            let at = *places.entry(ProductRequirement::key(id)).or_insert_with(|| {
                rows.push(TraceRow {
                    id,
                    text: None,
                    link,
                    uuid,
                    is_listed: false,
                    covered_by: Vec::new(),
                });
                rows.len() - 1
            });
            rows[at].covered_by.push(&characteristic.tag);
        }
    }
    Trace { part: &ledger.bill.part, requirements: rows }
}

pub fn run(args: &Args, console: &Console) -> Result<Outcome, Error> {
    let bill = Bill::open(&args.source)?;
    let trace = matrix(&bill.ledger);
    if let Some(path) = &args.output {
        let format = output::extension(path, &["xlsx", "csv", "json"])?;
        output::save(path, [args.source.as_path()], |out| match format {
            "xlsx" => trace.write_workbook(out),
            "csv" => trace.write_csv(out),
            _ => write_json(&trace, out),
        })?;
        console.say(format_args!("Wrote {}", path.display()));
    }
    console.print(&trace, |out| trace.write(out))?;
    Ok(if trace.uncovered() > 0 { Outcome::NeedsUser } else { Outcome::Done })
}
