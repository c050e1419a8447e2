use std::path::PathBuf;

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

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

pub fn run(args: Args, console: &Console) -> CommandResult {
    let bill = console.project.blank_sheet(&args.ledger, &args.output, &args.serial)?;
    console.show_bill_warnings(&bill, false);
    console.finish_with_output(&args.output, &[])?;
    Ok(Outcome::Done)
}
