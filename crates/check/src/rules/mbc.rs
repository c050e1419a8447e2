//! The requirements of MBC 1.0 that a file or a ledger can break.

mod identities;

mod conflicting_identity;
mod duplicate_instance;
mod duplicate_tag;
mod duplicate_uuid;
mod extension_gap;
mod general_tag;
mod malformed_designator;
mod missing_instance;
mod missing_tag;
mod missing_uuid;
mod not_a_tag;
mod retired_in_use;
mod unplanned_clause;
mod unread;
mod untagged_model;
mod untraced_requirement;

pub(super) const RULES: &[&crate::Rule] = &[
    &duplicate_tag::RULE,
    &duplicate_uuid::RULE,
    &untagged_model::RULE,
    &missing_tag::RULE,
    &missing_uuid::RULE,
    &not_a_tag::RULE,
    &malformed_designator::RULE,
    &conflicting_identity::RULE,
    &duplicate_instance::RULE,
    &missing_instance::RULE,
    &extension_gap::RULE,
    &retired_in_use::RULE,
    &untraced_requirement::RULE,
    &general_tag::RULE,
    &unplanned_clause::RULE,
    &unread::RULE,
];
