//! One annotation of a bill, reduced to what matching looks at.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use hextag_geometry::{Motion, Vector};
use hextag_mbc::Uuid;
use hextag_model::{
    Bill, Characteristic, Control, Decimal, Facet, Family, Form, Instance, Kind, Measure,
    Requirement,
};
use rustc_hash::{FxHashSet, FxHasher};

use super::likeness::{Place, Places};
use crate::differences::magnitude;

/// A kind of control, and whether it is a lower segment of a composite frame.
pub(crate) type ControlKind = (Kind, bool);

pub(crate) struct Subject<'a> {
    /// The index of its characteristic in the bill.
    pub index: usize,
    pub whole: &'a Characteristic,
    pub facets: Range<usize>,
    pub instances: Vec<&'a Instance>,
    pub control: ControlKind,
    /// Each of its features that has a position, once.
    pub places: Vec<Place<'a>>,
    /// A hash of the control with its nominal, or with its datums.
    pub outline: u64,
    /// A hash of all that it asks for, in millimetres.
    pub values: u64,
}

/// Translators have several names for a distance, for an angle and for coaxiality.
fn control(requirement: &Requirement) -> ControlKind {
    let kind = match (requirement.kind, requirement.kind.family()) {
        (
            Kind::Width
            | Kind::Length
            | Kind::Height
            | Kind::Thickness
            | Kind::Depth
            | Kind::Square,
            _,
        )
        | (_, Family::From(Measure::Length) | Family::Between(Measure::Length)) => Kind::Length,
        (_, Family::From(Measure::Angle) | Family::Between(Measure::Angle)) => Kind::Angle,
        (Kind::Coaxiality, _) => Kind::Concentricity,
        (kind, _) => kind,
    };
    (kind, requirement.zone().is_some_and(|zone| zone.segment > Some(1)))
}

pub(crate) fn is_same_control(a: &Requirement, b: &Requirement) -> bool {
    control(a) == control(b)
}

fn hashes(requirement: &Requirement) -> (u64, u64) {
    let mut hasher = FxHasher::default();
    control(requirement).hash(&mut hasher);
    let step = |value: Option<&Decimal>| {
        Some((magnitude(value?, requirement.unit()?) * 1e5).round() as i64)
    };
    let outline;
    match &requirement.control {
        Control::Dimension(dimension) => {
            let (lower, upper) = dimension.limits();
            let [lower, upper] = [&lower, &upper].map(|limit| step(limit.as_ref()));
            let middle = lower.zip(upper).map(|(lower, upper)| lower / 2 + upper / 2);
            (step(dimension.nominal.as_ref()).or(middle), &dimension.label).hash(&mut hasher);
            outline = hasher.finish();
            (lower, upper).hash(&mut hasher);
        }
        Control::Zone(zone) => {
            zone.datums.iter().for_each(|datum| {
                datum.features.iter().for_each(|used| used.letter.hash(&mut hasher))
            });
            outline = hasher.finish();
            (step(Some(&zone.size)), zone.shape as u8).hash(&mut hasher);
            zone.datums
                .iter()
                .flat_map(|datum| &datum.features)
                .for_each(|used| used.modifiers.hash(&mut hasher));
        }
        Control::Text(text) => {
            outline = hasher.finish();
            text.split_whitespace().for_each(|word| word.hash(&mut hasher));
        }
    }
    requirement.modifiers.hash(&mut hasher);
    (outline, hasher.finish())
}

impl<'a> Subject<'a> {
    pub fn all(bill: &'a Bill) -> Vec<Self> {
        let mut subjects = Vec::with_capacity(bill.characteristics.len());
        for (index, whole) in bill.characteristics.iter().enumerate() {
            let (first_subject, mut start, mut owners) = (subjects.len(), 0, Vec::new());
            for facets in whole.facets.chunk_by(|a, b| a.annotation_id == b.annotation_id) {
                let (outline, values) = hashes(&facets[0].requirement);
                let (control, facets) =
                    (control(&facets[0].requirement), start..start + facets.len());
                start = facets.end;
                owners.resize(start, subjects.len());
                subjects.push(Self {
                    index,
                    whole,
                    facets,
                    instances: Vec::new(),
                    control,
                    places: Vec::new(),
                    outline,
                    values,
                });
            }
            whole
                .instances
                .iter()
                .for_each(|instance| subjects[owners[instance.facet]].instances.push(instance));
            subjects[first_subject..].iter_mut().for_each(Self::locate);
        }
        subjects
    }

    fn locate(&mut self) {
        let mut seen = FxHashSet::default();
        // Exporters do attach a diameter to some plane, and that says nothing of which hole it is.
        let is_round = matches!(self.control.0, Kind::Diameter | Kind::Radius);
        let features = self.instances.iter().flat_map(|instance| &instance.features);
        let features = features.filter(|feature| {
            !(is_round && feature.form == Form::Plane) && seen.insert(&feature.id)
        });
        self.places = features.filter_map(|feature| Place::of(feature)).collect();
    }

    pub fn shift(&mut self, motion: &Motion) {
        self.places.iter_mut().for_each(|place| *place = place.moved(motion));
    }

    pub fn facet(&self) -> &'a Facet {
        &self.whole.facets[self.facets.start]
    }

    pub fn requirement(&self) -> &'a Requirement {
        &self.facet().requirement
    }

    pub fn id(&self) -> &'a str {
        &self.facet().annotation_id
    }

    /// Every UUID that it has gone by.
    pub fn uuids(&self) -> impl Iterator<Item = Uuid> {
        let former = self.whole.aliases.iter().filter_map(|alias| alias.parse().ok());
        let of_items = self.instances.iter().filter_map(|instance| instance.item_uuid).take(8);
        [self.whole.uuid].into_iter().chain(self.facet().source_id).chain(former).chain(of_items)
    }

    pub fn feature_names(&self) -> Vec<&'a str> {
        let mut names: Vec<_> = self
            .instances
            .iter()
            .flat_map(|instance| &instance.features)
            .map(|feature| feature.name.as_str())
            .collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    pub fn centre(&self) -> Option<Vector> {
        Vector::middle(self.places.iter().map(|place| place.position))
    }

    /// How much of its own features `other` is on, and how much of the other's it is on, from 0 to 1.
    pub fn cover(&self, other: &Self) -> (f64, f64) {
        let share = |own: &[Place], others: &[Place]| {
            let index =
                (others.len() > 16).then(|| Places::new(others.iter().map(|&place| (place, ()))));
            let best = |place: &Place| match &index {
                Some(index) => index.like(place).map(|(likeness, ())| likeness).fold(0.0, f64::max),
                None => others.iter().map(|other| place.likeness(other)).fold(0.0, f64::max),
            };
            own.iter().map(best).sum::<f64>() / own.len().max(1) as f64
        };
        (share(&self.places, &other.places), share(&other.places, &self.places))
    }

    /// Whether nothing at all tells the two apart, so that it cannot matter which is which.
    pub fn is_twin(&self, other: &Self) -> bool {
        let sites = |subject: &Self| {
            subject.instances.iter().map(|instance| &instance.features).collect::<Vec<_>>()
        };
        self.requirement() == other.requirement()
            && self.facet().name == other.facet().name
            && sites(self) == sites(other)
    }

    /// Its callout, with its count.
    pub fn callout(&self) -> String {
        if self.facets.len() == self.whole.facets.len() {
            return self.whole.callout();
        }
        let count = self.instances.len() / self.facets.len();
        format!(
            "{}{}",
            if count > 1 { format!("{count}X ") } else { String::new() },
            self.requirement()
        )
    }
}
