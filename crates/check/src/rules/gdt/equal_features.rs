use hextag_diagnostic::Severity;
use rustc_hash::FxHashMap;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "gdt/equal-features",
    severity: Severity::Warning,
    clause: "MBC 5.4.6",
    summary: "Features that are equal to a toleranced one, but have no such requirement",
    rationale: "A count such as 2X is often only in the callout's picture. The other features \
                then get no instance, and are never inspected.",
    example: "A depth that is drawn as 2X, and is attached to one of two equal counterbores",
    advice: "if it applies to those features too, attach it to them in the CAD system, or correct \
             its count in the ledger",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let mut annotation_by_id = FxHashMap::default();
    for annotation in context.annotations() {
        annotation_by_id.entry(annotation.id.as_str()).or_insert(annotation);
    }
    let mut cases = Vec::new();
    match context.ledger() {
        Some(ledger) => {
            for missing in ledger.bill.possibly_missing() {
                let advice = missing.warning().advice().cloned();
                cases.push((missing.equal_features, missing.is_in_inches, advice));
            }
        }
        None => {
            for model in context.all_models() {
                let is_in_inches = model.is_in_inches();
                for case in &model.shape_summary.equal_features {
                    cases.push((case.clone(), is_in_inches, None));
                }
            }
        }
    }
    for (equal_features, is_in_inches, advice) in cases {
        let Some(&annotation) = annotation_by_id.get(equal_features.annotation_id.as_str()) else {
            continue;
        };
        let requirement = &annotation.facets[0];
        let message = format!("`{requirement}`: {}", equal_features.description(is_in_inches));
        let finding = reporter.report(annotation, message).with_offending_value(requirement);
        if let Some(advice) = advice {
            finding.with_advice(advice.text, advice.actions);
        }
    }
}
