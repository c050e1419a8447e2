//! What an item states of itself: its tag, name, place on the drawing and augmentations.

use std::borrow::Cow;

use hextag_mbc::{Augmentations, InstanceTag};
use hextag_model::{Annotation, Site, Stated};
use hextag_xml::Node;
use rustc_hash::FxHashSet;

use super::Placed;
use crate::read::identity::{Balloon, add_criticality};
use crate::record::{self, Attributes};

/// Whether each item has a whole tag of its own, and the nominal none.
pub(super) fn are_characteristics(segments: &[Annotation], placed: &[Placed]) -> bool {
    let is_whole = |tag: &InstanceTag| {
        tag.extension.is_empty() && ["", "PC", "GT"].contains(&tag.base.prefix())
    };
    let tags = placed.iter().filter_map(|item| tag_in(&item.check.label).filter(is_whole));
    matches!(segments, [only] if only.facets.len() == 1 && tag_in(&only.stated.label).is_none())
        && placed.len() > 1
        && tags.map(|tag| tag.base.number()).collect::<FxHashSet<_>>().len() == placed.len()
}

impl Placed {
    /// The item as a characteristic by itself.
    pub(super) fn alone(self, nominal: &Annotation, sites: &[Site]) -> Annotation {
        let mut augmentations = nominal.stated.augmentations.clone();
        augment(&mut augmentations, vec![&self.augmentations], false, &mut Vec::new());
        let site = Site { checks: vec![self.check], ..Site::on(sites[self.site].features.clone()) };
        Annotation {
            name: site.checks[0].name.clone().or_else(|| nominal.name.clone()),
            stated: Stated { augmentations, standing: self.standing, ..Stated::default() },
            ..Annotation::new(nominal.id.clone(), nominal.line, nominal.facets.clone(), vec![site])
        }
    }
}

/// Adds what the items say. Their criticality overrides the nominal's (5.9.3).
pub(super) fn augment(
    whole: &mut Augmentations,
    of_items: Vec<&Augmentations>,
    is_ours: bool,
    doubts: &mut Vec<String>,
) {
    if !is_ours && !of_items.is_empty() && of_items.iter().all(|own| !own.criticalities.is_empty())
    {
        whole.criticalities.retain(|known| {
            of_items
                .iter()
                .flat_map(|own| &own.criticalities)
                .any(|own| crate::criticality::is_projection(own, known))
        });
    }
    if !is_ours && of_items.iter().any(|own| *own != of_items[0]) {
        doubts.push(
            "its items differ in criticality or plan; the tag has those of them all (MBC 4.3)"
                .to_owned(),
        );
    }
    for own in of_items {
        whole.merge(&Augmentations { criticalities: Vec::new(), ..own.clone() });
        for criticality in own.criticalities.iter() {
            if !whole.criticalities.contains(criticality) {
                add_criticality(whole, Some(criticality.clone()));
            }
        }
    }
}

pub(super) fn tag_in(label: &Option<String>) -> Option<InstanceTag> {
    InstanceTag::from_balloon(label.as_deref()?)
}

/// The segment and facet that an item checks: as we marked it, or as its balloon tells.
pub(super) fn slot(
    attributes: &Attributes,
    balloon: &Balloon,
    segments: &[Annotation],
    is_ours: bool,
) -> (usize, usize) {
    let marked = |name| attributes.get(name)?.parse::<usize>().ok()?.checked_sub(1);
    let own = tag_in(&balloon.label).filter(|_| !is_ours);
    let letter = |tag: &InstanceTag| tag.extension.facet.map_or(1, |facet| facet.number() as usize);
    // Segments may be `5a` and `5b`, and a facet of `5b` is then `5c`.
    let by_tag = own.as_ref().and_then(|own| {
        let fitting = segments.iter().enumerate().filter_map(|(i, segment)| {
            let tag = tag_in(&segment.stated.label).filter(|tag| tag.base == own.base)?;
            Some((letter(own).checked_sub(letter(&tag))?, i))
        });
        fitting.min().or(Some((letter(own) - 1, 0)))
    });
    let segment = marked(record::SEGMENT).or(by_tag.map(|(_, segment)| segment));
    let segment = segment.filter(|&segment| segment < segments.len()).unwrap_or(0);
    let facet = marked(record::FACET).or(by_tag.map(|(facet, _)| facet));
    (segment, facet.filter(|&facet| facet < segments[segment].facets.len()).unwrap_or(0))
}

pub(super) fn location(item: Node) -> Option<String> {
    let parts = item.list("LocationOnDrawing").filter(|part| !part.name().ends_with("Id"));
    let parts = parts.map(|part| part.text().into_owned()).filter(|text| !text.is_empty());
    parts.reduce(|sheet, zone| format!("{sheet} {zone}"))
}

/// An item's name, unless we only named it after its tag.
pub(in crate::read) fn own_name(item: Node<'_>) -> Option<Cow<'_, str>> {
    let attributes = Attributes::of(item);
    item.text_at("Name").filter(|name| Some(name.as_ref()) != attributes.record("").tag())
}
