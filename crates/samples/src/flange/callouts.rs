//! The flange's features, and the callouts that apply to them.

use super::design::{Design, TolerancedSize};
use super::solid::Region;

pub const DATUMS: [(&str, Region); 2] = [("A", Region::MountingFace), ("B", Region::Bore)];

pub struct Feature {
    pub name: String,
    pub region: Region,
    pub shape: FeatureShape,
}

pub enum FeatureShape {
    /// The plane faces +Z if `normal` is 1, and -Z if it is -1.
    Plane { z: f64, normal: f64 },
    /// The hole runs along +Z from the back of the part.
    Hole { center: [f64; 2], diameter: f64, length: f64 },
}

pub struct Callout {
    pub regions: Vec<Region>,
    pub requirement: Requirement,
}

pub enum Requirement {
    Flatness(&'static str),
    Diameter(TolerancedSize),
    Perpendicularity(AxisZone),
    Position(AxisZone),
    /// The parallelism of a face to one datum, which is an index into [`DATUMS`].
    Parallelism {
        width: &'static str,
        datum_index: usize,
    },
}

/// A cylindrical zone at maximum material condition.
pub struct AxisZone {
    pub diameter: &'static str,
    pub datums: &'static [DatumReference],
}

pub struct DatumReference {
    /// An index into [`DATUMS`].
    pub datum_index: usize,
    pub is_at_maximum_material: bool,
}

pub fn features(design: &Design) -> Vec<Feature> {
    let face = Feature {
        name: "Mounting face".into(),
        region: Region::MountingFace,
        shape: FeatureShape::Plane { z: design.disc_thickness, normal: 1.0 },
    };
    let bore = Feature {
        name: "Bore".into(),
        region: Region::Bore,
        shape: FeatureShape::Hole {
            center: [0.0; 2],
            diameter: design.bore.nominal,
            length: design.length,
        },
    };
    let holes = design.hole_indexes().map(|index| Feature {
        name: format!("Hole {}", index + 1),
        region: Region::Hole(index),
        shape: FeatureShape::Hole {
            center: design.hole_center(index),
            diameter: design.hole.nominal,
            length: design.disc_thickness,
        },
    });
    let back = design.parallelism.map(|_| Feature {
        name: "Back face".into(),
        region: Region::Back,
        shape: FeatureShape::Plane { z: 0.0, normal: -1.0 },
    });
    [face, bore].into_iter().chain(holes).chain(back).collect()
}

/// Returns the callouts in reading order, so a size comes just before the frame under it.
pub fn callouts(design: &Design) -> Vec<Callout> {
    const A: DatumReference = DatumReference { datum_index: 0, is_at_maximum_material: false };
    const B_AT_MMB: DatumReference =
        DatumReference { datum_index: 1, is_at_maximum_material: true };
    let holes: Vec<Region> = design.hole_indexes().map(Region::Hole).collect();
    let perpendicularity_zone = AxisZone { diameter: design.perpendicularity, datums: &[A] };
    let position_zone = AxisZone { diameter: design.position, datums: &[A, B_AT_MMB] };
    let parallelism_callout = |width| {
        (vec![Region::Back], Requirement::Parallelism { width, datum_index: A.datum_index })
    };
    [
        (vec![Region::MountingFace], Requirement::Flatness(design.flatness)),
        (vec![Region::Bore], Requirement::Diameter(design.bore)),
        (vec![Region::Bore], Requirement::Perpendicularity(perpendicularity_zone)),
        (holes.clone(), Requirement::Diameter(design.hole)),
        (holes, Requirement::Position(position_zone)),
    ]
    .into_iter()
    .chain(design.parallelism.map(parallelism_callout))
    .map(|(regions, requirement)| Callout { regions, requirement })
    .collect()
}

/// One requirement on one feature.
pub struct Instance<'a> {
    /// The instance's tag, such as `PC004.2`.
    pub tag: String,
    pub callout_index: usize,
    pub requirement: &'a Requirement,
    pub feature_index: usize,
}

pub fn instances<'a>(callouts: &'a [Callout], features: &[Feature]) -> Vec<Instance<'a>> {
    let mut instances = Vec::new();
    for (callout_index, Callout { regions, requirement }) in callouts.iter().enumerate() {
        let feature_indexes =
            (0..features.len()).filter(|&index| regions.contains(&features[index].region));
        for (number, feature_index) in (1..).zip(feature_indexes) {
            let extension = if regions.len() > 1 { format!(".{number}") } else { String::new() };
            let tag = format!("PC{:03}{extension}", callout_index + 1);
            instances.push(Instance { tag, callout_index, requirement, feature_index });
        }
    }
    instances
}
