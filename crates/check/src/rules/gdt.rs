//! Errors in geometric dimensioning and tolerancing (GD&T) that would spoil an inspection.

declare_rules![
    no_datum,
    form_with_datum,
    modifier_without_size,
    negative_tolerance,
    crossed_limits,
    zero_tolerance,
    no_limits,
    loose_segment,
    unattached,
    edge_only,
    unit_mix,
    doubtful
];
