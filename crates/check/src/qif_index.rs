//! The elements of a QIF document that rules look at, found in one pass and without a schema.

use hextag_xml::Node;
use rustc_hash::FxHashMap;

/// Elements that look like references, and hold other numbers or names.
const NO_REFERENCES: [&str; 2] = ["EntityId", "EmployeeId"];
/// References whose names do not say so.
const ODD_REFERENCES: [&str; 5] = [
    "FirstFeature",
    "SecondFeature",
    "FirstFeatureLocation",
    "FirstFeatureZone",
    "SecondFeatureZone",
];
/// QIF has no other use for these endings in an element of two or three numbers.
const DIRECTIONS: [&str; 6] = ["Direction", "Normal", "Normals", "Vector", "Axis", "Orientation"];

#[derive(Default)]
pub(crate) struct Objects<'a> {
    /// In order of id, then of place.
    pub ids: Vec<(u64, Node<'a>)>,
    /// Elements whose text is one id, or a list of them.
    pub references: Vec<Node<'a>>,
    /// Elements with an `n`.
    pub lists: Vec<Node<'a>>,
    /// Elements whose text is a unit vector, if it is numbers.
    pub directions: Vec<Node<'a>>,
    /// Elements that give a QPId or a UUID, or refer to one.
    pub qpids: Vec<Node<'a>>,
    /// The members of `<Attributes>`.
    pub attributes: Vec<Node<'a>>,
    pub designators: Vec<Node<'a>>,
    /// NURBS and polylines, also those inside another curve or surface.
    pub cores: Vec<Node<'a>>,
}

/// What an element's name makes it.
#[derive(Clone, Copy)]
enum Sort {
    Reference,
    Direction,
    Qpid,
    Attribute,
    Designator,
    Core,
    /// Its content is not QIF's.
    Foreign,
    Other,
}

impl Sort {
    fn of(name: &str) -> Self {
        let ends_with = |endings: &[&str]| endings.iter().any(|ending| name.ends_with(ending));
        match name {
            "UserDataXML" | "Signature" => Self::Foreign,
            "Designator" => Self::Designator,
            "Nurbs12Core" | "Nurbs13Core" | "Nurbs23Core" | "Polyline12Core" | "Polyline13Core" => {
                Self::Core
            }
            _ if name == "UUID" || name.ends_with("QPId") => Self::Qpid,
            _ if name == "Ids" || ODD_REFERENCES.contains(&name) => Self::Reference,
            _ if name.ends_with("Id") && !ends_with(&NO_REFERENCES) => Self::Reference,
            "DirBeg" | "DirMeridianPrime" | "DirNorthPole" | "NormalSpecial" => Self::Direction,
            _ if name.starts_with("Attribute") && name != "Attributes" => Self::Attribute,
            _ if ends_with(&DIRECTIONS) => Self::Direction,
            _ => Self::Other,
        }
    }
}

/// QIF 2.0 numbers each kind of object on its own.
pub(crate) fn reuses_ids(root: Node) -> bool {
    root.attribute("versionQIF").is_some_and(|version| version.starts_with("2.0"))
}

impl<'a> Objects<'a> {
    pub fn of(root: Node<'a>) -> Self {
        let (mut objects, mut foreign_end) = (Self::default(), 0);
        // A document has few names and many elements.
        let mut sorts: FxHashMap<&str, Sort> = FxHashMap::default();
        for node in root.descendants() {
            if node.offset() < foreign_end {
                continue;
            }
            if node.has_attributes() {
                for (name, value) in node.attributes() {
                    match name {
                        "id" => objects.ids.extend(value.parse().ok().map(|id| (id, node))),
                        "n" | "N" => objects.lists.push(node),
                        _ => {}
                    }
                }
            }
            match sorts.entry(node.name()).or_insert_with_key(|name| Sort::of(name)) {
                Sort::Reference if !node.has_children() => objects.references.push(node),
                Sort::Direction if !node.has_children() => objects.directions.push(node),
                Sort::Qpid => objects.qpids.push(node),
                Sort::Attribute => objects.attributes.push(node),
                Sort::Designator => objects.designators.push(node),
                Sort::Core => objects.cores.push(node),
                Sort::Foreign => foreign_end = node.end_offset(),
                Sort::Reference | Sort::Direction | Sort::Other => {}
            }
        }
        objects.ids.sort_by_key(|(id, _)| *id);
        objects
    }

    pub fn with_id(&self, id: u64) -> impl Iterator<Item = Node<'a>> {
        let from = self.ids.partition_point(|(other, _)| *other < id);
        self.ids[from..].iter().take_while(move |(other, _)| *other == id).map(|(_, node)| *node)
    }
}
