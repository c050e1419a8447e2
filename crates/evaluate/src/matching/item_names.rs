//! The names by which messages and mappings refer to a measured item, such as `DIA1@CIR3`.

use hextag_measurement::MeasuredItem;

/// The item's most specific name, for a message or a mapping.
pub fn most_specific_name_of(item: &MeasuredItem) -> String {
    let name = item.balloon_labels.iter().chain(&item.names).chain(&item.uuids).next();
    name.map_or("", String::as_str).to_owned() + &feature_suffix(item)
}

/// Whether a mapping of `name` applies to the item.
pub fn item_has_name(item: &MeasuredItem, name: &str) -> bool {
    let name = normalize_name(name);
    mapping_keys(item).any(|key| key == name)
}

/// Lowercases a name and collapses its white space.
pub(super) fn normalize_name(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// Every normalized name that a mapping may use for the item, the most specific first.
pub(super) fn mapping_keys(item: &MeasuredItem) -> impl Iterator<Item = String> {
    [feature_suffix(item), String::new()].into_iter().flat_map(|suffix| {
        let names = item.balloon_labels.iter().chain(&item.names).chain(&item.uuids);
        names
            .map(String::as_str)
            .chain([""])
            .map(move |name| normalize_name(&format!("{name}{suffix}")))
            .filter(|key| !key.is_empty())
    })
}

fn feature_suffix(item: &MeasuredItem) -> String {
    let names: Vec<_> = item.features.iter().map(|feature| feature.name.as_str()).collect();
    if names.is_empty() { String::new() } else { format!("@{}", names.join("+")) }
}
