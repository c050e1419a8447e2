//! Decides which of a model's balloons (the numbers that it shows beside requirements) can be kept
//! as tags.

use std::collections::BTreeMap;

use hextag_diagnostic::Diagnostic;
use hextag_mbc::{InstanceTag, Tag};
use hextag_model::{Annotation, Requirement};
use rustc_hash::FxHashSet;

use crate::codes;
use crate::numbering::Numbering;

/// The annotations that make up one characteristic, and the tag that the model gives them.
pub(crate) struct AnnotationGroup {
    pub annotation_indexes: Vec<usize>,
    pub tag: Option<Tag>,
}

/// The balloons that the file puts on the annotation's instances.
pub(crate) fn instance_balloons(annotation: &Annotation) -> impl Iterator<Item = &String> {
    let instances = annotation.sites.iter().flat_map(|site| &site.source_instances);
    instances
        .filter_map(|instance| instance.balloon.as_ref())
        .chain(&annotation.source_identity.multi_site_balloons)
}

pub(crate) fn needs_verification(annotation: &Annotation) -> bool {
    !annotation.is_label_only && annotation.facets.iter().any(Requirement::needs_verification)
}

/// The annotation's own balloon, or else the balloon that all its instances share.
pub fn annotation_balloon(annotation: &Annotation) -> Option<InstanceTag> {
    if let Some(tag) =
        annotation.source_identity.balloon.as_deref().and_then(InstanceTag::from_balloon)
    {
        return Some(tag);
    }
    let mut tags = instance_balloons(annotation).map(|label| InstanceTag::from_balloon(label));
    let first_tag = tags.next()??;
    let has_same_base = |tag: InstanceTag| {
        tag.base_tag == first_tag.base_tag && tag.base_tag.prefix() == first_tag.base_tag.prefix()
    };
    tags.all(|tag| tag.is_some_and(has_same_base)).then_some(first_tag)
}

fn has_tag_prefix(tag: &InstanceTag, numbering: &Numbering) -> bool {
    ["", "PC", "GT", numbering.first_product_tag.prefix(), numbering.first_general_tag.prefix()]
        .contains(&tag.base_tag.prefix())
}

/// The prefixes that the file numbers separately, so that their balloons are names and not tags.
///
/// For example, `FLATNESS1` beside `DIAMETER1` shows that both words have their own counter, so
/// `DIAMETER7` is a name too. Each slice has the balloons of one number, with their annotations' indexes.
pub fn separately_numbered_prefixes<'a>(
    balloons_by_number: impl Iterator<Item = &'a [(usize, InstanceTag)]>,
    numbering: &Numbering,
) -> FxHashSet<String> {
    let mut name_prefixes = FxHashSet::default();
    for balloons in balloons_by_number {
        let prefixes: FxHashSet<_> = balloons
            .iter()
            .filter(|(_, tag)| !has_tag_prefix(tag, numbering))
            .map(|(_, tag)| tag.base_tag.prefix().to_owned())
            .collect();
        if prefixes.len() > 1 {
            name_prefixes.extend(prefixes);
        }
    }
    name_prefixes
}

/// Returns one group for each characteristic, in the order of `annotations`.
pub(crate) fn group_by_balloon(
    annotations: &[Annotation],
    numbering: &Numbering,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<AnnotationGroup> {
    let mut balloons_by_number: BTreeMap<u32, Vec<(usize, InstanceTag)>> = BTreeMap::new();
    for (index, annotation) in annotations.iter().enumerate() {
        if let Some(tag) = annotation_balloon(annotation) {
            balloons_by_number.entry(tag.base_tag.number()).or_default().push((index, tag));
        }
    }
    let name_prefixes =
        separately_numbered_prefixes(balloons_by_number.values().map(Vec::as_slice), numbering);
    let mut groups = Vec::new();
    let mut is_grouped = vec![false; annotations.len()];
    for mut balloons in balloons_by_number.into_values() {
        balloons.retain(|(_, tag)| !name_prefixes.contains(tag.base_tag.prefix()));
        if balloons.iter().any(|(_, tag)| has_tag_prefix(tag, numbering)) {
            balloons.retain(|(_, tag)| has_tag_prefix(tag, numbering));
        }
        let Some((first_index, tag)) = balloons.first().cloned() else { continue };
        if balloons.len() > 1 && !are_facets_of_one_tag(annotations, &balloons) {
            let message = format!(
                "the balloon number {} is on {} unrelated requirements (lines {}), so each has a new tag \
                 and keeps its balloon as an alias (MBC 5.4.4.1)",
                tag.base_tag.number(),
                balloons.len(),
                line_list(annotations, &balloons)
            );
            warnings.push(annotations[first_index].warning(codes::DUPLICATE_BALLOON, message));
            continue;
        }
        if look_like_copied_frames(annotations, &balloons) {
            let message = format!(
                "{} requirements (lines {}) have the tag <{}> and its UUID, and nothing tells their \
                 instances apart, so they are now facets of that tag (MBC 4.2.6.2)",
                balloons.len(),
                line_list(annotations, &balloons),
                tag.base_tag
            );
            let advice = "if one is a copy, remove its tag and UUID in the model and tag it again";
            warnings.push(
                annotations[first_index]
                    .warning(codes::COPIED_TAG, message)
                    .with_advice(advice, []),
            );
        }
        balloons.sort_by_key(|(_, tag)| (tag.extension.facet, tag.extension));
        let annotation_indexes: Vec<_> = balloons.into_iter().map(|(index, _)| index).collect();
        for &index in &annotation_indexes {
            is_grouped[index] = true;
        }
        groups.push(AnnotationGroup { annotation_indexes, tag: Some(tag.base_tag) });
    }
    for index in (0..annotations.len()).filter(|&index| !is_grouped[index]) {
        groups.push(AnnotationGroup { annotation_indexes: vec![index], tag: None });
    }
    groups.sort_by_key(|group| group.annotation_indexes.iter().copied().min());
    groups
}

/// The line numbers of the first few annotations, for a message.
fn line_list(annotations: &[Annotation], balloons: &[(usize, InstanceTag)]) -> String {
    let lines =
        balloons.iter().take(5).map(|(index, _)| annotations[*index].line_number.to_string());
    lines.collect::<Vec<_>>().join(", ")
}

/// Whether the model gave these annotations one balloon number on purpose, as facets (MBC §5.8),
/// and not by mistake. Each balloon comes with the index of its annotation.
pub fn are_facets_of_one_tag(
    annotations: &[Annotation],
    balloons: &[(usize, InstanceTag)],
) -> bool {
    let members = || balloons.iter().map(|(index, _)| &annotations[*index]);
    if balloons.iter().any(|(_, tag)| tag.base_tag.prefix() != balloons[0].1.base_tag.prefix()) {
        return false;
    }
    let extensions: FxHashSet<_> = balloons
        .iter()
        .map(|(_, tag)| tag.extension)
        .filter(|extension| !extension.is_empty())
        .collect();
    if extensions.len() == balloons.len() {
        return true;
    }
    let uuids: FxHashSet<_> = members().filter_map(|member| member.source_identity.uuid).collect();
    uuids.len() <= 1
        && (members().all(|member| member.source_identity.uuid.is_some())
            || members().all(|member| member.source_identity.is_balloon_shared)
            || share_a_feature(members()))
}

/// Whether annotations with one tag and one UUID look like copies of a frame rather than facets.
///
/// Real facets have instances with distinct extensions (MBC §5.4.6), or else share a feature.
pub fn look_like_copied_frames(
    annotations: &[Annotation],
    balloons: &[(usize, InstanceTag)],
) -> bool {
    // An annotation that is not verified has no instances to tell apart.
    let members: Vec<_> = balloons
        .iter()
        .map(|(index, tag)| (&annotations[*index], tag))
        .filter(|(member, _)| needs_verification(member))
        .collect();
    let uuid = members.first().and_then(|(member, _)| member.source_identity.uuid);
    if members.len() < 2
        || uuid.is_none()
        || members.iter().any(|(member, _)| member.source_identity.uuid != uuid)
    {
        return false;
    }
    let mut seen_extensions = FxHashSet::default();
    let mut seen_instance_extensions = FxHashSet::default();
    let mut are_extensions_distinct = true;
    let mut has_duplicate_instance = false;
    for (member, tag) in &members {
        let mut extensions: FxHashSet<_> = instance_balloons(member)
            .filter_map(|label| InstanceTag::from_balloon(label))
            .filter(|instance_tag| instance_tag.base_tag == tag.base_tag)
            .map(|instance_tag| instance_tag.extension)
            .collect();
        has_duplicate_instance |= !extensions.is_disjoint(&seen_instance_extensions);
        seen_instance_extensions.extend(extensions.iter().copied());
        if extensions.is_empty() {
            extensions.insert(tag.extension);
        }
        are_extensions_distinct &= extensions.is_disjoint(&seen_extensions);
        seen_extensions.extend(extensions);
    }
    let members = || members.iter().map(|(member, _)| *member);
    !are_extensions_distinct
        && !members().all(|member| member.source_identity.is_balloon_shared)
        && (has_duplicate_instance || !share_a_feature(members()))
}

/// Whether each annotation shares a feature with the first one.
fn share_a_feature<'a>(mut annotations: impl Iterator<Item = &'a Annotation>) -> bool {
    let feature_ids = |annotation: &'a Annotation| {
        annotation.sites.iter().flat_map(|site| &site.features).map(|feature| &feature.id)
    };
    let first_ids: FxHashSet<_> = annotations.next().into_iter().flat_map(feature_ids).collect();
    annotations.all(|annotation| feature_ids(annotation).any(|id| first_ids.contains(id)))
}
