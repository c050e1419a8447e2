use hextag_diagnostic::Severity;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/feature-without-topology",
    severity: Severity::Error,
    clause: "QIF 5.4.1.4",
    summary: "A feature nominal that is attached to no geometry. Off unless \
        `check-feature-topology` is set",
    rationale: "Nothing says which faces of the model the feature is.",
    example: "A <CylinderFeatureNominal> with no <EntityInternalIds>",
    advice: "attach the feature to its faces in the CAD system",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if !context.settings.qif.check_semantic || !context.settings.qif.check_feature_topology {
        return;
    }
    let Some(root) = context.qif_root() else { return };
    for feature in root.children_at("Features/FeatureNominals") {
        // A group or a pattern has its faces through its members.
        if ["EntityInternalIds", "EntityExternalIds", "FeatureNominalIds"]
            .iter()
            .all(|name| feature.children_at(name).next().is_none())
        {
            let id = feature.attribute("id").unwrap_or_default();
            reporter
                .report(feature, format!("<{}> {id} is attached to no geometry", feature.name()))
                .with_offending_value(id);
        }
    }
}
