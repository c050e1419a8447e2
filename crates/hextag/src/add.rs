//! Adding a requirement that someone types.

use std::num::NonZeroU32;
use std::path::Path;

use hextag_ledger::{Addition, Ledger};
use hextag_model::{Characteristic, Control, Kind, Requirement, Unit};
use hextag_table::{Typed, parse_requirement};

use crate::Error;
use crate::import::usual_unit;

#[derive(Default)]
pub(crate) struct Wording {
    /// A dimension, a frame or a note. Without it, `notes` are a group under one tag.
    pub text: Option<String>,
    pub notes: Vec<(NonZeroU32, String)>,
    /// These two stand in for what the text and the ledger say.
    pub count: Option<NonZeroU32>,
    pub unit: Option<Unit>,
}

/// Fills in the facets and the count of `rest`. Returns the new characteristic, and doubts about its text.
pub(crate) fn add(
    ledger: &mut Ledger,
    path: &Path,
    Wording { text, notes, count: given, unit }: Wording,
    rest: Addition,
) -> Result<(Characteristic, Vec<String>), Error> {
    if text.as_ref().is_some_and(|text| text.trim().is_empty()) {
        return Err(Error::new("the requirement is empty"));
    }
    let unit = unit.or_else(|| usual_unit(ledger)).or_else(|| Unit::named("mm"));
    let note = |(_, text): &(_, String)| Requirement::new(Kind::Note, Control::Text(text.clone()));
    let Typed { count, facets, mut doubts } = match text.zip(unit) {
        Some((text, unit)) => parse_requirement(&text, &unit),
        None => Typed { count: 1, facets: notes.iter().map(note).collect(), doubts: Vec::new() },
    };
    let addition = Addition {
        facets,
        note_numbers: notes.iter().map(|(number, _)| *number).collect(),
        count: given.map_or(count, |count| count.get() as usize),
        ..rest
    };
    let tag = ledger.add(addition).map_err(|refusal| Error::refusal(path, refusal))?;
    let added = ledger.bill.characteristics[ledger.bill.position(&tag).unwrap_or(0)].clone();
    // Words are what this is mostly for. Figures among them may have been meant as limits.
    if added.facets[0].requirement.kind == Kind::Note
        && !added.callout().contains(['±', '⌀', 'Ø', '+'])
    {
        doubts.clear();
    }
    Ok((added, doubts))
}
