//! The instances that only a file's results show, where one item collects a whole pattern.

use hextag_model::{Annotation, Decimal, Kind, Requirement, Site, Tolerance, Unit};
use hextag_xml::Node;
use rustc_hash::FxHashSet;

use super::{Places, Reader, key};

/// Sizes closer than this, in millimetres, are the same.
const SAME_SIZE: f64 = 1e-3;

impl<'a> Reader<'a> {
    /// The sites beyond its `own` on which the file's results have measured `item`.
    pub(super) fn measured_sites(
        &self,
        item: Node<'a>,
        own: &[Site],
        annotation: &Annotation,
        places: &Places,
    ) -> Vec<Site> {
        let own: FxHashSet<_> = own.iter().flat_map(key).collect();
        let sets = self.pooled(item).iter().filter(|_| !annotation.facets[0].is_on_one_surface());
        // A measurement that cannot be read is reported with the results, and stops no tag.
        let sites = sets.filter_map(|set| self.item_sites(set.clone(), annotation, places).ok());
        sites.flatten().filter(|site| !key(site).iter().all(|id| own.contains(id))).collect()
    }
}

/// The size of `site`, if the item's target is that of the feature that it cites and not of this one.
///
/// CheckMate gives a hole and its counterbore one item when their tolerances are the same.
pub(super) fn own_nominal(site: &Site, cited: &[Site], facets: &[Requirement]) -> Option<Decimal> {
    let size = |site: &Site| if let [only] = &site.features[..] { only.size } else { None };
    let ([cited], [requirement]) = (cited, facets) else { return None };
    let dimension = requirement.dimension().filter(|_| {
        matches!(requirement.kind, Kind::Diameter | Kind::SphericalDiameter | Kind::Width)
    })?;
    let target = dimension.unit.millimetres(dimension.nominal.as_ref()?);
    let (own, is_target) = (size(site)?, |size: f64| (size - target).abs() < SAME_SIZE);
    let is_relative = matches!(dimension.tolerance, Some(Tolerance::Deviations { .. }));
    let own =
        (is_relative && is_target(size(cited)?) && !is_target(own)).then(|| format!("{own:.6}"))?;
    Some(Unit::named("mm")?.convert(&own.parse().ok()?, &dimension.unit)?.rounded(6).trimmed())
}
