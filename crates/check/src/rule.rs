//! What a rule is. `check --explain` and the table in the manual are made from these fields.

use hextag_diagnostic::{Advice, Code, Diagnostic, Severity};
use hextag_xml::TextPosition;

use crate::reporter::Reporter;
use crate::{Finding, LintContext};

pub struct Rule {
    /// Words under a prefix, such as `gdt/no-datum`. It never changes.
    pub code: &'static str,
    pub severity: Severity,
    /// The standard and its clause.
    pub clause: &'static str,
    /// What the rule finds, in one line with no full stop.
    pub summary: &'static str,
    /// Why a violation matters.
    pub rationale: &'static str,
    /// An example of a violation.
    pub example: &'static str,
    /// How to fix a violation. A finding may replace this with a more specific hint.
    pub hint: &'static str,
    pub(crate) check: fn(&LintContext, &mut Reporter),
}

impl Rule {
    pub fn advice(&self) -> Advice {
        Advice::new(self.hint, [])
    }

    pub(crate) fn new_finding(
        &self,
        severity: Severity,
        position: TextPosition,
        message: String,
    ) -> Finding {
        let diagnostic = Diagnostic::new(severity, Code::new(self.code), message)
            .at_line(position.line)
            .at_column(position.column)
            .with_advice(self.hint, []);
        Finding { diagnostic, clause: self.clause, value: None }
    }
}
