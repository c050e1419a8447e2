//! The items of a representation, as faces and edges.

use std::rc::Rc;

use hextag_diagnostic::Diagnostic;
use hextag_geometry::{
    Brep, Edge, EdgeGeometry, EdgeUse, Face, FaceGeometry, Surface, Transform, Vector,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::converter::{UnitConverter, is_flag_false, require_valid};
use super::curve::read_curve;
use super::surface::read_surface;
use super::{ok_or_warn, spline, tessellated};
use crate::codes;
use crate::error::{ReadErrorKind, ReadResult};
use crate::part21::{Attribute, AttributeValue, Entity, EntityId};
use crate::read::schema::attribute_at;

/// How many sets and shells may lie within each other.
const MAX_DEPTH: usize = 8;

/// The endings of the names of types that have a shape, but one that is not read.
const UNSUPPORTED_SUFFIXES: [&str; 7] =
    ["_SOLID", "_FACE", "_REPLICA", "_MODEL", "BLOCK", "BOOLEAN_RESULT", "OFFSET_CURVE_3D"];

const OUTER_SHELL: Attribute = Attribute {
    name: "shell",
    declared_by: "MANIFOLD_SOLID_BREP",
    inherited_count: 1,
    position: 0,
};
const VOIDS: Attribute =
    Attribute { name: "voids", declared_by: "BREP_WITH_VOIDS", inherited_count: 2, position: 0 };

pub(super) struct BrepBuilder<'r, 'a> {
    converter: UnitConverter<'a>,
    brep: &'r mut Brep,
    /// The instances that are already in one of the product's bodies.
    added_ids: &'r mut FxHashSet<EntityId>,
    warnings: &'r mut Vec<Diagnostic>,
    edge_index_by_id: FxHashMap<EntityId, ReadResult<usize>>,
    coordinates_by_id: FxHashMap<EntityId, ReadResult<Rc<[Vector]>>>,
    /// Whether the shell that is being read is used inside out.
    is_reversed_shell: bool,
}

impl<'r, 'a> BrepBuilder<'r, 'a> {
    pub fn new(
        converter: UnitConverter<'a>,
        brep: &'r mut Brep,
        added_ids: &'r mut FxHashSet<EntityId>,
        warnings: &'r mut Vec<Diagnostic>,
    ) -> Self {
        let (edge_index_by_id, coordinates_by_id) = Default::default();
        Self {
            converter,
            brep,
            added_ids,
            warnings,
            edge_index_by_id,
            coordinates_by_id,
            is_reversed_shell: false,
        }
    }

    /// Adds an item if it has a shape.
    ///
    /// Placements, unbounded planes and annotations have no shape.
    pub fn add_item(&mut self, item: &Entity, depth: usize) {
        if !self.added_ids.insert(item.id) {
            return;
        }
        let result = if depth < MAX_DEPTH {
            self.try_add_item(item, depth)
        } else {
            Err(item.error(ReadErrorKind::Limit, "is nested too deeply"))
        };
        ok_or_warn(
            self.warnings,
            item,
            codes::SHAPE_NOT_DRAWN,
            "a piece of the shape is not drawn",
            result,
        );
    }

    fn add_members(&mut self, entity: &Entity, attribute: Attribute, depth: usize) {
        for id in entity.referenced_ids(attribute) {
            let member = self.converter.file.read_entity(id);
            if let Some(member) = ok_or_warn(
                self.warnings,
                entity,
                codes::SHAPE_NOT_DRAWN,
                "a piece of the shape is not drawn",
                member,
            ) {
                self.add_item(&member, depth + 1);
            }
        }
    }

    fn try_add_item(&mut self, item: &Entity, depth: usize) -> ReadResult<()> {
        let converter = self.converter;
        match item.first_type() {
            "MANIFOLD_SOLID_BREP" | "BREP_WITH_VOIDS" | "FACETED_BREP" => {
                self.add_members(item, OUTER_SHELL, depth);
                self.add_members(item, VOIDS, depth);
            }
            "ORIENTED_CLOSED_SHELL" | "ORIENTED_OPEN_SHELL" | "ORIENTED_FACE" => {
                self.is_reversed_shell ^= is_flag_false(item, 3);
                self.add_members(item, attribute_at(2, "element"), depth);
                self.is_reversed_shell ^= is_flag_false(item, 3);
            }
            "TESSELLATED_SOLID" | "TESSELLATED_SHELL" | "TESSELLATED_WIRE"
                if self.is_copy_of_exact_geometry(item, 2) => {}
            "CLOSED_SHELL"
            | "OPEN_SHELL"
            | "CONNECTED_FACE_SET"
            | "SHELL_BASED_SURFACE_MODEL"
            | "FACE_BASED_SURFACE_MODEL"
            | "EDGE_BASED_WIREFRAME_MODEL"
            | "CONNECTED_EDGE_SET"
            | "GEOMETRIC_SET"
            | "GEOMETRIC_CURVE_SET"
            | "TESSELLATED_SOLID"
            | "TESSELLATED_SHELL"
            | "TESSELLATED_WIRE" => self.add_members(item, attribute_at(1, "members"), depth),
            "ADVANCED_FACE" | "FACE_SURFACE" | "FACE" => self.add_bounded_face(item),
            "EDGE_CURVE" => _ = self.find_or_add_edge(item.id)?,
            "CARTESIAN_POINT" | "VERTEX_POINT" => {
                _ = self
                    .add_edge(item.id, EdgeGeometry::Polyline(vec![converter.read_point(item)?]))
            }
            "TESSELLATED_EDGE" | "TESSELLATED_CONNECTING_EDGE"
                if !self.is_copy_of_exact_geometry(item, 2) =>
            {
                let strip = item
                    .attribute_value(attribute_at(3, "points"))
                    .unwrap_or(&AttributeValue::Absent);
                let points = tessellated::points_at(item, strip, &self.read_coordinates(item)?)?;
                self.add_edge(item.id, EdgeGeometry::Polyline(points));
            }
            "TESSELLATED_CURVE_SET" => {
                for strip in item.list_members(attribute_at(2, "strips")) {
                    let points =
                        tessellated::points_at(item, strip, &self.read_coordinates(item)?)?;
                    self.add_edge(item.id, EdgeGeometry::Polyline(points));
                }
            }
            "TRIANGULATED_FACE" | "COMPLEX_TRIANGULATED_FACE"
                if self.is_copy_of_exact_geometry(item, 4) => {}
            "TRIANGULATED_FACE"
            | "COMPLEX_TRIANGULATED_FACE"
            | "TRIANGULATED_SURFACE_SET"
            | "COMPLEX_TRIANGULATED_SURFACE_SET" => {
                let triangles = self
                    .read_coordinates(item)
                    .and_then(|points| tessellated::read_triangles(item, &points));
                self.add_face(item, Vec::new(), triangles.map(FaceGeometry::Triangles));
            }
            "CURVE_BOUNDED_SURFACE" => self.add_bounded_surface(item)?,
            name if name == "RECTANGULAR_TRIMMED_SURFACE"
                || spline::is_spline(item) && is_surface(item) =>
            {
                let (surface, domain) = read_surface(&converter, item)?;
                let domain = domain.unwrap_or(surface.domain());
                self.add_face(item, Vec::new(), Ok(FaceGeometry::Surface(surface, Some(domain))));
            }
            name if spline::is_spline(item)
                || name.ends_with("_CURVE")
                || ["CIRCLE", "ELLIPSE", "POLYLINE"].contains(&name) =>
            {
                let curve = read_curve(&converter, item)?;
                if curve.is_bounded() {
                    self.add_edge(item.id, EdgeGeometry::from_curve(curve));
                }
            }
            name if UNSUPPORTED_SUFFIXES.iter().any(|ending| name.ends_with(ending)) => {
                return Err(item.error(
                    ReadErrorKind::Unsupported,
                    format!("is a {name}, which cannot be drawn"),
                ));
            }
            _ => {}
        }
        Ok(())
    }

    /// Whether a mesh is linked to exact geometry that is drawn.
    fn is_copy_of_exact_geometry(&self, item: &Entity, link_index: usize) -> bool {
        item.referenced_ids(attribute_at(link_index, "link"))
            .iter()
            .any(|id| self.added_ids.contains(id))
    }

    fn read_coordinates(&mut self, item: &Entity) -> ReadResult<Rc<[Vector]>> {
        let id = *item
            .referenced_ids(attribute_at(1, "coordinates"))
            .first()
            .ok_or_else(|| item.error(ReadErrorKind::Invalid, "has no coordinates"))?;
        let read_points = || {
            Ok(tessellated::read_coordinates(
                &self.converter,
                &self.converter.file.read_entity(id)?,
            )?
            .into())
        };
        self.coordinates_by_id.entry(id).or_insert_with(read_points).clone()
    }

    fn add_edge(&mut self, id: EntityId, geometry: EdgeGeometry) -> usize {
        self.brep.edges.push(Edge { id: format!("#{id}"), geometry });
        self.brep.edges.len() - 1
    }

    fn add_face(&mut self, face: &Entity, edges: Vec<EdgeUse>, geometry: ReadResult<FaceGeometry>) {
        let geometry = geometry.unwrap_or_else(|error| {
            let message = format!("face #{} cannot be read: {error}", face.id);
            self.warnings.push(
                Diagnostic::warning(codes::SHAPE_NOT_DRAWN, message).at_line(face.line_number),
            );
            FaceGeometry::Unreadable(error.to_string())
        });
        self.brep.faces.push(Face { id: format!("#{}", face.id), edge_uses: edges, geometry });
    }

    fn add_bounded_surface(&mut self, item: &Entity) -> ReadResult<()> {
        let mut edges = Vec::new();
        for id in item.referenced_ids(attribute_at(2, "boundaries")) {
            let edge_geometry = EdgeGeometry::from_curve(read_curve(
                &self.converter,
                &self.converter.file.read_entity(id)?,
            )?);
            edges
                .push(EdgeUse { edge_index: self.add_edge(id, edge_geometry), is_reversed: false });
        }
        let face_geometry = read_surface(&self.converter, item).map(|(surface, domain)| {
            let has_implicit_outer =
                item.enumeration(attribute_at(3, "implicit outer")) == Some("T");
            let domain = has_implicit_outer.then(|| domain.unwrap_or(surface.domain()));
            FaceGeometry::Surface(surface, domain)
        });
        self.add_face(item, edges, face_geometry);
        Ok(())
    }

    fn add_bounded_face(&mut self, face: &Entity) {
        let mut edge_uses = Vec::new();
        for id in face.referenced_ids(attribute_at(1, "bounds")) {
            edge_uses.extend(self.read_bound(id).unwrap_or_else(|error| vec![Err(error)]));
        }
        let edges: Vec<_> = edge_uses.iter().flatten().copied().collect();
        let geometry = match edge_uses.into_iter().find_map(Result::err) {
            Some(error) => Err(error),
            None if face.has_type("FACE") => require_valid(
                face,
                self.polygon_plane(&edges).map(|plane| FaceGeometry::Surface(plane, None)),
            ),
            None => self
                .converter
                .follow_reference(face, 2, "surface")
                .and_then(|surface_entity| read_surface(&self.converter, &surface_entity))
                .map(|(surface, _)| {
                    FaceGeometry::Surface(
                        surface.reversed_if(is_flag_false(face, 3) != self.is_reversed_shell),
                        None,
                    )
                }),
        };
        self.add_face(face, edges, geometry);
    }

    /// The plane of a face that has only polygons, by Newell's method.
    fn polygon_plane(&self, edges: &[EdgeUse]) -> Option<Surface> {
        let mut origin = None;
        let mut normal = Vector::default();
        for edge_use in edges {
            let EdgeGeometry::Polyline(points) = &self.brep.edges[edge_use.edge_index].geometry
            else {
                return None;
            };
            let origin = *origin.get_or_insert(*points.first()?);
            for side in points.windows(2) {
                normal = normal
                    + (side[0] - origin).cross(side[1] - origin)
                        * if edge_use.is_reversed { -1.0 } else { 1.0 };
            }
        }
        let [u, v, _] = Transform::from_placement(origin?, normal, None)?.axes();
        Surface::plane(origin?, u, v)
    }

    /// The edges of a bound, each of which may fail alone. A vertex loop has none.
    fn read_bound(&mut self, id: EntityId) -> ReadResult<Vec<ReadResult<EdgeUse>>> {
        let converter = self.converter;
        let bound = converter.file.read_entity(id)?;
        let edge_loop = converter.follow_reference(&bound, 1, "loop")?;
        let is_reversed = is_flag_false(&bound, 2) != self.is_reversed_shell;
        if edge_loop.has_type("VERTEX_LOOP") {
            return Ok(Vec::new());
        } else if edge_loop.has_type("POLY_LOOP") {
            let mut points = converter.read_points(&edge_loop, attribute_at(1, "points"))?;
            points.extend(points.first().copied());
            return Ok(vec![Ok(EdgeUse {
                edge_index: self.add_edge(edge_loop.id, EdgeGeometry::Polyline(points)),
                is_reversed,
            })]);
        }
        let mut read_edge_use = |id| {
            let oriented_edge = converter.file.read_entity(id)?;
            let edge = oriented_edge.referenced_ids(attribute_at(3, "edge")).first().copied();
            let edge = self.find_or_add_edge(
                edge.ok_or_else(|| oriented_edge.error(ReadErrorKind::Invalid, "has no edge"))?,
            )?;
            Ok(EdgeUse {
                edge_index: edge,
                is_reversed: is_reversed != is_flag_false(&oriented_edge, 4),
            })
        };
        Ok(edge_loop
            .referenced_ids(attribute_at(1, "edges"))
            .into_iter()
            .map(&mut read_edge_use)
            .collect())
    }

    /// The index of an edge in the body. The edge is added the first time that it is asked for.
    fn find_or_add_edge(&mut self, id: EntityId) -> ReadResult<usize> {
        if let Some(cached_index) = self.edge_index_by_id.get(&id) {
            return cached_index.clone();
        }
        self.added_ids.insert(id);
        let index = self.read_edge_geometry(id).map(|geometry| self.add_edge(id, geometry));
        self.edge_index_by_id.entry(id).or_insert(index).clone()
    }

    fn read_edge_geometry(&self, id: EntityId) -> ReadResult<EdgeGeometry> {
        let converter = &self.converter;
        let edge = converter.file.read_entity(id)?;
        let vertex =
            |index| converter.read_point(&converter.follow_reference(&edge, index, "vertex")?);
        let vertices @ [start, end] = [vertex(1)?, vertex(2)?];
        let basis_curve = read_curve(converter, &converter.follow_reference(&edge, 3, "curve")?)?;
        let basis_curve =
            if is_flag_false(&edge, 4) { basis_curve.reversed() } else { basis_curve };
        Ok(EdgeGeometry::Curve {
            curve: require_valid(&edge, basis_curve.trimmed_between_points(start, end))?,
            vertices,
        })
    }
}

fn is_surface(item: &Entity) -> bool {
    item.type_names().any(|name| name.contains("SURFACE"))
}
