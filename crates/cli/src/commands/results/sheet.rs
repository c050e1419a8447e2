use std::path::PathBuf;

use hextag_project::Project;

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Write a blank inspection sheet, which `results add` reads once it is filled in
#[derive(clap::Args)]
pub struct Args {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// The file to write: .xlsx or .csv
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Give this serial number a column. May be repeated
    #[arg(long, value_name = "S")]
    serial: Vec<String>,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let bill = project.write_blank_sheet(&args.ledger, &args.output, &args.serial)?;
    console.show_bill_warnings(&bill, false);
    console.report_output_file(&args.output, &[])?;
    Ok(Outcome::Done)
}
