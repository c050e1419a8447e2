//! Showing and setting a part's general tolerances.

mod geometric;
mod output;

use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_ledger::{Ledger, general_tolerance_warnings, read_general_tolerances};
use hextag_model::{self as model, StatementOrigin};
use hextag_report::format_limits;

use crate::error::Error;
use crate::ledger_guard::{LedgerEditor, LedgerGuard};
use crate::project::Project;
use crate::values::Unit;

/// A part's general tolerances, and what they do to its rows.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct GeneralTolerances {
    /// The text that a person has set. It replaces all of `statements`.
    pub setting: Option<String>,
    /// What the model or a balloon list states, each with its place, for people.
    pub statements: Vec<String>,
    /// The unit of the lengths that name none.
    pub unit: Option<Unit>,
    /// Each entry that is in effect, as it was understood.
    pub rules: Vec<String>,
    /// What a class of ISO 2768-2 allows, for people. It changes no row.
    pub geometric_tolerances: Vec<String>,
    /// The dimensions that state no tolerance of their own.
    pub rows: Vec<GeneralToleranceRow>,
    /// What is not understood, or is uncertain.
    pub warnings: Vec<Diagnostic>,
}

/// One dimension, with the limits that it has from the general tolerances.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct GeneralToleranceRow {
    /// Its characteristic's tag.
    pub tag: String,
    /// Its callout, without any general tolerance.
    pub requirement: String,
    /// Its limits, for people. `None` if no general tolerance governs it.
    pub limits: Option<String>,
    /// The entry that governs it.
    pub rule: Option<String>,
    /// Whether several tolerances could govern it. A value between them gets no verdict.
    pub is_uncertain: bool,
}

/// The setting for [`Project::set_general_tolerances`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct GeneralToleranceOptions {
    /// A standard's class or the entries of a title block. `none` puts no general tolerance in effect,
    /// and `None` those of the source.
    pub text: Option<String>,
    /// The unit of the lengths that name none. The default is that of the part's dimensions.
    pub unit: Option<Unit>,
    /// Why they change. It is required once the part has been released.
    pub reason: Option<String>,
    /// Whether only to say what would change.
    pub is_dry_run: bool,
}

impl GeneralToleranceOptions {
    /// Sets `text`, such as `ISO 2768-mK` or `.XX ±.01; ANGLES ±0.5°`.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: Some(text.into()), ..Self::clear() }
    }

    /// Removes the setting, so that whatever the source states is in effect again.
    pub fn clear() -> Self {
        Self { text: None, unit: None, reason: None, is_dry_run: false }
    }
}

/// What [`Project::set_general_tolerances`] did, or would do.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct GeneralToleranceChange {
    /// The general tolerances afterward. Their warnings include those about the new text.
    pub tolerances: GeneralTolerances,
    /// The rows that change, each as it was and as it is afterward.
    pub changed_rows: Vec<(GeneralToleranceRow, GeneralToleranceRow)>,
    /// The other things that are done, for people, such as adding the row for a general profile.
    pub other_edits: Vec<String>,
}

fn rows_of(bill: &model::Bill) -> Vec<GeneralToleranceRow> {
    let mut rows = Vec::new();
    for characteristic in bill.active_characteristics() {
        for requirement in characteristic.requirements() {
            let mark = requirement.general_limits();
            if mark.is_none() && !requirement.can_take_general_tolerance() {
                continue;
            }
            let mut stated = requirement.clone();
            if let model::Control::Dimension(dimension) = &mut stated.control {
                (dimension.tolerance, dimension.general_limits) = (None, None);
            }
            rows.push(GeneralToleranceRow {
                tag: characteristic.tag.to_string(),
                requirement: stated.to_string(),
                limits: mark.map(|_| format_limits(requirement)),
                rule: mark.map(|mark| mark.rule.clone()),
                is_uncertain: mark.is_some_and(|mark| mark.uncertainty.is_some()),
            });
        }
    }
    rows
}

fn describe_statement(statement: &model::GeneralStatement, bill: &model::Bill) -> String {
    let is_drawing = bill.characteristics.iter().any(|row| row.facets[0].sheet_callout.is_some());
    let place = match &statement.origin {
        StatementOrigin::Model if is_drawing => "the drawing".to_owned(),
        StatementOrigin::Model => "the model's defaults".to_owned(),
        StatementOrigin::BalloonList => "the balloon list".to_owned(),
        StatementOrigin::Note { annotation_id } => {
            let is_note = |note: &&model::Characteristic| {
                note.facets.iter().any(|facet| facet.annotation_id == *annotation_id)
            };
            bill.active_characteristics()
                .find(is_note)
                .map_or("a note".to_owned(), |note| format!("<{}>", note.tag))
        }
    };
    format!("{} (in {place})", statement.text.lines().map(str::trim).collect::<Vec<_>>().join("; "))
}

impl GeneralTolerances {
    fn of(ledger: &Ledger) -> Self {
        let bill = &ledger.bill;
        let sources = &bill.general_tolerances;
        let rules = read_general_tolerances(sources).rules;
        let mut rule_texts: Vec<_> = rules.rules.iter().map(|rule| rule.text.clone()).collect();
        rule_texts.dedup();
        rule_texts.extend(rules.profile.as_ref().map(ToString::to_string));
        Self {
            setting: sources.setting.clone(),
            statements: sources
                .statements
                .iter()
                .map(|statement| describe_statement(statement, bill))
                .collect(),
            unit: sources.length_unit.clone().map(Unit),
            rules: rule_texts,
            geometric_tolerances: rules
                .geometric_class
                .map(|class| geometric::describe(class, bill))
                .unwrap_or_default(),
            rows: rows_of(bill),
            warnings: general_tolerance_warnings(bill),
        }
    }
}

impl Project {
    /// The general tolerances of a ledger, and the rows that they govern.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// let tolerances = project.general_tolerances("flange.hextag.json")?;
    /// assert_eq!(tolerances.setting, None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn general_tolerances(&self, ledger: impl AsRef<Path>) -> Result<GeneralTolerances, Error> {
        Ok(GeneralTolerances::of(&self.open_ledger(ledger.as_ref())?))
    }

    /// Gives limits to the dimensions that state none. Their stored measurements are judged again.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// project.add_requirement("flange.hextag.json", &hextag::NewRequirement::new("26"))?;
    /// let options = hextag::GeneralToleranceOptions::new("ISO 2768-m");
    /// let change = project.set_general_tolerances("flange.hextag.json", &options)?;
    /// let (_, row) = change.changed_rows.last().unwrap();
    /// assert_eq!(row.limits.as_deref(), Some("25.8 to 26.2 mm"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_general_tolerances(
        &self,
        ledger: impl AsRef<Path>,
        options: &GeneralToleranceOptions,
    ) -> Result<GeneralToleranceChange, Error> {
        let path = ledger.as_ref();
        if options.is_dry_run {
            let mut editor = LedgerEditor { project: self, path, ledger: self.open_ledger(path)? };
            let reason = options.reason.clone().or(Some("a dry run needs none".to_owned()));
            return editor
                .set_general_tolerances(&GeneralToleranceOptions { reason, ..options.clone() });
        }
        LedgerGuard::lock(self, path)?.edit(|editor| editor.set_general_tolerances(options))
    }
}

impl LedgerEditor<'_> {
    pub fn set_general_tolerances(
        &mut self,
        options: &GeneralToleranceOptions,
    ) -> Result<GeneralToleranceChange, Error> {
        let unit = options.unit.as_ref().map(Unit::require_length).transpose()?;
        let old_rows = rows_of(&self.ledger.bill);
        let old_event_count = self.event_count();
        let set = |editor: &mut Self| {
            (editor.ledger)
                .set_general_tolerances(options.text.as_deref(), unit, options.reason.as_deref())
                .map_err(|refusal| Error::refused(editor.path, refusal))
        };
        let (mut warnings, verdict_warnings) = self.with_verdict_changes(set, &|_| false)?;
        warnings.extend(verdict_warnings);
        if self.event_count() > old_event_count && !options.is_dry_run {
            warnings.extend(self.outdated_tagged_file_note());
        }
        let mut tolerances = GeneralTolerances::of(&self.ledger);
        tolerances.warnings.splice(..0, warnings);
        // Which dimensions can take a general tolerance does not depend on the setting.
        let pairs = old_rows.into_iter().zip(tolerances.rows.iter().cloned());
        let changed_rows = pairs.filter(|(old, new)| old != new).collect();
        let later_events = self.ledger.history.iter().skip(old_event_count + 1);
        let other_edits = later_events.map(|event| event.action.to_string()).collect();
        Ok(GeneralToleranceChange { tolerances, changed_rows, other_edits })
    }
}
