use std::io::Write;
use std::path::PathBuf;

use hextag_mbc::{Augmentations, RequirementAssociation};
use hextag_report::CharacteristicJson;

use super::{Console, Outcome};
use crate::Error;
use crate::designator::untraceable;
use crate::set::set_parsed;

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
    ledger: PathBuf,
    /// The tag with its augmentations; `hextag designator --help` has the codes
    designator: String,
    /// Where a requirement of the designator is found
    #[arg(long, value_name = "REQUIREMENT=LINK")]
    link: Vec<String>,
    /// The UUID of a requirement of the designator
    #[arg(long, value_name = "REQUIREMENT=UUID")]
    requirement_uuid: Vec<String>,
}

/// The requirement that `NAME=VALUE` names, and the value. With one requirement, the value alone will do.
fn split<'a, 'b>(
    augmentations: &'a mut Augmentations,
    text: &'b str,
) -> Result<(&'a mut RequirementAssociation, &'b str), Error> {
    let is_only = augmentations.requirements.len() == 1;
    let found = augmentations.requirements.iter_mut().find_map(|requirement| {
        let named =
            text.strip_prefix(requirement.id.as_str()).and_then(|rest| rest.strip_prefix('='));
        let names_another =
            text.split_once('=').is_some_and(|(name, _)| !name.contains([':', '/', '?']));
        named.or(Some(text).filter(|_| is_only && !names_another)).map(|value| (requirement, value))
    });
    found.ok_or_else(|| {
        Error::new(format!("`{text}` names no requirement of the designator"))
            .help("for `<REQ-7< <PC004>`, begin it with `REQ-7=`")
    })
}

pub fn run(args: &Args, console: &Console) -> Result<Outcome, Error> {
    let mut designator = console.parse_designator(&args.designator)?;
    for text in &args.link {
        let (requirement, link) = split(&mut designator.augmentations, text)?;
        requirement.link = Some(link.trim().to_owned()).filter(|link| !link.is_empty());
    }
    for text in &args.requirement_uuid {
        let (requirement, uuid) = split(&mut designator.augmentations, text)?;
        requirement.uuid = Some(uuid.parse().map_err(|error| Error::syntax(uuid, error))?);
    }
    let [before, after] = set_parsed(&args.ledger, designator)?;
    untraceable(&after.augmentations).for_each(|warning| console.warn(warning));
    console.print(&CharacteristicJson::from(&after), |out| {
        writeln!(out, "was  {}\nnow  {}", before.designator(), after.designator())
    })?;
    Ok(Outcome::Done)
}
