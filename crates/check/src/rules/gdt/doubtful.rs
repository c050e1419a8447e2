use crate::reporter::Reporter;
use crate::{LintContext, Rule};
use hextag_diagnostic::Severity;

pub const RULE: Rule = Rule {
    code: "gdt/doubtful",
    severity: Severity::Note,
    clause: "QIF 1.3",
    summary: "Something that was read, but that the file leaves in doubt",
    rationale: "These are the warnings of `hextag tag`. Each may mean a wrong count or a wrong \
        feature.",
    example: "A callout says 4X, and is attached to 3 holes",
    hint: "compare the annotation with the CAD model",
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for warning in context.models().flat_map(|model| &model.warnings) {
        // A warning about a linked document, whose ids have a `:`, is left to the rules for links.
        if let (Some(id), Some(line)) = (&warning.annotation_id(), warning.line())
            && !id.contains(':')
        {
            reporter.report(line, format!("annotation {id}: {}", warning.message())).with_value(id);
        }
    }
}
