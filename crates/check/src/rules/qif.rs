//! The checks that QIF defines (5.4), and checks of ids and references that need no schema.

mod counts;
mod geometry;

declare_rules![
    link_depth,
    list_count,
    id_max,
    link_missing,
    link_qpid,
    link_remote,
    external_missing,
    external_type,
    nurbs_curve,
    nurbs_surface,
    feature_without_topology,
    zero_position,
    high_degree,
    free_edge,
    overused_edge,
    fragmented_curve,
    unit_vector,
    validation_count,
    uncounted_list,
    duplicate_id,
    duplicate_qpid,
    dangling_reference,
    reference_type
];
