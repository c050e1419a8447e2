//! Finds the characteristics that are in linked documents, and restores their tags
//! (QIF 3.0 §5.13.3).

use hextag_diagnostic::Diagnostic;
use hextag_mbc::InstanceTag;
use hextag_model::{Model, SourceIdentity, SourceInstance, UnreadAnnotation};
use hextag_xml::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::identity::{self, Balloon};
use super::warnings_about;
use crate::attributes::{self, QifAttributes, instance_key};
use crate::codes;
use crate::files::{ObjectList, QifFiles};

/// The roots of the documents whose characteristics belong to the model: the main document, and
/// those whose nominals, items or measurements it cites. The parts of an assembly keep their own
/// (MBC §5.12).
pub(super) fn cited_documents<'a>(files: &QifFiles<'a>, model: &mut Model) -> Vec<Node<'a>> {
    let mut roots = vec![files.main_file().root];
    if files.as_slice().len() == 1 {
        return roots;
    }
    let is_citation = |node: &Node| {
        let names =
            std::iter::successors(Some(*node), |node| node.parent()).take(3).map(Node::name);
        node.attribute("xId").is_some()
            && names.into_iter().any(|name| {
                [
                    "CharacteristicNominalId",
                    "CharacteristicItemId",
                    "MeasuredIds",
                    "MeasurementIds",
                    "ActualIds",
                ]
                .iter()
                .any(|prefix| name.starts_with(prefix))
            })
    };
    let mut index = 0;
    while let Some(&root) = roots.get(index) {
        let targets =
            root.descendants().filter(is_citation).filter_map(|node| files.linked_file(node).ok());
        for target in targets {
            if !roots.contains(&target.root) {
                roots.push(target.root);
            }
        }
        index += 1;
    }
    // A tagged file that was derived from QIF 2 has lost its measurements, but not its tags.
    let document_attributes = QifAttributes::from_element(roots[0]);
    for file in files
        .iter()
        .filter(|file| ObjectList::CharacteristicNominal.objects_under(file.root).next().is_some())
    {
        let tag_name_fragment = format!("TAG@{}", file.document.id_prefix);
        if roots.contains(&file.root) {
            continue;
        } else if document_attributes.iter().any(|(name, _)| name.contains(&tag_name_fragment)) {
            roots.push(file.root);
        } else {
            let message = format!(
                "the linked file {} has its own characteristics, which are not included",
                file.document.file_name()
            );
            model.warnings.push(
                Diagnostic::warning(codes::LINKED_CONTENT_SKIPPED, message)
                    .with_advice("tag that file separately", []),
            );
        }
    }
    roots
}

/// Gives linked characteristics the identities that a tagged model keeps for them in its
/// attributes.
pub(super) fn restore_identities(document_attributes: &QifAttributes, model: &mut Model) {
    let mut restored_ids = FxHashSet::default();
    for annotation in model.annotations.iter_mut().filter(|annotation| annotation.id.contains(':'))
    {
        let name_suffix = format!("@{}", annotation.id);
        let suffixed_attributes = document_attributes.with_suffix(&name_suffix);
        if suffixed_attributes.tag().is_none() {
            continue;
        }
        restored_ids.insert(annotation.id.clone());
        let mut warnings = Vec::new();
        let other_balloons = std::mem::take(&mut annotation.source_identity.multi_site_balloons);
        let identity = identity::read_source_identity(
            Balloon::default(),
            &suffixed_attributes,
            Balloon::default(),
            false,
            &mut warnings,
        );
        annotation.source_identity =
            SourceIdentity { multi_site_balloons: other_balloons, ..identity };
        model.warnings.extend(warnings_about(annotation, warnings));
        let extension_by_instance_key: FxHashMap<_, _> = suffixed_attributes
            .numbered_values(attributes::LINKED_INSTANCE)
            .filter_map(|entry| entry.split_once('='))
            .collect();
        for site in &mut annotation.sites {
            for facet_index in 0..annotation.facets.len() {
                let index = match site
                    .source_instances
                    .iter()
                    .position(|instance| instance.facet_index == facet_index)
                {
                    Some(index) => index,
                    None => {
                        site.source_instances
                            .push(SourceInstance { facet_index, ..SourceInstance::default() });
                        site.source_instances.len() - 1
                    }
                };
                let instance = &mut site.source_instances[index];
                let feature_ids = site.features.iter().map(|feature| feature.id.as_str());
                let key = instance_key(facet_index, instance.id.as_deref(), feature_ids);
                instance.extension =
                    extension_by_instance_key.get(key.as_str()).and_then(|text| text.parse().ok());
            }
        }
    }
    let mut unread_tags: Vec<_> = (document_attributes.iter())
        .filter_map(|(name, tag)| {
            Some((name.strip_prefix("MBC_PC_TAG@").or(name.strip_prefix("MBC_GT_TAG@"))?, tag))
        })
        .filter(|(id, _)| !restored_ids.contains(*id))
        .collect();
    unread_tags.sort_unstable();
    for (id, tag) in unread_tags {
        model
            .reserved_tag_numbers
            .extend(InstanceTag::from_balloon(tag).map(|tag| tag.base_tag.number()));
        let reason = "it is in a linked document that was not read";
        model.unread_annotations.push(UnreadAnnotation::new(
            id.to_owned(),
            Some(tag.to_owned()),
            1,
            codes::LINKED_FILE_UNREADABLE,
            reason,
        ));
    }
}
