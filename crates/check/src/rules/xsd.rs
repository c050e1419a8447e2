//! Validity against the user's copy of the schemas: one rule for each kind of violation.

use hextag_xsd::Kind;

use crate::finding::Found;
use crate::{Rule, Severity, Subject};

macro_rules! violations {
    ($($name:ident $kind:ident $code:literal $severity:ident $finds:literal $example:literal $hint:literal;)+) => {
        $(pub const $name: Rule = Rule {
            code: $code,
            severity: Severity::$severity,
            clause: "QIF 1.3",
            finds: $finds,
            why:
                "A QIF file must be valid against the schema. Other programs may refuse one \
                 that is not, or misread it.",
            example: $example,
            hint: $hint,
            check: |subject, found| report(Kind::$kind, subject, found),
        };)+

        pub(super) const RULES: &[&Rule] = &[$(&$name),+];
    };
}

violations! {
    MALFORMED Malformed "xsd/malformed" Error
        "XML that is not well-formed, or is not a QIF document"
        "A `&` in a name, or a file that was cut short"
        "export the file again; if it was edited, undo that";
    UNEXPECTED_ELEMENT UnexpectedElement "xsd/unexpected-element" Error
        "An element that the schema does not allow in its place"
        "<Name> after <FeatureDefinitionId>"
        "correct its name or its place";
    MISSING_ELEMENT MissingElement "xsd/missing-element" Error
        "An element that lacks a child which it must have"
        "A flatness definition with no <ToleranceValue>"
        "add the element";
    UNEXPECTED_TEXT UnexpectedText "xsd/unexpected-text" Error
        "Text where only elements may be"
        "A stray character between two elements"
        "remove the text";
    UNEXPECTED_ATTRIBUTE UnexpectedAttribute "xsd/unexpected-attribute" Error
        "An attribute that the schema does not allow on its element"
        "N=\"2\" in QIF 3.0, which writes n"
        "correct its name, or remove it";
    MISSING_ATTRIBUTE MissingAttribute "xsd/missing-attribute" Error
        "An element that lacks an attribute which it must have"
        "A feature with no id"
        "add the attribute";
    INVALID_VALUE InvalidValue "xsd/invalid-value" Error
        "A value that its type does not allow"
        "<ToleranceValue>0,1</ToleranceValue>"
        "correct the value";
    INVALID_TYPE InvalidType "xsd/invalid-type" Error
        "An abstract element, or a wrong `xsi:type` or `xsi:nil`"
        "<FeatureNominal> in place of <PlaneFeatureNominal>"
        "use the element of the concrete type";
    DUPLICATE_KEY DuplicateKey "xsd/duplicate-key" Error
        "A value twice that the schema makes unique"
        "Two objects with id=\"12\""
        "change one of them";
    MISSING_KEY MissingKey "xsd/missing-key" Error
        "An object without the value that the schema identifies it by"
        "A unit with no <UnitName>"
        "add the value";
    DANGLING_KEYREF DanglingKeyref "xsd/dangling-keyref" Error
        "A reference to nothing of the type that the schema asks for"
        "linearUnit=\"inch\", and no such unit in <FileUnits>"
        "correct the reference, or add what it refers to";
    DISPUTED Disputed "xsd/disputed" Warning
        "Something that XML Schema forbids, but that libxml2 lets pass"
        "A number that ends with its `e`"
        "correct it: some validators will refuse the file";
    UNCHECKED Unchecked "xsd/unchecked" Note
        "Content for which no schema is at hand"
        "A signature, and a schema set with no xmldsig-core-schema.xsd"
        "add that schema to the set, and install it again";
}

fn report(kind: Kind, subject: &Subject, found: &mut Found) {
    for violation in subject.violations.iter().filter(|violation| violation.kind == kind) {
        let finding = found.at(violation.node, &violation.message);
        finding.value.clone_from(&violation.value);
        violation.hint.iter().for_each(|hint| _ = finding.hint(hint));
    }
}
