//! Finds which datum definitions and reference frames are cited, and for what purpose.

use hextag_model::DatumFrameUsage;
use hextag_xml::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::files::{ObjectList, QifFiles};

/// The sections of a document in which the schema allows a reference to a datum or a frame.
const CITING_SECTIONS: [(&str, DatumFrameUsage); 4] = [
    ("Characteristics", DatumFrameUsage::Tolerance),
    ("DatumReferenceFrames", DatumFrameUsage::Setup),
    ("CoordinateSystems", DatumFrameUsage::Setup),
    ("Plan", DatumFrameUsage::Setup),
];

#[derive(Default)]
pub(super) struct DatumCitations<'a> {
    pub cited_datums: FxHashSet<Node<'a>>,
    pub usage_by_frame: FxHashMap<Node<'a>, DatumFrameUsage>,
}

impl<'a> DatumCitations<'a> {
    pub fn collect(files: &QifFiles<'a>) -> Self {
        let mut citations = Self::default();
        let roots = || files.iter().map(|file| file.root);
        let has_objects = |object_list: ObjectList| {
            roots().any(|root| object_list.objects_under(root).next().is_some())
        };
        if !has_objects(ObjectList::Datum) && !has_objects(ObjectList::DatumReferenceFrame) {
            return citations;
        }
        for (name, usage) in CITING_SECTIONS {
            for section_node in roots().filter_map(|root| root.child(name)) {
                citations.add_references_in(files, section_node, usage);
            }
        }
        // A coordinate dimension cites a frame through the alignment of its coordinate system.
        let systems: FxHashSet<_> = roots()
            .flat_map(|root| ObjectList::CharacteristicNominal.objects_under(root))
            .filter(|nominal| nominal.name().contains("Coordinate"))
            .filter_map(|nominal| nominal.child("CoordinateSystemId"))
            .filter_map(|id| files.resolve(id, ObjectList::CoordinateSystem).ok())
            .collect();
        for system in systems {
            citations.add_references_in(files, system, DatumFrameUsage::Dimension);
        }
        citations
    }

    fn add_references_in(
        &mut self,
        files: &QifFiles<'a>,
        parent: Node<'a>,
        usage: DatumFrameUsage,
    ) {
        for node in parent.descendants() {
            match node.name() {
                "DatumDefinitionId" => {
                    self.cited_datums.extend(files.resolve(node, ObjectList::Datum).ok())
                }
                "DatumReferenceFrameId" => {
                    if let Ok(frame) = files.resolve(node, ObjectList::DatumReferenceFrame) {
                        let strongest_usage = self.usage_by_frame.entry(frame).or_default();
                        *strongest_usage = usage.max(*strongest_usage);
                    }
                }
                _ => {}
            }
        }
    }
}
