//! Puts a typed requirement on the features of a proposed dimension.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_ledger::AddedRequirement;
use hextag_model::{Bill, CharacteristicKind, FaceFeature, Feature, modeled_value};

use crate::codes;
use crate::error::Error;
use crate::proposals::{ProposalKind, proposals_for_faces};

/// Sets the sites of `addition`, whose facets and count are known. Returns a warning if its value is
/// not the model's.
pub(super) fn place_on_proposal(
    addition: &mut AddedRequirement,
    kind: ProposalKind,
    features: &[FaceFeature],
    face_ids: &[String],
) -> Result<Option<Diagnostic>, Error> {
    let proposals = proposals_for_faces(features, face_ids)?;
    let Some(proposal) = proposals.iter().find(|proposal| proposal.kind == kind.into()) else {
        let names: Vec<_> =
            proposals.iter().map(|proposal| ProposalKind::from(proposal.kind).name()).collect();
        let message = format!("these faces have no {}", kind.name());
        return Err(Error::invalid_request(codes::NO_PROPOSAL, message)
            .with_advice(format!("choose {}", names.join(" or ")), []));
    };
    addition.sites = match addition.repeat_count {
        1 => vec![proposal.picked_site.clone()],
        count if count == proposal.pattern.len() => proposal.pattern.clone(),
        count => {
            let message = format!(
                "the requirement has {count} instances, but the pattern has {}",
                proposal.pattern.len()
            );
            return Err(Error::invalid_request(codes::INVALID_VALUE, message).with_advice(
                "give the pattern's count or none; for part of a pattern, give one face for each \
                 instance and use no proposal",
                [],
            ));
        }
    };
    let Some(requirement) = addition.facets.first_mut() else { return Ok(None) };
    if requirement.kind == CharacteristicKind::Note {
        let message = format!("`{requirement}` cannot be read as a dimension");
        return Err(Error::invalid_request(codes::INVALID_VALUE, message).with_advice(
            "write its tolerance as in ±0.1, +0.2/-0.1 or H7, or leave it out for the general tolerances",
            [],
        ));
    }
    // A typed number does not say that it is measured between two features.
    if matches!(
        (requirement.kind, proposal.characteristic_kind),
        (CharacteristicKind::Length, CharacteristicKind::DistanceBetween)
            | (CharacteristicKind::Angle, CharacteristicKind::AngleBetween)
    ) {
        requirement.kind = proposal.characteristic_kind;
    }
    let site = &proposal.picked_site;
    if modeled_value(requirement.kind, site).is_none() || requirement.agrees_with_geometry(site) {
        return Ok(None);
    }
    Ok(requirement.modeled_callout(site).map(|modeled_callout| {
        let message =
            format!("`{requirement}` differs from the model, which has {modeled_callout}");
        Diagnostic::warning(codes::DIFFERS_FROM_MODEL, message)
    }))
}

/// Each hole of a pattern proposes the whole pattern, so picking a second would list them all twice.
pub(super) fn refuse_repeated_proposal(
    addition: &AddedRequirement,
    bill: &Bill,
) -> Result<(), Error> {
    fn ids_of(features: &[Arc<Feature>]) -> BTreeSet<&str> {
        features.iter().map(|feature| feature.id.as_str()).collect()
    }
    let Some(requirement) = addition.facets.first() else { return Ok(()) };
    let sites: HashSet<_> = addition.sites.iter().map(|site| ids_of(site)).collect();
    let existing = bill.active_instances().find(|other| {
        other.requirement().kind == requirement.kind && sites.contains(&ids_of(other.features()))
    });
    let Some(existing) = existing else { return Ok(()) };
    let tag = existing.characteristic.tag.to_string();
    let message = format!(
        "<{tag}> already gives these features that dimension: {}",
        existing.characteristic.callout()
    );
    Err(Error::invalid_request(codes::PROPOSAL_EXISTS, message).with_advice(
        "correct it or retire it; for a second requirement, give the faces and use no proposal",
        [Action::CorrectRequirement { tag }],
    ))
}
