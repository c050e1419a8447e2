//! The modifiers of tolerances and datums, by their names in STEP.

use hextag_model::Modifier;

/// How the name of a modifier starts, and its letters.
const CODE_BY_NAME_PREFIX: [(&str, &str); 35] = [
    ("MAXIMUM_MATERIAL", "M"),
    ("LEAST_MATERIAL", "L"),
    ("RECIPROCITY", "R"),
    ("FREE_STATE", "F"),
    ("TANGENT_PLANE", "T"),
    ("ASSOCIATED_TANGENT", "T"),
    ("STATISTICAL", "ST"),
    ("COMMON_ZONE", "CZ"),
    ("COMBINED_ZONE", "CZ"),
    ("SEPARATE_ZONE", "SZ"),
    ("UNITED_FEATURE", "UF"),
    ("CONTINUOUS_FEATURE", "CF"),
    ("DERIVED_FEATURE", "A"),
    ("OFFSET_ZONE", "OZ"),
    ("UNSPECIFIED_LINEAR", "OZ"),
    ("DYNAMIC", "DYNAMIC"),
    ("UNSPECIFIED_ANGULAR", "VA"),
    ("VARIABLE_ANGLE", "VA"),
    ("ALL_OVER", "ALL OVER"),
    ("ALL_AROUND", "ALL AROUND"),
    ("ANY_CROSS_SECTION", "ACS"),
    ("ANY_LONGITUDINAL_SECTION", "ALS"),
    ("LINE_ELEMENT", "LE"),
    ("NOT_CONVEX", "NC"),
    ("MAJOR_DIAMETER", "MD"),
    ("MINOR_DIAMETER", "LD"),
    ("PITCH_DIAMETER", "PD"),
    ("TRANSLATION", "TRANSLATION"),
    ("ORIENTATION", "><"),
    ("DISTANCE_VARIABLE", "DV"),
    ("CONTACTING_FEATURE", "contacting"),
    ("BASIC", "BSC"),
    ("POINT", "PT"),
    ("LINE", "SL"),
    ("PLANE", "PL"),
];

pub(super) fn parse_modifier(name: &str) -> Option<Modifier> {
    CODE_BY_NAME_PREFIX
        .iter()
        .find(|(prefix, _)| name.starts_with(prefix))
        .map(|(_, code)| Modifier::from_code(code))
}
