//! Tagging a model, which writes its ledger and its tagged QIF.

use std::path::{Path, PathBuf};

use hextag_diagnostic::{Action, Diagnostic};
use hextag_files::folder_of;
use hextag_ledger::{FeatureRefStyle, Ledger, Numbering};
use hextag_model::DrawingSettings;

use crate::assembly::{attach_component_bill, split_components};
use crate::batch::WriteBatch;
use crate::bill::{Bill, has_characteristics_or_unread_annotations};
use crate::codes;
use crate::designator::parse_tag;
use crate::drawing::balloons::place_missing_balloons;
use crate::drawing::open::Drawing;
use crate::error::Error;
use crate::model_file::OpenModel;
use crate::paths::{ballooned_pdf_path, ledger_path_for, tagged_qif_path};
use crate::project::Project;
use crate::values::{Unit, public_enum};

public_enum! {
    /// What tells the features of one tag apart in its instance tags (MBC §5.4.7).
    FeatureNumbering mirrors FeatureRefStyle {
        /// `PC004.1`, `PC004.2`, clockwise from the leader.
        Sequence = "sequence" => FeatureRefStyle::Sequence,
        /// The feature's id in the model.
        Tag = "tag" => FeatureRefStyle::ModelNumber,
        /// The feature's UUID.
        Uuid = "uuid" => FeatureRefStyle::Uuid,
    }
}

/// Options for [`Project::tag`].
///
/// ```
/// # let folder = hextag_samples::example_folder();
/// # let project = hextag::Project::in_folder(&folder)?;
/// let options = hextag::TagOptions::new().out_dir("quality").first_tag("100");
/// let tagged = project.tag("flange.qif", &options)?;
/// assert_eq!(tagged.ledger(), Some("quality/flange.hextag.json".as_ref()));
/// assert_eq!(tagged.bill().characteristics().next().unwrap().tag(), "100");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct TagOptions {
    out_dir: PathBuf,
    first_tag: Option<String>,
    first_general_tag: Option<String>,
    feature_numbering: Option<FeatureNumbering>,
    allows_empty: bool,
    unit: Option<Unit>,
}

impl TagOptions {
    /// Writes into the current folder, and numbers from `PC001` and `GT5001`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Writes into this folder, which is created if need be.
    #[must_use]
    pub fn out_dir(self, folder: impl Into<PathBuf>) -> Self {
        Self { out_dir: folder.into(), ..self }
    }

    /// Sets the lowest new tag, which also gives the prefix and the number of digits.
    #[must_use]
    pub fn first_tag(self, tag: impl Into<String>) -> Self {
        Self { first_tag: Some(tag.into()), ..self }
    }

    /// Sets the lowest new general tag. Basic and reference dimensions get general tags.
    #[must_use]
    pub fn first_general_tag(self, tag: impl Into<String>) -> Self {
        Self { first_general_tag: Some(tag.into()), ..self }
    }

    /// Sets what tells the features of one tag apart.
    #[must_use]
    pub fn feature_numbering(self, numbering: FeatureNumbering) -> Self {
        Self { feature_numbering: Some(numbering), ..self }
    }

    /// Starts a ledger even if the model has no requirements, so that they can be added to it.
    /// No part passes a ledger that has none.
    #[must_use]
    pub fn allow_empty(self) -> Self {
        Self { allows_empty: true, ..self }
    }

    /// Sets the unit of a drawing's lengths, for one that states none. The ledger keeps it.
    #[must_use]
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit: Some(unit), ..self }
    }

    fn sets_numbering(&self) -> bool {
        self.first_tag.is_some()
            || self.first_general_tag.is_some()
            || self.feature_numbering.is_some()
    }

    fn numbering(&self) -> Result<Numbering, Error> {
        let mut numbering = Numbering::default();
        if let Some(tag) = &self.first_tag {
            numbering.first_product_tag = parse_tag(tag)?;
        }
        if let Some(tag) = &self.first_general_tag {
            numbering.first_general_tag = parse_tag(tag)?;
        }
        if let Some(feature_numbering) = self.feature_numbering {
            numbering.feature_ref_style = feature_numbering.into();
        }
        if numbering.first_product_tag.prefix() == "GT"
            || numbering.first_general_tag.prefix() == "PC"
        {
            let message = "PC marks a product characteristic and GT a general tag, \
                           so neither can mark the other (MBC 5.19)";
            return Err(Error::invalid_request(codes::INVALID_VALUE, message));
        }
        Ok(numbering)
    }
}

/// What [`Project::tag`] did.
#[derive(Debug)]
pub struct Tagged {
    bill: Bill,
    qif_path: Option<PathBuf>,
    is_new: bool,
    warnings: Vec<Diagnostic>,
}

impl Tagged {
    /// The bill of characteristics. It has the warnings from reading the model, and what is unread.
    pub fn bill(&self) -> &Bill {
        &self.bill
    }

    /// The ledger's path. `None` if the model has nothing to tag, so that nothing was written.
    pub fn ledger(&self) -> Option<&Path> {
        self.bill.ledger_path()
    }

    /// The tagged QIF's path. `None` if nothing was written.
    pub fn tagged_qif(&self) -> Option<&Path> {
        self.qif_path.as_deref()
    }

    /// The ballooned PDF's path. `None` unless a drawing was tagged and ballooned.
    pub fn ballooned_pdf(&self) -> Option<PathBuf> {
        let mut warnings = self.warnings.iter();
        let has_failed = warnings.any(|warning| warning.has_code(codes::BALLOONED_PDF_NOT_WRITTEN));
        self.ledger()
            .filter(|_| self.bill.ledger.model_file.is_drawing && !has_failed)
            .map(ballooned_pdf_path)
    }

    /// Whether this call created the ledger.
    pub fn is_new(&self) -> bool {
        self.is_new
    }

    /// The warnings from writing the files.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl Project {
    /// Gives every requirement in `model` a tag and a UUID, and writes `STEM.hextag.json` and `STEM.tagged.qif`.
    /// For a drawing, it also writes `STEM.ballooned.pdf`.
    ///
    /// If that ledger exists for the same model, it is left as it is and the tagged QIF is written from it.
    /// If it exists for another model, nothing is written. Each part of an assembly that has requirements
    /// gets its own two files, `STEM.PART.hextag.json` and `STEM.PART.tagged.qif`.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// let options = hextag::TagOptions::new();
    /// let first = project.tag("flange.qif", &options)?;
    /// let again = project.tag("flange.qif", &options)?;
    /// assert!(first.is_new() && !again.is_new());
    ///
    /// let uuids = |bill: &hextag::Bill| bill.characteristics().map(|c| c.uuid()).collect::<Vec<_>>();
    /// assert_eq!(uuids(first.bill()), uuids(again.bill()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn tag(&self, model: impl AsRef<Path>, options: &TagOptions) -> Result<Tagged, Error> {
        let numbering = options.numbering()?;
        let length_unit = options.unit.as_ref().map(Unit::require_length).transpose()?;
        let settings = DrawingSettings { length_unit, ..DrawingSettings::default() };
        let open_model = self.open_model(model.as_ref())?.with_drawing_settings(&settings);
        let path = ledger_path_for(&open_model.path, &options.out_dir);

        let mut new_ledger_and_components = None;
        if !self.files().exists(&path) {
            let mut model = open_model.read_part_model()?;
            let model_reference = open_model.ledger_reference(folder_of(&path), self.files());
            let (parts_list, components) =
                split_components(&mut model, &model_reference, &path, &[]);
            let mut ledger = Ledger::from_model(model, model_reference, numbering.clone());
            ledger.bill.components = parts_list;
            if let Some(drawing) = Drawing::from_model(&open_model) {
                place_missing_balloons(&mut ledger.bill, &drawing)?;
            }
            let is_empty =
                !has_characteristics_or_unread_annotations(&ledger.bill) && components.is_empty();
            if is_empty && !options.allows_empty {
                return Ok(self.nothing_to_tag(ledger, open_model.path));
            }
            new_ledger_and_components = Some((ledger, components));
            self.create_folder(&options.out_dir)?;
        }

        let mut batch = WriteBatch::new(self, &open_model);
        batch.lock(&path)?;
        // Another process may have created the ledger meanwhile.
        let is_new = new_ledger_and_components.is_some() && !self.files().exists(&path);
        let ledger = match new_ledger_and_components {
            Some((mut assembly, components)) if is_new => {
                for component in components {
                    let component_path = &component.ledger_path;
                    let part_key = component.model.part.key().to_owned();
                    batch.lock(component_path)?;
                    let is_new_component = !self.files().exists(component_path);
                    let ledger = if is_new_component {
                        Ledger::from_model(
                            component.model,
                            component.model_reference,
                            numbering.clone(),
                        )
                    } else {
                        self.reopen_ledger(component_path, &open_model)?
                    };
                    batch.stage_ledger_and_qif(&ledger, component_path, is_new_component)?;
                    attach_component_bill(&mut assembly.bill, &part_key, ledger.bill);
                }
                assembly
            }
            _ => self.reopen_ledger(&path, &open_model)?,
        };
        let mut bill = self.bill_from_ledger(ledger, &path)?;
        batch.stage_ledger_and_qif(&bill.ledger, &path, is_new)?;
        let mut warnings = batch.commit()?;

        #[cfg(feature = "inspection")]
        if is_new && self.files().exists(&crate::paths::results_store_path(&path)) {
            warnings.extend(self.check_results_store(&path).unwrap_or_else(|error| {
                vec![Diagnostic::from(error).with_severity(hextag_diagnostic::Severity::Warning)]
            }));
        }
        warnings.extend(ignored_unit_warning(&settings, &bill.ledger, &path));
        if !is_new && options.sets_numbering() && numbering != bill.ledger.numbering {
            let message = "the ledger already has its tags, so the numbering options were ignored";
            warnings.push(Diagnostic::warning(codes::OPTION_IGNORED, message));
        }
        bill.model_path = open_model.path;
        Ok(Tagged { bill, qif_path: Some(tagged_qif_path(&path)), is_new, warnings })
    }

    fn nothing_to_tag(&self, ledger: Ledger, model_path: PathBuf) -> Tagged {
        let project = self.clone();
        let bill = Bill { project, ledger, model_path, ledger_path: None, is_provisional: false };
        Tagged { bill, qif_path: None, is_new: false, warnings: Vec::new() }
    }

    /// An existing ledger, which must be of this very model.
    fn reopen_ledger(&self, path: &Path, model: &OpenModel) -> Result<Ledger, Error> {
        let ledger = self.open_ledger(path)?;
        self.check_same_model(&ledger, path, model).map_err(|error| {
            if ledger.model_file.is_drawing && model.document.as_drawing().is_none() {
                let advice = "if this is the model of that drawing, attach it to the ledger; \
                              to tag the model itself, choose another folder";
                return error.with_advice(advice, [Action::AttachModel, Action::SetOutputFolder]);
            }
            error.with_advice(
                "if the model is a new revision, revise the ledger; \
                 if it is another part, tag it under another name or in another folder",
                [Action::Revise, Action::SetOutputFolder],
            )
        })?;
        Ok(ledger)
    }
}

fn ignored_unit_warning(
    settings: &DrawingSettings,
    ledger: &Ledger,
    path: &Path,
) -> Option<Diagnostic> {
    settings.length_unit.as_ref()?;
    if !ledger.model_file.is_drawing {
        let message = "a model states its own units, so the unit was ignored";
        return Some(Diagnostic::warning(codes::OPTION_IGNORED, message));
    }
    let message = "the ledger already has its requirements, so the unit was ignored";
    let warning = Diagnostic::warning(codes::OPTION_IGNORED, message)
        .in_file(path)
        .with_advice("correct the unit in the ledger", [Action::SetDrawingUnit]);
    (settings.length_unit != ledger.bill.drawing_settings.length_unit).then_some(warning)
}
