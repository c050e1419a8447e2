//! Releasing a ledger, and with an assembly's those of its parts: all of them or none.

use std::collections::HashSet;
use std::path::Path;

use hextag_ledger::{Action, Ledger};
use hextag_model::{Listing, Part};

use crate::edit::Held;
use crate::input::open_ledger;
use crate::{Error, assembly, output};

/// What became of one ledger.
pub(crate) struct Released {
    /// As it was before.
    pub part: Part,
    pub revision: String,
    pub tags: usize,
    /// How many of those were drafts.
    pub newly: usize,
}

/// The ledger's own outcome, then those of its parts.
pub(crate) fn release(held: &Held, revision: &str) -> Result<(Released, Vec<Released>), Error> {
    let (path, mut locks) = (held.path, Vec::new());
    let (whole, mut staged) = (open_ledger(path)?, Vec::new());
    let mut stage = |mut ledger: Ledger, path: &Path, revision: &str| {
        let (part, events) = (ledger.bill.part.clone(), ledger.history.len());
        let newly = ledger.release(revision).map_err(|refusal| Error::refusal(path, refusal))?;
        if ledger.history.len() > events {
            staged.push((output::stage_ledger(&ledger, path)?, path.to_owned()));
        }
        let (revision, tags) = (revision.trim().to_owned(), ledger.bill.active().count());
        Ok::<_, Error>(Released { part, revision, tags, newly })
    };
    let own = stage(whole.clone(), path, revision)?;
    let (mut parts, mut locked) = (Vec::new(), HashSet::from([path.to_owned()]));
    for listing in &whole.bill.components {
        let Some(name) = &listing.ledger else { continue };
        let own_path = assembly::beside(path, name);
        if locked.insert(own_path.clone()) {
            locks.push(output::lock(&own_path)?);
            let ledger = assembly::open_part(path, name)?;
            let revision = own_revision(&ledger, listing, &whole).unwrap_or(revision).to_owned();
            parts.push(stage(ledger, &own_path, &revision)?);
        }
    }
    // The assembly goes last, so that a crash never leaves it released with parts that are not.
    for (file, path) in staged.into_iter().rev() {
        output::commit_ledger(file, &path)?;
    }
    Ok((own, parts))
}

/// A part's revision, unless it has that only from an earlier release of the assembly.
fn own_revision<'a>(part: &'a Ledger, listing: &Listing, assembly: &Ledger) -> Option<&'a str> {
    let own = part.bill.part.revision.as_deref().filter(|own| !own.trim().is_empty())?;
    let is_borrowed = listing.part.revision.is_none()
        && assembly.history.iter().any(
            |event| matches!(&event.action, Action::Release { revision, .. } if revision == own),
        );
    (!is_borrowed).then_some(own)
}
