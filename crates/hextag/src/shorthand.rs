//! The commonest calls as functions, with paths from the current folder.

use std::path::Path;

use hextag_project::front::Action;
use hextag_project::{Changes, Error, Project, ReviseOptions, TagOptions, Tagged};

/// [`Changes::to_json`] promises each undecided candidate's `flag` as the command line spells it.
fn default_project() -> Project {
    Project::new().with_action_wording(|action, _| match action {
        Action::MatchAnnotation { tag, annotation_id } => {
            Some(format!("--same {tag}={}", annotation_id.trim_start_matches('#')))
        }
        _ => None,
    })
}

/// Tags a model: see [`Project::tag`].
///
/// ```
/// # let folder = hextag_samples::example_folder();
/// # let model = folder.path().join("flange.qif");
/// let tagged = hextag::tag(&model, &hextag::TagOptions::new().out_dir(folder.path()))?;
/// assert_eq!(tagged.bill().characteristics().len(), 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn tag(model: impl AsRef<Path>, options: &TagOptions) -> Result<Tagged, Error> {
    default_project().tag(model, options)
}

/// Sets a characteristic's augmentations: see [`Project::set_augmentations`], which also returns warnings.
///
/// ```
/// # let folder = hextag_samples::example_folder();
/// # let project = hextag::Project::in_folder(&folder)?;
/// # project.tag("flange.qif", &hextag::TagOptions::new())?;
/// # let ledger = folder.path().join("flange.hextag.json");
/// hextag::set(&ledger, "<PC001> >CR:S>")?;
/// let bill = hextag::Bill::open(&ledger)?;
/// assert_eq!(bill.characteristics().next().unwrap().designator(), "<PC001> >CR:S>");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn set(ledger: impl AsRef<Path>, designator: &str) -> Result<(), Error> {
    default_project().set_augmentations(ledger, designator, &Default::default()).map(drop)
}

/// Writes the tagged QIF or a mesh: see [`Project::export`], which also returns warnings.
///
/// ```
/// # let folder = hextag_samples::example_folder();
/// # let project = hextag::Project::in_folder(&folder)?;
/// # project.tag("flange.qif", &hextag::TagOptions::new())?;
/// # let [ledger, output] = ["flange.hextag.json", "out.qif"].map(|name| folder.path().join(name));
/// hextag::export(&ledger, &output)?;
/// assert!(!hextag::Bill::open(&output)?.is_provisional());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn export(ledger_or_model: impl AsRef<Path>, output: impl AsRef<Path>) -> Result<(), Error> {
    default_project().export(ledger_or_model, output, &Default::default()).map(drop)
}

/// Compares two revisions: see [`Project::diff`].
///
/// ```
/// # let folder = hextag_samples::example_folder();
/// # let [old, new] = ["flange.qif", "flange-b.stp"].map(|name| folder.path().join(name));
/// assert!(hextag::diff(&old, &new)?.has_differences());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn diff(old: impl AsRef<Path>, new: impl AsRef<Path>) -> Result<Changes, Error> {
    default_project().diff(old, new)
}

/// Carries a ledger to a new revision: see [`Project::revise`].
///
/// ```
/// # let folder = hextag_samples::example_folder();
/// # let project = hextag::Project::in_folder(&folder)?;
/// # project.tag("flange.qif", &hextag::TagOptions::new())?;
/// # let [ledger, model] = ["flange.hextag.json", "flange-b.stp"].map(|name| folder.path().join(name));
/// assert!(hextag::revise(&ledger, &model, &hextag::ReviseOptions::new())?.is_written());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn revise(
    ledger: impl AsRef<Path>,
    model: impl AsRef<Path>,
    options: &ReviseOptions,
) -> Result<Changes, Error> {
    default_project().revise(ledger, model, options)
}
