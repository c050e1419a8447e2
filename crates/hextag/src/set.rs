//! Setting a characteristic's augmentations.

use std::path::Path;

use hextag_mbc::Designator;
use hextag_model::Characteristic;

use crate::Error;
use crate::edit::edit_one;

/// Gives a characteristic exactly the augmentations in `designator`, such as `<PC007> >CR:S> /CMM:100%/`.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// # std::fs::write("flange.qif", hextag_samples::flange())?;
/// # hextag::tag("flange.qif", &hextag::TagOptions::new())?;
/// // Critical to safety, and measured on every part with a CMM.
/// hextag::set("flange.hextag.json", "<PC001> >CR:S> /CMM:100%/")?;
/// // What is left out is removed.
/// hextag::set("flange.hextag.json", "<PC001> >CR:S>")?;
///
/// let bill = hextag::Bill::open("flange.hextag.json")?;
/// assert_eq!(bill.characteristics().next().unwrap().designator(), "<PC001> >CR:S>");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn set(ledger: impl AsRef<Path>, designator: &str) -> Result<(), Error> {
    let parsed = designator.parse().map_err(|error| Error::syntax(designator, error))?;
    set_parsed(ledger.as_ref(), parsed).map(drop)
}

/// Returns the characteristic before and after.
pub(crate) fn set_parsed(
    path: &Path,
    designator: Designator,
) -> Result<[Characteristic; 2], Error> {
    if let Some(subject) =
        designator.subject.as_ref().filter(|subject| !subject.extension().is_empty())
    {
        let message = format!(
            "{} is an instance, but augmentations belong to its characteristic",
            subject.label()
        );
        return Err(
            Error::new(message).help("name the whole characteristic, as in `<PC007> >CR:S>`")
        );
    }
    edit_one(path, &designator, |ledger, index, _| {
        let before = ledger.bill.characteristics[index].clone();
        ledger.set(index, &designator.augmentations);
        Ok([before, ledger.bill.characteristics[index].clone()])
    })
}
