//! The requirements of MBC 1.0 that a file or a ledger can break.

mod identities;

declare_rules![
    duplicate_tag,
    duplicate_uuid,
    untagged_model,
    missing_tag,
    missing_uuid,
    not_a_tag,
    malformed_designator,
    conflicting_identity,
    duplicate_instance,
    missing_instance,
    extension_gap,
    retired_in_use,
    untraced_requirement,
    general_tag,
    unplanned_clause,
    unread
];
