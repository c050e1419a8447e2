//! The frames and datum features of a file, each once, as these rules need them.

use std::borrow::Cow;
use std::fmt::Display;
use std::sync::Arc;

use hextag_model::{
    Citer, Compartment, DatumFeature, DatumFrame, Feature, Member, Modifier, Referent,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::finding::{Found, Place};
use crate::{Finding, Subject};

/// A ledger keeps no frames, so each distinct datum system stands at the first requirement with it.
pub(super) fn frames<'s>(subject: &'s Subject) -> impl Iterator<Item = Cow<'s, DatumFrame>> {
    let mut seen = FxHashSet::default();
    let stored = subject.ledger().into_iter().flat_map(|_| subject.requirements());
    let of_ledger = stored.filter_map(move |(annotation, requirement)| {
        let datums = &requirement.zone()?.datums;
        (!datums.is_empty() && seen.insert(datums)).then(|| DatumFrame {
            id: annotation.id.clone(),
            line: annotation.line,
            compartments: datums.iter().map(Compartment::from).collect(),
            cited_by: Citer::Tolerance,
        })
    });
    let defined = subject.models().flat_map(|model| &model.datum_frames);
    defined.map(Cow::Borrowed).chain(of_ledger.map(Cow::Owned))
}

/// The ids of the datum features that are in a frame.
pub(super) fn framed<'s>(subject: &'s Subject) -> FxHashSet<&'s str> {
    let frames = subject.models().flat_map(|model| &model.datum_frames);
    let id = |member: &'s Member| match &member.referent {
        Referent::DatumFeature(id) => Some(id.as_str()),
        _ => None,
    };
    frames.flat_map(DatumFrame::members).filter_map(id).collect()
}

/// False for a file that others draw on: one that was linked to, or that has no requirements.
pub(super) fn shows_all_uses(subject: &Subject) -> bool {
    subject.depth == 0 && subject.annotations().next().is_some()
}

pub(super) fn place<'a>(subject: &Subject<'a>, id: &str, line: u32) -> Place<'a> {
    let element = || subject.objects()?.with_id(id.parse().ok()?).find(|node| node.line() == line);
    element().map_or(Place::Line(line), Place::Node)
}

/// `problem` continues a sentence about the frame: "has datum A twice".
pub(super) fn report<'f>(
    subject: &Subject,
    found: &'f mut Found,
    frame: &DatumFrame,
    problem: impl Display,
) -> &'f mut Finding {
    found
        .at(place(subject, &frame.id, frame.line), format!("the frame `{frame}` {problem}"))
        .value(frame)
}

pub(super) fn rank(precedence: u8) -> String {
    match precedence {
        1 => "primary".to_owned(),
        2 => "secondary".to_owned(),
        3 => "tertiary".to_owned(),
        later => format!("number {later}"),
    }
}

pub(super) fn material_modifier(member: &Member) -> Option<&Modifier> {
    let mut modifiers = member.used.modifiers.iter();
    modifiers
        .find(|modifier| matches!(modifier, Modifier::MaximumMaterial | Modifier::LeastMaterial))
}

/// The ids of its features and of its targets, in a form that can be compared.
pub(super) fn makeup(datum: &DatumFeature) -> [Vec<&str>; 2] {
    let features = datum.features.iter().map(|feature| feature.id.as_str()).collect();
    let targets = datum.targets.iter().map(|used| used.target.id.as_str()).collect();
    [features, targets].map(|mut ids: Vec<_>| {
        ids.sort_unstable();
        ids.dedup();
        ids
    })
}

/// Equal for two mentions of one datum feature that take the same from it.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Usage {
    /// The letter alone does not do: two parts of an assembly may each have an A.
    scope: Option<String>,
    path: Option<String>,
    letter: String,
    /// Such as `PL`, `><` or `x,y`, which pick what the datum constrains.
    selectors: Vec<Modifier>,
}

pub(super) struct Definitions<'s> {
    all: Vec<&'s DatumFeature>,
    by_id: FxHashMap<&'s str, &'s DatumFeature>,
}

impl<'s> Definitions<'s> {
    pub fn of(subject: &'s Subject) -> Self {
        // A QIF assembly has its components' datum features too.
        let mut seen = FxHashSet::default();
        let listed = subject.models().flat_map(|model| &model.datum_features);
        let all: Vec<_> = listed.filter(|datum| seen.insert((&datum.id, datum.line))).collect();
        Self { by_id: all.iter().map(|&datum| (datum.id.as_str(), datum)).collect(), all }
    }

    pub fn all(&self) -> impl Iterator<Item = &'s DatumFeature> {
        self.all.iter().copied()
    }

    /// Without those of linked documents, which are checked with their own.
    pub fn own(&self) -> impl Iterator<Item = &'s DatumFeature> {
        self.all().filter(|datum| !datum.id.contains(':'))
    }

    pub fn of_member(&self, member: &Member) -> Option<&'s DatumFeature> {
        let Referent::DatumFeature(id) = &member.referent else { return None };
        self.by_id.get(id.as_str()).copied()
    }

    /// Empty where they are not known.
    pub fn features<'m>(&'m self, member: &'m Member) -> &'m [Arc<Feature>] {
        match &member.referent {
            Referent::Feature(feature) => std::slice::from_ref(feature),
            _ => self.of_member(member).map_or(&[], |datum| &datum.features),
        }
    }

    pub fn usage(&self, member: &Member) -> Option<Usage> {
        let scope = match &member.referent {
            Referent::Feature(feature) => Some(&feature.id),
            _ => self.of_member(member).map(|datum| datum.owner.as_ref().unwrap_or(&datum.id)),
        };
        let modifiers = member.used.modifiers.iter();
        (!member.used.letter.is_empty()).then(|| Usage {
            scope: scope.cloned(),
            path: member.path.clone(),
            letter: member.used.letter.clone(),
            selectors: modifiers
                .filter(|one| matches!(one, Modifier::Letters(_)))
                .cloned()
                .collect(),
        })
    }

    /// Equal for two mentions of one datum. The order within a common datum means nothing (4.4).
    pub fn datum(&self, compartment: &Compartment) -> Option<Vec<Usage>> {
        let usages = compartment.members.iter().map(|member| self.usage(member));
        let mut usages: Vec<_> = usages.collect::<Option<_>>()?;
        usages.sort_unstable();
        (!usages.is_empty()).then_some(usages)
    }
}
