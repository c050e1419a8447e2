//! Finds a nominal's sites by their feature ids. A site is the feature, or the group of features,
//! that one instance applies to.

use hextag_model::MeasurementSite;
use rustc_hash::FxHashMap;

/// The sites of one nominal, which all its segments share.
#[derive(Default)]
pub(super) struct SiteTable {
    pub sites: Vec<MeasurementSite>,
    /// The indexes of the sites on each set of feature ids. Two items on the same features are two
    /// instances.
    pub indexes_by_feature_ids: FxHashMap<Vec<String>, Vec<usize>>,
    /// For a segment, a facet and a set of feature ids, how many of those sites have an item.
    claimed_count_by_facet_and_features: FxHashMap<(usize, usize, Vec<String>), usize>,
}

pub(super) fn sorted_feature_ids(site: &MeasurementSite) -> Vec<String> {
    let mut ids: Vec<_> = site.features.iter().map(|feature| feature.id.clone()).collect();
    ids.sort();
    ids
}

impl SiteTable {
    /// The index of the `nth` site on the features of `site`, which is added if there are too few.
    pub fn find_or_add(&mut self, site: MeasurementSite, nth: usize) -> usize {
        let indexes = self.indexes_by_feature_ids.entry(sorted_feature_ids(&site)).or_default();
        if let Some(&index) = indexes.get(nth) {
            return index;
        }
        indexes.push(self.sites.len());
        self.sites.push(site);
        self.sites.len() - 1
    }

    /// The index of the next site on the features of `site` that has no item for this facet yet.
    pub fn claim_next_site(
        &mut self,
        site: MeasurementSite,
        segment_index: usize,
        facet_index: usize,
    ) -> usize {
        let count = self
            .claimed_count_by_facet_and_features
            .entry((segment_index, facet_index, sorted_feature_ids(&site)))
            .or_default();
        let nth = std::mem::replace(count, *count + 1);
        self.find_or_add(site, nth)
    }
}
