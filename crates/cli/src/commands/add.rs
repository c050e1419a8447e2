use std::num::NonZeroU32;
use std::path::PathBuf;

use hextag_project::front::{ToJson, WriteText};
use hextag_project::{NewRequirement, Project, Unit};

use crate::arguments::parse_value;
use crate::console::Console;
use crate::outcome::{CommandResult, Outcome};

/// Add a requirement that the model does not state
///
/// A dimension or a feature control frame is read with its limits. Other text is a note, judged as pass or fail.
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
    /// The part's ledger, a .hextag.json file
    ledger: PathBuf,
    /// The requirement's text, such as '12 ±0.2' or 'DEBURR'
    #[arg(required_unless_present = "note", conflicts_with = "note", allow_hyphen_values = true)]
    text: Option<String>,
    /// A numbered note. Repeat it to group notes under one tag; each becomes instance N
    #[arg(long, value_name = "N=TEXT", value_parser = parse_numbered_note, conflicts_with = "count")]
    note: Vec<(NonZeroU32, String)>,
    /// The requirement is flag note N. Run `add` once for each place that the flag marks
    #[arg(long = "flag", value_name = "N", conflicts_with = "clause")]
    flag_note: Option<String>,
    /// The drawing or support document that states the requirement
    #[arg(long)]
    document: Option<String>,
    /// The clause or zone of that document
    #[arg(long)]
    clause: Option<String>,
    /// The number of instances to verify [default: the count in the text, such as 2X]
    #[arg(long)]
    count: Option<NonZeroU32>,
    /// The tag to give it, with any augmentations [default: the next free tag]
    #[arg(long, value_name = "DESIGNATOR")]
    tag: Option<String>,
    /// Give it a general tag, for something that is referred to but not verified
    #[arg(long)]
    general: bool,
    /// The unit of its lengths [default: the unit of most of the ledger's lengths]
    #[arg(long, value_parser = parse_value::<Unit>)]
    unit: Option<Unit>,
    /// The id of an unread annotation that the requirement replaces. May be repeated
    #[arg(long = "for", value_name = "ANNOTATION")]
    replaced_annotation_ids: Vec<String>,
    /// The id of a face that it applies to, as the 3D page shows it. With a count, give one face for each instance
    #[arg(long, value_name = "ID")]
    face: Vec<String>,
}

fn parse_numbered_note(argument: &str) -> Result<(NonZeroU32, String), &'static str> {
    const ADVICE: &str = "write it as 2=DEBURR";
    let (number, text) = argument.split_once('=').ok_or(ADVICE)?;
    match (number.trim().parse(), text.trim()) {
        (Ok(number), text) if !text.is_empty() => Ok((number, text.to_owned())),
        _ => Err(ADVICE),
    }
}

pub fn run(args: Args, project: &Project, console: &Console) -> CommandResult {
    let mut requirement = match args.text {
        Some(text) => NewRequirement::new(text),
        None => NewRequirement::numbered_notes(args.note),
    };
    requirement.designator = args.tag;
    requirement.is_general = args.general;
    requirement.instance_count = args.count;
    requirement.unit = args.unit;
    requirement.document = args.document;
    requirement.clause = args.clause.or(args.flag_note.map(|flag| format!("flag note {flag}")));
    requirement.replaced_annotation_ids = args.replaced_annotation_ids;
    requirement.face_ids = args.face;

    let added = project.add_requirement(&args.ledger, &requirement)?;
    console.show_diagnostics(added.warnings());
    let characteristic = added.characteristic();
    console.print(&characteristic.as_json(), |out| [characteristic].write_text(out))?;
    Ok(Outcome::Done)
}
