//! Expands a characteristic's annotations into its facets, which are the requirements under its
//! tag, and its instances, which are the things to verify (MBC §5.4.6).

use hextag_mbc::{Extension, FeatureRef, InstanceTag, InstanceToNumber, Tag, assign_extensions};
use hextag_model::{
    Annotation, Characteristic, Facet, FormerInstance, Instance, MeasurementSite, Requirement,
    SourceInstance,
};
use rustc_hash::FxHashMap;

use crate::numbering::FeatureRefStyle;

/// The record that is kept of `instance` once it is removed from `characteristic`.
pub(crate) fn to_former_instance(
    characteristic: &Characteristic,
    instance: &Instance,
) -> FormerInstance {
    FormerInstance {
        extension: instance.extension,
        requirement: characteristic.requirement_for(instance).clone(),
        features: instance.features.clone(),
    }
}

/// Whether `label` is only another way to write `tag` with `extension`, in which case it is not an
/// alias.
pub(crate) fn is_spelling_of(label: &str, tag: &Tag, extension: Option<Extension>) -> bool {
    let Ok(instance_tag) = label.parse::<InstanceTag>() else { return false };
    let is_same_instance = instance_tag.extension.is_empty()
        || extension.is_none_or(|extension| extension == instance_tag.extension);
    instance_tag.base_tag == *tag
        && instance_tag.base_tag.prefix() == tag.prefix()
        && is_same_instance
}

/// The extension in `balloon`, if that is a balloon of `tag`.
fn extension_in_balloon(balloon: Option<&String>, tag: &Tag) -> Option<Extension> {
    let instance_tag = InstanceTag::from_balloon(balloon?)?;
    (instance_tag.base_tag == *tag && instance_tag.base_tag.prefix() == tag.prefix())
        .then_some(instance_tag.extension)
}

/// The model's own number or UUID for the feature at `site`, if the numbering uses those.
fn model_feature_ref(site: &MeasurementSite, style: FeatureRefStyle) -> Option<FeatureRef> {
    let [feature] = &site.features[..] else { return None };
    match style {
        FeatureRefStyle::Sequence => None,
        FeatureRefStyle::ModelNumber => {
            // A STEP feature's id lists its faces, such as `#12+#13`.
            let first_id = feature.id.trim_start_matches('#').split('+').next()?;
            first_id.parse().ok().map(FeatureRef::Number)
        }
        FeatureRefStyle::Uuid => feature.uuid.map(FeatureRef::Uuid),
    }
}

fn post_increment(counter: &mut usize) -> usize {
    *counter += 1;
    *counter - 1
}

pub(crate) fn expand_annotations(
    annotations: Vec<Annotation>,
    tag: &Tag,
    style: FeatureRefStyle,
) -> (Vec<Facet>, Vec<Instance>) {
    let mut occurrences = Vec::new();
    // For each occurrence, this holds its site and the instance that the file defines there, if
    // any.
    let mut sites_and_source_instances: Vec<(&MeasurementSite, Option<&SourceInstance>)> =
        Vec::new();
    // Annotations under one tag give the same number to the features that they share. The key is
    // the feature ids, and how often the annotation has listed those features before.
    let mut shared_index_by_features: FxHashMap<(Vec<&str>, usize), usize> = FxHashMap::default();
    let mut first_facet_index = 0;
    for annotation in &annotations {
        let mut count_by_group: FxHashMap<usize, usize> = FxHashMap::default();
        let mut count_by_features: FxHashMap<Vec<&str>, usize> = FxHashMap::default();
        let annotation_extension =
            extension_in_balloon(annotation.source_identity.balloon.as_ref(), tag)
                .unwrap_or_default();
        for site in &annotation.sites {
            let (group_index, feature_index) = if annotations.len() == 1 {
                (
                    site.group_index,
                    post_increment(count_by_group.entry(site.group_index).or_default()),
                )
            } else {
                let ids: Vec<_> = site.features.iter().map(|feature| feature.id.as_str()).collect();
                let repetition = post_increment(count_by_features.entry(ids.clone()).or_default());
                let next_index = shared_index_by_features.len();
                (0, *shared_index_by_features.entry((ids, repetition)).or_insert(next_index))
            };
            for facet_index in 0..annotation.facets.len() {
                let source_instance = site
                    .source_instances
                    .iter()
                    .find(|source_instance| source_instance.facet_index == facet_index);
                let source_extension = source_instance.and_then(|source_instance| {
                    source_instance
                        .extension
                        .or_else(|| extension_in_balloon(source_instance.balloon.as_ref(), tag))
                });
                // The annotation's balloon applies only to its first facet.
                let inherited_extension =
                    if facet_index == 0 { annotation_extension } else { Extension::default() };
                let stated_extension = match source_extension {
                    Some(extension) if !extension.is_empty() => extension,
                    _ if annotation.sites.len() == 1 => inherited_extension,
                    _ => Extension {
                        facet: inherited_extension.facet,
                        feature: model_feature_ref(site, style),
                        group: None,
                    },
                };
                occurrences.push(InstanceToNumber {
                    facet_index: first_facet_index + facet_index,
                    feature_index,
                    group_index,
                    assigned_extension: stated_extension,
                });
                sites_and_source_instances.push((site, source_instance));
            }
        }
        first_facet_index += annotation.facets.len();
    }

    let requirements: Vec<&Requirement> =
        annotations.iter().flat_map(|annotation| &annotation.facets).collect();
    let mut instances = Vec::with_capacity(occurrences.len());
    for (index, extension) in assign_extensions(&occurrences).into_iter().enumerate() {
        let facet_index = occurrences[index].facet_index;
        let (site, source_instance) = sites_and_source_instances[index];
        let source_instance = source_instance.cloned().unwrap_or_default();
        let mut aliases = source_instance.aliases;
        if let Some(balloon) = source_instance.balloon
            && !is_spelling_of(&balloon, tag, Some(extension))
            && !aliases.contains(&balloon)
        {
            aliases.push(balloon);
        }
        instances.push(Instance {
            extension,
            facet_index,
            aliases,
            qif_item_id: source_instance.id,
            qif_item_name: source_instance.name,
            qif_item_uuid: source_instance.uuid,
            drawing_location: source_instance.drawing_location,
            requirement_override: site
                .nominal
                .clone()
                .map(|nominal| Box::new(requirements[facet_index].with_nominal(nominal))),
            features: site.features.clone(),
        });
    }
    instances.sort_by_key(|instance| instance.extension);

    let mut facets = Vec::with_capacity(first_facet_index);
    for annotation in annotations {
        for requirement in annotation.facets {
            facets.push(Facet {
                annotation_id: annotation.id.clone(),
                name: annotation.name.clone(),
                source_uuid: annotation.source_identity.uuid,
                saved_view: annotation.saved_view.clone(),
                sheet_callout: annotation.sheet_callout.clone(),
                requirement,
            });
        }
    }
    (facets, instances)
}
