use std::num::NonZeroU32;
use std::path::PathBuf;

use hextag_ledger::Addition;
use hextag_model::Unit;
use hextag_report::{CharacteristicJson, Table};

use super::{Console, Outcome};
use crate::add::{Wording, add};
use crate::edit::Held;
use crate::scenery::Scenery;
use crate::{Error, faces};

/// Add a requirement that the model does not state
///
/// A dimension or frame is understood as it is typed. Other words are a note, judged as pass or fail.
/// What is added stays through `hextag revise`.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hextag add flange.hextag.json 'BREAK ALL SHARP EDGES'
  hextag add flange.hextag.json 'Inspect weld' --document SS7A9944 --clause 5.1 --count 5
  hextag add flange.hextag.json 'MARK PART NUMBER' --flag 2
  hextag add flange.hextag.json --note '2=DEBURR' --note '4=PASSIVATE'      a group of notes
  hextag add flange.hextag.json '2X R0.5 MAX' --for '#912'                  what was only a picture")]
pub struct Args {
    ledger: PathBuf,
    /// The requirement
    #[arg(required_unless_present = "note", conflicts_with = "note", allow_hyphen_values = true)]
    text: Option<String>,
    /// One note of a group under one tag. Its instance keeps the note's number
    #[arg(long, value_name = "N=TEXT", value_parser = numbered, conflicts_with = "count")]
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
    /// The unit of its lengths [default: that of the ledger's]
    #[arg(long, value_parser = unit)]
    unit: Option<Unit>,
    /// An unread annotation that it stands for
    #[arg(long = "for", value_name = "ANNOTATION")]
    stands_for: Vec<String>,
    /// A face that it applies to, by the id that the 3D page shows. With a count, give one for each
    #[arg(long, value_name = "ID")]
    face: Vec<String>,
}

fn numbered(text: &str) -> Result<(NonZeroU32, String), &'static str> {
    let parts = text
        .split_once('=')
        .and_then(|(number, text)| Some((number.trim().parse().ok()?, text.trim().to_owned())));
    parts.filter(|(_, text)| !text.is_empty()).ok_or("write it as 2=DEBURR")
}

pub fn unit(name: &str) -> Result<Unit, &'static str> {
    Unit::named(name)
        .filter(|unit| unit.measure() == hextag_model::Measure::Length)
        .ok_or("give mm, in or another unit of length")
}

pub fn run(args: Args, console: &Console) -> Result<Outcome, Error> {
    let designator = args.tag.as_deref().map(|text| console.parse_designator(text)).transpose()?;
    let (subject, augmentations) = designator
        .map(|designator| (designator.subject, designator.augmentations))
        .unwrap_or_default();
    let wording = Wording { text: args.text, notes: args.note, count: args.count, unit: args.unit };
    let held = Held::take(&args.ledger)?;
    let faces = match &args.face[..] {
        [] => Vec::new(),
        ids => faces::pick(&Scenery::of_ledger(&args.ledger)?.meshed.solids, ids)?,
    };
    let rest = Addition {
        tag: subject.as_ref().and_then(|subject| subject.tag().cloned()),
        is_general: args.general,
        document: args.document,
        clause: args.clause.or(args.flag.map(|flag| format!("flag note {flag}"))),
        augmentations,
        stands_for: args.stands_for,
        faces,
        ..Addition::default()
    };
    let (added, doubts) = held.edit(|ledger| add(ledger, held.path, wording, rest))?;
    doubts.iter().for_each(|doubt| console.warn(doubt));
    console.print(&CharacteristicJson::from(&added), |out| Table::of([&added]).write(out))?;
    Ok(Outcome::Done)
}
