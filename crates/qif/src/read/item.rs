//! Matching the items that a nominal already has to its instances (5.9.5.1).

mod pooled;
mod stated;

use hextag_mbc::Augmentations;
use hextag_model::{Annotation, Check, Family, Site, Sites, Standing, sites_for};
use hextag_xml::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use self::pooled::own_nominal;
pub(super) use self::stated::own_name;
use self::stated::{are_characteristics, augment, location, slot, tag_in};
use super::identity::{Balloon, add_criticality};
use super::{Reader, feature};
use crate::error::Fault;
use crate::record::{self, Attributes};

/// An item that is one instance.
struct Placed {
    segment: usize,
    site: usize,
    check: Check,
    augmentations: Augmentations,
    standing: Option<Box<Standing>>,
}

/// The sites of one nominal, which all its segments share.
#[derive(Default)]
struct Places {
    sites: Vec<Site>,
    /// The sites on each set of features. Two items on the same features are two instances.
    by_features: FxHashMap<Vec<String>, Vec<usize>>,
    /// How many of those each facet of each segment has an item for.
    taken: FxHashMap<(usize, usize, Vec<String>), usize>,
}

fn key(site: &Site) -> Vec<String> {
    let mut ids: Vec<_> = site.features.iter().map(|feature| feature.id.clone()).collect();
    ids.sort();
    ids
}

impl Places {
    /// The `nth` site on the features of `site`, which is added if there are not that many.
    fn find(&mut self, site: Site, nth: usize) -> usize {
        let same = self.by_features.entry(key(&site)).or_default();
        same.get(nth).copied().unwrap_or_else(|| {
            same.push(self.sites.len());
            self.sites.push(site);
            self.sites.len() - 1
        })
    }

    fn claim(&mut self, site: Site, segment: usize, facet: usize) -> usize {
        let taken = self.taken.entry((segment, facet, key(&site))).or_default();
        let nth = std::mem::replace(taken, *taken + 1);
        self.find(site, nth)
    }
}

impl<'a> Reader<'a> {
    /// Gives the segments of one nominal their sites: its own, and those that only its items name.
    pub(super) fn place_items(
        &self,
        nominal: Node<'a>,
        items: &[Node<'a>],
        own: Sites,
        segments: &mut Vec<Annotation>,
        doubts: &mut Vec<String>,
    ) -> Result<(), Fault> {
        let mut places = Places::default();
        if items.is_empty() {
            places.sites = own.sites;
        } else {
            own.sites.into_iter().for_each(|site| _ = places.find(site, 0));
        }
        let own_count = places.sites.len();
        let is_ours = self.is_ours && Attributes::of(nominal).record("").tag().is_some();
        let featureless =
            items.iter().filter(|item| item.child("FeatureItemIds").is_none()).count();
        let (mut placed, mut of_items) = (Vec::new(), Vec::new());
        for &item in items {
            let (attributes, mut balloon) = (Attributes::of(item), Balloon::of(item, doubts));
            let record = attributes.record("");
            balloon.label = balloon.label.or_else(|| record.tag().map(String::from));
            let (segment, facet) = slot(&attributes, &balloon, segments, is_ours);
            let mut augmentations = record.augmentations(doubts);
            augmentations.merge(&balloon.augmentations);
            add_criticality(&mut augmentations, balloon.criticality);
            // An item that we left alone still has the augmentations from before.
            if !is_ours || record.tag().is_some() {
                of_items.push((segment, augmentations.clone()));
            }
            let annotation = &mut segments[segment];
            let listed =
                item.list("FeatureItemIds").filter_map(|id| self.place_item(id).transpose());
            let mut covered =
                self.item_sites(listed.collect::<Result<_, _>>()?, annotation, &places)?;
            let measured = self.measured_sites(item, &covered, annotation, &places);
            if covered.is_empty() && own_count == 0 {
                covered.extend(measured.first().cloned());
            }
            for site in measured {
                let nominal = own_nominal(&site, &covered, &annotation.facets);
                let doubt = nominal.as_ref().map(|size| {
                    format!(
                        "it is also measured on features of size {size}, \
                         which are held to that size and its tolerance"
                    )
                });
                doubts.extend(doubt.filter(|doubt| !doubts.contains(doubt)));
                let at = places.find(site, 0);
                places.sites[at].nominal = nominal;
            }
            let is_one_of_several =
                featureless > 1 && facet == 0 && segment == 0 && featureless == own_count
                    || tag_in(&balloon.label).is_some_and(|tag| tag.extension.feature.is_some());
            if covered.is_empty() && (own_count <= 1 || is_one_of_several) {
                covered.push(
                    places.sites.first().filter(|_| own_count == 1).cloned().unwrap_or_default(),
                );
            }
            match <[Site; 1]>::try_from(covered) {
                Ok([site]) => {
                    let check = Check {
                        facet,
                        id: Some(self.files.key(item)),
                        name: own_name(item).map(String::from),
                        location: location(item),
                        label: balloon.label,
                        uuid: balloon.uuid,
                        aliases: record.all(record::ALIAS).map(String::from).collect(),
                        extension: None,
                    };
                    let site = places.claim(site, segment, facet);
                    if let Some(own) =
                        attributes.get(record::NOMINAL).and_then(|own| own.parse().ok())
                    {
                        places.sites[site].nominal = Some(own);
                    }
                    placed.push(Placed {
                        segment,
                        site,
                        check,
                        augmentations,
                        standing: record.standing(doubts),
                    });
                }
                // It stands for several instances, or does not say for which.
                Err(several) => {
                    several.into_iter().for_each(|site| _ = places.find(site, 0));
                    annotation.stated.other_labels.extend(balloon.label);
                    annotation.stated.aliases.extend(balloon.uuid.map(|uuid| uuid.to_string()));
                }
            }
        }
        let is_guessed = matches!(segments[0].facets[0].kind.family(), Family::Between(_))
            && nominal.child("FeatureNominalPairs").is_none();
        let kept = standing(&mut places.sites, own_count, &placed, is_guessed, doubts);
        doubts.extend(own.doubt.filter(|_| kept.first() != Some(&false)));
        if nominal.root() == self.files.model().root
            && placed.len() == items.len()
            && placed.len() == kept.iter().filter(|&&is_kept| is_kept).count()
            && are_characteristics(segments, &placed)
        {
            *segments =
                placed.into_iter().map(|item| item.alone(&segments[0], &places.sites)).collect();
            return Ok(());
        }
        for (segment, annotation) in segments.iter_mut().enumerate() {
            let of_items = of_items.iter().filter(|(of, _)| *of == segment).map(|(_, own)| own);
            augment(&mut annotation.stated.augmentations, of_items.collect(), is_ours, doubts);
            if !places.sites.is_empty() {
                annotation.sites.clone_from(&places.sites);
            }
        }
        for Placed { segment, site, check, .. } in placed {
            segments[segment].sites[site].checks.push(check);
        }
        for annotation in segments {
            let mut kept = kept.iter();
            annotation.sites.retain(|_| kept.next() != Some(&false));
        }
        Ok(())
    }

    fn item_sites(
        &self,
        listed: Vec<feature::Placed<'a>>,
        annotation: &Annotation,
        places: &Places,
    ) -> Result<Vec<Site>, Fault> {
        let groups = self.expand(listed)?;
        let (whole, requirement) = (Site::on(groups.concat()), &annotation.facets[0]);
        let is_known = |site: &Site| places.by_features.contains_key(&key(site));
        if whole.features.is_empty() {
            return Ok(Vec::new());
        } else if is_known(&whole) {
            return Ok(vec![whole]);
        }
        let sites = sites_for(requirement, groups).sites;
        if !matches!(requirement.kind.family(), Family::From(_)) {
            return Ok(sites);
        }
        // Beside its features, an item may list the origin that they are measured from.
        let measured: Vec<_> = sites.iter().filter(|site| is_known(site)).cloned().collect();
        Ok(match (measured.len(), sites.len()) {
            (0, 2) => vec![whole],
            (known, all) if known > 0 && known + 1 == all => measured,
            _ => sites,
        })
    }
}

/// Which of `sites` stand, once the items have had their say on the nominal's own.
fn standing(
    sites: &mut [Site],
    own_count: usize,
    placed: &[Placed],
    is_guessed: bool,
    doubts: &mut Vec<String>,
) -> Vec<bool> {
    let mut kept = vec![true; sites.len()];
    if own_count == sites.len() {
        return kept;
    }
    let checked: FxHashSet<_> = placed.iter().map(|item| item.site).collect();
    let stated: FxHashSet<_> = checked.iter().flat_map(|&site| key(&sites[site])).collect();
    let unchecked = (0..own_count).filter(|site| !checked.contains(site));
    let nameless = sites[own_count..].iter().filter(|site| site.features.is_empty()).count();
    if nameless > 0 && own_count > 0 {
        doubts.push(
            "its items do not say which feature each is on, so those instances name none"
                .to_owned(),
        );
    }
    for (nth, site) in unchecked.enumerate() {
        if nameless > 0 {
            kept[site] = nth >= nameless;
            sites[site] = Site::default();
        } else if is_guessed {
            kept[site] = !key(&sites[site]).iter().all(|id| stated.contains(id));
        }
    }
    kept
}
