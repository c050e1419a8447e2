//! The bill, the datums and the management data, as `web/src/data.ts` reads them.

use std::sync::Arc;

use hextag_ledger::{Gap, GapReason};
use hextag_model::{
    Bill, Change, Characteristic, Class, DatumFeature, Family, Feature, Form, Instance, Outcome,
    State, TargetUse,
};
use hextag_report::{limits, symbols};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::Page;

type Fact<'a> = (&'a str, Option<String>);

pub(crate) fn title(page: &Page) -> String {
    Some(hextag_report::title(&page.ledger.bill.part))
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
        listed(id).unwrap_or_else(|| id.split('+').filter(|id| id.starts_with('#')).collect())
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
        json!(first.is_some_and(|first| matches!(first.form, Form::Plane | Form::Slab)));
    fields
}

fn group(family: Family) -> &'static str {
    match family {
        Family::Size(_) | Family::Between(_) | Family::From(_) | Family::UserDefined(_) => {
            "Dimensions"
        }
        Family::Form
        | Family::Orientation
        | Family::Location
        | Family::Profile
        | Family::Runout => "Geometric tolerances",
        Family::Thread => "Threads",
        Family::SurfaceTexture => "Surface texture",
        Family::Weld => "Welds",
        Family::Attribute => "Notes",
    }
}

fn row(whole: &Characteristic, part: Option<&str>, change: Option<&Change>, page: &Page) -> Value {
    let first = &whole.facets[0];
    let instance = |instance: &Instance| {
        let facet = &whole.facets[instance.facet];
        let fields = json!({ "tag": whole.instance_tag(instance).to_string(), "uuid": whole.instance_uuid(instance).to_string(),
            "annotation": facet.annotation_id, "limits": limits(whole.requirement_of(instance)),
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
    let annotations = whole.annotations().map(|(_, facet)| {
        let callout = if whole.annotations().nth(1).is_none() {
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
        State::Draft => "draft".to_owned(),
        State::Released => {
            format!("released at revision {}", whole.released.as_deref().unwrap_or_default())
        }
        State::Retired => "retired".to_owned(),
    };
    let sources = whole.augmentations.requirements.iter().map(|source| {
        [Some(source.to_string()), source.link.clone(), source.uuid.map(|uuid| uuid.to_string())]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(", ")
    });
    let told = change.filter(|change| change.outcome != Outcome::Unchanged).and_then(|change| {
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
                    + if whole.class == Class::General { ", not verified" } else { "" },
            ),
        ),
        ("State", Some(state)),
        ("Source", joined(sources, "\n")),
        ("Stated in", whole.citation()),
        ("Name", first.name.clone()),
        ("Also called", joined(whole.all_aliases(), ", ")),
        (
            "Id in the model",
            Some(first.annotation_id.clone())
                .filter(|_| whole.origin == hextag_model::Origin::Model),
        ),
    ]);
    json!({
        "isAdded": whole.origin != hextag_model::Origin::Model, "isReleased": whole.released.is_some(),
        "links": whole.augmentations.requirements.iter().map(|it| &it.link).collect::<Vec<_>>(),
        "name": part.map_or(whole.tag.to_string(), |part| format!("{part}; {}", whole.tag)),
        "part": part, "uuid": whole.uuid, "group": group(first.requirement.kind.family()), "requirement": whole.callout(),
        "isRetired": !whole.is_active(), "symbols": symbols(&whole.augmentations, Some(whole.tag.to_string())),
        "attributes": attributes, "aliases": whole.all_aliases(), "annotations": annotations.collect::<Value>(),
        "datums": datums.map(|used| used.letter.as_str()).collect::<Value>(),
        "instances": whole.instances.iter().map(instance).collect::<Value>(),
        "outcome": change.map(|change| change.outcome),
    })
}

/// Its provisional tag would be taken for the ledger's.
fn candidate(whole: &Characteristic, page: &Page) -> Value {
    let mut row = row(whole, None, None, page);
    (row["name"], row["symbols"]) = (json!("?"), json!([["tag", "?"]]));
    (row["outcome"], row["attributes"]) = (json!(Outcome::Undecided), json!([]));
    let instances = row["instances"].as_array_mut().into_iter().flatten();
    instances.for_each(|instance| instance["tag"] = json!("?"));
    row
}

fn rows(part: Option<&str>, bill: &Bill, page: &Page) -> Vec<Value> {
    let changes = page
        .comparisons
        .iter()
        .filter(|(own, _)| *own == part)
        .flat_map(|(_, comparison)| &comparison.changes);
    // Two ledgers may have their own tags, but what is compared is this model's annotations.
    let mut by_id: FxHashMap<_, &Change> = FxHashMap::default();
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

fn datum(datum: &DatumFeature, part: Option<&str>, page: &Page) -> Value {
    let target = |TargetUse { target, .. }: &TargetUse| {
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

fn gap(Gap { numbers, reason }: &Gap) -> String {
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
    let of_parts = ledger
        .bill
        .components
        .iter()
        .filter_map(|listing| Some((Some(listing.part.key()), listing.bill.as_deref()?)));
    let bills: Vec<_> = [(None, &ledger.bill)].into_iter().chain(of_parts).collect();
    let models = [(None, page.model)]
        .into_iter()
        .chain(page.model.components.iter().map(|own| (Some(own.model.part.key()), &own.model)));
    let unread = bills.iter().flat_map(|(_, bill)| bill.open_unread()).map(|unread| {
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
            match warning.annotation_id.as_ref().and_then(|id| tags.get(id)) {
                Some(tag) => format!("<{tag}>: {}", warning.message),
                None => warning.message.clone(),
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
        ("Marking", part.marking.clone()),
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
            page.comparisons.first().map(|(_, comparison)| hextag_report::title(&comparison.old)),
        ),
    ];
    let last = |class| ledger.last(class).map(|whole| whole.tag.to_string());
    let missing = joined(ledger.missing().iter().map(gap), ", ")
        .filter(|gaps| !gaps.is_empty())
        .or(Some("none".to_owned()));
    let tagged = bills.iter().flat_map(|(part, bill)| rows(*part, bill, page));
    let rows = tagged.chain(page.candidates.iter().map(|whole| candidate(whole, page))).collect();
    let mut contents = json!({
        "title": title(page),
        "marking": part.marking.clone().or_else(|| ledger.bill.components.iter().find_map(|listing| listing.part.marking.clone())),
        "facts": facts(own.into_iter().chain(page.facts.iter().map(|(label, value)| (label.as_str(), Some(value.clone()))))),
        "summary": facts([("Last tag", last(Class::Product)), ("Last general tag", last(Class::General)), ("Missing", missing)]),
        "cautions": page.cautions.iter().cloned().chain(doubts).collect::<Value>(),
        "datums": models.flat_map(|(part, model)| model.datum_features.iter().map(move |own| datum(own, part, page))).collect::<Value>(),
        "unread": unread.collect::<Value>(),
        "shadings": page.shadings.iter().map(|shading| &shading.0).collect::<Vec<_>>(),
        "isCompared": !page.comparisons.is_empty(),
        "isInch": is_inch,
        "places": ledger.places,
    });
    contents["rows"] = rows;
    contents
}
