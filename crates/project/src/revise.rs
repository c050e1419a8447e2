//! Carrying a ledger to a new revision of its model.

use std::path::{Path, PathBuf};

use hextag_diagnostic::Action;
use hextag_files::folder_of;
use hextag_ledger::{Ledger, MatchDecisions, RevisionResult, RevisionSource};

use crate::assembly::{
    attach_component_bill, missing_component_error, select_part_model, split_components,
};
use crate::batch::WriteBatch;
use crate::bill::Bill;
use crate::changes::{Changes, ComponentChanges, is_html_path, old_ledger_if_drawings};
use crate::codes;
use crate::designator::parse_tag;
use crate::drawing::balloons::{StoredPlaces, store_balloon_places};
use crate::drawing::open::Drawing;
use crate::error::{Error, ErrorKind};
use crate::faces::find_picked_faces;
use crate::ledger_guard::LedgerGuard;
use crate::model_file::OpenModel;
use crate::output::ListFormat;
use crate::project::Project;

/// Options for [`Project::revise`].
///
/// ```
/// # let folder = hextag_samples::example_folder();
/// # let project = hextag::Project::in_folder(&folder)?;
/// # project.tag("flange.qif", &hextag::TagOptions::new())?;
/// // With nobody to ask, a new tag is safer than a guess.
/// let options = hextag::ReviseOptions::new().undecided_as_new().dry_run();
/// let changes = project.revise("flange.hextag.json", "flange-b.stp", &options)?;
/// assert_eq!(changes.undecided(), 0);
/// assert!(!changes.is_written());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct ReviseOptions {
    /// Each is a tag and the id of the annotation that it has become.
    matches: Vec<(String, String)>,
    new_annotations: Vec<String>,
    removed_tags: Vec<String>,
    treats_undecided_as_new: bool,
    is_dry_run: bool,
    allows_other_part: bool,
}

impl ReviseOptions {
    /// Writes nothing while anything is undecided.
    pub fn new() -> Self {
        Self::default()
    }

    /// Treats whatever stays undecided as removed from the old revision and new in this one.
    #[must_use]
    pub fn undecided_as_new(self) -> Self {
        Self { treats_undecided_as_new: true, ..self }
    }

    /// Says that a tag is this annotation of the new model.
    #[must_use]
    pub fn match_annotation(
        mut self,
        tag: impl Into<String>,
        annotation_id: impl Into<String>,
    ) -> Self {
        self.matches.push((tag.into(), annotation_id.into()));
        self
    }

    /// Says that an annotation of the new model is none of the old requirements.
    #[must_use]
    pub fn mark_added(mut self, annotation_id: impl Into<String>) -> Self {
        self.new_annotations.push(annotation_id.into());
        self
    }

    /// Says that the new model does not have a tag's requirement.
    #[must_use]
    pub fn mark_removed(mut self, tag: impl Into<String>) -> Self {
        self.removed_tags.push(tag.into());
        self
    }

    /// Goes on although the model looks like another part.
    #[must_use]
    pub fn allow_other_part(self) -> Self {
        Self { allows_other_part: true, ..self }
    }

    /// Only reports the changes, and writes nothing.
    #[must_use]
    pub fn dry_run(self) -> Self {
        Self { is_dry_run: true, ..self }
    }

    fn match_decisions(&self) -> Result<MatchDecisions, Error> {
        let mut decisions = MatchDecisions {
            new_annotation_ids: self.new_annotations.clone(),
            treat_undecided_as_new: self.treats_undecided_as_new,
            ..MatchDecisions::default()
        };
        for (tag, annotation_id) in &self.matches {
            decisions.confirmed_matches.push((parse_tag(tag)?, annotation_id.clone()));
        }
        for tag in &self.removed_tags {
            decisions.removed_tags.push(parse_tag(tag)?);
        }
        Ok(decisions)
    }
}

/// Lets a user interface refuse a wrong name for the report before the ledger has changed.
pub fn check_change_report_name(path: &Path) -> Result<(), Error> {
    if is_html_path(path) {
        return Ok(());
    }
    ListFormat::from_path(path).map(drop)
}

struct RevisedComponent {
    ledger: Ledger,
    path: PathBuf,
    has_changed: bool,
}

impl Project {
    /// Carries the identities in `ledger` to `model`, and writes the ledger and its tagged QIF.
    /// If `model` is a drawing, it also writes the ballooned PDF.
    ///
    /// Nothing is written if [`Changes::undecided`] is more than 0. A model that looks like another part is an error.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// let bore = || {
    ///     let bill = project.open_bill("flange.hextag.json")?;
    ///     let bore = bill.characteristics().find(|c| c.tag() == "PC002").unwrap();
    ///     Ok::<_, hextag::Error>((bore.uuid(), bore.requirement()))
    /// };
    /// let (uuid, before) = bore()?;
    /// assert_eq!(before, "⌀88 +0.15/0");
    ///
    /// project.revise("flange.hextag.json", "flange-b.stp", &hextag::ReviseOptions::new())?;
    /// assert_eq!(bore()?, (uuid, "⌀88 +0.1/0".to_owned()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn revise(
        &self,
        ledger: impl AsRef<Path>,
        model: impl AsRef<Path>,
        options: &ReviseOptions,
    ) -> Result<Changes, Error> {
        let path = ledger.as_ref();
        let open_model = self.open_model(model.as_ref())?;
        let _guard = if options.is_dry_run { None } else { Some(LedgerGuard::lock(self, path)?) };
        self.revise_locked(path, self.open_ledger(path)?, &open_model, options)
    }

    /// Unless it is a dry run, the caller holds the lock of the ledger at `path`.
    pub(crate) fn revise_locked(
        &self,
        path: &Path,
        old_ledger: Ledger,
        open_model: &OpenModel,
        options: &ReviseOptions,
    ) -> Result<Changes, Error> {
        let decisions = options.match_decisions()?;
        let drawing_with_settings = open_model.as_drawing_for(&old_ledger);
        let open_model = drawing_with_settings.as_ref().unwrap_or(open_model);
        let mut batch = WriteBatch::new(self, open_model);
        let mut model_reference = open_model.ledger_reference(folder_of(path), self.files());
        let model = open_model.read_part_model()?;
        if !model.components.is_empty() {
            model_reference.component_number = old_ledger.model_file.component_number.clone();
        }
        let mut model = select_part_model(model, &old_ledger.model_file)
            .ok_or_else(|| missing_component_error(&old_ledger, &open_model.path))?;
        let (parts_list, components) =
            split_components(&mut model, &model_reference, path, &old_ledger.parts_ever_listed());

        let revise_part = |ledger: &Ledger, path: &Path, new_source, parts_list, decisions| {
            let mut revision = ledger
                .revise_assembly(new_source, parts_list, decisions)
                .map_err(|refusal| Error::refused(path, refusal))?;
            if revision.comparison.may_be_different_part && !options.allows_other_part {
                return Err(other_part_error(path, &open_model.path));
            }
            let component = revision.ledger.model_file.component_number.clone();
            find_picked_faces(&mut revision, open_model, component.as_deref());
            Ok(revision)
        };
        let new_source = RevisionSource::Model(model.into(), model_reference);
        let RevisionResult { comparison, mut ledger, .. } =
            revise_part(&old_ledger, path, new_source, parts_list, &decisions)?;
        if let Some(drawing) = Drawing::from_model(open_model) {
            let is_same_file = ledger.model_file.sha256 == old_ledger.model_file.sha256;
            let places = if is_same_file { StoredPlaces::Fixed } else { StoredPlaces::Preferred };
            store_balloon_places(&mut ledger.bill, &drawing, places)?;
        }
        let has_changed = ledger != old_ledger;

        // Tags and annotation ids in the user's decisions are the assembly's own.
        let component_decisions = MatchDecisions {
            treat_undecided_as_new: decisions.treat_undecided_as_new,
            ..MatchDecisions::default()
        };
        let mut component_changes = Vec::new();
        let mut revised_components = Vec::new();
        for component in components {
            let path = component.ledger_path;
            if !options.is_dry_run {
                batch.lock(&path)?;
            }
            let old_component = if self.files().exists(&path) {
                self.open_ledger(&path)?
            } else {
                Ledger::empty(old_ledger.numbering.clone())
            };
            let part_key = component.model.part.key().to_owned();
            let new_source =
                RevisionSource::Model(component.model.into(), component.model_reference);
            let revision =
                revise_part(&old_component, &path, new_source, Vec::new(), &component_decisions)?;
            attach_component_bill(&mut ledger.bill, &part_key, revision.ledger.bill.clone());
            let comparison = revision.comparison;
            component_changes.push(ComponentChanges {
                part_key,
                ledger_path: Some(path.clone()),
                comparison,
            });
            let has_changed = revision.ledger != old_component;
            revised_components.push(RevisedComponent {
                ledger: revision.ledger,
                path,
                has_changed,
            });
        }

        let mut changes = Changes {
            old_drawing_ledger: old_ledger_if_drawings(&old_ledger, &ledger),
            comparison,
            components: component_changes,
            new_bill: Bill {
                project: self.clone(),
                ledger,
                model_path: open_model.path.clone(),
                ledger_path: Some(path.to_owned()),
                is_provisional: false,
            },
            is_written: false,
            warnings: Vec::new(),
            old_path: path.to_owned(),
        };
        if changes.undecided() == 0 && !options.is_dry_run {
            for component in revised_components {
                batch.stage_ledger_and_qif(
                    &component.ledger,
                    &component.path,
                    component.has_changed,
                )?;
            }
            batch.stage_ledger_and_qif(&changes.new_bill.ledger, path, has_changed)?;
            changes.warnings = batch.commit()?;
            changes.is_written = true;
        }
        Ok(changes)
    }
}

fn other_part_error(ledger_path: &Path, model_path: &Path) -> Error {
    let message = format!(
        "this looks like another part than that of {}: few of its requirements are the same",
        ledger_path.display()
    );
    Error::new(ErrorKind::Refused, codes::OTHER_PART, message).in_file(model_path).with_advice(
        "compare the two, and confirm that it is a revision of this part",
        [Action::CompareRevisions, Action::AllowOtherPart],
    )
}
