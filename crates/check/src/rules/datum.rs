//! McCaleb's conceptual model of datum systems (J. Res. NIST 104, 1999), section 4.

mod datum_data;

declare_rules![
    conflicting_modifiers,
    empty_system,
    lone_common_datum,
    modifier_for_dimension,
    modifier_without_size,
    no_feature,
    no_letter,
    no_precedence,
    no_target_number,
    precedence_gap,
    repeated_datum,
    repeated_feature,
    repeated_letter,
    repeated_precedence,
    repeated_target,
    repeated_target_number,
    several_features,
    shared_target,
    too_many_datums,
    two_letters,
    undefined_datum,
    unused_datum,
    unused_frame,
    unused_target,
];
