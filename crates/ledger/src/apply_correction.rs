//! Builds a corrected characteristic from its source. A later correction starts from the source
//! again, so an instance that comes back has the extension and the features that it had.

use std::num::NonZeroU32;

use hextag_mbc::{Extension, FacetLetters, FeatureRef};
use hextag_model::{
    Attribution, Characteristic, Correction, CorrectionState, CountedFacet, Facet, Instance,
    RequirementOrigin, SourceReading, TagClass,
};

/// `source` with `facets` in effect. It has no correction if they are its own. `None` if a facet
/// would be left with no instance, or two instances with one extension.
///
/// `previous` is the version in effect until now, whose added instances may have faces or items.
pub(crate) fn apply_correction(
    source: &Characteristic,
    facets: &[CountedFacet],
    attribution: &Attribution,
    previous: &Characteristic,
) -> Option<Characteristic> {
    let source_facets = source.counted_facets();
    let mut corrected = Characteristic { correction: None, ..source.clone() };
    if facets == source_facets {
        return Some(corrected);
    }
    let added_facets = facets.get(source_facets.len()..)?;
    let needs_letter = source_facets.len() == 1 && !added_facets.is_empty();
    let needs_number = facets.iter().zip(&source_facets).any(|(new, old)| new.count > old.count)
        || added_facets.iter().any(|facet| facet.count > 1);
    for Instance { extension, .. } in &mut corrected.instances {
        if needs_letter {
            extension.facet.get_or_insert(FacetLetters::new(NonZeroU32::MIN));
        }
        if needs_number {
            extension.feature.get_or_insert(FeatureRef::Number(NonZeroU32::MIN));
        }
    }
    for (index, CountedFacet { requirement, count }) in facets.iter().enumerate() {
        let source_count = source_facets.get(index).map_or(0, |facet| facet.count);
        if *count == 0 && (source_count > 0 || index >= source_facets.len()) {
            return None;
        }
        match corrected.facets.get_mut(index) {
            Some(facet) => facet.requirement = requirement.clone(),
            None => {
                let last_facet = source.facets.last()?.clone();
                corrected.facets.push(Facet { requirement: requirement.clone(), ..last_facet });
            }
        }
        if *count > source_count {
            add_instances(&mut corrected, index, count - source_count, previous)?;
        } else if *count < source_count {
            remove_instances(&mut corrected.instances, index, source_count - count);
        }
    }
    for instance in &mut corrected.instances {
        let requirement = &facets[instance.facet_index].requirement;
        let own_nominal = (instance.requirement_override.take())
            .and_then(|own| own.dimension()?.nominal.clone())
            .filter(|_| requirement.dimension().is_some());
        instance.requirement_override =
            own_nominal.map(|nominal| Box::new(requirement.with_nominal(nominal)));
    }
    corrected.instances.sort_by_key(|instance| instance.extension);
    if corrected.instances.windows(2).any(|pair| pair[0].extension == pair[1].extension) {
        return None;
    }
    if needs_verification(facets) != needs_verification(&source_facets) {
        corrected.tag_class =
            if needs_verification(facets) { TagClass::Product } else { TagClass::General };
    }
    let state = CorrectionState::InEffect(source_reading(source, &corrected));
    corrected.correction = Some(Box::new(Correction { state, attribution: attribution.clone() }));
    Some(corrected)
}

fn needs_verification(facets: &[CountedFacet]) -> bool {
    facets.iter().any(|facet| facet.requirement.needs_verification())
}

fn source_reading(source: &Characteristic, corrected: &Characteristic) -> SourceReading {
    let mut instances = Vec::new();
    for instance in &source.instances {
        instances.push(match corrected.instance_known_as(instance.extension) {
            Some(_) => Instance {
                extension: instance.extension,
                facet_index: instance.facet_index,
                requirement_override: instance.requirement_override.clone(),
                ..Instance::default()
            },
            None => instance.clone(),
        });
    }
    let requirements = source.facets.iter().map(|facet| facet.requirement.clone()).collect();
    SourceReading { tag_class: source.tag_class, requirements, instances }
}

/// Removes the instances that are on no feature first, and otherwise the last ones.
fn remove_instances(instances: &mut Vec<Instance>, facet_index: usize, count: usize) {
    let mut candidates: Vec<_> = (0..instances.len()).rev().collect();
    candidates.retain(|&index| {
        instances[index].facet_index == facet_index
            && instances[index].requirement_override.is_none()
    });
    candidates.sort_by_key(|&index| !instances[index].features.is_empty());
    let mut should_keep_instance = vec![true; instances.len()];
    for &index in candidates.iter().take(count) {
        should_keep_instance[index] = false;
    }
    let mut should_keep_instance = should_keep_instance.into_iter();
    instances.retain(|_| should_keep_instance.next() == Some(true));
}

/// A new facet is on the features of the first one. Any other new instance is on no feature, since
/// the source does not say where it is.
fn add_instances(
    characteristic: &mut Characteristic,
    facet_index: usize,
    count: usize,
    previous: &Characteristic,
) -> Option<()> {
    let instances = &characteristic.instances;
    let former_extensions = characteristic.former_instances.iter().map(|former| former.extension);
    let used_extensions: Vec<_> =
        instances.iter().map(|instance| instance.extension).chain(former_extensions).collect();
    let sibling = instances.iter().find(|instance| instance.facet_index == facet_index);
    let letter = match sibling {
        Some(sibling) => sibling.extension.facet,
        // The facets of a group note have numbers instead of letters (MBC §5.8.6).
        None => match used_extensions.iter().filter_map(|extension| extension.facet).max() {
            Some(last) => Some(FacetLetters::new(NonZeroU32::MIN.checked_add(last.number())?)),
            None => None,
        },
    };
    let mut added = Vec::new();
    if sibling.is_none() && letter.is_some() {
        for first in instances.iter().filter(|instance| instance.facet_index == 0).take(count) {
            added.push(Instance {
                extension: Extension { facet: letter, ..first.extension },
                features: first.features.clone(),
                drawing_location: first.drawing_location.clone(),
                ..Instance::default()
            });
        }
    }
    let mut last_number = 0;
    for extension in used_extensions.into_iter().chain(added.iter().map(|new| new.extension)) {
        if let Some(FeatureRef::Number(number)) = extension.feature
            && extension.facet == letter
        {
            last_number = last_number.max(number.get());
        }
    }
    while added.len() < count {
        let number = NonZeroU32::MIN.checked_add(last_number)?;
        last_number = number.get();
        added.push(Instance {
            extension: Extension {
                facet: letter,
                feature: Some(FeatureRef::Number(number)),
                group: None,
            },
            drawing_location: sibling.and_then(|sibling| sibling.drawing_location.clone()),
            ..Instance::default()
        });
    }
    for instance in &mut added {
        instance.facet_index = facet_index;
        let Some(earlier) = previous.instance_known_as(instance.extension) else { continue };
        instance.qif_item_id.clone_from(&earlier.qif_item_id);
        if characteristic.requirement_origin != RequirementOrigin::Model {
            instance.features.clone_from(&earlier.features);
        }
    }
    characteristic.instances.append(&mut added);
    Some(())
}
