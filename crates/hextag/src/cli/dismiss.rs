use std::io::Write;
use std::path::PathBuf;

use hextag_report::count;
use serde_json::json;

use super::{Console, Outcome};
use crate::Error;
use crate::edit::Held;

/// Say that unread annotations are no requirements
///
/// For one that is a requirement, use `hextag add --for`.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag dismiss flange.hextag.json '#912' --reason 'a centre line'
  hextag dismiss flange.hextag.json --all --reason 'checked against the drawing'")]
pub struct Args {
    ledger: PathBuf,
    /// Their ids, as the bill lists them
    #[arg(required_unless_present = "all", conflicts_with = "all")]
    annotations: Vec<String>,
    /// All that nobody has dealt with
    #[arg(long)]
    all: bool,
    /// Why they need no row in the bill
    #[arg(long)]
    reason: String,
}

pub fn run(args: &Args, console: &Console) -> Result<Outcome, Error> {
    let (dismissed, left) = Held::take(&args.ledger)?.edit(|ledger| {
        let mut ids = args.annotations.clone();
        ids.extend(
            ledger
                .bill
                .open_unread()
                .filter(|_| args.all)
                .map(|unread| unread.annotation_id.clone()),
        );
        if !ids.is_empty() {
            ledger
                .dismiss(&ids, &args.reason)
                .map_err(|refusal| Error::refusal(&args.ledger, refusal))?;
        }
        Ok((ids, ledger.bill.open_unread().count()))
    })?;
    console.print(&json!({ "dismissed": dismissed, "left": left }), |out| {
        writeln!(out, "Dismissed {}; {left} left", count(dismissed.len(), "annotation"))
    })?;
    Ok(Outcome::Done)
}
