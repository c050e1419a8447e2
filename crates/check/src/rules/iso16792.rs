//! The requirements of ISO 16792 that can be checked from a file's data.
//!
//! The first five rules find contradictions, and always run. The rest ask for documentation, and
//! run only on a design that cites the standard or when the user asks: see `applicability`.

mod applicability;
mod displayed_value;
mod model_value;
mod statements;

declare_rules![
    left_handed,
    skew_axes,
    no_unit,
    size_conflict,
    dimension_conflict,
    not_cited,
    identifier,
    management_data,
    no_classification_code,
    classification_code,
    no_coordinate_system,
    datum_coordinate_system,
    no_precision,
    beyond_precision,
    off_plane,
    untied,
    unnamed_view,
    fit_not_cited,
];
