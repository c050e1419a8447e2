//! The bill, the datums and the management data, as `web/src/shared/pageTypes.ts` reads them.

mod rows;

use std::sync::Arc;

use hextag_ledger::{GapReason, NumberGap};
use hextag_model::{DatumFeature, DatumTargetUse, Feature, FeatureType, TagClass};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::Page;
use rows::{candidate, rows};

type Fact<'a> = (&'a str, Option<String>);

pub(crate) fn title(page: &Page) -> String {
    Some(hextag_report::part_title(&page.ledger.bill.part))
        .filter(|title| !title.is_empty())
        .unwrap_or_else(|| page.name.clone())
}

/// Those that have a value.
fn facts<'a>(facts: impl IntoIterator<Item = Fact<'a>>) -> Value {
    facts
        .into_iter()
        .filter_map(|(label, value)| Some(json!([label, value.filter(|value| !value.is_empty())?])))
        .collect()
}

fn joined(words: impl IntoIterator<Item = impl ToString>, separator: &str) -> Option<String> {
    Some(words.into_iter().map(|word| word.to_string()).collect::<Vec<_>>().join(separator))
}

/// `fields`, with where `features` are. `id` is that of their annotation, which may have faces of its own.
fn with_site(mut fields: Value, features: &[Arc<Feature>], id: Option<&str>, page: &Page) -> Value {
    let listed = |id: &str| {
        page.entities.get(id).map(|all| all.iter().map(String::as_str).collect::<Vec<_>>())
    };
    let of_features = features.iter().flat_map(|feature| {
        let id = feature.id.split('@').next().unwrap_or_default();
        let picked = feature.picked_face_ids().map(|faces| faces.split('+').collect());
        picked
            .or_else(|| listed(id))
            .unwrap_or_else(|| id.split('+').filter(|id| id.starts_with('#')).collect())
    });
    let mut entities: Vec<_> = of_features.collect();
    if entities.is_empty() {
        entities = id.and_then(|id| listed(id.split('/').next()?)).unwrap_or_default();
    }
    let first = features.first();
    fields["entities"] = json!(entities);
    fields["position"] = json!(first.and_then(|first| first.position));
    fields["direction"] = json!(first.and_then(|first| first.direction));
    fields["isFlat"] =
        json!(first.is_some_and(|first| matches!(
            first.feature_type,
            FeatureType::Plane | FeatureType::Slab
        )));
    fields
}

fn datum(datum: &DatumFeature, part: Option<&str>, page: &Page) -> Value {
    let target = |DatumTargetUse { target, .. }: &DatumTargetUse| {
        with_site(
            json!({ "id": target.id, "label": target.label }),
            target.feature.as_slice(),
            Some(&target.id),
            page,
        )
    };
    let fields = json!({ "part": part, "letter": datum.letter, "targets": datum.targets.iter().map(target).collect::<Value>() });
    with_site(fields, &datum.features, None, page)
}

fn gap(NumberGap { numbers, reason }: &NumberGap) -> String {
    let reason = match reason {
        GapReason::Retired => "retired",
        GapReason::Reserved => "reserved",
        GapReason::Unused => "never used",
    };
    match (numbers.start(), numbers.end()) {
        (first, last) if first == last => format!("{first} ({reason})"),
        (first, last) => format!("{first} to {last} ({reason})"),
    }
}

pub(crate) fn contents(page: &Page) -> Value {
    let (ledger, part) = (page.ledger, &page.ledger.bill.part);
    let of_parts = ledger.bill.component_bills().map(|(key, own)| (Some(key), own));
    let bills: Vec<_> = [(None, &ledger.bill)].into_iter().chain(of_parts).collect();
    let models = [(None, page.model)]
        .into_iter()
        .chain(page.model.components.iter().map(|own| (Some(own.model.part.key()), &own.model)));
    let unread = bills.iter().flat_map(|(_, bill)| bill.unresolved_unread()).map(|unread| {
        let name = unread.name.as_ref().map_or(String::new(), |name| format!(" “{name}”"));
        json!({ "id": unread.annotation_id, "text": format!("{}{name}: {}", unread.annotation_id, unread.reason) })
    });
    let doubts = bills.iter().flat_map(|(_, bill)| {
        let tags: FxHashMap<_, _> = bill
            .characteristics
            .iter()
            .flat_map(|whole| {
                whole.facets.iter().map(move |facet| (&facet.annotation_id, &whole.tag))
            })
            .collect();
        bill.warnings.iter().map(move |warning| {
            match warning.annotation_id().and_then(|id| tags.get(&id.to_owned())) {
                Some(tag) => format!("<{tag}>: {}", warning.message()),
                None => warning.message().to_string(),
            }
        })
    });
    let units = || {
        bills
            .iter()
            .flat_map(|(_, bill)| bill.active())
            .filter_map(|whole| whole.facets[0].requirement.unit())
            .map(|unit| unit.name())
    };
    let is_inch =
        units().filter(|&unit| unit == "in").count() > units().filter(|&unit| unit == "mm").count();
    let own = [
        ("Part number", part.number.clone()),
        ("Name", part.name.clone()),
        ("Revision", part.revision.clone()),
        ("Standard", part.standard.clone()),
        ("Marking", part.security_marking.clone()),
        (
            "Units",
            units().next().map(|_| {
                format!(
                    "{}, unless a value says otherwise",
                    if is_inch { "inches" } else { "millimetres" }
                )
            }),
        ),
        (
            "Compared with",
            page.comparisons
                .first()
                .map(|(_, comparison)| hextag_report::part_title(&comparison.old_part)),
        ),
    ];
    let last = |class| ledger.last_active(class).map(|whole| whole.tag.to_string());
    let missing = joined(ledger.number_gaps().iter().map(gap), ", ")
        .filter(|gaps| !gaps.is_empty())
        .or(Some("none".to_owned()));
    let tagged = bills.iter().flat_map(|(part, bill)| rows(*part, bill, page));
    let rows = tagged.chain(page.candidates.iter().map(|whole| candidate(whole, page))).collect();
    let mut parts = [part].into_iter().chain(ledger.bill.components.iter().map(|it| &it.part));
    let stated = page.facts.iter().map(|(label, value)| (label.as_str(), Some(value.clone())));
    let summary = [
        ("Last tag", last(TagClass::Product)),
        ("Last general tag", last(TagClass::General)),
        ("Missing", missing),
    ];
    let datums = models.flat_map(|(part, model)| {
        model.datum_features.iter().map(move |own| datum(own, part, page))
    });
    let mut contents = json!({
        "title": title(page),
        "marking": parts.find_map(|part| part.security_marking.as_ref()),
        "facts": facts(own.into_iter().chain(stated)),
        "summary": facts(summary),
        "cautions": page.cautions.iter().cloned().chain(doubts).collect::<Value>(),
        "datums": datums.collect::<Value>(),
        "unread": unread.collect::<Value>(),
        "shadings": page.shadings.iter().map(|shading| &shading.0).collect::<Vec<_>>(),
        "isCompared": !page.comparisons.is_empty(),
        "isInch": is_inch,
        "places": ledger.placements,
    });
    // The macro would copy them all.
    contents["rows"] = rows;
    contents
}
