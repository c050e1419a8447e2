//! How a rule reports its findings.

use crate::Finding;
use crate::location::Location;

/// Collects the findings of one rule.
pub(crate) struct Reporter<'r> {
    /// Makes a finding with the rule's code, clause, advice and severity.
    pub new_finding: &'r dyn Fn(&Location, String) -> Finding,
    pub findings: &'r mut Vec<Finding>,
}

impl Reporter<'_> {
    /// Adds a finding, and returns it so that the rule can add a value or advice.
    pub fn report<'a>(
        &mut self,
        location: impl Into<Location<'a>>,
        message: impl Into<String>,
    ) -> &mut Finding {
        let index = self.findings.len();
        let (location, mut message) = (location.into(), message.into());
        // A drawing has no lines to point to.
        if let Location::Annotation(annotation) = &location
            && let Some(callout) = &annotation.sheet_callout
        {
            message = format!("{message} ({})", callout.sheet_and_zone());
        }
        self.findings.push((self.new_finding)(&location, message));
        &mut self.findings[index]
    }
}
