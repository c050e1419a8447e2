//! Amendments: the parts of a requirement from another format that QIF has no element for.
//!
//! An amendment is stored on the definition as two JSON merge patches (RFC 7386) over the stored
//! form of the requirement. `from` is what the elements say, and `to` is what replaces that. See
//! `docs/tagged-qif.md`.

use hextag_model::Requirement;
use hextag_stored as stored;
use serde_json::{Map, Value, json};

/// Converts the facets (the requirements that share one tag) to an object keyed by number from 1,
/// since a merge patch cannot reach into an array.
fn facets_to_json(facets: &[Requirement]) -> Value {
    let entries = (1..).zip(facets).map(|(number, facet): (u32, _)| {
        (number.to_string(), json!(stored::Requirement::from(facet)))
    });
    Value::Object(entries.collect())
}

fn merge_patch_between(from: &Value, to: &Value) -> Value {
    let (Value::Object(from), Value::Object(to)) = (from, to) else { return to.clone() };
    let names = from.keys().chain(to.keys()).filter(|&name| from.get(name) != to.get(name));
    let member_or_null = |object: &Map<_, _>, name| object.get(name).cloned().unwrap_or_default();
    names
        .map(|name| {
            (
                name.clone(),
                merge_patch_between(&member_or_null(from, name), &member_or_null(to, name)),
            )
        })
        .collect()
}

fn apply_merge_patch(target: &mut Value, patch: &Value) {
    let (Value::Object(target), Value::Object(patch_members)) = (&mut *target, patch) else {
        *target = patch.clone();
        return;
    };
    for (name, value) in patch_members {
        if value.is_null() {
            target.remove(name);
        } else {
            apply_merge_patch(target.entry(name).or_insert(Value::Null), value);
        }
    }
}

/// The amendment that turns the facets that were read back from the elements into the intended
/// ones. `None` if they are the same.
pub(crate) fn from_differences(
    read_back_facets: &[Requirement],
    intended_facets: &[Requirement],
) -> Option<String> {
    let (read_back_facets, intended_facets) =
        (facets_to_json(read_back_facets), facets_to_json(intended_facets));
    (read_back_facets != intended_facets).then(|| {
        json!({"from": merge_patch_between(&intended_facets, &read_back_facets), "to": merge_patch_between(&read_back_facets, &intended_facets)}).to_string()
    })
}

/// The amended facets, or `None` if the elements were edited after the amendment was written.
pub(crate) fn apply(amendment: &str, read_back_facets: &[Requirement]) -> Option<Vec<Requirement>> {
    let amendment: Value = serde_json::from_str(amendment).ok()?;
    let mut facets = facets_to_json(read_back_facets);
    apply_merge_patch(&mut facets, amendment.get("from")?);
    if facets != facets_to_json(read_back_facets) {
        return None;
    }
    apply_merge_patch(&mut facets, amendment.get("to")?);
    let facet_values = (1..).map_while(|number: u32| facets.get(number.to_string()));
    let facets: Option<Vec<_>> = facet_values
        .map(|facet| {
            serde_json::from_value::<stored::Requirement>(facet.clone()).ok().map(Into::into)
        })
        .collect();
    facets.filter(|facets| !facets.is_empty())
}
