use std::io::Write;
use std::path::PathBuf;

use hextag_project::front::ToJson;
use hextag_project::{AugmentationOptions, Project};

use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Set a characteristic's criticality, requirement, verification plan and data reporting
///
/// The characteristic gets exactly the augmentations in the designator: any others are removed.
/// Run `hextag export` afterwards to bring the tagged QIF up to date.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag set flange.hextag.json '<PC005> >CR:S> /CMM:100%/'
  hextag set flange.hextag.json '<REQ-7< <PC004> /HAND:LAS:15,0/' --link REQ-7=specs/flange.pdf
  hextag set flange.hextag.json '<PC005>'      removes them all")]
pub struct Args {
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// The tag with its augmentations; `hextag designator --help` has the codes
    designator: String,
    /// A link to a product requirement that the designator names
    #[arg(long, value_name = "REQUIREMENT=LINK")]
    link: Vec<String>,
    /// The UUID of a product requirement that the designator names
    #[arg(long, value_name = "REQUIREMENT=UUID")]
    requirement_uuid: Vec<String>,
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let mut options = AugmentationOptions::default();
    options.requirement_links = args.link;
    options.requirement_uuids = args.requirement_uuid;
    let edited = project.set_augmentations(&args.ledger, &args.designator, &options)?;
    console.show_diagnostics(edited.warnings());
    console.print(&edited.after().as_json(), |out| {
        writeln!(out, "was  {}\nnow  {}", edited.before().designator(), edited.after().designator())
    })?;
    Ok(Outcome::Done)
}
