//! Comparing two revisions without storing anything.

use std::collections::HashMap;
use std::path::Path;

use hextag_ledger::{Decisions, Ledger, ModelFile, Next, Numbering, Revision};
use hextag_model::{Component, Listing, Model};

use crate::changes::OfPart;
use crate::input::Input;
use crate::{Bill, Changes, Error, assembly, faces};

/// Takes an assembly's components out of its model.
fn components(model: &mut Model) -> (Vec<Listing>, Vec<(String, Model)>) {
    let each = std::mem::take(&mut model.components).into_iter();
    each.map(|Component { quantity, model }| {
        let listing = Listing { part: model.part.clone(), quantity, ledger: None, bill: None };
        (listing, (model.part.key().to_owned(), model))
    })
    .unzip()
}

/// The ledger of the old revision, and those of its parts by their keys.
fn open_old(path: &Path) -> Result<(Ledger, HashMap<String, Ledger>), Error> {
    let start = |model| Ledger::start(model, ModelFile::default(), Numbering::default());
    Ok(match Input::open(path)? {
        Input::Ledger(ledger) => {
            let parts = assembly::open_parts(&ledger.parts_ever_listed(), path)?;
            (*ledger, parts.into_iter().collect())
        }
        Input::Model(source) => {
            let mut model = source.read()?;
            let (listings, parts) = components(&mut model);
            let mut ledger = start(model);
            ledger.bill.components = listings;
            (ledger, parts.into_iter().map(|(key, model)| (key, start(model))).collect())
        }
    })
}

/// Compares two revisions, each a ledger or a model, and writes nothing.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// # std::fs::write("flange.qif", hextag_samples::flange())?;
/// # std::fs::write("flange-b.stp", hextag_samples::flange_b_step())?;
/// # hextag::tag("flange.qif", &hextag::TagOptions::new())?;
/// assert!(hextag::diff("flange.hextag.json", "flange-b.stp")?.has_differences());
/// assert!(!hextag::diff("flange.hextag.json", "flange.qif")?.has_differences());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn diff(old: impl AsRef<Path>, new: impl AsRef<Path>) -> Result<Changes, Error> {
    let inputs = [old.as_ref().to_owned(), new.as_ref().to_owned()];
    let (old, old_parts) = open_old(&inputs[0])?;
    let of_model = |model: Model| Next::Model(model.into(), ModelFile::default());
    let (stored, stored_parts);
    let mut new_model = None;
    let (next, listings, new_parts): (_, _, Vec<_>) = match Input::open(&inputs[1])? {
        Input::Model(source) => {
            let mut model = assembly::select(source.read()?, &old.model).ok_or_else(|| {
                Error::new(format!("the assembly has no part {}", old.bill.part.key()))
                    .at(&source.path, None)
            })?;
            let (listings, parts) = components(&mut model);
            let parts = parts.into_iter().map(|(key, model)| (key, of_model(model)));
            new_model = Some(source);
            (of_model(model), listings, parts.collect())
        }
        Input::Ledger(ledger) => {
            stored = ledger;
            stored_parts = assembly::open_parts(&stored.bill.components, &inputs[1])?;
            let parts = stored_parts.iter().map(|(key, own)| (key.clone(), Next::Ledger(own)));
            (Next::Ledger(&stored), stored.bill.components.clone(), parts.collect())
        }
    };
    let compare = |old: &Ledger, next, listings| {
        let revision = old.revise_assembly(next, listings, &Decisions::default());
        let mut revision = revision.map_err(|refusal| Error::refusal(&inputs[0], refusal))?;
        if let Some(model) = &new_model {
            faces::follow(&mut revision, model, old.model.component.as_deref());
        }
        Ok::<_, Error>(revision)
    };
    let Revision { comparison, mut ledger } = compare(&old, next, listings)?;
    let (mut parts, none) = (Vec::new(), Ledger::empty(old.numbering.clone()));
    for (key, next) in new_parts {
        let own = compare(old_parts.get(&key).unwrap_or(&none), next, Vec::new())?;
        if !own.ledger.bill.characteristics.is_empty() || !own.ledger.bill.unread.is_empty() {
            assembly::attach(&mut ledger.bill, &key, own.ledger.bill);
        }
        if !own.comparison.changes.is_empty() {
            parts.push(OfPart { key, ledger: None, comparison: own.comparison });
        }
    }
    let bill = Bill { ledger, model: inputs[1].clone(), stored_at: None, is_provisional: true };
    Ok(Changes { comparison, bill, parts, is_written: false, warnings: Vec::new(), inputs })
}
