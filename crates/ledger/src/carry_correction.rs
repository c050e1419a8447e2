//! Decides what becomes of a correction when its source is read again.

use hextag_mbc::Extension;
use hextag_model::{
    Characteristic, Correction, CorrectionState, CountedFacet, MAX_INSTANCES, RecordedCorrection,
    Requirement,
};
use rustc_hash::FxHashSet;

use crate::apply_correction::apply_correction;
use crate::differences::{compare_ignoring_remarks, compare_requirements};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum CorrectionOutcome {
    Kept,
    /// The source now says what the correction said.
    NoLongerNeeded,
    AskedAgain,
}

/// Whether two versions of a characteristic have the same requirements and the same instances.
pub(crate) fn state_the_same(a: &Characteristic, b: &Characteristic) -> bool {
    let are_same = |a: &Requirement, b: &Requirement| compare_requirements(a, b).is_empty();
    a.facets.len() == b.facets.len()
        && a.instances.len() == b.instances.len()
        && a.facets.iter().zip(&b.facets).all(|(a, b)| are_same(&a.requirement, &b.requirement))
        && a.instances.iter().zip(&b.instances).all(|(of_a, of_b)| {
            (of_a.extension, of_a.facet_index) == (of_b.extension, of_b.facet_index)
                && are_same(a.requirement_for(of_a), b.requirement_for(of_b))
        })
}

fn have_same_limits_and_counts(a: &[CountedFacet], b: &[CountedFacet]) -> bool {
    a.len() == b.len()
        && a.iter().zip(b).all(|(a, b)| {
            a.count == b.count
                && compare_ignoring_remarks(&a.requirement, &b.requirement).is_empty()
        })
}

/// The characteristic's correction, as one that no longer applies.
pub(crate) fn outdated_copy(corrected: &Characteristic) -> Option<Box<Correction>> {
    let mut correction = corrected.correction.clone()?;
    if corrected.source_reading().is_some() {
        correction.state = CorrectionState::Outdated {
            source_callout: corrected.source_callout(),
            corrected_callout: corrected.callout_with_unit_if_different(&corrected.as_read()),
        };
    }
    Some(correction)
}

/// Gives `new`, which is as its source states it now, the correction of `old`. `None` if there is none.
///
/// `has_source_changed` says that something other than the requirement has changed, such as the
/// size of its feature.
pub(crate) fn carry_correction(
    old: &Characteristic,
    new: &mut Characteristic,
    has_source_changed: bool,
) -> Option<CorrectionOutcome> {
    let correction = old.correction.as_deref()?;
    new.correction = None;
    if let CorrectionState::Outdated { corrected_callout, .. } = &correction.state {
        if *corrected_callout == new.callout() {
            return Some(CorrectionOutcome::NoLongerNeeded);
        }
    } else if !has_source_changed && state_the_same(&old.as_read(), new) {
        let mut facets = old.counted_facets();
        // The part may have been rotated as a whole.
        for (corrected, read) in facets.iter_mut().zip(&new.facets) {
            corrected.requirement.direction = read.requirement.direction;
        }
        if let Some(corrected) = apply_correction(new, &facets, &correction.attribution, old) {
            *new = corrected;
            return Some(CorrectionOutcome::Kept);
        }
    } else if have_same_limits_and_counts(&old.counted_facets(), &new.counted_facets()) {
        new.tag_class = old.tag_class;
        return Some(CorrectionOutcome::NoLongerNeeded);
    }
    new.correction = outdated_copy(old);
    Some(CorrectionOutcome::AskedAgain)
}

/// Gives a characteristic that was read from a tagged file the correction which that file records.
/// The correction is outdated if another program has changed the requirement since.
pub(crate) fn restore_recorded(read: &mut Characteristic, recorded: RecordedCorrection) {
    if let Some(corrected) = with_recorded_correction(read, &recorded) {
        *read = corrected;
        return;
    }
    let RecordedCorrection { mut correction, facets_in_effect } = recorded;
    if let CorrectionState::InEffect(source) = &correction.state {
        let join = |requirements: Vec<String>| requirements.join("; ");
        let corrected = facets_in_effect.iter().map(|facet| match facet.count {
            1 => facet.requirement.to_string(),
            count => format!("{count}X {}", facet.requirement),
        });
        correction.state = CorrectionState::Outdated {
            source_callout: join(source.requirements.iter().map(ToString::to_string).collect()),
            corrected_callout: join(corrected.collect()),
        };
    }
    read.correction = Some(Box::new(correction));
}

fn with_recorded_correction(
    read: &Characteristic,
    RecordedCorrection { correction, facets_in_effect }: &RecordedCorrection,
) -> Option<Characteristic> {
    let CorrectionState::InEffect(source) = &correction.state else { return None };
    let equals_requirements_in_file = |requirements: Vec<&Requirement>| {
        requirements.len() == read.facets.len()
            && requirements.iter().zip(&read.facets).all(|(requirement, facet)| {
                compare_ignoring_remarks(requirement, &facet.requirement).is_empty()
            })
    };
    // Where the file's elements could not be changed, they still have the source's requirement.
    let is_unedited = equals_requirements_in_file(
        facets_in_effect.iter().map(|facet| &facet.requirement).collect(),
    ) || equals_requirements_in_file(source.requirements.iter().collect());
    let count =
        facets_in_effect.iter().fold(0, |sum: usize, facet| sum.saturating_add(facet.count));
    let with_source =
        Characteristic { correction: Some(Box::new(correction.clone())), ..read.clone() };
    if !is_unedited || count > MAX_INSTANCES || !with_source.is_correction_consistent() {
        return None;
    }
    let source = with_source.as_read();
    let corrected = apply_correction(&source, facets_in_effect, &correction.attribution, read)?;
    // An instance that neither version has was added by another program, and must not be dropped.
    let has_instance_known_as = |extension| {
        corrected.instance_known_as(extension).or(source.instance_known_as(extension)).is_some()
    };
    // A reader gives every facet an instance on each feature, so the letter may be any.
    let letters: FxHashSet<_> =
        corrected.instances.iter().map(|instance| instance.extension.facet).collect();
    let has_only_known_features = read.instances.iter().all(|instance| {
        letters
            .iter()
            .any(|&facet| has_instance_known_as(Extension { facet, ..instance.extension }))
    });
    has_only_known_features.then_some(corrected)
}
