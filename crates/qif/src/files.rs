//! Follows references by id, within a document and across its links (QIF 3.0 §5.12, §5.13.3).

use std::borrow::Cow;
use std::cell::OnceCell;

use hextag_diagnostic::Diagnostic;
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use crate::codes;
use crate::elements::{diagnostic_code_of, element_error, required_child};
use crate::ids::id_of;
use crate::measurements::{measured_features, self_or_children_named};
use crate::source::{LoadedDocument, QifSource};
use crate::units::DocumentUnits;

macro_rules! object_lists {
    ($($variant:ident $description:literal $($path:literal)+;)+) => {
        /// One of a document's lists of objects with ids. QIF 2.0 reuses ids between lists, so each
        /// list has its own index.
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub(crate) enum ObjectList { $($variant),+ }

        impl ObjectList {
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            fn description(self) -> &'static str {
                match self { $(Self::$variant => $description),+ }
            }

            fn paths(self) -> &'static [&'static str] {
                match self { $(Self::$variant => &[$($path),+]),+ }
            }
        }
    };
}

object_lists! {
    LinkedDocument "linked document" "ExternalQIFReferences";
    CharacteristicNominal "characteristic nominal" "Characteristics/CharacteristicNominals";
    CharacteristicItem "characteristic item" "Characteristics/CharacteristicItems";
    CharacteristicDefinition "characteristic definition"
        "Characteristics/CharacteristicDefinitions" "Characteristics/DefaultCharacteristicDefinitions";
    DefaultTolerance "default tolerance" "Characteristics/DefaultToleranceDefinitions";
    FeatureNominal "feature nominal" "Features/FeatureNominals";
    FeatureItem "feature item" "Features/FeatureItems";
    FeatureDefinition "feature definition" "Features/FeatureDefinitions";
    FeatureZone "feature zone" "FeatureZones";
    Datum "datum definition" "DatumDefinitions";
    DatumTarget "datum target" "DatumTargetDefinitions";
    DatumReferenceFrame "datum reference frame" "DatumReferenceFrames";
    Thread "thread specification" "ThreadSpecifications";
    CoordinateSystem "coordinate system" "CoordinateSystems/CoordinateSystemDefinitions" "CoordinateSystems";
    Standard "standard" "StandardsDefinitions";
    AnnotationView "annotation view" "Product/ViewSet/AnnotationViewSet";
    Product "part or assembly" "Product/PartSet" "Product/AssemblySet";
    Component "component" "Product/ComponentSet";
    Topology "face, edge or vertex"
        "Product/TopologySet/FaceSet" "Product/TopologySet/LoopSet" "Product/TopologySet/EdgeSet"
        "Product/TopologySet/VertexSet" "Product/GeometrySet/PointSet";
    AssemblyPath "assembly path" "Product/AsmPaths";
    Device "measurement device" "MeasurementResources/MeasurementDevices";
    Process "manufacturing process" "ManufacturingProcessTraceabilities";
    ActualComponent "actual component" "Results" "MeasurementsResults";
    MeasuredFeature "measured feature" "Results" "MeasurementsResults";
}

impl ObjectList {
    pub fn objects_under(self, root: Node<'_>) -> std::vec::IntoIter<Node<'_>> {
        let mut objects = Vec::new();
        for list_member in self.paths().iter().flat_map(|path| root.children_at(path)) {
            match self {
                // A thread specification has its id one level down.
                Self::Thread => objects.extend(list_member.children().next()),
                Self::ActualComponent => objects.extend(
                    self_or_children_named(list_member, "ActualComponentSet")
                        .flat_map(Node::children),
                ),
                Self::MeasuredFeature => objects.extend(
                    self_or_children_named(list_member, "MeasurementResults")
                        .flat_map(measured_features),
                ),
                _ => objects.push(list_member),
            }
        }
        objects.into_iter()
    }
}

/// The object with each id, unless two objects have that id.
type ObjectsById<'a> = FxHashMap<u32, Result<Node<'a>, DuplicateId>>;

/// The lines of two objects that have the same id.
#[derive(Clone, Copy)]
struct DuplicateId {
    first_line: u32,
    second_line: u32,
}

/// A loaded document, with its units and its indexes of objects.
pub(crate) struct QifFile<'a> {
    pub root: Node<'a>,
    pub document: &'a LoadedDocument,
    pub units: DocumentUnits,
    /// Each index is built on first use, so that reading a bill does not index the shape.
    index_by_object_list: Vec<OnceCell<ObjectsById<'a>>>,
}

impl<'a> QifFile<'a> {
    pub fn new(loaded: &'a LoadedDocument) -> Self {
        let root = loaded.xml.root();
        Self {
            root,
            document: loaded,
            units: DocumentUnits::read(root),
            index_by_object_list: vec![OnceCell::new(); ObjectList::ALL.len()],
        }
    }

    fn objects_by_id(&self, object_list: ObjectList) -> &ObjectsById<'a> {
        self.index_by_object_list[object_list as usize].get_or_init(|| {
            let mut index = ObjectsById::default();
            for node in object_list.objects_under(self.root) {
                let Some(id) = id_of(node) else { continue };
                let mark_duplicate = |entry: &mut Result<Node, DuplicateId>| {
                    if let Ok(first) = *entry {
                        *entry =
                            Err(DuplicateId { first_line: first.line(), second_line: node.line() });
                    }
                };
                index.entry(id).and_modify(mark_duplicate).or_insert(Ok(node));
            }
            index
        })
    }

    pub fn find_object(&self, object_list: ObjectList, id: u32) -> Option<Node<'a>> {
        self.objects_by_id(object_list).get(&id)?.ok()
    }
}

/// The main document and the documents that it links to, indexed for following references.
pub(crate) struct QifFiles<'a> {
    files: Vec<QifFile<'a>>,
    index_by_root: FxHashMap<Node<'a>, usize>,
}

impl<'a> QifFiles<'a> {
    pub fn new(source: &'a QifSource) -> Self {
        let files: Vec<_> = source.documents.iter().map(QifFile::new).collect();
        Self {
            index_by_root: files
                .iter()
                .enumerate()
                .map(|(index, file)| (file.root, index))
                .collect(),
            files,
        }
    }

    /// The document that the user opened.
    pub fn main_file(&self) -> &QifFile<'a> {
        &self.files[0]
    }

    /// The main document, followed by the linked ones.
    pub fn as_slice(&self) -> &[QifFile<'a>] {
        &self.files
    }

    pub fn iter(&self) -> std::slice::Iter<'_, QifFile<'a>> {
        self.files.iter()
    }

    /// The file that `node` is in.
    pub fn file_of(&self, node: Node<'a>) -> &QifFile<'a> {
        &self.files[self.index_by_root.get(&node.root()).copied().unwrap_or(0)]
    }

    /// An object's id, unique across the documents: `12` in the main one, `3:12` behind link 3.
    pub fn qualified_id(&self, node: Node<'a>) -> String {
        format!(
            "{}{}",
            self.file_of(node).document.id_prefix,
            node.attribute("id").unwrap_or_default()
        )
    }

    /// The file that a reference with an `xId` leads to.
    pub fn linked_file(&self, reference: Node<'a>) -> Result<&QifFile<'a>, Diagnostic> {
        let text = reference.text();
        match text
            .parse()
            .ok()
            .and_then(|link| self.file_of(reference).document.document_index_by_link_id.get(&link))
        {
            Some(Ok(index)) => Ok(&self.files[*index]),
            Some(Err(cause)) => Err(element_error(
                diagnostic_code_of(cause),
                reference,
                format_args!("needs linked document {text}: {}", cause.message()),
            )),
            None => Err(element_error(
                codes::UNRESOLVED_REFERENCE,
                reference,
                format_args!("refers to linked document {text}, which is not listed"),
            )),
        }
    }

    /// The file that `reference` points into, and the id that it names there.
    pub fn target_file_and_id(
        &self,
        reference: Node<'a>,
    ) -> Result<(&QifFile<'a>, Cow<'a, str>), Diagnostic> {
        Ok(match reference.attribute("xId") {
            Some(id) => (self.linked_file(reference)?, id),
            None => (self.file_of(reference), reference.text()),
        })
    }

    /// The object in `object_list` that `reference` names.
    pub fn resolve(
        &self,
        reference: Node<'a>,
        object_list: ObjectList,
    ) -> Result<Node<'a>, Diagnostic> {
        let (file, id) = self.target_file_and_id(reference)?;
        let (code, problem) =
            match id.parse().ok().and_then(|id| file.objects_by_id(object_list).get(&id)) {
                Some(Ok(node)) => return Ok(*node),
                Some(Err(DuplicateId { first_line, second_line })) => (
                    codes::AMBIGUOUS_ID,
                    format!("but lines {first_line} and {second_line} both have that id"),
                ),
                None if file.root == reference.root() => {
                    (codes::UNRESOLVED_REFERENCE, "which is not in the file".to_owned())
                }
                None => (
                    codes::UNRESOLVED_REFERENCE,
                    format!("which is not in {}", file.document.file_name()),
                ),
            };
        Err(element_error(
            code,
            reference,
            format_args!("refers to {} {id}, {problem}", object_list.description()),
        ))
    }

    /// Follows the reference in `node`'s child `name`, which must be there.
    pub fn resolve_child(
        &self,
        node: Node<'a>,
        name: &str,
        object_list: ObjectList,
    ) -> Result<Node<'a>, Diagnostic> {
        self.resolve(required_child(node, name)?, object_list)
    }

    /// The nominal of a characteristic item.
    pub fn nominal_of(&self, item: Node<'a>) -> Result<Node<'a>, Diagnostic> {
        self.resolve_child(item, "CharacteristicNominalId", ObjectList::CharacteristicNominal)
    }

    /// The definition of a characteristic nominal.
    pub fn definition_of(&self, nominal: Node<'a>) -> Result<Node<'a>, Diagnostic> {
        self.resolve_child(
            nominal,
            "CharacteristicDefinitionId",
            ObjectList::CharacteristicDefinition,
        )
    }
}
