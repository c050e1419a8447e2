//! Follows the references between entities of geometry and topology.

use std::cell::RefCell;

use hextag_geometry::{Transform, Vector};
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use super::ReadResult;
use super::coordinates::CoordinateReader;
use crate::codes;
use crate::elements::{element_error, required_child};
use crate::files::QifFiles;
use crate::ids::id_of;

/// A list of geometry or topology. Each list has its own index, since QIF 2.0 reuses ids between
/// them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum EntitySet {
    Body,
    Shell,
    Face,
    Loop,
    Edge,
    Vertex,
    Point,
    Curve,
    Surface,
    MeshPath,
    Mesh,
    Transform,
}

impl EntitySet {
    pub fn element_path(self) -> &'static str {
        match self {
            Self::Body => "Product/TopologySet/BodySet",
            Self::Shell => "Product/TopologySet/ShellSet",
            Self::Face => "Product/TopologySet/FaceSet",
            Self::Loop => "Product/TopologySet/LoopSet",
            Self::Edge => "Product/TopologySet/EdgeSet",
            Self::Vertex => "Product/TopologySet/VertexSet",
            Self::Point => "Product/GeometrySet/PointSet",
            Self::Curve => "Product/GeometrySet/Curve13Set",
            Self::Surface => "Product/GeometrySet/SurfaceSet",
            Self::MeshPath => "Product/GeometrySet/CurveMeshSet",
            Self::Mesh => "Product/GeometrySet/SurfaceMeshSet",
            Self::Transform => "Transforms",
        }
    }
}

type EntitiesById<'a> = FxHashMap<u32, Node<'a>>;

pub(super) struct EntityIndex<'a> {
    pub files: &'a QifFiles<'a>,
    /// The index of each list, by the root of its document.
    entities_by_root_and_set: RefCell<FxHashMap<(Node<'a>, EntitySet), EntitiesById<'a>>>,
    /// Millimeters per length unit, by the root of each document.
    mm_per_unit_by_root: FxHashMap<Node<'a>, Option<f64>>,
}

impl<'a> EntityIndex<'a> {
    pub fn new(files: &'a QifFiles<'a>) -> Self {
        let mm_per_unit_by_root =
            files.iter().map(|file| (file.root, file.units.millimeters_per_unit(file.root)));
        Self {
            files,
            entities_by_root_and_set: RefCell::default(),
            mm_per_unit_by_root: mm_per_unit_by_root.collect(),
        }
    }

    pub fn resolve(&self, reference: Node<'a>, set: EntitySet) -> ReadResult<Node<'a>> {
        let (file, id) = self.files.target_file_and_id(reference)?;
        let root = file.root;
        let mut entities_by_root_and_set = self.entities_by_root_and_set.borrow_mut();
        let build = || {
            root.children_at(set.element_path())
                .filter_map(|node| Some((id_of(node)?, node)))
                .collect()
        };
        let index = entities_by_root_and_set.entry((root, set)).or_insert_with(build);
        let missing = || {
            element_error(
                codes::UNRESOLVED_REFERENCE,
                reference,
                format_args!("refers to {id}, which is not in {}", set.element_path()),
            )
        };
        id.parse().ok().and_then(|id| index.get(&id).copied()).ok_or_else(missing)
    }

    /// Follows the reference in `node`'s child `name`, which must be there.
    pub fn resolve_child(
        &self,
        node: Node<'a>,
        name: &str,
        set: EntitySet,
    ) -> ReadResult<Node<'a>> {
        self.resolve(required_child(required_child(node, name)?, "Id")?, set)
    }

    /// A reader for the numbers of a point, curve, surface or mesh, with its unit and transform.
    pub fn coordinate_reader(&self, node: Node<'a>) -> ReadResult<CoordinateReader<'a>> {
        Ok(CoordinateReader {
            transform: self.read_transform(node)?,
            ..self.untransformed_reader(node)?
        })
    }

    fn untransformed_reader(&self, node: Node<'a>) -> ReadResult<CoordinateReader<'a>> {
        let mm_per_unit = self.mm_per_unit_by_root.get(&node.root()).copied().flatten();
        let mm_per_unit = mm_per_unit
            .ok_or_else(|| element_error(codes::UNKNOWN_UNIT, node, "is in an unknown unit"))?;
        Ok(CoordinateReader {
            units: &self.files.file_of(node).units,
            mm_per_unit,
            transform: Transform::default(),
        })
    }

    /// The transform that `entity` refers to, or else the identity (QIF 3.0 §5.16.2).
    pub fn read_transform(&self, entity: Node<'a>) -> ReadResult<Transform> {
        if entity.child("Transform").is_none() {
            return Ok(Transform::default());
        }
        let node = self.resolve_child(entity, "Transform", EntitySet::Transform)?;
        let coordinates = self.untransformed_reader(node)?;
        let origin = if node.child("Origin").is_some() {
            coordinates.read_point(node, "Origin")?
        } else {
            Vector::default()
        };
        let Some(rotation) = node.child("Rotation") else {
            return Ok(Transform::default().with_translation_mapping(Vector::default(), origin));
        };
        let [x, y, z] = ["XDirection", "YDirection", "ZDirection"]
            .map(|name| coordinates.read_direction(rotation, name));
        let (x, y, z) = (x?, y?, z?);
        let transform = Transform::from_placement(origin, z, Some(x))
            .filter(|transform| transform.axes()[1].dot(y) > 0.999);
        transform
            .ok_or_else(|| element_error(codes::INVALID_VALUE, rotation, "is not a valid rotation"))
    }
}
