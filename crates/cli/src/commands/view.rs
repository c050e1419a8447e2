use std::path::{Path, PathBuf};

use hextag_project::front::{has_ledger_name, ledger_stem};
use hextag_project::{Project, ViewOptions};

use crate::arguments::PartArgs;
use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Write a 3D page of the part, its annotations and its characteristics
///
/// It is one HTML file, which opens in a browser with no install and no network.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag view flange.hextag.json
  hextag view flange.stp -o for-supplier.html
  hextag view flange-b.stp --compare flange.hextag.json      colors what was added and changed
  hextag view flange.hextag.json --serial 1002               colors by that part's verdicts
  hextag view flange.hextag.json --ppk --lot L20             colors by that lot's Ppk")]
pub struct Args {
    /// A ledger, a QIF or STEP model, or a drawing
    source: PathBuf,
    /// The page to write [default: STEM.html, in the current folder]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Color what has changed since this earlier revision, a ledger or a model
    #[arg(long = "compare", value_name = "OLD")]
    earlier_revision: Option<PathBuf>,
    #[command(flatten)]
    parts: PartArgs,
    /// Color by each instance's Ppk, over all parts or those of --lot
    #[arg(long)]
    ppk: bool,
    /// Color the faces that no dimension, geometric tolerance or thread controls
    #[arg(long)]
    uncontrolled: bool,
    /// Where the ledger's model is, if it has moved
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
}

fn default_output(ledger_or_model: &Path) -> PathBuf {
    let stem = if has_ledger_name(ledger_or_model) {
        ledger_stem(ledger_or_model)
    } else {
        ledger_or_model.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    };
    (stem + ".html").into()
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let output = args.output.unwrap_or_else(|| default_output(&args.source));
    let mut options = ViewOptions::default();
    options.model_path = args.model;
    options.earlier_revision = args.earlier_revision;
    options.parts = args.parts.into();
    options.colors_by_ppk = args.ppk;
    options.colors_uncontrolled_faces = args.uncontrolled;
    let page = project.write_3d_page(&args.source, &output, &options)?;
    console.show_bill_warnings(&page.bill, page.bill.ledger_path().is_none());
    console.show_diagnostics(&page.warnings);
    console.note_if_provisional(&page.bill);
    console.report_output_file(&output, &page.warnings)?;
    Ok(Outcome::Done)
}
