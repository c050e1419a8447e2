//! The rows of the bill, as `Row` in `web/src/shared/pageTypes.ts`.

use hextag_model::{
    Bill, ChangeOutcome, Characteristic, CharacteristicFamily, Instance, LifecycleState,
    RequirementChange, RequirementOrigin, TagClass,
};
use hextag_report::{designator_symbols, format_limits};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::{facts, joined, with_site};
use crate::Page;

fn group(family: CharacteristicFamily) -> &'static str {
    match family {
        CharacteristicFamily::Size(_)
        | CharacteristicFamily::BetweenFeatures(_)
        | CharacteristicFamily::FromOrigin(_)
        | CharacteristicFamily::UserDefined(_) => "Dimensions",
        CharacteristicFamily::Form
        | CharacteristicFamily::Orientation
        | CharacteristicFamily::Location
        | CharacteristicFamily::Profile
        | CharacteristicFamily::Runout => "Geometric tolerances",
        CharacteristicFamily::Thread => "Threads",
        CharacteristicFamily::SurfaceTexture => "Surface texture",
        CharacteristicFamily::Weld => "Welds",
        CharacteristicFamily::Attribute => "Notes",
    }
}

fn row(
    whole: &Characteristic,
    part: Option<&str>,
    change: Option<&RequirementChange>,
    page: &Page,
) -> Value {
    let first = &whole.facets[0];
    let instance = |instance: &Instance| {
        let facet = &whole.facets[instance.facet_index];
        let fields = json!({
            "tag": whole.instance_tag(instance).to_string(),
            "uuid": whole.instance_uuid(instance).to_string(),
            "annotation": facet.annotation_id, "limits": format_limits(whole.requirement_for(instance)),
            "features": joined(instance.features.iter().map(|feature| &feature.name), ", "),
        });
        // The ids of what is retired are those of an earlier model.
        with_site(
            fields,
            if whole.is_active() { &instance.features } else { &[] },
            Some(facet.annotation_id.as_str()).filter(|_| whole.is_active()),
            page,
        )
    };
    let annotations = whole.first_facet_of_each_annotation().map(|(_, facet)| {
        let callout = if whole.first_facet_of_each_annotation().nth(1).is_none() {
            whole.callout()
        } else {
            facet.requirement.to_string()
        };
        json!({ "id": facet.annotation_id, "callout": callout })
    });
    let datums = whole
        .facets
        .iter()
        .filter_map(|facet| facet.requirement.zone())
        .flat_map(|zone| zone.datums.iter())
        .flat_map(|datum| &datum.features);
    let state = match whole.state {
        LifecycleState::Draft => "draft".to_owned(),
        LifecycleState::Released => {
            format!(
                "released at revision {}",
                whole.released_revision.as_deref().unwrap_or_default()
            )
        }
        LifecycleState::Retired => "retired".to_owned(),
    };
    let sources = whole.augmentations.requirements.iter().map(|source| {
        [Some(source.to_string()), source.link.clone(), source.uuid.map(|uuid| uuid.to_string())]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(", ")
    });
    let told =
        change.filter(|change| change.outcome != ChangeOutcome::Unchanged).and_then(|change| {
            let differences = change.differences.iter().map(ToString::to_string);
            joined(
                [format!("{}: {}", change.outcome.name(), change.reason)]
                    .into_iter()
                    .chain(differences),
                "\n",
            )
        });
    let attributes = facts([
        ("Change", told),
        ("Designator", Some(whole.designator())),
        (
            "Kind",
            Some(
                first.requirement.kind.name().replace('_', " ")
                    + if whole.class == TagClass::General { ", not verified" } else { "" },
            ),
        ),
        ("State", Some(state)),
        ("Source", joined(sources, "\n")),
        ("Stated in", whole.citation()),
        ("Name", first.name.clone()),
        ("Also called", joined(whole.all_aliases(), ", ")),
        (
            "Id in the model",
            Some(first.annotation_id.clone()).filter(|_| whole.origin == RequirementOrigin::Model),
        ),
    ]);
    let Characteristic { tag, augmentations, .. } = whole;
    json!({
        "name": part.map_or(tag.to_string(), |part| format!("{part}; {tag}")),
        "part": part,
        "uuid": whole.uuid,
        "group": group(first.requirement.kind.family()),
        "requirement": whole.callout(),
        "isRetired": !whole.is_active(),
        "isReleased": whole.released_revision.is_some(),
        "isAdded": whole.origin != RequirementOrigin::Model,
        "symbols": designator_symbols(augmentations, Some(tag.to_string())),
        "links": augmentations.requirements.iter().map(|it| &it.link).collect::<Vec<_>>(),
        "attributes": attributes,
        "aliases": whole.all_aliases(),
        "annotations": annotations.collect::<Value>(),
        "datums": datums.map(|used| used.letter.as_str()).collect::<Value>(),
        "instances": whole.instances.iter().map(instance).collect::<Value>(),
        "outcome": change.map(|change| change.outcome),
    })
}

/// Its provisional tag would be taken for the ledger's.
pub(super) fn candidate(whole: &Characteristic, page: &Page) -> Value {
    let mut row = row(whole, None, None, page);
    (row["name"], row["symbols"]) = (json!("?"), json!([["tag", "?"]]));
    (row["outcome"], row["attributes"]) = (json!(ChangeOutcome::Undecided), json!([]));
    let instances = row["instances"].as_array_mut().into_iter().flatten();
    instances.for_each(|instance| instance["tag"] = json!("?"));
    row
}

pub(super) fn rows(part: Option<&str>, bill: &Bill, page: &Page) -> Vec<Value> {
    let changes = page
        .comparisons
        .iter()
        .filter(|(own, _)| *own == part)
        .flat_map(|(_, comparison)| &comparison.changes);
    // Two ledgers may have their own tags, but what is compared is this model's annotations.
    let mut by_id: FxHashMap<_, &RequirementChange> = FxHashMap::default();
    changes.for_each(|change| {
        _ = by_id
            .insert(change.annotation_id.clone().unwrap_or_else(|| change.uuid.to_string()), change)
    });
    let change = |whole: &Characteristic| {
        let ids = whole
            .facets
            .iter()
            .map(|facet| facet.annotation_id.clone())
            .chain([whole.uuid.to_string()]);
        ids.filter_map(|id| by_id.get(&id).copied()).min_by_key(|change| change.outcome)
    };
    bill.characteristics.iter().map(|whole| row(whole, part, change(whole), page)).collect()
}
