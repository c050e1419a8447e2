use hextag_diagnostic::{Action, Severity};

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "mbc/unread",
    severity: Severity::Warning,
    clause: "MBC 5.6",
    summary: "Something that may be a requirement, but could not be read",
    rationale: "It has no tag, and no other rule has looked at it.",
    example: "A frame that was exported only as a picture",
    advice: "export the model with semantic PMI; or type the requirement in, or dismiss the \
        annotation if it is not a requirement",
    actions: &[Action::AddRequirementForUnread, Action::DismissUnread],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if let Err(failure) = context.model() {
        let message = format!("no requirement could be read: {}", failure.message());
        reporter
            .report(failure.line().unwrap_or(1), message)
            .with_advice("correct that, and check the file again", []);
    }
    for unread in context
        .all_models()
        .flat_map(|model| &model.unread_annotations)
        .filter(|unread| unread.resolution.is_none())
    {
        let name = unread.name.as_ref().map_or(String::new(), |name| format!(" \"{name}\""));
        // An entry that was carried over, or is in a ledger, has a line number that refers to
        // another file.
        let line = if unread.is_from_other_file || context.ledger().is_some() {
            1
        } else {
            unread.line_number
        };
        let place =
            unread.sheet_callout.as_ref().map(|callout| format!(" ({})", callout.sheet_and_zone()));
        let place = place.unwrap_or_default();
        let message = format!(
            "annotation {}{name}{place} could not be read: {}",
            unread.annotation_id, unread.reason
        );
        reporter.report(line, message).with_offending_value(&unread.annotation_id);
    }
    // The requirements of one callout follow each other, and are reported once.
    let mut previous_id = None;
    for annotation in context.annotations() {
        let review = annotation.sheet_callout.as_ref().and_then(|callout| callout.pending_review());
        if let Some(reason) = review
            && previous_id.replace(&annotation.id) != Some(&annotation.id)
        {
            let message =
                format!("`{}` may be misread: {}", annotation.facets[0], reason.description());
            reporter.report(annotation, message).with_advice(
                "compare it with the drawing, and confirm it or correct it",
                [hextag_diagnostic::Action::ReviewCallouts],
            );
        }
    }
}
