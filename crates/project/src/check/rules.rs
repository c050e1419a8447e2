//! What each rule finds, why, and what to do about it.

use hextag_diagnostic::{Advice, Severity};

use super::options::CheckOptions;
use crate::error::Error;

/// One rule of [`Project::check`](crate::Project::check).
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Rule {
    /// Its stable code, such as `gdt/no-datum`.
    pub code: &'static str,
    /// The severity of its findings, unless a team's settings change it.
    pub severity: Severity,
    /// The standard and its clause.
    pub clause: &'static str,
    /// What it finds, in one line.
    pub summary: &'static str,
    /// Why that is a fault.
    pub rationale: &'static str,
    /// Something that it would find.
    pub example: &'static str,
    #[doc(hidden)]
    pub advice: Advice,
}

impl Rule {
    pub(super) fn new(rule: &hextag_check::Rule) -> Self {
        Self {
            code: rule.code,
            severity: rule.severity,
            clause: rule.clause,
            summary: rule.summary,
            rationale: rule.rationale,
            example: rule.example,
            advice: rule.advice(),
        }
    }
}

impl CheckOptions {
    /// The rules that these options select.
    ///
    /// ```
    /// let rules = hextag::CheckOptions::new().only_rules(["gdt/no-datum"]).selected_rules()?;
    /// assert_eq!(rules[0].severity, hextag::Severity::Error);
    /// # Ok::<(), hextag::Error>(())
    /// ```
    pub fn selected_rules(&self) -> Result<Vec<Rule>, Error> {
        let settings = self.validated_settings()?;
        Ok(hextag_check::all_rules()
            .filter(|rule| settings.is_rule_selected(rule))
            .map(Rule::new)
            .collect())
    }
}
