use std::io::Write;
use std::path::PathBuf;

use hextag_report::{count, printable};
use serde_json::json;

use super::{Console, Outcome};
use crate::Error;
use crate::edit::Held;
use crate::release::{Released, release};

/// Lock every tag and UUID at a revision
///
/// After this, renumbering, retiring or replacing a UUID needs a reason. It refuses while the model has
/// an unread annotation that nobody has added or dismissed. An assembly's parts are released with it,
/// each at its own revision if it has one.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag release flange.hextag.json --revision A")]
pub struct Args {
    ledger: PathBuf,
    /// The revision's name
    #[arg(long, value_name = "R")]
    revision: String,
}

pub fn run(args: &Args, console: &Console) -> Result<Outcome, Error> {
    let (own, parts) = release(&Held::take(&args.ledger)?, &args.revision)?;
    if let Some(stated) = own.part.revision.as_ref().filter(|&stated| *stated != own.revision) {
        console.warn(format_args!(
            "the part was at revision {stated}, and is now at {}",
            own.revision
        ));
    }
    let sum = |of: fn(&Released) -> usize| of(&own) + parts.iter().map(of).sum::<usize>();
    let (all, newly) = (sum(|it| it.tags), sum(|it| it.newly));
    let component = |Released { part, revision, tags, newly }: &Released| {
        let part = part.key();
        json!({ "part": part, "revision": revision, "released": tags, "newly_released": newly })
    };
    let components: Vec<_> = parts.iter().map(component).collect();
    let json = json!({
        "revision": args.revision, "released": all, "newly_released": newly, "components": components,
    });
    console.print(&json, |out| {
        let (tags, revision) = (count(all, "tag"), &own.revision);
        writeln!(
            out,
            "Released {tags} at revision {revision}, {newly} of them for the first time"
        )?;
        parts.iter().try_for_each(|Released { part, revision, tags, .. }| {
            let line = format!("  {tags} in part {}, at its revision {revision}", part.key());
            writeln!(out, "{}", printable(&line))
        })
    })?;
    Ok(Outcome::Done)
}
