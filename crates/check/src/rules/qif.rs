//! The checks that QIF 3.0 §5.4 defines, and checks of ids and references that need no schema.

mod count_entries;
mod geometry;

mod dangling_reference;
mod duplicate_id;
mod duplicate_qpid;
mod external_missing;
mod external_type;
mod feature_without_topology;
mod fragmented_curve;
mod free_edge;
mod high_degree;
mod id_max;
mod link_depth;
mod link_missing;
mod link_qpid;
mod link_remote;
mod list_count;
mod nurbs_curve;
mod nurbs_surface;
mod overused_edge;
mod reference_type;
mod uncounted_list;
mod unit_vector;
mod validation_count;
mod zero_position;

pub(super) const RULES: &[&crate::Rule] = &[
    &link_depth::RULE,
    &list_count::RULE,
    &id_max::RULE,
    &link_missing::RULE,
    &link_qpid::RULE,
    &link_remote::RULE,
    &external_missing::RULE,
    &external_type::RULE,
    &nurbs_curve::RULE,
    &nurbs_surface::RULE,
    &feature_without_topology::RULE,
    &zero_position::RULE,
    &high_degree::RULE,
    &free_edge::RULE,
    &overused_edge::RULE,
    &fragmented_curve::RULE,
    &unit_vector::RULE,
    &validation_count::RULE,
    &uncounted_list::RULE,
    &duplicate_id::RULE,
    &duplicate_qpid::RULE,
    &dangling_reference::RULE,
    &reference_type::RULE,
];
