//! The elements of a QIF document that the rules inspect, found in one pass and without a schema.

use hextag_xml::Node;
use rustc_hash::FxHashMap;

/// Names that end in `Id` like references, but hold other numbers or names.
const NON_REFERENCE_SUFFIXES: [&str; 2] = ["EntityId", "EmployeeId"];
/// References whose names do not end in `Id`.
const IRREGULAR_REFERENCES: [&str; 5] = [
    "FirstFeature",
    "SecondFeature",
    "FirstFeatureLocation",
    "FirstFeatureZone",
    "SecondFeatureZone",
];
/// An element of two or three numbers whose name ends in one of these is always a direction.
const DIRECTION_SUFFIXES: [&str; 6] =
    ["Direction", "Normal", "Normals", "Vector", "Axis", "Orientation"];

#[derive(Default)]
pub(crate) struct QifIndex<'a> {
    /// Every element with an id, sorted by id and then in document order.
    pub elements_by_id: Vec<(u64, Node<'a>)>,
    /// Elements whose text is one id, or a list of them.
    pub references: Vec<Node<'a>>,
    /// Elements with the attribute `n`, which states their number of members.
    pub counted_lists: Vec<Node<'a>>,
    /// Elements whose text is a unit vector, if it is numbers.
    pub directions: Vec<Node<'a>>,
    /// Elements that give a QPId or a UUID, or refer to such an identifier.
    pub qpids: Vec<Node<'a>>,
    /// The members of `<Attributes>`.
    pub user_attributes: Vec<Node<'a>>,
    pub designators: Vec<Node<'a>>,
    /// The `…Core` elements of NURBS and polylines, including those inside another curve or surface.
    pub geometry_cores: Vec<Node<'a>>,
}

/// The kind of an element, as far as its name shows.
#[derive(Clone, Copy)]
enum ElementKind {
    Reference,
    Direction,
    Qpid,
    Attribute,
    Designator,
    GeometryCore,
    /// An element whose content is not QIF, and is skipped.
    Foreign,
    Other,
}

impl ElementKind {
    fn from_name(name: &str) -> Self {
        let ends_with = |suffixes: &[&str]| suffixes.iter().any(|suffix| name.ends_with(suffix));
        match name {
            "UserDataXML" | "Signature" => Self::Foreign,
            "Designator" => Self::Designator,
            "Nurbs12Core" | "Nurbs13Core" | "Nurbs23Core" | "Polyline12Core" | "Polyline13Core" => {
                Self::GeometryCore
            }
            _ if name == "UUID" || name.ends_with("QPId") => Self::Qpid,
            _ if name == "Ids" || IRREGULAR_REFERENCES.contains(&name) => Self::Reference,
            _ if name.ends_with("Id") && !ends_with(&NON_REFERENCE_SUFFIXES) => Self::Reference,
            "DirBeg" | "DirMeridianPrime" | "DirNorthPole" | "NormalSpecial" => Self::Direction,
            _ if name.starts_with("Attribute") && name != "Attributes" => Self::Attribute,
            _ if ends_with(&DIRECTION_SUFFIXES) => Self::Direction,
            _ => Self::Other,
        }
    }
}

/// Whether objects of different kinds may share an id. QIF 2.0 numbers each kind separately.
pub(crate) fn has_ids_per_kind(root: Node) -> bool {
    root.attribute("versionQIF").is_some_and(|version| version.starts_with("2.0"))
}

impl<'a> QifIndex<'a> {
    pub fn new(root: Node<'a>) -> Self {
        let mut index = Self::default();
        let mut foreign_end_offset = 0;
        // A document has many elements but few names, so each name is classified once.
        let mut kinds_by_name: FxHashMap<&str, ElementKind> = FxHashMap::default();
        for node in root.descendants() {
            if node.start_offset() < foreign_end_offset {
                continue;
            }
            if node.has_attributes() {
                for (name, value) in node.attributes() {
                    match name {
                        "id" => {
                            index.elements_by_id.extend(value.parse().ok().map(|id| (id, node)))
                        }
                        "n" | "N" => index.counted_lists.push(node),
                        _ => {}
                    }
                }
            }
            match kinds_by_name
                .entry(node.name())
                .or_insert_with_key(|name| ElementKind::from_name(name))
            {
                ElementKind::Reference if !node.has_children() => index.references.push(node),
                ElementKind::Direction if !node.has_children() => index.directions.push(node),
                ElementKind::Qpid => index.qpids.push(node),
                ElementKind::Attribute => index.user_attributes.push(node),
                ElementKind::Designator => index.designators.push(node),
                ElementKind::GeometryCore => index.geometry_cores.push(node),
                ElementKind::Foreign => foreign_end_offset = node.end_offset(),
                ElementKind::Reference | ElementKind::Direction | ElementKind::Other => {}
            }
        }
        index.elements_by_id.sort_by_key(|(id, _)| *id);
        index
    }

    pub fn elements_with_id(&self, id: u64) -> impl Iterator<Item = Node<'a>> {
        let start = self.elements_by_id.partition_point(|(other_id, _)| *other_id < id);
        self.elements_by_id[start..]
            .iter()
            .take_while(move |(other_id, _)| *other_id == id)
            .map(|(_, node)| *node)
    }
}
