use std::path::{Path, PathBuf};

use hextag_inspect::{Filter, Survey};

use super::results::Choice;
use super::{Console, Outcome};
use crate::Error;
use crate::output::{is_named_as_ledger, stem_of};
use crate::view::{ViewOptions, view};

/// Write a 3D page of the part, its annotations and its bill
///
/// It is one HTML file, which opens in a browser with no install and no network.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag view flange.hextag.json
  hextag view flange.stp -o for-supplier.html
  hextag view flange-b.stp --compare flange.hextag.json      colours what was added and changed
  hextag view flange.hextag.json --serial 1002               colours by that part's verdicts
  hextag view flange.hextag.json --ppk --lot L20             colours by that lot's Ppk")]
pub struct Args {
    /// A ledger or a model
    source: PathBuf,
    /// The page to write [default: STEM.html, in the current folder]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// An earlier revision, as a ledger or a model
    #[arg(long, value_name = "OLD")]
    compare: Option<PathBuf>,
    #[command(flatten)]
    choice: Choice,
    /// Colour by each instance's Ppk, over all parts or those of --lot
    #[arg(long)]
    ppk: bool,
    /// Where the ledger's model is, if it has moved
    #[arg(long, value_name = "FILE")]
    model: Option<PathBuf>,
}

fn default_name(source: &Path) -> PathBuf {
    let stem = if is_named_as_ledger(source) {
        stem_of(source)
    } else {
        source.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    };
    (stem + ".html").into()
}

pub fn run(args: Args, console: &Console) -> Result<Outcome, Error> {
    let path = args.output.clone().unwrap_or_else(|| default_name(&args.source));
    let filter = Filter::from(args.choice);
    let survey = args
        .ppk
        .then(|| Survey { lots: filter.lot.iter().cloned().collect(), ..Survey::default() });
    let parts = Some(filter)
        .filter(|filter| !filter.serials.is_empty() || filter.lot.is_some() && !args.ppk);
    let options = ViewOptions {
        model: args.model.as_deref(),
        earlier: args.compare.as_deref(),
        parts,
        survey,
    };
    let (bill, cautions) = view(&args.source, &options, &path)?;
    console.report_doubts(&bill, false);
    cautions.iter().for_each(|caution| console.warn(hextag_report::printable(caution)));
    console.note_if_provisional(&bill);
    console.say(format_args!("Wrote {}", path.display()));
    console.print(
        &serde_json::json!({ "output": path.to_string_lossy(), "warnings": cautions }),
        |_| Ok(()),
    )?;
    Ok(Outcome::Done)
}
