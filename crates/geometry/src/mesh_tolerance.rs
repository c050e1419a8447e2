//! How closely a mesh must follow its body.

/// The limits that every chord and triangle of a mesh must meet.
#[derive(Debug, Clone, Copy)]
pub struct MeshTolerance {
    /// How far a chord may lie from its curve or surface, in millimeters.
    pub max_deviation_mm: f64,
    /// How far a curve may turn along one chord, in radians.
    pub max_angle_radians: f64,
}
