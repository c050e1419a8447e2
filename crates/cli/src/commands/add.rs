use std::num::NonZeroU32;
use std::path::PathBuf;

use hextag_project::front::{ToJson, WriteText};
use hextag_project::{NewRequirement, Unit};

use crate::arguments::parsed;
use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Add a requirement that the model does not state
///
/// A dimension or frame is understood as it is typed. Other words are a note, judged as pass or fail.
/// An added requirement stays through later revisions.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag add flange.hextag.json 'BREAK ALL SHARP EDGES'
  hextag add flange.hextag.json 'Inspect weld' --document SS7A9944 --clause 5.1 --count 5
  hextag add flange.hextag.json 'MARK PART NUMBER' --flag 2
  hextag add flange.hextag.json --note '2=DEBURR' --note '4=PASSIVATE'      a group of notes
  hextag add flange.hextag.json '2X R0.5 MAX' --for '#912'                  for an unread annotation")]
pub struct Args {
    ledger: PathBuf,
    /// The requirement
    #[arg(required_unless_present = "note", conflicts_with = "note", allow_hyphen_values = true)]
    text: Option<String>,
    /// One note of a group under one tag. Its instance keeps the note's number
    #[arg(long, value_name = "N=TEXT", value_parser = numbered_note, conflicts_with = "count")]
    note: Vec<(NonZeroU32, String)>,
    /// The number of the flag note that it applies. Each place that a flag marks needs its own `add`
    #[arg(long, value_name = "N", conflicts_with = "clause")]
    flag: Option<String>,
    /// The drawing or support document that states it
    #[arg(long)]
    document: Option<String>,
    /// Where in that document
    #[arg(long)]
    clause: Option<String>,
    /// How many times it is verified [default: as its text says]
    #[arg(long)]
    count: Option<NonZeroU32>,
    /// Its tag, with any augmentations [default: the next free tag]
    #[arg(long, value_name = "DESIGNATOR")]
    tag: Option<String>,
    /// Give it a general tag: it is only referred to, not verified
    #[arg(long)]
    general: bool,
    /// The unit of its lengths [default: the unit of most of the ledger's lengths]
    #[arg(long, value_parser = parsed::<Unit>)]
    unit: Option<Unit>,
    /// An unread annotation that it stands for
    #[arg(long = "for", value_name = "ANNOTATION")]
    stands_for: Vec<String>,
    /// A face that it applies to, by the id that the 3D page shows. With a count, give one for each
    #[arg(long, value_name = "ID")]
    face: Vec<String>,
}

fn numbered_note(argument: &str) -> Result<(NonZeroU32, String), &'static str> {
    const ADVICE: &str = "write it as 2=DEBURR";
    let (number, text) = argument.split_once('=').ok_or(ADVICE)?;
    match (number.trim().parse(), text.trim()) {
        (Ok(number), text) if !text.is_empty() => Ok((number, text.to_owned())),
        _ => Err(ADVICE),
    }
}

pub fn run(args: Args, console: &Console) -> CommandResult {
    let mut requirement = match args.text {
        Some(text) => NewRequirement::new(text),
        None => NewRequirement::numbered_notes(args.note),
    };
    requirement.designator = args.tag;
    requirement.is_general = args.general;
    requirement.count = args.count;
    requirement.unit = args.unit;
    requirement.document = args.document;
    requirement.clause = args.clause.or(args.flag.map(|flag| format!("flag note {flag}")));
    requirement.unread_annotations = args.stands_for;
    requirement.faces = args.face;

    let added = console.project.add(&args.ledger, &requirement)?;
    console.show_all(added.warnings());
    let characteristic = added.characteristic();
    console.print(&characteristic.json(), |out| [characteristic].write_text(out))?;
    Ok(Outcome::Done)
}
