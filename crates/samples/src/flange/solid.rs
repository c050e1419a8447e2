//! The flange's boundary representation.
//!
//! Planes face +Z and cylinders face away from their axis. Loops follow the *surface*: an outer one
//! runs counterclockwise in parameter space even on a reversed face, as in QIF files from CAD
//! systems. So the two uses of an edge are opposite once each face's `is_reversed` is applied.

use std::f64::consts::PI;

use super::design::Design;

/// The region of the part that a face belongs to.
#[derive(Clone, Copy, PartialEq)]
pub enum Region {
    Back,
    Rim,
    MountingFace,
    Hub,
    HubEnd,
    Bore,
    Hole(usize),
}

/// Edges and vertices are referred to by their index here.
#[derive(Default)]
pub struct Solid {
    pub vertices: Vec<[f64; 3]>,
    pub edges: Vec<Edge>,
    pub faces: Vec<Face>,
}

pub struct Edge {
    pub start_vertex: usize,
    pub end_vertex: usize,
    /// A straight edge has no arc.
    pub arc: Option<HalfCircle>,
}

/// Half a circle, counterclockwise about +Z.
#[derive(Clone, Copy)]
pub struct HalfCircle {
    pub center: [f64; 3],
    pub radius: f64,
    /// This is 1 if the arc starts on the +X side of its center, and -1 if it starts on the -X
    /// side.
    pub start_x_sign: f64,
}

pub struct Face {
    pub region: Region,
    pub surface: Surface,
    /// Whether the material is on the side that the surface faces.
    pub is_reversed: bool,
    /// The outer loop comes first.
    pub loops: Vec<Vec<CoEdge>>,
}

pub enum Surface {
    /// (u, v) is (x, y), each within `half_width` of 0.
    Plane { z: f64, half_width: f64 },
    /// u is the angle along `base` and v the height above it.
    HalfCylinder { base: HalfCircle, length: f64 },
}

pub struct CoEdge {
    pub edge_index: usize,
    pub is_reversed: bool,
    pub trim: TrimCurve,
}

/// An edge in its face's parameter space, running in the loop's direction.
pub enum TrimCurve {
    Segment([f64; 2], [f64; 2]),
    HalfCircle { center: [f64; 2], radius: f64, start_x_sign: f64, is_clockwise: bool },
}

/// One of the two edges of a full circle.
#[derive(Clone, Copy)]
struct ArcEdge {
    edge_index: usize,
    arc: HalfCircle,
}

type CircleEdges = [ArcEdge; 2];

/// The circles at the two ends of a cylinder.
struct CylinderEnds {
    bottom: CircleEdges,
    top: CircleEdges,
}

impl Solid {
    pub fn from_design(design: &Design) -> Self {
        let (back_z, face_z, hub_end_z) = (0.0, design.disc_thickness, design.length);
        let mut solid = Self::default();
        let rim = solid.add_cylinder(Region::Rim, [0.0; 2], design.disc_diameter, [back_z, face_z]);
        let hub =
            solid.add_cylinder(Region::Hub, [0.0; 2], design.hub_diameter, [face_z, hub_end_z]);
        let bore =
            solid.add_cylinder(Region::Bore, [0.0; 2], design.bore.nominal, [back_z, hub_end_z]);
        let mut back_openings = vec![bore.bottom];
        let mut face_openings = vec![hub.bottom];
        for index in design.hole_indexes() {
            let center = design.hole_center(index);
            let hole = solid.add_cylinder(
                Region::Hole(index),
                center,
                design.hole.nominal,
                [back_z, face_z],
            );
            back_openings.push(hole.bottom);
            face_openings.push(hole.top);
        }
        solid.add_planar_face(Region::Back, rim.bottom, &back_openings);
        solid.add_planar_face(Region::MountingFace, rim.top, &face_openings);
        solid.add_planar_face(Region::HubEnd, hub.top, &[bore.top]);
        solid
    }

    /// Adds a cylinder as two faces, so that no edge meets the same face twice.
    fn add_cylinder(
        &mut self,
        region: Region,
        [x, y]: [f64; 2],
        diameter: f64,
        [bottom_z, top_z]: [f64; 2],
    ) -> CylinderEnds {
        let bottom = self.add_circle([x, y, bottom_z], diameter / 2.0);
        let top = self.add_circle([x, y, top_z], diameter / 2.0);
        let seams = [0, 1].map(|half_index| {
            self.add_edge(
                self.edges[bottom[half_index].edge_index].start_vertex,
                self.edges[top[half_index].edge_index].start_vertex,
                None,
            )
        });
        let length = top_z - bottom_z;
        for half_index in [0, 1] {
            let co_edge = |edge_index, is_reversed, from, to| CoEdge {
                edge_index,
                is_reversed,
                trim: TrimCurve::Segment(from, to),
            };
            self.faces.push(Face {
                region,
                surface: Surface::HalfCylinder { base: bottom[half_index].arc, length },
                is_reversed: matches!(region, Region::Bore | Region::Hole(_)),
                loops: vec![vec![
                    co_edge(bottom[half_index].edge_index, false, [0.0, 0.0], [PI, 0.0]),
                    co_edge(seams[1 - half_index], false, [PI, 0.0], [PI, length]),
                    co_edge(top[half_index].edge_index, true, [PI, length], [0.0, length]),
                    co_edge(seams[half_index], true, [0.0, length], [0.0, 0.0]),
                ]],
            });
        }
        CylinderEnds { bottom, top }
    }

    fn add_planar_face(&mut self, region: Region, outline: CircleEdges, openings: &[CircleEdges]) {
        let HalfCircle { center: [_, _, z], radius, .. } = outline[0].arc;
        let mut loops = vec![planar_loop(outline, false)];
        loops.extend(openings.iter().map(|&circle| planar_loop(circle, true)));
        let surface = Surface::Plane { z, half_width: radius };
        self.faces.push(Face { region, surface, is_reversed: region == Region::Back, loops });
    }

    fn add_circle(&mut self, center @ [x, y, z]: [f64; 3], radius: f64) -> CircleEdges {
        let (east, west) = (self.vertices.len(), self.vertices.len() + 1);
        self.vertices.extend([[x + radius, y, z], [x - radius, y, z]]);
        [(east, west, 1.0), (west, east, -1.0)].map(|(start, end, start_x_sign)| {
            let arc = HalfCircle { center, radius, start_x_sign };
            ArcEdge { edge_index: self.add_edge(start, end, Some(arc)), arc }
        })
    }

    fn add_edge(&mut self, start: usize, end: usize, arc: Option<HalfCircle>) -> usize {
        self.edges.push(Edge { start_vertex: start, end_vertex: end, arc });
        self.edges.len() - 1
    }
}

fn planar_loop(circle: CircleEdges, is_clockwise: bool) -> Vec<CoEdge> {
    let co_edges = circle.map(|ArcEdge { edge_index, arc }| {
        let HalfCircle { center: [x, y, _], radius, start_x_sign } = arc;
        let start_x_sign = if is_clockwise { -start_x_sign } else { start_x_sign };
        let trim = TrimCurve::HalfCircle { center: [x, y], radius, start_x_sign, is_clockwise };
        CoEdge { edge_index, is_reversed: is_clockwise, trim }
    });
    co_edges.into()
}
