use std::path::PathBuf;

use hextag_project::front::{ToJson, WriteText};
use hextag_project::{Date, Project};
use serde_json::json;

use crate::arguments::parse_value;
use crate::console::{Console, diagnostics_json, warning_texts};
use crate::outcome::{CommandResult, Outcome};

/// List measuring equipment, and whether it is in calibration
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag resources equipment.csv
  hextag resources resources.qif --on 2027-03-31")]
pub struct Args {
    /// QIF with measurement resources, or a CSV or xlsx table
    file: PathBuf,
    /// The day on which a device must be in calibration [default: today, in UTC]
    #[arg(long = "on", value_name = "DATE", value_parser = parse_value::<Date>)]
    calibration_date: Option<Date>,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let equipment = project.read_equipment(&args.file, args.calibration_date)?;
    console.show_diagnostics(&equipment.warnings);
    let json = json!({
        "on": equipment.calibration_date.to_string(),
        "devices": equipment.devices.iter().map(ToJson::as_json).collect::<Vec<_>>(),
        "warnings": warning_texts(&equipment.warnings),
        "diagnostics": diagnostics_json(&equipment.warnings),
    });
    console.print(&json, |out| equipment.devices.write_text(out))?;
    Ok(Outcome::Done)
}
