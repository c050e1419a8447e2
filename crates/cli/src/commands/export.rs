use std::path::PathBuf;

use hextag_project::{BalloonShape, ExportOptions, Project};

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Write the tagged QIF from the current ledger, the ballooned drawing, or the part's mesh
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag export flange.hextag.json -o for-supplier.qif
  hextag export flange.hextag.json --model archive/flange.qif -o for-supplier.qif
  hextag export plate.hextag.json -o for-shop.pdf --circles
  hextag export plate.hextag.json -o 1001.pdf --serial 1001
  hextag export flange.stp -o flange.stl --tolerance 0.01")]
pub struct Args {
    /// A ledger, a QIF or STEP model, or a drawing
    source: PathBuf,
    /// The file to write: .qif, .pdf, .stl (in millimeters) or .glb
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Where the ledger's model or drawing is, if it has moved
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
    /// How far a mesh may deviate from the faces, in millimeters [default: 0.05% of the part's diagonal]
    #[arg(long, value_name = "MM")]
    tolerance: Option<f64>,
    /// Draw balloons as numbered circles [default: hexagons with the whole tag]
    #[arg(long)]
    circles: bool,
    /// Color the balloons by the verdicts of this part
    #[arg(long, value_name = "S")]
    serial: Option<String>,
    /// The lot of that part, if several lots have its serial number
    #[arg(long, requires = "serial")]
    lot: Option<String>,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let mut options = ExportOptions::default();
    options.model_path = args.model;
    options.mesh_tolerance_mm = args.tolerance;
    options.balloon_shape = args.circles.then_some(BalloonShape::Circle);
    options.serial = args.serial;
    options.lot = args.lot;
    let exported = project.export(&args.source, &args.output, &options)?;
    if let Some(bill) = &exported.bill {
        console.show_bill_warnings(bill, bill.ledger_path().is_none());
    }
    console.show_diagnostics(&exported.warnings);
    console.report_output_file(&args.output, &exported.warnings)?;
    Ok(Outcome::Done)
}
