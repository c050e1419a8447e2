use std::path::PathBuf;

use hextag_project::{ExportOptions, Project};

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Write the tagged QIF from the current ledger, or the part's mesh
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag export flange.hextag.json -o for-supplier.qif
  hextag export flange.hextag.json --model archive/flange.qif -o for-supplier.qif
  hextag export flange.stp -o flange.stl --tolerance 0.01")]
pub struct Args {
    /// A ledger, or a QIF or STEP model
    source: PathBuf,
    /// The file to write: .qif, .stl (in millimeters) or .glb
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Where the ledger's model is, if it has moved
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
    /// How far a mesh may deviate from the faces, in millimeters [default: 0.05% of the part's diagonal]
    #[arg(long, value_name = "MM")]
    tolerance: Option<f64>,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let mut options = ExportOptions::default();
    options.model_path = args.model;
    options.mesh_tolerance_mm = args.tolerance;
    let exported = project.export(&args.source, &args.output, &options)?;
    if let Some(bill) = &exported.bill {
        console.show_bill_warnings(bill, bill.ledger_path().is_none());
    }
    console.show_diagnostics(&exported.warnings);
    console.report_output_file(&args.output, &exported.warnings)?;
    Ok(Outcome::Done)
}
