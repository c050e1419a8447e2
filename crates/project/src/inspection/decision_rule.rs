//! Reading and setting a part's decision rule.

mod uncertainties;

use std::path::{Path, PathBuf};

use hextag_diagnostic::{Action, Diagnostic};
use hextag_ledger::Ledger;
use hextag_model as model;
use serde::Serialize;
use serde_json::json;

use crate::codes;
use crate::error::Error;
use crate::ledger_guard::{LedgerEditor, LedgerGuard};
use crate::project::Project;
use crate::render::ToJson;
use crate::values::public_enum;

public_enum! {
    /// How a measured value is compared with its limits.
    DecisionRuleKind mirrors model::DecisionRuleKind {
        /// Simple acceptance: the unrounded value must be within its limits.
        Simple = "simple" => model::DecisionRuleKind::Simple,
        /// The value is first rounded to the places of its limits, half to even (ASTM E29).
        Rounding = "rounding" => model::DecisionRuleKind::Rounding,
        /// A value that is nearer to a limit than its uncertainty has no verdict (ISO 14253-1).
        GuardBand = "guard-band" => model::DecisionRuleKind::GuardBand,
    }
}

/// The rule that results are judged by, if they are added now.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct DecisionRule {
    /// Which rule it is.
    pub kind: DecisionRuleKind,
    /// The stated uncertainties, in the form that [`DecisionRuleOptions::uncertainties`] takes.
    pub uncertainties: Vec<String>,
    /// The name of the equipment list that `device_names` are from.
    pub equipment_file: Option<String>,
    /// The devices whose accuracy gives the guard band.
    pub device_names: Vec<String>,
    /// The whole rule on one line, for people.
    pub description: String,
}

/// The rule for [`Project::set_decision_rule`]. It replaces the earlier rule with all its uncertainties.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct DecisionRuleOptions {
    /// Which rule it is.
    pub kind: DecisionRuleKind,
    /// For a guard band, expanded uncertainties: `0.004 mm` for the part, or `PC002=0.002 mm` for a tag.
    pub uncertainties: Vec<String>,
    /// For a guard band, an equipment list. The accuracy of its devices is copied into the ledger.
    pub equipment_file: Option<PathBuf>,
    /// Why the rule changes. It is required once the part has been released.
    pub reason: Option<String>,
}

impl DecisionRuleOptions {
    /// A rule with no uncertainties.
    pub fn new(kind: DecisionRuleKind) -> Self {
        Self { kind, uncertainties: Vec::new(), equipment_file: None, reason: None }
    }
}

/// What [`Project::set_decision_rule`] did.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct DecisionRuleChange {
    /// The rule that the ledger now has.
    pub rule: DecisionRule,
    /// Whether the ledger had another rule before.
    pub is_changed: bool,
    /// What a person should know of the change.
    pub warnings: Vec<Diagnostic>,
}

impl DecisionRule {
    pub(crate) fn of(ledger: &Ledger) -> Self {
        let rule = &ledger.decision_rule;
        let stated = rule.stated_uncertainties.iter();
        Self {
            kind: rule.kind.into(),
            uncertainties: stated.map(|stated| stated.to_text(&ledger.bill)).collect(),
            equipment_file: rule.equipment_file.clone(),
            device_names: rule.devices.iter().map(|device| device.name.clone()).collect(),
            description: rule.describe(&ledger.bill),
        }
    }
}

impl ToJson for DecisionRule {
    fn as_json(&self) -> impl Serialize {
        json!({
            "rule": self.kind.name(),
            "uncertainties": self.uncertainties,
            "equipment": self.equipment_file,
            "devices": self.device_names,
        })
    }
}

impl Project {
    /// The decision rule that a ledger has now.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// let rule = project.decision_rule("flange.hextag.json")?;
    /// assert_eq!(rule.kind, hextag::DecisionRuleKind::Simple);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn decision_rule(&self, ledger: impl AsRef<Path>) -> Result<DecisionRule, Error> {
        Ok(DecisionRule::of(&self.open_ledger(ledger.as_ref())?))
    }

    /// Sets the rule for the results that are added from now on. Stored results keep their own rule.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// let mut options = hextag::DecisionRuleOptions::new(hextag::DecisionRuleKind::GuardBand);
    /// options.uncertainties = vec!["0.004 mm".into(), "PC002=0.002".into()];
    /// let change = project.set_decision_rule("flange.hextag.json", &options)?;
    /// assert_eq!(change.rule.uncertainties, ["0.004 mm", "PC002=0.002 mm"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_decision_rule(
        &self,
        ledger: impl AsRef<Path>,
        options: &DecisionRuleOptions,
    ) -> Result<DecisionRuleChange, Error> {
        LedgerGuard::lock(self, ledger.as_ref())?.edit(|editor| editor.set_decision_rule(options))
    }
}

impl LedgerEditor<'_> {
    pub fn set_decision_rule(
        &mut self,
        options: &DecisionRuleOptions,
    ) -> Result<DecisionRuleChange, Error> {
        let has_uncertainty = !options.uncertainties.is_empty() || options.equipment_file.is_some();
        let is_guard_band = options.kind == DecisionRuleKind::GuardBand;
        if is_guard_band && !has_uncertainty {
            let message = "a guard band needs the uncertainty of the measurements";
            return Err(Error::invalid_request(codes::UNCERTAINTY_NEEDED, message).with_advice(
                "state an uncertainty, or give an equipment list",
                [Action::SetUncertainty],
            ));
        } else if !is_guard_band && has_uncertainty {
            let message = "only a guard band uses an uncertainty or an equipment list";
            return Err(Error::invalid_request(codes::CONFLICTING_OPTIONS, message));
        }
        let mut rule = model::DecisionRule { kind: options.kind.into(), ..Default::default() };
        let mut warnings = Vec::new();
        rule.stated_uncertainties = uncertainties::parse_all(self, &options.uncertainties)?;
        if let Some(path) = &options.equipment_file {
            rule.devices = uncertainties::read_devices(self.project, path, &mut warnings)?;
            rule.equipment_file = path.file_name().map(|name| name.to_string_lossy().into_owned());
        }
        if is_guard_band {
            warnings.extend(uncertainties::coverage_warnings(&rule, &self.ledger.bill));
        }

        let event_count_before = self.event_count();
        self.ledger
            .set_decision_rule(rule, options.reason.as_deref())
            .map_err(|refusal| Error::refused(self.path, refusal))?;
        let is_changed = self.event_count() > event_count_before;
        if is_changed {
            let message = "the rule applies to results that are added from now on; stored results keep their rule and their verdicts";
            warnings.push(Diagnostic::note(codes::RULE_FOR_LATER_RESULTS, message).with_advice(
                "to judge a stored file by this rule, remove it and add it again",
                [Action::UndoImport],
            ));
        }
        Ok(DecisionRuleChange { rule: DecisionRule::of(&self.ledger), is_changed, warnings })
    }
}
