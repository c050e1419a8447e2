//! Validity against the user's copy of the schemas: one rule for each kind of violation.

use hextag_diagnostic::{Action, Severity};
use hextag_xsd::ViolationKind;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

/// This rule is also reported for a file that cannot be parsed, on which no rule can run.
pub const MALFORMED: Rule = Rule {
    code: "xsd/malformed",
    severity: Severity::Error,
    clause: "QIF 1.3",
    summary: "XML that is not well-formed, or is not a QIF document",
    rationale: "A QIF file must be valid against the schema. Other programs may refuse one that is \
        not, or misread it.",
    example: "A `&` in a name, or a file that was cut short",
    advice: "export the file again; if it was edited, undo that",
    actions: &[],
    check: |context, reporter| report_violations(ViolationKind::Malformed, context, reporter),
};

/// All of these have the clause and the rationale of [`MALFORMED`].
pub(super) const RULES: &[&Rule] = &[
    &MALFORMED,
    &Rule {
        code: "xsd/unexpected-element",
        severity: Severity::Error,
        summary: "An element that the schema does not allow in its place",
        example: "<Name> after <FeatureDefinitionId>",
        advice: "correct its name or its place",
        check: |context, reporter| {
            report_violations(ViolationKind::UnexpectedElement, context, reporter)
        },
        ..MALFORMED
    },
    &Rule {
        code: "xsd/missing-element",
        severity: Severity::Error,
        summary: "An element that lacks a required child",
        example: "A flatness definition with no <ToleranceValue>",
        advice: "add the element",
        check: |context, reporter| {
            report_violations(ViolationKind::MissingElement, context, reporter)
        },
        ..MALFORMED
    },
    &Rule {
        code: "xsd/unexpected-text",
        severity: Severity::Error,
        summary: "Text where only elements are allowed",
        example: "A stray character between two elements",
        advice: "remove the text",
        check: |context, reporter| {
            report_violations(ViolationKind::UnexpectedText, context, reporter)
        },
        ..MALFORMED
    },
    &Rule {
        code: "xsd/unexpected-attribute",
        severity: Severity::Error,
        summary: "An attribute that the schema does not allow on its element",
        example: "N=\"2\" in QIF 3.0, which writes n",
        advice: "correct its name, or remove it",
        check: |context, reporter| {
            report_violations(ViolationKind::UnexpectedAttribute, context, reporter)
        },
        ..MALFORMED
    },
    &Rule {
        code: "xsd/missing-attribute",
        severity: Severity::Error,
        summary: "An element that lacks a required attribute",
        example: "A feature with no id",
        advice: "add the attribute",
        check: |context, reporter| {
            report_violations(ViolationKind::MissingAttribute, context, reporter)
        },
        ..MALFORMED
    },
    &Rule {
        code: "xsd/invalid-value",
        severity: Severity::Error,
        summary: "A value that its type does not allow",
        example: "<ToleranceValue>0,1</ToleranceValue>",
        advice: "correct the value",
        check: |context, reporter| {
            report_violations(ViolationKind::InvalidValue, context, reporter)
        },
        ..MALFORMED
    },
    &Rule {
        code: "xsd/invalid-type",
        severity: Severity::Error,
        summary: "An abstract element, or a wrong `xsi:type` or `xsi:nil`",
        example: "<FeatureNominal> in place of <PlaneFeatureNominal>",
        advice: "use the element of the concrete type",
        check: |context, reporter| report_violations(ViolationKind::InvalidType, context, reporter),
        ..MALFORMED
    },
    &Rule {
        code: "xsd/duplicate-key",
        severity: Severity::Error,
        summary: "A repeated value that the schema requires to be unique",
        example: "Two objects with id=\"12\"",
        advice: "change one of them",
        check: |context, reporter| {
            report_violations(ViolationKind::DuplicateKey, context, reporter)
        },
        ..MALFORMED
    },
    &Rule {
        code: "xsd/missing-key",
        severity: Severity::Error,
        summary: "An object without the value that the schema identifies it by",
        example: "A unit with no <UnitName>",
        advice: "add the value",
        check: |context, reporter| report_violations(ViolationKind::MissingKey, context, reporter),
        ..MALFORMED
    },
    &Rule {
        code: "xsd/dangling-keyref",
        severity: Severity::Error,
        summary: "A reference that matches no object of the type that the schema requires",
        example: "linearUnit=\"inch\", and no such unit in <FileUnits>",
        advice: "correct the reference, or add what it refers to",
        check: |context, reporter| {
            report_violations(ViolationKind::DanglingKeyref, context, reporter)
        },
        ..MALFORMED
    },
    &Rule {
        code: "xsd/disputed",
        severity: Severity::Warning,
        summary: "Something that XML Schema forbids, but that libxml2 accepts",
        example: "A number that ends with its `e`",
        advice: "correct it: some validators will refuse the file",
        check: |context, reporter| report_violations(ViolationKind::Disputed, context, reporter),
        ..MALFORMED
    },
    &Rule {
        code: "xsd/unchecked",
        severity: Severity::Note,
        summary: "Content for which no schema is available",
        example: "A signature, and a schema set with no xmldsig-core-schema.xsd",
        advice: "add that schema to the set, and install it again",
        actions: &[Action::InstallSchemas],
        check: |context, reporter| report_violations(ViolationKind::Unchecked, context, reporter),
        ..MALFORMED
    },
];

fn report_violations(kind: ViolationKind, context: &LintContext, reporter: &mut Reporter) {
    for violation in context.schema_violations.iter().filter(|violation| violation.kind == kind) {
        let finding = reporter.report(violation.node, &violation.message);
        finding.offending_value.clone_from(&violation.offending_value);
        if let Some(hint) = &violation.hint {
            finding.with_advice(hint.as_str(), []);
        }
    }
}
