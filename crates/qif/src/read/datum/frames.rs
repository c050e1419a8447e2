//! Reads datum reference frames as they are written, even those that no characteristic can use.

use hextag_model::{CompartmentMember, DatumCompartment, DatumFrame, DatumFrameUsage, DatumLookup};
use hextag_xml::Node;

use super::citations::DatumCitations;
use super::{datum_elements, read_precedence};
use crate::files::ObjectList;
use crate::read::ModelReader;

/// The frames of the main document. QIF allows a frame with no datums, which means no datum system,
/// so it is left out.
pub(super) fn read_frames<'a>(
    reader: &ModelReader<'a>,
    citations: &DatumCitations<'a>,
) -> Vec<DatumFrame> {
    let compartment = |datum_element: Node<'a>| DatumCompartment {
        precedence: read_precedence(datum_element),
        is_common: datum_element.child("CompoundDatum").is_some(),
        members: read_members(reader, datum_element),
    };
    let frame = |node: Node<'a>| DatumFrame {
        id: reader.files.qualified_id(node),
        line_number: node.line(),
        compartments: datum_elements(node).map(compartment).collect(),
        referenced_by: citations
            .usage_by_frame
            .get(&node)
            .copied()
            .unwrap_or(DatumFrameUsage::Unused),
    };
    let frames =
        ObjectList::DatumReferenceFrame.objects_under(reader.files.main_file().root).map(frame);
    frames.filter(|frame| !frame.compartments.is_empty()).collect()
}

fn read_members<'a>(reader: &ModelReader<'a>, datum_element: Node<'a>) -> Vec<CompartmentMember> {
    let Some(node) = datum_element.children().find(|child| child.name().contains("Datum")) else {
        return Vec::new();
    };
    let mut members = match node.name() {
        "CompoundDatum" => datum_elements(node)
            .flat_map(|member_element| read_members(reader, member_element))
            .collect(),
        "SimpleDatum" => vec![member_by_letter(reader, node)],
        _ => vec![member_by_feature(reader, node)],
    };
    let modifiers = reader.datum_modifiers(node).unwrap_or_default();
    for member in &mut members {
        member.feature_use.modifiers.extend(modifiers.iter().cloned());
    }
    members
}

fn member_by_letter<'a>(reader: &ModelReader<'a>, node: Node<'a>) -> CompartmentMember {
    let files = reader.files;
    let reference = node.child("DatumDefinitionId");
    let member = match reader.datum_letter(node) {
        Ok(letter) => {
            let definition = files.resolve_child(node, "DatumDefinitionId", ObjectList::Datum);
            let id = definition.map(|definition| files.qualified_id(definition));
            CompartmentMember::new(
                letter,
                id.map_or(DatumLookup::Unknown, DatumLookup::DatumFeature),
            )
        }
        Err(_) if reference.is_some_and(|reference| is_in_unread_document(reader, reference)) => {
            CompartmentMember::new("", DatumLookup::Unknown)
        }
        Err(error) => CompartmentMember::new("", DatumLookup::Missing(error.message().to_string())),
    };
    let attribute = |name| reference.and_then(|reference| reference.attribute(name));
    let path = ["asmPathId", "asmPath", "asmPathXId"].into_iter().filter_map(attribute);
    CompartmentMember {
        assembly_path: path.map(String::from).reduce(|outer, inner| outer + ":" + &inner),
        ..member
    }
}

/// Whether `reference` leads to a document that could not be opened.
fn is_in_unread_document<'a>(reader: &ModelReader<'a>, reference: Node<'a>) -> bool {
    reference.attribute("xId").is_some() && reader.files.linked_file(reference).is_err()
}

fn member_by_feature<'a>(reader: &ModelReader<'a>, node: Node<'a>) -> CompartmentMember {
    let feature_ref = match (node.child("FeatureNominalId"), node.child("FeatureItemId")) {
        (Some(nominal), _) => reader.resolve_feature(nominal).map(Some),
        (_, Some(item)) => reader.resolve_feature_item(item),
        _ => Ok(None),
    };
    let is_in_loaded_documents =
        node.children().all(|reference| !is_in_unread_document(reader, reference));
    let lookup = match feature_ref {
        Ok(Some(feature_ref)) => {
            reader.read_feature(&feature_ref).map_or(DatumLookup::Unknown, DatumLookup::Feature)
        }
        Err(error) if is_in_loaded_documents => DatumLookup::Missing(error.message().to_string()),
        _ => DatumLookup::Unknown,
    };
    CompartmentMember::new(reader.feature_name(node).unwrap_or_default(), lookup)
}
