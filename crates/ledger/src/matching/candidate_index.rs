//! What the subjects of one revision have in common, which tells how rare each is.

use hextag_geometry::Vector;
use rustc_hash::FxHashMap;

use super::likeness::{Place, Places, key};
use super::solve::MAX_RIVALS;
use super::subject::{ControlKind, Subject};

/// With more than this many to look through, something is taken to be near.
const MAX_SEARCHED: usize = 512;

/// Subjects in order along one direction. Those on no feature come first.
#[derive(Default)]
struct Row(Vec<(f64, usize)>);

pub(super) struct Census<'s, 'a> {
    subjects: &'s [Subject<'a>],
    by_outline: FxHashMap<u64, Row>,
    /// Those that are not settled.
    open: FxHashMap<ControlKind, Row>,
    pub by_values: FxHashMap<(u64, usize), usize>,
    pub by_name: FxHashMap<(bool, &'a str), Vec<usize>>,
    /// Those on exactly the same features.
    by_features: FxHashMap<Vec<&'a str>, Vec<usize>>,
    /// Every feature that is known, with or without a requirement.
    places: Places<'a, ()>,
}

fn feature_ids<'a>(subject: &Subject<'a>) -> Vec<&'a str> {
    let mut ids: Vec<_> = subject.places.iter().map(|place| place.feature.id.as_str()).collect();
    ids.sort_unstable();
    ids
}

pub(super) fn name<'a>(subject: &Subject<'a>) -> Option<(bool, &'a str)> {
    Some((subject.control.1, subject.facet().name.as_deref()?))
}

impl<'s, 'a> Census<'s, 'a> {
    pub fn new(subjects: &'s [Subject<'a>], is_done: &[bool], datums: Vec<Place<'a>>) -> Self {
        let current =
            || subjects.iter().enumerate().filter(|(_, subject)| subject.whole.is_stated());
        let places =
            current().flat_map(|(_, subject)| subject.places.iter().copied()).chain(datums);
        let places = Places::new(places.map(|place| (place, ())));
        let (by_outline, open, by_values, by_name, by_features) = Default::default();
        let mut census =
            Self { subjects, by_outline, open, by_values, by_name, by_features, places };
        for (index, subject) in current() {
            let entry = (subject.centre().map_or(f64::MIN, key), index);
            census.by_outline.entry(subject.outline).or_default().0.push(entry);
            if !is_done[index] {
                census.open.entry(subject.control).or_default().0.push(entry);
            }
            *census.by_values.entry((subject.values, subject.instances.len())).or_default() += 1;
            name(subject)
                .into_iter()
                .for_each(|name| census.by_name.entry(name).or_default().push(index));
            if !subject.places.is_empty() {
                census.by_features.entry(feature_ids(subject)).or_default().push(index);
            }
        }
        for row in census.by_outline.values_mut().chain(census.open.values_mut()) {
            row.0.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        census
    }

    pub fn family_size(&self, subject: &Subject) -> usize {
        self.by_outline.get(&subject.outline).map_or(0, |family| family.0.len())
    }

    pub fn neighbours(&self, index: usize) -> impl Iterator<Item = usize> {
        let together = self.by_features.get(&feature_ids(&self.subjects[index]));
        together
            .into_iter()
            .flatten()
            .copied()
            .filter(move |&other| other != index)
            .take(MAX_RIVALS)
    }

    /// Whether no other of its family lies within twice `distance` of it.
    pub fn is_alone_within(&self, index: usize, distance: f64) -> bool {
        let own = &self.subjects[index];
        own.centre().is_none_or(|centre| {
            !self.has_within(self.by_outline.get(&own.outline), centre, 2.0 * distance, Some(index))
        })
    }

    pub fn has_open_within(&self, control: ControlKind, centre: Vector, radius: f64) -> bool {
        self.has_within(self.open.get(&control), centre, radius, None)
    }

    fn has_within(
        &self,
        row: Option<&Row>,
        centre: Vector,
        radius: f64,
        except: Option<usize>,
    ) -> bool {
        let Some(Row(row)) = row else { return false };
        let [from, to] = [-radius, radius]
            .map(|reach| row.partition_point(|entry| entry.0 <= key(centre) + 1.001 * reach));
        let is_within = |&(_, other): &(f64, usize)| {
            Some(other) != except
                && self.subjects[other].centre().is_some_and(|at| (at - centre).length() <= radius)
        };
        to - from > MAX_SEARCHED || row[from..to].iter().any(is_within)
    }

    /// Whether this revision has all of the features of a subject of the other.
    pub fn has(&self, subject: &Subject) -> bool {
        let is_here = |place: &Place| self.places.like(place).any(|(likeness, ())| likeness > 0.84);
        !subject.places.is_empty() && subject.places.iter().all(is_here)
    }
}
