//! The bill of characteristics: the list of a part's tagged requirements, from a ledger or a model.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use hextag_diagnostic::{Action, Diagnostic};
use hextag_files::folder_of;
use hextag_ledger::{Ledger, ModelFile, Numbering};
use hextag_model::{Model, is_correctable};
use hextag_report::{BillJson, write_bill_csv, write_bill_text, write_bill_workbook, write_json};
use serde::Serialize;

use crate::assembly::take_components;
use crate::characteristic::Characteristic;
use crate::codes;
use crate::doubts::{
    DoubtfulRequirement, doubt_warnings, doubtful_requirements, with_correction_advice,
};
use crate::error::Error;
use crate::input::LedgerOrModel;
use crate::model_file::OpenModel;
use crate::output::ListFormat;
use crate::project::Project;
use crate::render::{ToJson, WriteText, to_json_string};

/// Every requirement of a part, with its tag, UUID and instances.
#[derive(Debug)]
pub struct Bill {
    pub(crate) project: Project,
    pub(crate) ledger: Ledger,
    /// The model as the user would name it, or the ledger if the part has only a balloon list.
    pub(crate) model_path: PathBuf,
    pub(crate) ledger_path: Option<PathBuf>,
    pub(crate) is_provisional: bool,
}

impl Project {
    /// Reads the bill of characteristics of a ledger, a model or a drawing, and writes nothing.
    ///
    /// Tags and UUIDs that a model does not have yet are provisional: only [`Self::tag`] stores them.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// let bill = project.open_bill("flange.hextag.json")?;
    /// let tags: Vec<_> = bill.characteristics().map(|c| c.tag()).collect();
    /// assert_eq!(tags, ["PC001", "PC002", "PC003", "PC004", "PC005"]);
    /// assert!(bill.unread_annotations().is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn open_bill(&self, ledger_or_model: impl AsRef<Path>) -> Result<Bill, Error> {
        let path = ledger_or_model.as_ref();
        match self.open_ledger_or_model(path)? {
            LedgerOrModel::Ledger(ledger) => self.bill_from_ledger(*ledger, path),
            LedgerOrModel::Model(model) => {
                let is_drawing = model.document.as_drawing().is_some();
                self.bill_from_model(&model, ModelFile { is_drawing, ..ModelFile::default() })
            }
        }
    }

    /// The bill of a file that must be a ledger.
    #[cfg_attr(not(feature = "inspection"), expect(dead_code))]
    pub(crate) fn open_ledger_bill(&self, path: &Path) -> Result<Bill, Error> {
        self.bill_from_ledger(self.open_ledger(path)?, path)
    }

    /// A bill whose ledger is not stored anywhere.
    pub(crate) fn bill_from_model(
        &self,
        open_model: &OpenModel,
        model_reference: ModelFile,
    ) -> Result<Bill, Error> {
        let mut is_provisional = false;
        let mut start_ledger = |model: Model| {
            is_provisional |= model.annotations.iter().any(|annotation| {
                annotation.source_identity.uuid.is_none()
                    || annotation.source_identity.balloon.is_none()
            });
            Ledger::from_model(model, model_reference.clone(), Numbering::default())
        };
        let mut assembly = open_model.read_part_model()?;
        let (mut parts_list, components) = take_components(&mut assembly);
        for (listed_component, (_, model)) in parts_list.iter_mut().zip(components) {
            let bill = start_ledger(model).bill;
            listed_component.bill =
                has_characteristics_or_unread_annotations(&bill).then(|| bill.into());
        }
        let mut ledger = start_ledger(assembly);
        ledger.bill.components = parts_list;
        let model_path = open_model.path.clone();
        Ok(Bill { project: self.clone(), ledger, model_path, ledger_path: None, is_provisional })
    }

    pub(crate) fn bill_from_ledger(&self, mut ledger: Ledger, path: &Path) -> Result<Bill, Error> {
        self.load_component_bills(&mut ledger, path)?;
        let model_path = if ledger.model_file.path.is_empty() {
            path.to_owned()
        } else {
            folder_of(path).join(&ledger.model_file.path)
        };
        Ok(Bill {
            project: self.clone(),
            ledger,
            model_path: model_path.strip_prefix(".").unwrap_or(&model_path).to_owned(),
            ledger_path: Some(path.to_owned()),
            is_provisional: false,
        })
    }
}

/// Whether a bill has anything to tag or to list as unread.
pub(crate) fn has_characteristics_or_unread_annotations(bill: &hextag_model::Bill) -> bool {
    !bill.characteristics.is_empty() || !bill.unread_annotations.is_empty()
}

impl Bill {
    /// The same as [`Project::open_bill`], with paths from the current folder.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let model = folder.path().join("flange.qif");
    /// assert_eq!(hextag::Bill::open(&model)?.characteristics().len(), 5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn open(ledger_or_model: impl AsRef<Path>) -> Result<Self, Error> {
        Project::new().open_bill(ledger_or_model)
    }

    /// The characteristics in order of number, including those that are retired.
    pub fn characteristics(&self) -> impl ExactSizeIterator<Item = Characteristic<'_>> {
        self.ledger.bill.characteristics.iter().map(Characteristic)
    }

    /// The ledger that it was read from or written to.
    pub fn ledger_path(&self) -> Option<&Path> {
        self.ledger_path.as_deref()
    }

    /// The model or the drawing that it describes. For a part that has only a balloon list, this is the ledger.
    pub fn model_path(&self) -> &Path {
        &self.model_path
    }

    /// Whether it has tags or UUIDs that are stored nowhere, and so will differ next time.
    pub fn is_provisional(&self) -> bool {
        self.is_provisional
    }

    /// The warnings from reading the model, for this part and for an assembly's components.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        // These come first, because a long list of warnings is cut short.
        for warning in doubt_warnings(&self.ledger.bill) {
            warnings.push(warning.in_file(self.ledger_path().unwrap_or(&self.model_path)));
        }
        for (part_key, bill) in self.ledger.bill.component_bills() {
            warnings.extend(
                doubt_warnings(bill)
                    .into_iter()
                    .map(|warning| warning.with_message_prefix(part_key)),
            );
        }
        for bill in self.own_and_component_bills() {
            warnings.extend(self.warnings_with_tags(bill));
            let has_tagged_components = bill
                .components
                .iter()
                .any(|component| component.ledger_file.is_some() || component.bill.is_some());
            if bill.characteristics.is_empty() && !has_tagged_components {
                let qualifier =
                    if bill.unread_annotations.is_empty() { "" } else { " that could be read" };
                let is_drawing = self.ledger.model_file.is_drawing;
                let source = if is_drawing { "drawing" } else { "model" };
                let message = format!("the {source} has no characteristics{qualifier}");
                let warning = Diagnostic::warning(codes::NO_CHARACTERISTICS, message);
                let warning = match (&self.ledger_path, bill.unread_annotations.is_empty()) {
                    _ if is_drawing => warning.with_advice("add its callouts, each with a box around it", [Action::AddCallout]),
(_, false) => warning,
                    (None, true) => warning.with_advice(
                        "export it with its PMI, or start an empty ledger and add its dimensions from its faces",
                        [Action::AllowEmptyLedger],
                    ),
                    (Some(_), true) => warning.with_advice(
                        "no part can pass until some are added: pick their faces, or import a balloon list",
                        [Action::PickFaces, Action::ImportTable],
                    ),
                };
                warnings.push(warning.in_file(&self.model_path));
            }
        }
        warnings
    }

    /// The requirements of this part that no value can pass until [`Project::correct`] confirms them.
    pub fn doubtful_requirements(&self) -> Vec<DoubtfulRequirement> {
        doubtful_requirements(&self.ledger.bill)
    }

    /// The annotations that could not be read, and that nobody has added or dismissed.
    ///
    /// While there are any, the bill may lack requirements.
    pub fn unread_annotations(&self) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        for unread in
            self.own_and_component_bills().flat_map(|bill| bill.unresolved_unread_annotations())
        {
            let id = &unread.annotation_id;
            let label = match &unread.name {
                Some(name) if !unread.is_balloon_list_row() => format!("{id} \"{name}\""),
                _ => id.clone(),
            };
            let label = match &unread.sheet_callout {
                Some(callout) => format!("{label} ({})", callout.sheet_and_zone()),
                None => label,
            };
            let mut diagnostic = Diagnostic::warning(unread.code.clone(), unread.reason.clone())
                .with_message_prefix(label)
                .about_annotation(id.clone());
            // The reason for a row of a balloon list names that list and the cell.
            if !unread.is_balloon_list_row() {
                diagnostic = diagnostic.in_file(&self.model_path).at_line(unread.line_number);
            }
            diagnostics.push(diagnostic);
        }
        diagnostics
    }

    /// The whole bill as JSON, with limits and with what could not be read.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// let json: serde_json::Value = serde_json::from_str(&project.open_bill("flange.qif")?.to_json())?;
    /// let bore = &json["characteristics"][1]["instances"][0];
    /// assert_eq!([&bore["upper"], &bore["unit"]], ["88.15", "mm"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_json(&self) -> String {
        to_json_string(self)
    }

    /// Writes the bill as `.csv`, `.xlsx` or `.json`, as the extension of `path` says.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// project.open_bill("flange.hextag.json")?.save("flange.csv")?;
    /// // The headings, and a row for each of the 11 instances.
    /// assert_eq!(std::fs::read_to_string(folder.path().join("flange.csv"))?.lines().count(), 12);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let bill = &self.ledger.bill;
        let format = ListFormat::from_path(path)?;
        self.project.save_output(path, &self.input_paths(), |out| match format {
            ListFormat::Csv => write_bill_csv(bill, out),
            ListFormat::Workbook => write_bill_workbook(bill, out),
            ListFormat::Json => write_json(&self.as_json(), out),
        })
    }

    /// The files that no output may replace.
    pub(crate) fn input_paths(&self) -> Vec<&Path> {
        self.ledger_path().into_iter().chain([self.model_path()]).collect()
    }

    /// This part's bill, then that of each component.
    fn own_and_component_bills(&self) -> impl Iterator<Item = &hextag_model::Bill> {
        let bill = &self.ledger.bill;
        [bill].into_iter().chain(bill.component_bills().map(|(_, component_bill)| component_bill))
    }

    /// A bill's warnings, each beginning with the tag that it is about.
    fn warnings_with_tags(&self, bill: &hextag_model::Bill) -> Vec<Diagnostic> {
        if bill.warnings.is_empty() {
            return Vec::new();
        }
        let is_stored_top_level_bill =
            self.ledger_path.is_some() && std::ptr::eq(bill, &self.ledger.bill);
        let mut tags_by_annotation = HashMap::new();
        for characteristic in &bill.characteristics {
            for facet in &characteristic.facets {
                tags_by_annotation.insert(facet.annotation_id.as_str(), &characteristic.tag);
            }
        }
        let mut warnings = Vec::new();
        for warning in bill.unmended_warnings() {
            let warning = warning.clone().in_file(&self.model_path);
            warnings.push(
                match warning.annotation_id().and_then(|id| tags_by_annotation.get(id)) {
                    Some(tag) if is_stored_top_level_bill && is_correctable(warning.code()) => {
                        with_correction_advice(warning, tag)
                            .with_message_prefix(format_args!("<{tag}>"))
                    }
                    Some(tag) => warning.with_message_prefix(format_args!("<{tag}>")),
                    None => warning,
                },
            );
        }
        warnings
    }
}

impl ToJson for Bill {
    fn as_json(&self) -> impl Serialize {
        BillJson::from(&self.ledger.bill)
    }
}

impl WriteText for Bill {
    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        write_bill_text(&self.ledger.bill, out)
    }
}
