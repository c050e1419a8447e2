//! Matches the rule codes in the settings against the rules that exist.

use crate::{CheckSettings, Rule, all_rules};
use hextag_diagnostic::Severity;

impl CheckSettings {
    /// Whether the selected and the ignored codes let this rule run.
    pub fn is_rule_selected(&self, rule: &Rule) -> bool {
        let matches_any =
            |prefixes: &[String]| prefixes.iter().any(|prefix| rule.code.starts_with(prefix));
        (self.selected_codes.is_empty() || matches_any(&self.selected_codes))
            && !matches_any(&self.ignored_codes)
    }

    /// Whether any rule whose code begins with `prefix` will run.
    pub fn is_any_rule_selected(&self, prefix: &str) -> bool {
        all_rules().any(|rule| rule.code.starts_with(prefix) && self.is_rule_selected(rule))
    }

    /// The severity that is set for the longest prefix of the rule's code, or else its default.
    pub(crate) fn severity_for(&self, rule: &Rule) -> Severity {
        let longest_match =
            self.severity_by_code.iter().rfind(|(prefix, _)| rule.code.starts_with(*prefix));
        longest_match.map_or(rule.severity, |(_, severity)| *severity)
    }

    /// The first code in the settings that matches no rule, and the most similar real code.
    /// Callers refuse such settings, since a misspelled code would silently have no effect.
    pub fn find_unknown_code(&self) -> Option<(&str, &'static str)> {
        let unknown_code = self
            .mentioned_codes()
            .find(|prefix| !all_rules().any(|rule| rule.code.starts_with(*prefix)))?;
        let edit_distance = |rule: &&Rule| {
            let rule_name = rule.code.rsplit('/').next().unwrap_or_default();
            strsim::levenshtein(rule.code, unknown_code)
                .min(strsim::levenshtein(rule_name, unknown_code))
        };
        Some((unknown_code, all_rules().min_by_key(edit_distance)?.code))
    }
}
