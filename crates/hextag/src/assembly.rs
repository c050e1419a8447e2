//! An assembly's parts. Each has a ledger of its own, beside the assembly's (MBC 5.12).

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use hextag_ledger::{Ledger, ModelFile};
use hextag_model::{Bill, Component, Listing, Model};

use crate::Error;
use crate::input::{folder_of, open_ledger};
use crate::output::{LEDGER_SUFFIX, stem_of};

/// Two parts with one number, such as configurations, must not share a ledger.
pub(crate) fn make_keys_unique(model: &mut Model) {
    let mut counts: HashMap<String, usize> = HashMap::new();
    for Component { model: Model { part, .. }, .. } in &mut model.components {
        let count = counts.entry(file_word(part.key()).to_lowercase()).or_default();
        *count += 1;
        if *count > 1 {
            part.number = Some(format!("{} ({count})", part.key()));
        }
    }
}

/// A part number as part of a file's name on any system.
fn file_word(key: &str) -> String {
    key.chars().take(60).map(|c| if c.is_alphanumeric() || c == '-' { c } else { '_' }).collect()
}

/// A component that has requirements, or had.
pub(crate) struct Part {
    pub model: Model,
    pub file: ModelFile,
    pub ledger: PathBuf,
}

/// Takes the components out of `model`: a listing for each, and those that need a ledger.
///
/// `known` are the parts that the assembly has or has had, whose ledgers keep their names.
pub(crate) fn take_apart(
    model: &mut Model,
    file: &ModelFile,
    ledger: &Path,
    known: &[Listing],
) -> (Vec<Listing>, Vec<Part>) {
    let (mut listings, mut parts) = (Vec::new(), Vec::new());
    let mut taken: HashSet<_> =
        known.iter().filter_map(|known| Some(known.ledger.as_ref()?.to_lowercase())).collect();
    for Component { quantity, model } in std::mem::take(&mut model.components) {
        let key = model.part.key().to_owned();
        let is_empty = model.annotations.is_empty() && model.unread.is_empty();
        let name = known
            .iter()
            .find(|known| known.part.key() == key)
            .and_then(|known| known.ledger.clone());
        let name = name.or_else(|| {
            // `A/1` and `A_1` are spelled alike in a file's name, and are two parts.
            let ends = [String::new()].into_iter().chain((2..).map(|count| format!("-{count}")));
            let (stem, word) = (stem_of(ledger), file_word(&key));
            let mut names = ends.map(|end| format!("{stem}.{word}{end}{LEDGER_SUFFIX}"));
            if is_empty { None } else { names.find(|name| taken.insert(name.to_lowercase())) }
        });
        listings.push(Listing {
            part: model.part.clone(),
            quantity,
            ledger: name.clone(),
            bill: None,
        });
        let file = ModelFile { component: Some(key), ..file.clone() };
        parts.extend(name.map(|name| Part { model, file, ledger: beside(ledger, &name) }));
    }
    (listings, parts)
}

/// Only the name counts, so that a ledger from elsewhere cannot lead out of its folder.
pub(crate) fn beside(ledger: &Path, name: &str) -> PathBuf {
    ledger.with_file_name(Path::new(name).file_name().unwrap_or_default())
}

/// The one part of `model` that a ledger is of.
pub(crate) fn select(mut model: Model, file: &ModelFile) -> Option<Model> {
    let Some(key) = &file.component else { return Some(model) };
    let at = model.components.iter().position(|component| component.model.part.key() == key);
    match at {
        Some(at) => Some(model.components.swap_remove(at).model),
        // The part may come in a file of its own this time.
        None => model.components.is_empty().then_some(model),
    }
}

/// Reads each part's bill into an assembly's listings.
pub(crate) fn load_bills(assembly: &mut Ledger, path: &Path) -> Result<(), Error> {
    for listing in assembly.bill.components.iter_mut().filter(|listing| listing.bill.is_none()) {
        if let Some(name) = &listing.ledger {
            let part = open_part(path, name)?;
            let is_same_model = part.model.sha256 == assembly.model.sha256;
            listing.bill = Some(if is_same_model { part.bill } else { part.bill_apart() }.into());
        }
    }
    Ok(())
}

/// The ledger called `name` beside an assembly's.
pub(crate) fn open_part(ledger: &Path, name: &str) -> Result<Ledger, Error> {
    open_ledger(&beside(ledger, name)).map_err(|error| {
        let folder = folder_of(ledger).display();
        error.help(format!("the assembly's ledger needs those of its parts in {folder}"))
    })
}

/// The ledger of each part that has one, with its key. That of a part that has left may be gone.
pub(crate) fn open_parts(
    listings: &[Listing],
    ledger: &Path,
) -> Result<Vec<(String, Ledger)>, Error> {
    let named = listings.iter().filter_map(|listing| Some((listing, listing.ledger.as_ref()?)));
    named
        .filter(|(listing, name)| listing.quantity > 0 || beside(ledger, name).exists())
        .map(|(listing, name)| Ok((listing.part.key().to_owned(), open_part(ledger, name)?)))
        .collect()
}

/// Puts a part's bill into its listing.
pub(crate) fn attach(assembly: &mut Bill, key: &str, own: Bill) {
    if let Some(listing) = assembly.components.iter_mut().find(|it| it.part.key() == key) {
        listing.bill = Some(own.into());
    }
}

/// The ledger that has the tags of `part`: this one, or that of one of its components.
pub(crate) fn ledger_of(ledger: &Ledger, path: &Path, part: &str) -> Result<PathBuf, Error> {
    let listing = ledger.bill.components.iter().find(|listing| listing.part.key() == part);
    match listing.map(|listing| &listing.ledger) {
        _ if ledger.bill.part.key() == part => Ok(path.to_owned()),
        Some(Some(name)) => Ok(beside(path, name)),
        Some(None) => Err(Error::new(format!("part {part} has no tags")).at(path, None)),
        None => Err(Error::new(format!("this is not the ledger of part {part}")).at(path, None)),
    }
}
