//! Collects a file's datum reference frames and datum features for the `datum/` rules.

use std::borrow::Cow;
use std::fmt::Display;
use std::sync::Arc;

use hextag_model::{
    CompartmentMember, DatumCompartment, DatumFeature, DatumFrame, DatumFrameUsage, DatumLookup,
    Feature, Modifier,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::location::Location;
use crate::reporter::Reporter;
use crate::{Finding, LintContext};

/// Every datum reference frame of the file. A ledger stores no frames, so each of its distinct
/// datum systems becomes a frame at the first requirement that uses it.
pub(super) fn datum_frames<'s>(
    context: &'s LintContext,
) -> impl Iterator<Item = Cow<'s, DatumFrame>> {
    let mut seen_datum_systems = FxHashSet::default();
    let ledger_requirements =
        context.ledger().map(|_| context.requirements()).into_iter().flatten();
    let ledger_frames = ledger_requirements.filter_map(move |(annotation, requirement)| {
        let datums = &requirement.zone()?.datums;
        if datums.is_empty() || !seen_datum_systems.insert(datums) {
            return None;
        }
        Some(DatumFrame {
            id: annotation.id.clone(),
            line_number: annotation.line_number,
            compartments: datums.iter().map(DatumCompartment::from).collect(),
            referenced_by: DatumFrameUsage::Tolerance,
        })
    });
    let model_frames = context.all_models().flat_map(|model| &model.datum_frames);
    model_frames.map(Cow::Borrowed).chain(ledger_frames.map(Cow::Owned))
}

/// The ids of the datum features that some frame cites.
pub(super) fn datum_ids_used_in_frames<'s>(context: &'s LintContext) -> FxHashSet<&'s str> {
    let frames = context.all_models().flat_map(|model| &model.datum_frames);
    let id = |member: &'s CompartmentMember| match &member.datum_lookup {
        DatumLookup::DatumFeature(id) => Some(id.as_str()),
        _ => None,
    };
    frames.flat_map(DatumFrame::members).filter_map(id).collect()
}

/// Whether every use of the file's datums is in the file itself. It is false for a file that was
/// reached by a link or has no requirements, since other files may use its datums.
pub(super) fn contains_all_datum_uses(context: &LintContext) -> bool {
    context.link_depth == 0 && context.annotations().next().is_some()
}

/// The QIF element with this id on this line, or else the line.
pub(super) fn definition_location<'a>(
    context: &LintContext<'a>,
    id: &str,
    line: u32,
) -> Location<'a> {
    let element =
        || context.qif_index()?.elements_with_id(id.parse().ok()?).find(|node| node.line() == line);
    element().map_or(Location::Line(line), Location::Node)
}

/// Reports a finding on a frame. `problem` continues a sentence about it: "has datum A twice".
pub(super) fn report_frame<'f>(
    context: &LintContext,
    reporter: &'f mut Reporter,
    frame: &DatumFrame,
    problem: impl Display,
) -> &'f mut Finding {
    reporter
        .report(
            definition_location(context, &frame.id, frame.line_number),
            format!("the datum reference frame `{frame}` {problem}"),
        )
        .with_offending_value(frame)
}

pub(super) fn precedence_name(precedence: u8) -> String {
    match precedence {
        1 => "primary".to_owned(),
        2 => "secondary".to_owned(),
        3 => "tertiary".to_owned(),
        later => format!("number {later}"),
    }
}

pub(super) fn material_modifier(member: &CompartmentMember) -> Option<&Modifier> {
    let mut modifiers = member.feature_use.modifiers.iter();
    modifiers
        .find(|modifier| matches!(modifier, Modifier::MaximumMaterial | Modifier::LeastMaterial))
}

/// The features and targets that make up a datum feature. Two definitions with equal compositions
/// are the same feature.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct DatumComposition<'a> {
    feature_ids: Vec<&'a str>,
    target_ids: Vec<&'a str>,
}

pub(super) fn composition_of(datum: &DatumFeature) -> DatumComposition<'_> {
    DatumComposition {
        feature_ids: sorted_unique(datum.features.iter().map(|feature| feature.id.as_str())),
        target_ids: sorted_unique(
            datum.target_uses.iter().map(|target_use| target_use.target.id.as_str()),
        ),
    }
}

fn sorted_unique<'a>(ids: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut ids: Vec<_> = ids.collect();
    ids.sort_unstable();
    ids.dedup();
    ids
}

/// How a frame uses a datum feature. Two uses are equal if they name the same feature and constrain
/// the same degrees of freedom.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct DatumUsage {
    /// The part or feature that the letter belongs to. Two parts of an assembly may each have an A.
    owner_id: Option<String>,
    assembly_path: Option<String>,
    letter: String,
    /// Modifiers such as `PL`, `><` or `x,y`, which select what the datum constrains.
    constraint_modifiers: Vec<Modifier>,
}

/// The datum features that a file defines, without duplicates.
pub(super) struct DatumFeatures<'s> {
    features_in_file_order: Vec<&'s DatumFeature>,
    features_by_id: FxHashMap<&'s str, &'s DatumFeature>,
}

impl<'s> DatumFeatures<'s> {
    pub fn new(context: &'s LintContext) -> Self {
        // A QIF assembly lists its components' datum features too, so some come twice.
        let mut seen_definitions = FxHashSet::default();
        let listed_features = context.all_models().flat_map(|model| &model.datum_features);
        let features_in_file_order: Vec<_> = listed_features
            .filter(|datum| seen_definitions.insert((&datum.id, datum.line_number)))
            .collect();
        Self {
            features_by_id: features_in_file_order
                .iter()
                .map(|&datum| (datum.id.as_str(), datum))
                .collect(),
            features_in_file_order,
        }
    }

    /// Every datum feature, those of linked documents included.
    pub fn with_linked(&self) -> impl Iterator<Item = &'s DatumFeature> {
        self.features_in_file_order.iter().copied()
    }

    /// Leaves out the datum features of linked documents, which are checked separately.
    pub fn without_linked(&self) -> impl Iterator<Item = &'s DatumFeature> {
        self.with_linked().filter(|datum| !datum.id.contains(':'))
    }

    pub fn for_member(&self, member: &CompartmentMember) -> Option<&'s DatumFeature> {
        let DatumLookup::DatumFeature(id) = &member.datum_lookup else { return None };
        self.features_by_id.get(id.as_str()).copied()
    }

    /// The geometric features that a member of a frame is on. It is empty if they are unknown.
    pub fn geometric_features<'m>(&'m self, member: &'m CompartmentMember) -> &'m [Arc<Feature>] {
        match &member.datum_lookup {
            DatumLookup::Feature(feature) => std::slice::from_ref(feature),
            _ => self.for_member(member).map_or(&[], |datum| &datum.features),
        }
    }

    pub fn usage_for(&self, member: &CompartmentMember) -> Option<DatumUsage> {
        let owner_id = match &member.datum_lookup {
            DatumLookup::Feature(feature) => Some(&feature.id),
            _ => self.for_member(member).map(|datum| datum.part_key.as_ref().unwrap_or(&datum.id)),
        };
        let modifiers = member.feature_use.modifiers.iter();
        (!member.feature_use.letter.is_empty()).then(|| DatumUsage {
            owner_id: owner_id.cloned(),
            assembly_path: member.assembly_path.clone(),
            letter: member.feature_use.letter.clone(),
            constraint_modifiers: modifiers
                .filter(|modifier| matches!(modifier, Modifier::Letters(_)))
                .cloned()
                .collect(),
        })
    }

    /// A key that is equal for two compartments with the same datum. The order within a common
    /// datum does not matter (McCaleb §4.4).
    pub fn datum_key(&self, compartment: &DatumCompartment) -> Option<Vec<DatumUsage>> {
        let usages = compartment.members.iter().map(|member| self.usage_for(member));
        let mut usages: Vec<_> = usages.collect::<Option<_>>()?;
        usages.sort_unstable();
        (!usages.is_empty()).then_some(usages)
    }
}
