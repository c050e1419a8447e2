use std::path::PathBuf;

use hextag_report::write_blank_sheet;

use crate::cli::{Console, Outcome};
use crate::input::open_ledger;
use crate::{Bill, Error, output};

/// Write a blank inspection sheet, which `results add` reads once it is filled in
#[derive(clap::Args)]
pub struct Args {
    ledger: PathBuf,
    /// The sheet: .xlsx or .csv
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Give this serial number a column. May be repeated
    #[arg(long, value_name = "S")]
    serial: Vec<String>,
}

pub fn run(args: &Args, console: &Console) -> Result<Outcome, Error> {
    let path = &args.output;
    let is_workbook = output::extension(path, &["xlsx", "csv"])? == "xlsx";
    if path.exists() {
        return Err(Error::new("the file is there already, and someone may have filled it in")
            .at(path, None)
            .help("delete it, or give another name"));
    }
    let bill = Bill::stored(open_ledger(&args.ledger)?, &args.ledger)?;
    output::save(path, [], |out| {
        write_blank_sheet(&bill.ledger.bill, &args.serial, is_workbook, out)
    })?;
    console.report_doubts(&bill, false);
    console.say(format_args!("Wrote {}", path.display()));
    console.print(&serde_json::json!({ "output": path.to_string_lossy() }), |_| Ok(()))?;
    Ok(Outcome::Done)
}
