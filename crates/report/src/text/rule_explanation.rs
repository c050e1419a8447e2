//! The explanation of one rule of `check`, as terminal text.

use hextag_check::Rule;

pub fn explanation(rule: &Rule) -> String {
    let Rule { code, severity, clause, summary: finds, rationale: why, example, hint, .. } = rule;
    format!(
        "{code} ({}, {clause})\n\n{finds}.\n\n{why}\n\nExample: {example}\nWhat to do: {hint}\n",
        severity.name()
    )
}
