//! Carrying a ledger's identities to a new revision of its model.

mod additions;
mod bonus;
mod carry;
mod faces;
mod fate;
mod pairing;
mod parts;
mod report;
mod unread;

use std::sync::Arc;

use hextag_geometry::Motion;
use hextag_mbc::{InstanceTag, Uuid};
use hextag_model::{
    Characteristic, Class, Comparison, Feature, Listing, Model, Origin, Outcome, State, Warning,
};

pub(crate) use carry::carry_whole;
pub(crate) use faces::ATTACH_AGAIN;
pub(crate) use fate::Fate;

use crate::lifecycle::revive;
use crate::matching::{Evidence, Link, Matching, Subject, compare};
use crate::outside::{detach, forget_ids};
use crate::{Action, Decisions, Ledger, ModelFile, Refusal, Revised};

/// What a ledger is compared with.
pub enum Next<'a> {
    Model(Box<Model>, ModelFile),
    Ledger(&'a Ledger),
}

pub struct Revision {
    pub comparison: Comparison,
    /// The ledger as it would be. It must not be kept while anything is undecided.
    pub ledger: Ledger,
}

impl Ledger {
    pub fn revise(&self, next: Next, decisions: &Decisions) -> Result<Revision, Refusal> {
        self.revise_assembly(next, Vec::new(), decisions)
    }

    /// `components` are what the new revision is made of. Each has a ledger of its own to revise.
    pub fn revise_assembly(
        &self,
        next: Next,
        components: Vec<Listing>,
        decisions: &Decisions,
    ) -> Result<Revision, Refusal> {
        let started;
        let (new, stated) = match next {
            Next::Model(model, file) => {
                started = Self::start_with_stated(*model, file, self.numbering.clone());
                (&started.0, started.1.clone())
            }
            Next::Ledger(ledger) => (ledger, ledger.used_numbers().into_iter().collect()),
        };
        let is_same_file = !self.model.sha256.is_empty()
            && self.model.sha256 == new.model.sha256
            && self.model.linked_sha256 == new.model.linked_sha256;
        let matching = compare(self, new, decisions)?;
        let mut reviser = Reviser {
            old: self,
            new,
            is_same_file,
            matching: &matching,
            report: report::Report::new(self, new, &matching, decisions),
            warnings: new.bill.warnings.clone(),
        };
        let mut characteristics = reviser.carry_all();
        let mut reserved = self.reserved.clone();
        characteristics.extend(reviser.additions(&stated, &mut reserved)?);
        characteristics.sort_by(|a, b| a.tag.cmp(&b.tag));
        reserved.extend(&new.reserved);
        characteristics
            .iter()
            .for_each(|characteristic| _ = reserved.remove(&characteristic.tag.number()));

        let (mut comparison, mut warnings) = (reviser.report.finish(), reviser.warnings);
        comparison.parts = parts::changes(&self.bill.components, &components);
        comparison.is_other_part |= parts::are_others(&self.bill, &new.bill.part, &components)
            && comparison.count(Outcome::Unchanged) == 0;
        warnings.extend(
            self.bill
                .warnings
                .iter()
                .filter(|warning| {
                    warning.annotation_id.as_ref().is_some_and(|id| id.starts_with("added "))
                })
                .cloned(),
        );
        // A picture may show something else now, so what was said of it holds only for the same file.
        let (part, unread) = if is_same_file {
            (&self.bill.part, self.bill.unread.clone())
        } else {
            (&new.bill.part, unread::carried(&self.bill, &new.bill))
        };
        let bill = hextag_model::Bill {
            part: part.clone(),
            characteristics,
            unread,
            warnings,
            components,
        };
        bonus::measure_again(&self.bill, &bill, &mut comparison);
        let places = if is_same_file { self.places.clone() } else { self.places_in(&bill) };
        let mut ledger = Self {
            places,
            model: new.model.clone(),
            numbering: self.numbering.clone(),
            reserved,
            bill,
            datums: new.datums.clone(),
            requirements: self.requirements.clone(),
            history: self.history.clone(),
        };
        let changed = comparison.changes.iter().filter(|change| {
            change.outcome != Outcome::Unchanged || !change.measure_again.is_empty()
        });
        let changes: Vec<_> = changed.map(Revised::from).collect();
        if !changes.is_empty() || !comparison.parts.is_empty() || self.model != new.model {
            ledger.record(Action::Revise {
                model: new.model.path.clone(),
                revision: part.revision.clone(),
                changes,
                parts: comparison.parts.clone(),
            });
        }
        Ok(Revision { comparison, ledger })
    }
}

struct Reviser<'r, 'a> {
    old: &'a Ledger,
    new: &'a Ledger,
    is_same_file: bool,
    matching: &'r Matching<'a>,
    report: report::Report<'r, 'a>,
    warnings: Vec<Warning>,
}

/// Whether a label would be taken for a tag. Translators reshuffle those, so they are not kept.
fn is_balloon(label: &str) -> bool {
    InstanceTag::from_balloon(label)
        .is_some_and(|tag| ["", "PC", "GT"].contains(&tag.base.prefix()))
}

/// Puts features that the new model lacks where they would be in it, so that they are known if they return.
fn shift(features: &mut [Arc<Feature>], motion: Option<Motion>) {
    if let Some(motion) = motion {
        features.iter_mut().for_each(|feature| Arc::make_mut(feature).carry(&motion));
    }
}

impl<'a> Reviser<'_, 'a> {
    /// Every characteristic of the old ledger, as it now stands.
    fn carry_all(&mut self) -> Vec<Characteristic> {
        let (matching, mut first) = (self.matching, 0);
        let each = matching.old.chunk_by(|a, b| a.index == b.index).map(|subjects| {
            let indexes = first..first + subjects.len();
            first = indexes.end;
            self.carry(indexes)
        });
        each.collect()
    }

    fn carry(&mut self, subjects: std::ops::Range<usize>) -> Characteristic {
        let Matching { old, new, links, motion, .. } = self.matching;
        let mut whole = old[subjects.start].whole.clone();
        whole.instances.iter_mut().for_each(|instance| shift(&mut instance.features, *motion));
        whole.former_instances.iter_mut().for_each(|former| shift(&mut former.features, *motion));
        if let Some(motion) = motion {
            let directions = whole.facets.iter_mut().flat_map(|it| &mut it.requirement.direction);
            directions.for_each(|direction| *direction = motion.direction(*direction).rounded(9));
        }
        let linked: Vec<(&Subject, &Link)> =
            subjects.clone().filter_map(|at| Some((&old[at], links[at].as_ref()?))).collect();
        subjects.filter(|&at| links[at].is_none()).for_each(|at| self.report.unmatched(at));
        let Some(&(_, first)) = linked.first() else {
            if whole.origin == Origin::Model {
                (whole.origin, whole.state) = (Origin::Gone, State::Retired);
            }
            let word = if whole.origin == Origin::Gone { "retired" } else { "added" };
            detach(&mut whole, word);
            if !self.is_same_file {
                forget_ids(&mut whole);
            }
            return whole;
        };
        let attached = matches!(whole.origin, Origin::Outside { .. }).then(|| whole.clone());
        let fates = carry::carry(
            &mut whole,
            &linked
                .iter()
                .map(|(before, link)| (before.facets.clone(), &new[link.new]))
                .collect::<Vec<_>>(),
        );
        let stated = new[first.new].whole;
        if whole.origin == Origin::Gone {
            revive(&mut whole);
        }
        // Our own tagged file has a stand-in for what was added, and that is still from outside the model.
        if stated.origin == Origin::Model || whole.origin == Origin::Gone {
            whole.origin = stated.origin.clone();
        }
        if let Some(mut attached) = attached.filter(|_| whole.origin != Origin::Model) {
            forget_ids(&mut attached);
            for instance in whole.instances.iter_mut().filter(|it| it.features.is_empty()) {
                let before =
                    attached.instances.iter().find(|it| it.extension == instance.extension);
                instance.features.extend(before.iter().flat_map(|it| it.features.clone()));
            }
        }
        self.take_over(&mut whole, &linked, first.evidence == Evidence::Uuid);
        linked
            .iter()
            .zip(fates)
            .for_each(|((before, link), fate)| self.report.carried(&whole, before, link, &fate));
        whole
    }

    /// Takes what the new model says beside the requirement: its class, names and augmentations.
    fn take_over(
        &mut self,
        whole: &mut Characteristic,
        linked: &[(&Subject, &Link)],
        has_uuid: bool,
    ) {
        let (before, after) = (linked[0].0, &self.matching.new[linked[0].1.new]);
        let mut warn = |message: String| {
            self.warnings.push(Warning {
                annotation_id: Some(after.id().to_owned()),
                line: None,
                message,
            })
        };
        let is_verified = after.requirement().needs_verifying();
        if linked.len() == 1 && is_verified != before.requirement().needs_verifying() {
            whole.class = if is_verified { Class::Product } else { Class::General };
            warn(format!(
                "it {} be verified, but keeps its tag: `hextag renumber` gives it one of its new class",
                if is_verified { "must now" } else { "need no longer" }
            ));
        }
        let mut merged = whole.augmentations.clone();
        merged.merge(&after.whole.augmentations);
        if whole.augmentations.is_empty() && !has_uuid {
            whole.augmentations = merged;
        } else if merged != whole.augmentations {
            warn(format!(
                "the model has {}; the ledger's augmentations were kept",
                after.whole.augmentations
            ));
        }
        let is_new = |alias: &&String| {
            !is_balloon(alias) && alias.parse::<Uuid>().is_err() && !whole.aliases.contains(alias)
        };
        whole
            .aliases
            .extend(after.whole.aliases.iter().filter(is_new).cloned().collect::<Vec<_>>());
    }
}
