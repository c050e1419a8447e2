//! Writes a bill's annotations as characteristic nominals. All the segments of a composite frame
//! share one nominal, and each facet of a callout has its own.

use std::sync::Arc;

use hextag_geometry::Vector;
use hextag_model::{
    Bill, CharacteristicFamily, CharacteristicKind, Facet, Feature, Instance, Requirement,
};
use hextag_xml::Element;
use rustc_hash::{FxHashMap, FxHashSet};

use super::DocumentComposer;
use super::features::vector_element;
use crate::attributes::{self, NewAttributes};
use crate::write::layout::{id_list, list_element_with_count};
use crate::write::size_references::keep_bonus_sizes;

/// One annotation of the bill.
struct BillAnnotation<'b> {
    facets: &'b [Facet],
    /// The features of each instance of its first facet.
    sites: Vec<&'b [Arc<Feature>]>,
    /// Tagging looks for the marker of a note even if a correction has made it something else.
    is_note_in_source: bool,
    /// The further facets, each as an annotation by itself.
    further_facets: Vec<Self>,
}

impl BillAnnotation<'_> {
    fn requirement(&self) -> &Requirement {
        &self.facets[0].requirement
    }

    fn segment(&self) -> Option<u8> {
        self.requirement().zone()?.composite_segment
    }

    fn feature_id_sets(&self) -> FxHashSet<Vec<&str>> {
        self.sites
            .iter()
            .map(|site| site.iter().map(|feature| feature.id.as_str()).collect())
            .collect()
    }
}

/// Groups the annotations into frames. A lower segment joins the frame before it if QIF allows it
/// there.
fn group_into_frames(bill: &Bill) -> Vec<Vec<BillAnnotation<'_>>> {
    let mut frames: Vec<Vec<BillAnnotation>> = Vec::new();
    for characteristic in &bill.characteristics {
        let mut first_facet_index = 0;
        for facets in characteristic.facets.chunk_by(|a, b| a.annotation_id == b.annotation_id) {
            let mut sites_by_facet = vec![Vec::new(); facets.len()];
            for instance in &characteristic.instances {
                let position = instance.facet_index.checked_sub(first_facet_index);
                if let Some(sites) = position.and_then(|position| sites_by_facet.get_mut(position))
                {
                    sites.push(&instance.features[..]);
                }
            }
            let mut annotations =
                facets.chunks(1).zip(sites_by_facet).map(|(facets, sites)| BillAnnotation {
                    facets,
                    sites,
                    is_note_in_source: false,
                    further_facets: Vec::new(),
                });
            let Some(mut annotation) = annotations.next() else { continue };
            annotation.is_note_in_source =
                characteristic.source_requirement(first_facet_index).kind
                    == CharacteristicKind::Note;
            // The segments of a composite frame share one nominal, which has no room for that.
            if annotation.segment().is_some() {
                annotation.facets = facets;
            } else {
                annotation.further_facets = annotations.collect();
            }
            first_facet_index += facets.len();
            let kind = annotation.requirement().kind;
            let continues_frame = |frame: &&mut Vec<BillAnnotation>| {
                frame[0].segment() == Some(1)
                    && annotation.segment().map(usize::from) == Some(frame.len() + 1)
                    && frame.len() < super::definitions::max_segment_count(kind)
                    && frame[0].requirement().kind == kind
                    && frame[0].sites.len() == annotation.sites.len()
                    && frame[0].feature_id_sets() == annotation.feature_id_sets()
            };
            match frames.last_mut().filter(continues_frame) {
                Some(frame) => frame.push(annotation),
                None => frames.push(vec![annotation]),
            }
        }
    }
    frames
}

impl DocumentComposer {
    /// Returns the bill with the ids that its annotations and features now have.
    pub(super) fn add_characteristics(&mut self, bill: &Bill) -> Bill {
        let mut new_id_by_annotation_id: FxHashMap<&str, String> = FxHashMap::default();
        for frame in group_into_frames(bill) {
            let id = self.add_characteristic(&frame, None);
            for facet in frame[0].further_facets.chunks(1) {
                self.add_characteristic(facet, Some(id));
            }
            for (segment, annotation) in (1..).zip(&frame) {
                new_id_by_annotation_id.insert(
                    &annotation.facets[0].annotation_id,
                    format!("{id}{}", attributes::segment_suffix(segment)),
                );
            }
        }
        let mut renumbered_bill = bill.clone();
        for characteristic in &mut renumbered_bill.characteristics {
            for facet in &mut characteristic.facets {
                facet.annotation_id = new_id_by_annotation_id[facet.annotation_id.as_str()].clone();
            }
            for Instance { features, qif_item_id: item_id, .. } in &mut characteristic.instances {
                *item_id = None;
                for feature in features {
                    *feature = Arc::new(Feature {
                        id: self.add_feature(feature).to_string(),
                        ..Feature::clone(feature)
                    });
                }
            }
        }
        keep_bonus_sizes(bill, &mut renumbered_bill);
        renumbered_bill
    }

    /// Writes a definition and a nominal, and returns the nominal's id.
    fn add_characteristic(&mut self, frame: &[BillAnnotation], first_facet_id: Option<u32>) -> u32 {
        let (definition_id, id) = (self.new_id(), self.new_id());
        let BillAnnotation { facets, sites, is_note_in_source, .. } = &frame[0];
        let segment_requirements: Vec<_> = frame.iter().map(BillAnnotation::requirement).collect();
        let (kind, definition) = self.definition_children(&segment_requirements);
        let mut attributes = NewAttributes::default();
        for segment in 1..=frame.len() {
            attributes.name_suffix = attributes::segment_suffix(segment);
            attributes.put_numbered(
                attributes::AMENDMENT,
                self.amendment_by_annotation_id.get(&format!("{id}{}", attributes.name_suffix)),
            );
        }
        let callouts: Vec<_> = frame
            .iter()
            .flat_map(|annotation| annotation.facets)
            .map(|facet| facet.requirement.to_string())
            .collect();
        self.definitions.push(
            Element::new(format!("{}CharacteristicDefinition", kind.camel_name()))
                .attribute("id", definition_id)
                .children(list_element_with_count("Attributes", attributes.elements))
                .child(Element::leaf("Description", callouts.join("; ")))
                .children(definition),
        );

        let mut attributes = NewAttributes::default();
        attributes.put_numbered(attributes::FIRST_FACET_ID, first_facet_id);
        if *is_note_in_source || segment_requirements[0].kind == CharacteristicKind::Note {
            attributes.put(attributes::NOTE_MARKER, CharacteristicKind::Note);
        }
        let sites: Vec<Vec<_>> = sites
            .iter()
            .map(|site| site.iter().map(|feature| self.add_feature(feature)).collect())
            .collect();
        let mut seen_features = FxHashSet::default();
        let features =
            sites.iter().flatten().copied().filter(|&feature| seen_features.insert(feature));
        let annotation_ids: Vec<_> =
            frame.iter().map(|annotation| annotation.facets[0].annotation_id.as_str()).collect();
        let nominal = Element::new(format!("{}CharacteristicNominal", kind.camel_name()))
            .attribute("id", id)
            .children(list_element_with_count("Attributes", attributes.elements))
            .child(Element::leaf("CharacteristicDefinitionId", definition_id))
            .children(id_list("FeatureNominalIds", features))
            .children(self.external_entity_ids(&annotation_ids.join("+")))
            .children(facets[0].name.as_ref().map(|name| Element::leaf("Name", name)))
            .children(self.nominal_content(kind, segment_requirements[0], &sites));
        self.nominals.push(nominal);
        id
    }

    /// The elements of a nominal that depend on its type. `sites` has the ids of their features.
    pub(super) fn nominal_content(
        &mut self,
        kind: CharacteristicKind,
        requirement: &Requirement,
        sites: &[Vec<u32>],
    ) -> Vec<Element> {
        let mut content = Vec::new();
        if kind.family().quantity_kind().is_some()
            && let Some(dimension) = requirement.dimension()
            && let Some(nominal) = &dimension.nominal
        {
            content.push(self.units.value_element("TargetValue", nominal, &dimension.unit));
        }
        if let CharacteristicFamily::BetweenFeatures(_) = kind.family() {
            let pair = |site: &Vec<u32>| {
                let &[first, second] = &site[..] else { return None };
                Some(
                    Element::new("FeaturePair")
                        .child(Element::leaf("FirstFeature", first))
                        .child(Element::leaf("SecondFeature", second)),
                )
            };
            let located_sites = sites.iter().filter(|site| !site.is_empty());
            let pairs = located_sites.map(pair).collect::<Option<Vec<_>>>().unwrap_or_default();
            content.extend(list_element_with_count("FeatureNominalPairs", pairs));
            content.push(Element::leaf("AnalysisMode", "THREEDIMENSIONAL"));
        } else if kind == CharacteristicKind::LineProfile {
            // QIF needs the direction of the sections, which the source need not give.
            let direction = requirement.direction.unwrap_or(Vector([0.0, 0.0, 1.0]));
            content.push(vector_element("Vector", direction));
        }
        content
    }
}
