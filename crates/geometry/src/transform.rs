//! Rigid transforms.

use crate::Vector;

/// A rotation about the origin, followed by a translation.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Motion {
    /// The columns of the rotation matrix.
    axes: [Vector; 3],
    pub shift: Vector,
}

const UNIT_AXES: [Vector; 3] =
    [Vector([1.0, 0.0, 0.0]), Vector([0.0, 1.0, 0.0]), Vector([0.0, 0.0, 1.0])];

impl Default for Motion {
    fn default() -> Self {
        Self { axes: UNIT_AXES, shift: Vector::default() }
    }
}

impl Motion {
    /// The rotation that maps the first direction of `from` onto the first of `to`, and the second
    /// as near to the second as it can. `None` if the two directions of a pair are parallel.
    pub fn turning(from: [Vector; 2], to: [Vector; 2]) -> Option<Self> {
        let orthonormal_frame = |[first, second]: [Vector; 2]| {
            let first = first.unit()?;
            let perpendicular = second.across(first);
            let second =
                if perpendicular.length() > 1e-3 { perpendicular.unit()? } else { return None };
            Some([first, second, first.cross(second)])
        };
        let (from, to) = (orthonormal_frame(from)?, orthonormal_frame(to)?);
        let rotate =
            |axis: Vector| (0..3).fold(Vector::default(), |sum, i| sum + to[i] * axis.dot(from[i]));
        Some(Self { axes: UNIT_AXES.map(rotate), ..Self::default() })
    }

    /// The transform that maps the origin to `origin`, Z onto `z`, and X as near to `x` as it can.
    pub fn placing(origin: Vector, z: Vector, x: Option<Vector>) -> Option<Self> {
        let mut x_candidates = x.and_then(Vector::unit).into_iter().chain(UNIT_AXES);
        let rotation =
            x_candidates.find_map(|x| Self::turning([UNIT_AXES[2], UNIT_AXES[0]], [z, x]))?;
        Some(Self { shift: origin, ..rotation })
    }

    /// This transform, followed by `outer`.
    pub fn then(&self, outer: &Self) -> Self {
        Self { axes: self.axes.map(|axis| outer.direction(axis)), shift: outer.point(self.shift) }
    }

    pub fn inverse(&self) -> Self {
        let axes = [0, 1, 2].map(|i| Vector(self.axes.map(|axis| axis.0[i])));
        Self { axes, ..*self }.taking(self.shift, Vector::default())
    }

    /// The X, Y and Z directions after the rotation.
    pub fn axes(&self) -> [Vector; 3] {
        self.axes
    }

    /// The smallest rotation that maps one direction onto another.
    pub fn tilting(from: Vector, to: Vector) -> Option<Self> {
        [from.cross(to)]
            .into_iter()
            .chain(UNIT_AXES)
            .find_map(|pivot| Self::turning([from, pivot], [to, pivot]))
    }

    /// The same rotation, with the translation that maps the point `from` to the point `to`.
    pub fn taking(self, from: Vector, to: Vector) -> Self {
        Self { shift: to - self.direction(from), ..self }
    }

    pub fn direction(&self, direction: Vector) -> Vector {
        (0..3).fold(Vector::default(), |sum, i| sum + self.axes[i] * direction.0[i])
    }

    pub fn point(&self, point: Vector) -> Vector {
        self.direction(point) + self.shift
    }

    /// The angle of the rotation, in degrees.
    pub fn angle(&self) -> f64 {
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
        let transform = Motion::turning([z, x * 5.0 + z], [z * 2.0, y]).unwrap().taking(x, z);
        assert_eq!(transform.point(Vector([1.0, 2.0, 3.0])).rounded(9), Vector([-2.0, 0.0, 4.0]));
        assert!((transform.angle() - 90.0).abs() < 1e-9);
        assert_eq!(Motion::tilting(z, z * -1.0).unwrap().direction(z).rounded(9), z * -1.0);
    }
}
