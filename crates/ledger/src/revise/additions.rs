//! Tags and UUIDs for what a revision has and the ledger has not.

use std::collections::{BTreeMap, BTreeSet};

use hextag_mbc::Uuid;
use hextag_model::{Characteristic, Class, State};
use rustc_hash::FxHashSet;

use super::{Reviser, carry, is_balloon};
use crate::Refusal;
use crate::matching::{Matching, Subject};

impl Reviser<'_, '_> {
    /// A characteristic for what is new. It keeps a tag and a UUID of its own if the ledger has never had them.
    pub(super) fn additions(
        &mut self,
        stated: &FxHashSet<u32>,
        reserved: &mut BTreeSet<u32>,
    ) -> Result<Vec<Characteristic>, Refusal> {
        let Matching { new, links, doubts, .. } = self.matching;
        let taken: FxHashSet<_> = links
            .iter()
            .flatten()
            .map(|link| link.new)
            .chain(doubts.values().flatten().map(|(new, _)| *new))
            .collect();
        let mut wholes: BTreeMap<usize, Vec<&Subject>> = BTreeMap::new();
        (0..new.len())
            .filter(|at| !taken.contains(at))
            .for_each(|at| wholes.entry(new[at].index).or_default().push(&new[at]));
        let (old_numbers, mut uuids) = (self.old.spoken_for(), self.old.used_uuids());
        let mut added: Vec<_> = wholes
            .into_values()
            .map(|subjects| {
                let mut whole = carry::part_of(&subjects);
                let is_entire = whole.facets.len() == subjects[0].whole.facets.len();
                if !is_entire || !uuids.insert(whole.uuid) {
                    whole.uuid = Uuid::random();
                }
                whole.aliases.retain(|alias| {
                    !is_balloon(alias) && alias.parse().map_or(true, |uuid| uuids.insert(uuid))
                });
                let keeps_tag = is_entire
                    && stated.contains(&whole.tag.number())
                    && !old_numbers.contains(&whole.tag.number());
                (whole, keeps_tag, subjects)
            })
            .collect();
        let mut used = self.old.used_numbers();
        used.extend(self.new.reserved.iter().chain(stated));
        // What the new model remembers as retired may have been released from another ledger.
        reserved.extend(
            self.new
                .bill
                .characteristics
                .iter()
                .filter(|whole| !whole.is_stated())
                .map(|whole| whole.tag.number()),
        );
        used.extend(reserved.iter());
        for class in [Class::General, Class::Product] {
            let untagged: Vec<_> = added
                .iter_mut()
                .filter(|(whole, keeps_tag, _)| whole.class == class && !keeps_tag)
                .collect();
            let tags: Vec<_> =
                self.old.numbering.free_tags(class, &used).take(untagged.len()).collect();
            if tags.len() < untagged.len() {
                return Err(Refusal::new("no number is free"));
            }
            used.extend(tags.iter().map(|tag| tag.number()));
            untagged.into_iter().zip(tags).for_each(|((whole, ..), tag)| {
                (whole.tag, whole.state, whole.released) = (tag, State::Draft, None)
            });
        }
        added.iter().for_each(|(whole, _, subjects)| self.report.added(whole, subjects[0].id()));
        Ok(added.into_iter().map(|(whole, ..)| whole).collect())
    }
}
