use std::io::Write;
use std::path::PathBuf;

use hextag_project::front::{count_with_noun, replace_control_characters};
use hextag_project::{Project, ReleasedPart};
use serde_json::json;

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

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
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// The name of the revision to release, such as A
    #[arg(long, value_name = "R")]
    revision: String,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let released = project.release(&args.ledger, &args.revision)?;
    console.show_diagnostics(&released.warnings);
    let parts = || released.components.iter().chain([&released.top_part]);
    let tag_count: usize = parts().map(|part| part.active_tag_count).sum();
    let newly_released_count: usize = parts().map(|part| part.newly_released_count).sum();
    let components = released.components.iter().map(|component| {
        json!({
            "part": component.part_key,
            "revision": component.revision,
            "released": component.active_tag_count,
            "newly_released": component.newly_released_count,
        })
    });
    let json = json!({
        "revision": args.revision,
        "released": tag_count,
        "newly_released": newly_released_count,
        "components": components.collect::<Vec<_>>(),
    });
    console.print(&json, |out| {
        let (tags, revision) = (count_with_noun(tag_count, "tag"), &released.top_part.revision);
        writeln!(
            out,
            "Released {tags} at revision {revision}, {newly_released_count} of them for the first time"
        )?;
        for ReleasedPart { part_key: part, revision, active_tag_count, .. } in &released.components {
            writeln!(
                out,
                "{}",
                replace_control_characters(&format!("  {active_tag_count} in part {part}, at its revision {revision}"))
            )?;
        }
        Ok(())
    })?;
    Ok(Outcome::Done)
}
