//! The constraints in §4 of McCaleb's conceptual model of datum systems (J. Res. NIST 104, 1999).

mod frames_and_features;

mod conflicting_modifiers;
mod empty_system;
mod lone_common_datum;
mod modifier_for_dimension;
mod modifier_without_size;
mod no_feature;
mod no_letter;
mod no_precedence;
mod no_target_number;
mod precedence_gap;
mod repeated_datum;
mod repeated_feature;
mod repeated_letter;
mod repeated_precedence;
mod repeated_target;
mod repeated_target_number;
mod several_features;
mod shared_target;
mod too_many_datums;
mod two_letters;
mod undefined_datum;
mod unused_datum;
mod unused_frame;
mod unused_target;

pub(super) const RULES: &[&crate::Rule] = &[
    &conflicting_modifiers::RULE,
    &empty_system::RULE,
    &lone_common_datum::RULE,
    &modifier_for_dimension::RULE,
    &modifier_without_size::RULE,
    &no_feature::RULE,
    &no_letter::RULE,
    &no_precedence::RULE,
    &no_target_number::RULE,
    &precedence_gap::RULE,
    &repeated_datum::RULE,
    &repeated_feature::RULE,
    &repeated_letter::RULE,
    &repeated_precedence::RULE,
    &repeated_target::RULE,
    &repeated_target_number::RULE,
    &several_features::RULE,
    &shared_target::RULE,
    &too_many_datums::RULE,
    &two_letters::RULE,
    &undefined_datum::RULE,
    &unused_datum::RULE,
    &unused_frame::RULE,
    &unused_target::RULE,
];
