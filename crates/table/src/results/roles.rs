//! The names by which users and layouts refer to the roles of columns.

use super::fields::ResultField;

/// The first name of a field is the one that a layout shows.
const ROLES: [(&str, ResultField); 31] = {
    use ResultField::*;
    [
        ("value", Value),
        ("ignore", Ignored),
        ("tag", Tag),
        ("serial", Serial),
        ("unit", Unit),
        ("status", Status),
        ("deviation", Deviation),
        ("measured-min", MeasuredMin),
        ("measured-max", MeasuredMax),
        ("bonus", Bonus),
        ("passed", Passed),
        ("failed", Failed),
        ("out-of-tolerance", OutOfTolerance),
        ("nominal", Nominal),
        ("lower-limit", LowerLimit),
        ("upper-limit", UpperLimit),
        ("lower-tolerance", LowerTolerance),
        ("upper-tolerance", UpperTolerance),
        ("tolerance", Tolerance),
        ("requirement", Requirement),
        ("uuid", Uuid),
        ("name", Name),
        ("feature", Feature),
        ("axis", Axis),
        ("lot", Lot),
        ("part", PartNumber),
        ("revision", Revision),
        ("date", Date),
        ("device", Device),
        ("operator", Operator),
        ("comment", Comment),
    ]
};
const RARE_ROLES: [(&str, ResultField); 4] = [
    ("time", ResultField::Time),
    ("nonconformance", ResultField::Nonconformance),
    ("part-name", ResultField::PartName),
    ("tag-extension", ResultField::Extension),
];

/// The roles that a user can give to a column of a results table, the most common first.
pub fn result_role_names() -> impl Iterator<Item = &'static str> {
    ROLES.into_iter().chain(RARE_ROLES).map(|(name, _)| name)
}

pub(super) fn field_for_role(name: &str) -> Option<ResultField> {
    let mut roles = ROLES.into_iter().chain(RARE_ROLES);
    roles.find(|(role_name, _)| *role_name == name).map(|(_, field)| field)
}

pub(super) fn role_of(field: ResultField) -> &'static str {
    use ResultField::*;
    let field = match field {
        ItemNumber => Tag,
        Min => LowerLimit,
        Max => UpperLimit,
        LowerDeviation | MinusTolerance => LowerTolerance,
        _ => field,
    };
    let mut roles = ROLES.into_iter().chain(RARE_ROLES);
    roles.find(|&(_, role_field)| role_field == field).map_or("ignore", |(name, _)| name)
}
