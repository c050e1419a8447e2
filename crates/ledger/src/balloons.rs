//! Which of a model's own balloons stand as tags.

use std::collections::BTreeMap;

use hextag_mbc::{InstanceTag, Tag};
use hextag_model::{Annotation, Requirement, Warning};
use rustc_hash::FxHashSet;

use crate::Numbering;

/// The annotations that make up one characteristic, and the tag that the model gives them.
pub(crate) struct Claim {
    pub members: Vec<usize>,
    pub tag: Option<Tag>,
}

pub(crate) fn check_labels(annotation: &Annotation) -> impl Iterator<Item = &String> {
    let checks = annotation.sites.iter().flat_map(|site| &site.checks);
    checks.filter_map(|check| check.label.as_ref()).chain(&annotation.stated.other_labels)
}

/// The annotation's own balloon, or else the one that all its instances agree on.
pub fn balloon(annotation: &Annotation) -> Option<InstanceTag> {
    annotation.stated.label.as_deref().and_then(InstanceTag::from_balloon).or_else(|| {
        let mut tags = check_labels(annotation).map(|label| InstanceTag::from_balloon(label));
        let first = tags.next()??;
        let agrees =
            |tag: InstanceTag| tag.base == first.base && tag.base.prefix() == first.base.prefix();
        tags.all(|tag| tag.is_some_and(agrees)).then_some(first)
    })
}

fn is_usual(tag: &InstanceTag, numbering: &Numbering) -> bool {
    ["", "PC", "GT", numbering.first.prefix(), numbering.first_general.prefix()]
        .contains(&tag.base.prefix())
}

/// The prefixes that count each kind, from the balloons of each number.
///
/// `FLATNESS1` beside `DIAMETER1` shows that those words do, so `DIAMETER7` is a name too.
pub fn counting_words<'a>(
    by_number: impl Iterator<Item = &'a [(usize, InstanceTag)]>,
    numbering: &Numbering,
) -> FxHashSet<String> {
    let mut counters = FxHashSet::default();
    for rivals in by_number {
        let words: FxHashSet<_> = rivals
            .iter()
            .filter(|(_, tag)| !is_usual(tag, numbering))
            .map(|(_, tag)| tag.base.prefix().to_owned())
            .collect();
        if words.len() > 1 {
            counters.extend(words);
        }
    }
    counters
}

/// One claim for each characteristic, in the order of `annotations`.
pub(crate) fn claims(
    annotations: &[Annotation],
    numbering: &Numbering,
    warnings: &mut Vec<Warning>,
) -> Vec<Claim> {
    let mut by_number: BTreeMap<u32, Vec<(usize, InstanceTag)>> = BTreeMap::new();
    for (i, tag) in
        annotations.iter().enumerate().filter_map(|(i, annotation)| Some((i, balloon(annotation)?)))
    {
        by_number.entry(tag.base.number()).or_default().push((i, tag));
    }
    let is_usual = |tag: &InstanceTag| is_usual(tag, numbering);
    let counters = counting_words(by_number.values().map(Vec::as_slice), numbering);
    let mut claims = Vec::new();
    let mut is_claimed = vec![false; annotations.len()];
    for mut rivals in by_number.into_values() {
        rivals.retain(|(_, tag)| !counters.contains(tag.base.prefix()));
        if rivals.iter().any(|(_, tag)| is_usual(tag)) {
            rivals.retain(|(_, tag)| is_usual(tag));
        }
        let Some((first, tag)) = rivals.first().cloned() else { continue };
        if rivals.len() == 1 || belong_together(annotations, &rivals) {
            if look_copied(annotations, &rivals) {
                let message = format!(
                    "{} requirements (lines {}) have the tag <{}> and its UUID, and nothing tells their \
                     instances apart. They are now its facets; if one is a copy, take its tag and UUID \
                     off in the model and tag it again (MBC 4.2.6.2)",
                    rivals.len(),
                    lines(annotations, &rivals),
                    tag.base
                );
                warnings.push(Warning::about(&annotations[first], message));
            }
            rivals.sort_by_key(|(_, tag)| (tag.extension.facet, tag.extension));
            rivals.iter().for_each(|(i, _)| is_claimed[*i] = true);
            claims.push(Claim {
                members: rivals.into_iter().map(|(i, _)| i).collect(),
                tag: Some(tag.base),
            });
        } else {
            let message = format!(
                "the balloon number {} is on {} unrelated requirements (lines {}), so each has a new tag \
                 and keeps its balloon as an alias (MBC 5.4.4.1)",
                tag.base.number(),
                rivals.len(),
                lines(annotations, &rivals)
            );
            warnings.push(Warning::about(&annotations[first], message));
        }
    }
    claims.extend(
        (0..annotations.len())
            .filter(|&i| !is_claimed[i])
            .map(|i| Claim { members: vec![i], tag: None }),
    );
    claims.sort_by_key(|claim| claim.members.iter().copied().min());
    claims
}

fn lines(annotations: &[Annotation], rivals: &[(usize, InstanceTag)]) -> String {
    let first = rivals.iter().take(5).map(|(i, _)| annotations[*i].line.to_string());
    first.collect::<Vec<_>>().join(", ")
}

/// Whether the model put these under one balloon on purpose, as facets (5.8), and not by mistake.
pub fn belong_together(annotations: &[Annotation], rivals: &[(usize, InstanceTag)]) -> bool {
    let members = || rivals.iter().map(|(i, _)| &annotations[*i]);
    if rivals.iter().any(|(_, tag)| tag.base.prefix() != rivals[0].1.base.prefix()) {
        return false;
    }
    let uuids: FxHashSet<_> = members().filter_map(|member| member.stated.uuid).collect();
    let extensions: FxHashSet<_> =
        rivals.iter().map(|(_, tag)| tag.extension).filter(|e| !e.is_empty()).collect();
    extensions.len() == rivals.len()
        || uuids.len() <= 1
            && (members().all(|member| member.stated.uuid.is_some())
                || members().all(|member| member.stated.is_shared)
                || share_a_feature(members()))
}

/// Whether annotations with one tag and one UUID are rather copies of a frame than facets.
///
/// Facets have instances with extensions of their own (5.4.6), or else are on one feature.
pub fn look_copied(annotations: &[Annotation], rivals: &[(usize, InstanceTag)]) -> bool {
    // What is not verified has no instances to tell apart.
    let members: Vec<_> = rivals
        .iter()
        .map(|(i, tag)| (&annotations[*i], tag))
        .filter(|(member, _)| {
            !member.is_label && member.facets.iter().any(Requirement::needs_verifying)
        })
        .collect();
    let uuid = members.first().and_then(|(member, _)| member.stated.uuid);
    if members.len() < 2
        || uuid.is_none()
        || members.iter().any(|(member, _)| member.stated.uuid != uuid)
    {
        return false;
    }
    let (mut seen, mut of_items) = (FxHashSet::default(), FxHashSet::default());
    let (mut are_distinct, mut items_clash) = (true, false);
    for (member, tag) in &members {
        let labels = check_labels(member).filter_map(|label| InstanceTag::from_balloon(label));
        let mut own: FxHashSet<_> =
            labels.filter(|item| item.base == tag.base).map(|item| item.extension).collect();
        items_clash |= !own.is_disjoint(&of_items);
        of_items.extend(own.iter().copied());
        if own.is_empty() {
            own.insert(tag.extension);
        }
        are_distinct &= own.is_disjoint(&seen);
        seen.extend(own);
    }
    let members = || members.iter().map(|(member, _)| *member);
    !are_distinct
        && !members().all(|member| member.stated.is_shared)
        && (items_clash || !share_a_feature(members()))
}

/// Whether each is on a feature that the first is on.
fn share_a_feature<'a>(mut members: impl Iterator<Item = &'a Annotation>) -> bool {
    let features = |member: &'a Annotation| {
        member.sites.iter().flat_map(|site| &site.features).map(|feature| &feature.id)
    };
    let of_first: FxHashSet<_> = members.next().into_iter().flat_map(features).collect();
    members.all(|member| features(member).any(|id| of_first.contains(id)))
}
