//! A finding with its wording as plain strings, which tests can search.

use hextag_diagnostic::{Action, Severity};

#[derive(Debug, Clone, PartialEq)]
pub struct Finding {
    pub code: &'static str,
    pub severity: Severity,
    pub clause: &'static str,
    pub line: u32,
    pub column: u32,
    pub message: String,
    pub value: Option<String>,
    pub advice: String,
    pub actions: Vec<Action>,
}

impl From<hextag_check::Finding> for Finding {
    fn from(
        hextag_check::Finding { diagnostic, clause, offending_value: value }: hextag_check::Finding,
    ) -> Self {
        let rule = hextag_check::all_rules().find(|rule| rule.code == diagnostic.code()).unwrap();
        let advice = diagnostic.advice().unwrap();
        Self {
            code: rule.code,
            severity: diagnostic.severity(),
            clause,
            line: diagnostic.line().unwrap(),
            column: diagnostic.column().unwrap(),
            message: diagnostic.message().to_string(),
            value,
            advice: advice.to_string(),
            actions: advice.actions.clone(),
        }
    }
}
