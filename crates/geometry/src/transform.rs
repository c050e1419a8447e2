//! Rigid transforms.

use crate::Vector;

/// A rotation about the origin, followed by a translation.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Transform {
    /// The columns of the rotation matrix.
    axes: [Vector; 3],
    pub translation: Vector,
}

const UNIT_AXES: [Vector; 3] =
    [Vector([1.0, 0.0, 0.0]), Vector([0.0, 1.0, 0.0]), Vector([0.0, 0.0, 1.0])];

impl Default for Transform {
    fn default() -> Self {
        Self { axes: UNIT_AXES, translation: Vector::default() }
    }
}

impl Transform {
    /// The rotation that maps the first direction of `from` onto the first of `to`, and the second
    /// as near to the second as it can. `None` if the two directions of a pair are parallel.
    pub fn rotation_between_frames(from: [Vector; 2], to: [Vector; 2]) -> Option<Self> {
        let orthonormal_frame = |[first, second]: [Vector; 2]| {
            let first = first.normalized()?;
            let perpendicular = second.perpendicular_component(first);
            let second = if perpendicular.length() > 1e-3 {
                perpendicular.normalized()?
            } else {
                return None;
            };
            Some([first, second, first.cross(second)])
        };
        let (from, to) = (orthonormal_frame(from)?, orthonormal_frame(to)?);
        let rotate =
            |axis: Vector| (0..3).fold(Vector::default(), |sum, i| sum + to[i] * axis.dot(from[i]));
        Some(Self { axes: UNIT_AXES.map(rotate), ..Self::default() })
    }

    /// The transform that maps the origin to `origin`, Z onto `z`, and X as near to `x` as it can.
    pub fn from_placement(origin: Vector, z: Vector, x: Option<Vector>) -> Option<Self> {
        let mut x_candidates = x.and_then(Vector::normalized).into_iter().chain(UNIT_AXES);
        let rotation = x_candidates
            .find_map(|x| Self::rotation_between_frames([UNIT_AXES[2], UNIT_AXES[0]], [z, x]))?;
        Some(Self { translation: origin, ..rotation })
    }

    /// This transform, followed by `outer`.
    pub fn followed_by(&self, outer: &Self) -> Self {
        Self {
            axes: self.axes.map(|axis| outer.transform_direction(axis)),
            translation: outer.transform_point(self.translation),
        }
    }

    pub fn inverse(&self) -> Self {
        let axes = [0, 1, 2].map(|i| Vector(self.axes.map(|axis| axis.0[i])));
        Self { axes, ..*self }.with_translation_mapping(self.translation, Vector::default())
    }

    /// The X, Y and Z directions after the rotation.
    pub fn axes(&self) -> [Vector; 3] {
        self.axes
    }

    /// The smallest rotation that maps one direction onto another.
    pub fn rotation_between_directions(from: Vector, to: Vector) -> Option<Self> {
        [from.cross(to)]
            .into_iter()
            .chain(UNIT_AXES)
            .find_map(|pivot| Self::rotation_between_frames([from, pivot], [to, pivot]))
    }

    /// The same rotation, with the translation that maps the point `from` to the point `to`.
    pub fn with_translation_mapping(self, from: Vector, to: Vector) -> Self {
        Self { translation: to - self.transform_direction(from), ..self }
    }

    pub fn transform_direction(&self, direction: Vector) -> Vector {
        (0..3).fold(Vector::default(), |sum, i| sum + self.axes[i] * direction.0[i])
    }

    pub fn transform_point(&self, point: Vector) -> Vector {
        self.transform_direction(point) + self.translation
    }

    /// The angle of the rotation, in degrees.
    pub fn rotation_degrees(&self) -> f64 {
        let trace: f64 = (0..3).map(|i| self.axes[i].0[i]).sum();
        ((trace - 1.0) / 2.0).clamp(-1.0, 1.0).acos().to_degrees()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quarter_turn_about_z_takes_x_to_y() {
        let [x, y, z] = UNIT_AXES;
        let transform = Transform::rotation_between_frames([z, x * 5.0 + z], [z * 2.0, y])
            .unwrap()
            .with_translation_mapping(x, z);
        assert_eq!(
            transform.transform_point(Vector([1.0, 2.0, 3.0])).rounded_to_places(9),
            Vector([-2.0, 0.0, 4.0])
        );
        assert!((transform.rotation_degrees() - 90.0).abs() < 1e-9);
        assert_eq!(
            Transform::rotation_between_directions(z, z * -1.0)
                .unwrap()
                .transform_direction(z)
                .rounded_to_places(9),
            z * -1.0
        );
    }
}
