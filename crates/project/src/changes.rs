//! The report that comparing two revisions gives.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use hextag_diagnostic::Diagnostic;
use hextag_ledger::Ledger;
use hextag_model::{self as model, RevisionComparison};
use hextag_report::{ChangeReport, ComparisonJson, write_changes_text, write_json};
use serde::Serialize;

use crate::bill::Bill;
use crate::codes;
use crate::drawing::marked_sheets::ComparedFile;
use crate::error::Error;
use crate::output::ListFormat;
use crate::render::{ToJson, to_json_string};
use crate::values::public_enum;

public_enum! {
    /// What became of a requirement in a new revision.
    ChangeOutcome mirrors model::ChangeOutcome {
        /// The evidence does not settle it, so a person must.
        Undecided = "undecided" => model::ChangeOutcome::Undecided,
        /// Its limits, datums, count or text are different.
        Changed = "changed" => model::ChangeOutcome::Changed,
        /// It is the same, on a feature that has moved.
        Moved = "moved" => model::ChangeOutcome::Moved,
        /// It is new.
        Added = "added" => model::ChangeOutcome::Added,
        /// It was retired, and is back.
        Restored = "restored" => model::ChangeOutcome::Restored,
        /// The new revision does not have it.
        Removed = "removed" => model::ChangeOutcome::Removed,
        /// Nothing about it is different.
        Unchanged = "unchanged" => model::ChangeOutcome::Unchanged,
        /// It is the same, but the files do not show whether its feature or datum has moved.
        Unknown = "unknown" => model::ChangeOutcome::Unknown,
    }
}

/// What became of one requirement.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Change {
    /// The number of the assembly's component that it is in. `None` for the top part.
    pub component_key: Option<String>,
    /// Its tag.
    pub tag: String,
    /// What became of it.
    pub outcome: ChangeOutcome,
    /// The requirement in the old revision.
    pub old_requirement: Option<String>,
    /// The requirement in the new revision.
    pub new_requirement: Option<String>,
    /// The tags of the instances that a partial first-article inspection must measure again.
    pub tags_to_remeasure: Vec<String>,
    /// If it is undecided, the ids of the new model's annotations that it may be.
    pub candidate_annotation_ids: Vec<String>,
}

/// How a revision's requirements differ from those of the one before.
#[derive(Debug)]
pub struct Changes {
    pub(crate) comparison: RevisionComparison,
    pub(crate) components: Vec<ComponentChanges>,
    pub(crate) new_bill: Bill,
    pub(crate) is_written: bool,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) old_path: PathBuf,
    /// The old revision, if both are drawings.
    pub(crate) old_drawing_ledger: Option<Box<Ledger>>,
}

#[derive(Debug)]
pub(crate) struct ComponentChanges {
    pub part_key: String,
    /// `None` in a comparison that stores nothing.
    pub ledger_path: Option<PathBuf>,
    pub comparison: RevisionComparison,
}

impl Changes {
    /// The top part's comparison, then that of each component with its key.
    pub(crate) fn comparisons(&self) -> impl Iterator<Item = (Option<&str>, &RevisionComparison)> {
        let components = self.components.iter();
        let components =
            components.map(|component| (Some(&*component.part_key), &component.comparison));
        [(None, &self.comparison)].into_iter().chain(components)
    }

    /// What became of each requirement, including those that are unchanged.
    pub fn requirement_changes(&self) -> Vec<Change> {
        let mut changes = Vec::new();
        for (component, comparison) in self.comparisons() {
            for change in &comparison.changes {
                let candidates = change.candidates.iter();
                changes.push(Change {
                    component_key: component.map(String::from),
                    tag: change.tag.to_string(),
                    outcome: change.outcome.into(),
                    old_requirement: change.old_callout.clone(),
                    new_requirement: change.new_callout.clone(),
                    tags_to_remeasure: change.tags_to_remeasure.clone(),
                    candidate_annotation_ids: candidates
                        .map(|candidate| candidate.annotation_id.clone())
                        .collect(),
                });
            }
        }
        changes
    }

    /// How many characteristics the evidence did not settle.
    pub fn undecided(&self) -> usize {
        self.comparisons()
            .map(|(_, comparison)| comparison.count_with_outcome(model::ChangeOutcome::Undecided))
            .sum()
    }

    /// The ledgers of the components that have undecided characteristics. Revise each on its own first.
    pub fn undecided_component_ledgers(&self) -> Vec<&Path> {
        self.components
            .iter()
            .filter(|component| {
                component.comparison.count_with_outcome(model::ChangeOutcome::Undecided) > 0
            })
            .filter_map(|component| component.ledger_path.as_deref())
            .collect()
    }

    /// Whether anything but the file is different.
    pub fn has_differences(&self) -> bool {
        self.comparisons().any(|(_, comparison)| {
            comparison.count_with_outcome(model::ChangeOutcome::Unchanged)
                < comparison.changes.len()
                || !comparison.part_changes.is_empty()
        })
    }

    /// The new revision's bill.
    pub fn new_bill(&self) -> &Bill {
        &self.new_bill
    }

    /// Whether the ledger is now at the new revision.
    pub fn is_written(&self) -> bool {
        self.is_written
    }

    /// The warnings from comparing and from writing the files.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The report as JSON.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// let changes = project.diff("flange.qif", "flange-b.stp")?;
    /// let json: serde_json::Value = serde_json::from_str(&changes.to_json())?;
    /// let bore = json["changes"].as_array().unwrap().iter().find(|change| change["tag"] == "PC002");
    /// assert_eq!(bore.unwrap()["differences"][0]["effect"], "tightened");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_json(&self) -> String {
        to_json_string(self)
    }

    /// Writes the report as `.xlsx`, `.csv` or `.json`, as the extension of `path` says. For two
    /// drawings, `.html` gives their sheets side by side, with the differences marked.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// project.diff("flange.qif", "flange-b.stp")?.save("changes.csv")?;
    /// assert!(std::fs::read_to_string(folder.path().join("changes.csv"))?.contains("PC002"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        if is_html_path(path) {
            let old_ledger = self
                .old_drawing_ledger
                .as_deref()
                .ok_or_else(|| two_drawings_needed_error(path))?;
            let old = ComparedFile { ledger: old_ledger, path: &self.old_path };
            let new =
                ComparedFile { ledger: &self.new_bill.ledger, path: self.new_bill.model_path() };
            return self.new_bill.project.save_marked_sheets(path, &self.comparison, &old, &new);
        }
        let format = ListFormat::from_path(path)?;
        let components = self.components.iter();
        let report = ChangeReport {
            comparison: &self.comparison,
            bill: &self.new_bill.ledger.bill,
            part_comparisons: components
                .map(|component| (&*component.part_key, &component.comparison))
                .collect(),
            action_wording: self.new_bill.project.action_wording,
        };
        let inputs = [&*self.old_path, self.new_bill.model_path()];
        self.new_bill.project.save_output(path, &inputs, |out| match format {
            ListFormat::Workbook => report.write_workbook(out),
            ListFormat::Csv => report.write_csv(out),
            ListFormat::Json => write_json(&self.as_json(), out),
        })
    }

    #[doc(hidden)]
    pub fn write_text(&self, lists_unchanged: bool, out: &mut impl Write) -> io::Result<()> {
        for (component, comparison) in self.comparisons() {
            if component.is_some() {
                writeln!(out)?;
            }
            write_changes_text(
                comparison,
                lists_unchanged,
                self.new_bill.project.action_wording,
                out,
            )?;
        }
        Ok(())
    }
}

pub(crate) fn is_html_path(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("html"))
}

fn two_drawings_needed_error(path: &Path) -> Error {
    let message = "marked sheets can be saved only if both revisions are drawings";
    Error::invalid_request(codes::DRAWING_NEEDED, message)
        .in_file(path)
        .with_advice("save the report as .xlsx, .csv or .json", [])
}

/// A copy of the old ledger for [`Changes`], if both revisions are drawings.
pub(crate) fn old_ledger_if_drawings(old: &Ledger, new: &Ledger) -> Option<Box<Ledger>> {
    (old.model_file.is_drawing && new.model_file.is_drawing).then(|| Box::new(old.clone()))
}

impl ToJson for Changes {
    fn as_json(&self) -> impl Serialize {
        #[derive(Serialize)]
        struct ChangesJson<'a> {
            #[serde(flatten)]
            top_part: ComparisonJson<'a>,
            components: Vec<ComparisonJson<'a>>,
        }
        let components = self.components.iter().map(|component| &component.comparison);
        let wording = self.new_bill.project.action_wording;
        ChangesJson {
            top_part: ComparisonJson::new(&self.comparison, wording),
            components: components
                .map(|comparison| ComparisonJson::new(comparison, wording))
                .collect(),
        }
    }
}
