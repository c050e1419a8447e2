//! Matches the existing items of a nominal to its sites (QIF 3.0 §5.9.5.1). A site is the feature,
//! or the group of features, that one instance applies to.

mod identity;
mod measured_sites;
mod site_table;

use hextag_diagnostic::Diagnostic;
use hextag_mbc::Augmentations;
use hextag_model::{
    Annotation, CharacteristicFamily, Lifecycle, MeasurementSite, SiteGrouping, SourceInstance,
    group_into_sites,
};
use hextag_xml::Node;
use rustc_hash::FxHashSet;

pub(super) use self::identity::original_name;
use self::identity::{
    are_separate_characteristics, location_on_drawing, merge_item_augmentations, parse_tag,
    segment_and_facet,
};
use self::measured_sites::differing_nominal_size;
use self::site_table::{SiteTable, sorted_feature_ids};
use super::identity::{Balloon, add_criticality, read_augmentations, read_lifecycle};
use super::{ModelReader, feature};
use crate::attributes::{self, Attributes};
use crate::codes;

/// An item that checks exactly one instance.
struct InstanceItem {
    segment_index: usize,
    site_index: usize,
    source_instance: SourceInstance,
    augmentations: Augmentations,
    lifecycle: Option<Box<Lifecycle>>,
}

impl<'a> ModelReader<'a> {
    /// Gives the segments of one nominal their sites: those that the nominal lists, and those that
    /// only its items name.
    pub(super) fn assign_items_to_sites(
        &self,
        nominal: Node<'a>,
        items: &[Node<'a>],
        nominal_sites: SiteGrouping,
        segments: &mut Vec<Annotation>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let mut table = SiteTable::default();
        if items.is_empty() {
            table.sites = nominal_sites.sites;
        } else {
            for site in nominal_sites.sites {
                table.find_or_add(site, 0);
            }
        }
        let nominal_site_count = table.sites.len();
        let is_tagged_by_hextag = self.is_tagged_by_hextag
            && Attributes::from_element(nominal).unscoped().tag().is_some();
        let featureless_count =
            items.iter().filter(|item| item.child("FeatureItemIds").is_none()).count();
        let mut instance_items = Vec::new();
        let mut item_augmentations = Vec::new();
        let mut other_sizes = Vec::new();
        for &item in items {
            let attributes = Attributes::from_element(item);
            let mut balloon = Balloon::from_element(item, warnings);
            let scoped_attributes = attributes.unscoped();
            balloon.label = balloon.label.or_else(|| scoped_attributes.tag().map(String::from));
            let (segment, facet) =
                segment_and_facet(&attributes, &balloon, segments, is_tagged_by_hextag);
            let mut augmentations = read_augmentations(&scoped_attributes, warnings);
            augmentations.merge(&balloon.augmentations);
            add_criticality(&mut augmentations, balloon.criticality);
            // An item that hextag did not tag still has the augmentations from before the file was
            // tagged.
            if !is_tagged_by_hextag || scoped_attributes.tag().is_some() {
                item_augmentations.push((segment, augmentations.clone()));
            }
            let annotation = &mut segments[segment];
            let feature_refs = item
                .children_at("FeatureItemIds")
                .filter_map(|id| self.resolve_feature_item(id).transpose());
            let mut covered_sites =
                self.item_sites(feature_refs.collect::<Result<_, _>>()?, annotation, &table)?;
            let measured_sites = self.measured_sites(item, &covered_sites, annotation, &table);
            if covered_sites.is_empty() && nominal_site_count == 0 {
                covered_sites.extend(measured_sites.first().cloned());
            }
            for site in measured_sites {
                let nominal_size =
                    differing_nominal_size(&site, &covered_sites, &annotation.facets);
                if let Some(size) = &nominal_size
                    && !other_sizes.contains(size)
                {
                    other_sizes.push(size.clone());
                    let message = format!(
                        "it is also measured on features of size {size}, \
                         which are judged against that size with the same tolerance"
                    );
                    warnings.push(Diagnostic::warning(codes::DIFFERENT_FEATURE_SIZE, message));
                }
                let index = table.find_or_add(site, 0);
                table.sites[index].nominal = nominal_size;
            }
            let is_one_of_several = featureless_count > 1
                && facet == 0
                && segment == 0
                && featureless_count == nominal_site_count
                || parse_tag(&balloon.label).is_some_and(|tag| tag.extension.feature.is_some());
            if covered_sites.is_empty() && (nominal_site_count <= 1 || is_one_of_several) {
                covered_sites.push(if nominal_site_count == 1 {
                    table.sites[0].clone()
                } else {
                    MeasurementSite::default()
                });
            }
            match <[MeasurementSite; 1]>::try_from(covered_sites) {
                Ok([site]) => {
                    let source_instance = SourceInstance {
                        facet_index: facet,
                        id: Some(self.files.qualified_id(item)),
                        name: original_name(item).map(String::from),
                        drawing_location: location_on_drawing(item),
                        balloon: balloon.label,
                        uuid: balloon.uuid,
                        aliases: scoped_attributes
                            .values(attributes::ALIAS)
                            .map(String::from)
                            .collect(),
                        extension: None,
                    };
                    let site_index = table.claim_next(site, segment, facet);
                    if let Some(size) =
                        attributes.get(attributes::NOMINAL_SIZE).and_then(|text| text.parse().ok())
                    {
                        table.sites[site_index].nominal = Some(size);
                    }
                    instance_items.push(InstanceItem {
                        segment_index: segment,
                        site_index,
                        source_instance,
                        augmentations,
                        lifecycle: read_lifecycle(&scoped_attributes, warnings),
                    });
                }
                // The item stands for several instances, or does not say which one it checks.
                Err(item_sites) => {
                    for site in item_sites {
                        table.find_or_add(site, 0);
                    }
                    annotation.source_identity.other_balloons.extend(balloon.label);
                    annotation
                        .source_identity
                        .aliases
                        .extend(balloon.uuid.map(|uuid| uuid.to_string()));
                }
            }
        }
        let are_pairs_guessed =
            matches!(segments[0].facets[0].kind.family(), CharacteristicFamily::BetweenFeatures(_))
                && nominal.child("FeatureNominalPairs").is_none();
        let keep_flags = sites_to_keep(
            &mut table.sites,
            nominal_site_count,
            &instance_items,
            are_pairs_guessed,
            warnings,
        );
        if keep_flags.first() != Some(&false) {
            warnings.extend(
                nominal_sites
                    .warning
                    .map(|message| Diagnostic::warning(codes::UNCERTAIN_INSTANCES, message)),
            );
        }
        if nominal.root() == self.files.main_file().root
            && instance_items.len() == items.len()
            && instance_items.len() == keep_flags.iter().filter(|&&is_kept| is_kept).count()
            && are_separate_characteristics(segments, &instance_items)
        {
            *segments = instance_items
                .into_iter()
                .map(|item| item.into_annotation(&segments[0], &table.sites))
                .collect();
            return Ok(());
        }
        for (segment, annotation) in segments.iter_mut().enumerate() {
            let item_augmentations = item_augmentations
                .iter()
                .filter(|(item_segment, _)| *item_segment == segment)
                .map(|(_, augmentations)| augmentations);
            merge_item_augmentations(
                &mut annotation.source_identity.augmentations,
                item_augmentations.collect(),
                is_tagged_by_hextag,
                warnings,
            );
            if !table.sites.is_empty() {
                annotation.sites.clone_from(&table.sites);
            }
        }
        for InstanceItem { segment_index: segment, site_index, source_instance, .. } in
            instance_items
        {
            segments[segment].sites[site_index].source_instances.push(source_instance);
        }
        for annotation in segments {
            let mut keep_flags = keep_flags.iter();
            annotation.sites.retain(|_| keep_flags.next() != Some(&false));
        }
        Ok(())
    }

    /// The sites that an item with these features covers.
    fn item_sites(
        &self,
        feature_refs: Vec<feature::FeatureRef<'a>>,
        annotation: &Annotation,
        table: &SiteTable,
    ) -> Result<Vec<MeasurementSite>, Diagnostic> {
        let groups = self.expand_groups(feature_refs)?;
        let combined_site = MeasurementSite::from_features(groups.concat());
        let requirement = &annotation.facets[0];
        let is_in_table = |site: &MeasurementSite| {
            table.indexes_by_feature_ids.contains_key(&sorted_feature_ids(site))
        };
        if combined_site.features.is_empty() {
            return Ok(Vec::new());
        } else if is_in_table(&combined_site) {
            return Ok(vec![combined_site]);
        }
        let sites = group_into_sites(requirement, groups).sites;
        if !matches!(requirement.kind.family(), CharacteristicFamily::FromOrigin(_)) {
            return Ok(sites);
        }
        // Beside its features, an item may list the origin that they are measured from.
        let measured_sites: Vec<_> =
            sites.iter().filter(|site| is_in_table(site)).cloned().collect();
        Ok(match (measured_sites.len(), sites.len()) {
            (0, 2) => vec![combined_site],
            (measured_count, site_count)
                if measured_count > 0 && measured_count + 1 == site_count =>
            {
                measured_sites
            }
            _ => sites,
        })
    }
}

/// Whether to keep each of `sites`. The nominal's sites come first, and the sites that its items
/// added may replace them.
fn sites_to_keep(
    sites: &mut [MeasurementSite],
    nominal_site_count: usize,
    instance_items: &[InstanceItem],
    are_pairs_guessed: bool,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<bool> {
    let mut keep_flags = vec![true; sites.len()];
    if nominal_site_count == sites.len() {
        return keep_flags;
    }
    let checked_sites: FxHashSet<_> = instance_items.iter().map(|item| item.site_index).collect();
    let checked_features: FxHashSet<_> =
        checked_sites.iter().flat_map(|&site| sorted_feature_ids(&sites[site])).collect();
    let unchecked_sites = (0..nominal_site_count).filter(|site| !checked_sites.contains(site));
    let featureless_count =
        sites[nominal_site_count..].iter().filter(|site| site.features.is_empty()).count();
    if featureless_count > 0 && nominal_site_count > 0 {
        let message =
            "its items do not say which feature each is on, so those instances have no feature";
        warnings.push(Diagnostic::warning(codes::UNCERTAIN_INSTANCES, message));
    }
    for (nth, site) in unchecked_sites.enumerate() {
        if featureless_count > 0 {
            keep_flags[site] = nth >= featureless_count;
            sites[site] = MeasurementSite::default();
        } else if are_pairs_guessed {
            keep_flags[site] =
                !sorted_feature_ids(&sites[site]).iter().all(|id| checked_features.contains(id));
        }
    }
    keep_flags
}
