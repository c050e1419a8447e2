//! The requirements of ISO 16792 that can be checked from a file's data.
//!
//! The first five rules find contradictions, and always run. The rest ask for documentation, and
//! run only on a design that cites the standard or when the user asks: see `applicability`.

mod applicability;
mod displayed_value;
mod model_value;
mod statements;

mod beyond_precision;
mod classification_code;
mod datum_coordinate_system;
mod dimension_conflict;
mod fit_not_cited;
mod identifier;
mod left_handed;
mod management_data;
mod no_classification_code;
mod no_coordinate_system;
mod no_precision;
mod no_unit;
mod not_cited;
mod off_plane;
mod size_conflict;
mod skew_axes;
mod unnamed_view;
mod untied;

pub(super) const RULES: &[&crate::Rule] = &[
    &left_handed::RULE,
    &skew_axes::RULE,
    &no_unit::RULE,
    &size_conflict::RULE,
    &dimension_conflict::RULE,
    &not_cited::RULE,
    &identifier::RULE,
    &management_data::RULE,
    &no_classification_code::RULE,
    &classification_code::RULE,
    &no_coordinate_system::RULE,
    &datum_coordinate_system::RULE,
    &no_precision::RULE,
    &beyond_precision::RULE,
    &off_plane::RULE,
    &untied::RULE,
    &unnamed_view::RULE,
    &fit_not_cited::RULE,
];
