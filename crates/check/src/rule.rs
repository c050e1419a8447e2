//! The definition of a rule. A rule's explanation and the table in the manual are made from these
//! fields.

use hextag_diagnostic::{Action, Advice, Code, Diagnostic, Severity};
use hextag_xml::TextPosition;

use crate::reporter::Reporter;
use crate::{Finding, LintContext};

pub struct Rule {
    /// Words under a prefix, such as `gdt/no-datum`. It never changes.
    pub code: &'static str,
    pub severity: Severity,
    /// The standard and its clause.
    pub clause: &'static str,
    /// What the rule finds, in one line with no period.
    pub summary: &'static str,
    /// Why a violation matters.
    pub rationale: &'static str,
    /// An example of a violation.
    pub example: &'static str,
    /// How to fix a violation. A finding may replace this with more specific advice.
    pub advice: &'static str,
    /// The actions that a front (the command line or the workbench) can offer to carry out the
    /// advice.
    pub actions: &'static [Action],
    pub(crate) check: fn(&LintContext, &mut Reporter),
}

impl Rule {
    pub fn advice(&self) -> Advice {
        Advice::new(self.advice, self.actions.iter().cloned())
    }

    pub(crate) fn new_finding(
        &self,
        severity: Severity,
        position: TextPosition,
        message: String,
    ) -> Finding {
        let diagnostic = Diagnostic::new(severity, Code::new(self.code), message)
            .at_line(position.line_number)
            .at_column(position.column)
            .with_advice(self.advice, self.actions.iter().cloned());
        Finding { diagnostic, clause: self.clause, offending_value: None }
    }
}
