//! Finds the positions whose axes are characteristics of their own, and calculates such a position.

use std::collections::{BTreeMap, HashMap, HashSet};

use hextag_measurement::StatedLimits;
use hextag_model::Decimal;

use crate::keys;
use crate::lines::{Characteristic, QdasFile};

/// The decimal places of a position that is calculated from its axes.
const POSITION_DECIMAL_PLACES: u32 = 6;

/// For each position, the indices of its axes. An axis is never judged as the position itself.
pub(super) fn find_axes_by_position(file: &QdasFile) -> BTreeMap<usize, Vec<usize>> {
    let characteristics = &file.characteristic_by_index;
    let field = |index: &usize, key| file.characteristic_field(characteristics.get(index)?, key);
    let number = |index: &usize| field(index, keys::CHARACTERISTIC_NUMBER);
    let is_axis =
        |index: &usize| characteristics.get(index).is_some_and(|axis| is_named_as_axis(file, axis));
    let parent_by_index = find_parents(file);

    let mut axes_by_position: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    let mut first_index_by_number = HashMap::new();
    for (index, characteristic) in characteristics.iter().filter(|(index, _)| !is_axis(index)) {
        first_index_by_number.entry((characteristic.part_index, number(index))).or_insert(*index);
    }
    let mut previous_index = None;
    for (index, characteristic) in characteristics {
        let is_position =
            |parent: &usize| matches!(field(parent, keys::GROUP_TYPE), Some("2" | "10"));
        // An axis with a balloon of its own is a dimension too, and is judged as one.
        let shares_number = |parent: &usize| {
            number(index).zip(number(parent)).is_none_or(|(own, parents)| {
                own.strip_prefix(parents)
                    .is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()))
            })
        };
        let stated_parent = parent_by_index.get(index).copied();
        let parent = match stated_parent.filter(|parent| is_position(parent) || is_axis(index)) {
            Some(parent) => Some(parent),
            None if !is_axis(index) => None,
            // With no structure in the file, axes follow their position, or have its number.
            None => previous_index
                .filter(|previous| {
                    is_position(previous)
                        || number(index).is_some() && number(previous) == number(index)
                })
                .or_else(|| {
                    first_index_by_number
                        .get(&(characteristic.part_index, Some(number(index)?)))
                        .copied()
                }),
        };
        match parent.filter(|parent| {
            parent != index && characteristics.contains_key(parent) && shares_number(parent)
        }) {
            Some(parent) => axes_by_position.entry(parent).or_default().push(*index),
            None if is_axis(index) => {}
            None => previous_index = Some(*index),
        }
    }
    // A group within a group is read as plain characteristics, so that none of its values is lost.
    let positions: HashSet<_> = axes_by_position.keys().copied().collect();
    for axes in axes_by_position.values_mut() {
        axes.retain(|axis| !positions.contains(axis));
    }
    axes_by_position.retain(|_, axes| !axes.is_empty());
    axes_by_position
}

/// The characteristic that each one is directly under, by the tree (K5xxx) or by group numbers.
fn find_parents(file: &QdasFile) -> HashMap<usize, usize> {
    let entries = |wanted_key| file.structure.iter().filter(move |(key, ..)| *key == wanted_key);
    let index_by_node: HashMap<_, _> =
        entries(keys::NODE_IS_CHARACTERISTIC).map(|&(_, node, index)| (node, index)).collect();
    let mut parent_by_index = HashMap::new();
    for &(_, node, child) in entries(keys::NODE_HAS_CHARACTERISTIC) {
        parent_by_index.extend(index_by_node.get(&node).map(|&parent| (child, parent)));
    }
    for (_, node, child_node) in entries(keys::NODE_HAS_NODE) {
        parent_by_index
            .extend(index_by_node.get(child_node).copied().zip(index_by_node.get(node).copied()));
    }
    let group = |characteristic: &Characteristic, key| {
        let number: u32 = characteristic.description.get(key)?.parse().ok()?;
        (number != 0).then_some((characteristic.part_index, number))
    };
    let mut index_by_group = HashMap::new();
    for (&index, characteristic) in &file.characteristic_by_index {
        match (
            group(characteristic, keys::GROUP_NUMBER),
            group(characteristic, keys::GROUP_MEMBERSHIP),
        ) {
            (Some(own_group), None) => _ = index_by_group.insert(own_group, index),
            // Some writers give a member its group in the first field, and its place in the second.
            (Some(group), Some(_)) | (None, Some(group)) => {
                parent_by_index.extend(index_by_group.get(&group).map(|&parent| (index, parent)));
            }
            (None, None) => {}
        }
    }
    parent_by_index
}

/// Whether it is one of several signed axes that have one number. Each alone proves nothing about a zone.
pub(super) fn is_axis_without_position(file: &QdasFile, characteristic: &Characteristic) -> bool {
    let field = |characteristic, key| file.characteristic_field(characteristic, key);
    let is_negative = |key| field(characteristic, key).is_some_and(|limit| limit.starts_with('-'));
    let number = field(characteristic, keys::CHARACTERISTIC_NUMBER);
    let is_sibling = |other: &Characteristic| {
        !std::ptr::eq(other, characteristic)
            && other.description.get(keys::CHARACTERISTIC_NUMBER) == number
    };
    number.is_some()
        && is_named_as_axis(file, characteristic)
        && (field(characteristic, keys::LOWER_LIMIT.limit).is_none()
            && field(characteristic, keys::NOMINAL).is_none()
            || is_negative(keys::LOWER_LIMIT.limit) && !is_negative(keys::UPPER_LIMIT.limit))
        && file.characteristic_by_index.values().any(is_sibling)
}

/// Whether its name ends in an axis, as `X` and `Bore 3.Y` do.
fn is_named_as_axis(file: &QdasFile, characteristic: &Characteristic) -> bool {
    let name = keys::CHARACTERISTIC_NAMES
        .into_iter()
        .find_map(|key| file.characteristic_field(characteristic, key));
    let mut words = name.unwrap_or_default().rsplit(|c: char| !c.is_alphanumeric());
    let is_filler =
        |word: &str| ["", "axis", "achse", "value", "wert"].contains(&&*word.to_lowercase());
    words
        .find(|word| !is_filler(word))
        .is_some_and(|word| matches!(word, "X" | "Y" | "Z" | "x" | "y" | "z"))
}

/// How far a coordinate is from its nominal, or else from the middle of its limits.
pub(super) fn axis_deviation(value: &Decimal, limits: &StatedLimits) -> Option<Decimal> {
    let middle = || Some(&(limits.lower.as_ref()? + limits.upper.as_ref()?) * &Decimal::new(5, 1));
    Some(value - &limits.nominal.clone().or_else(middle)?)
}

/// The diameter of the smallest zone about the true position that holds the point (ASME Y14.5.1).
pub(super) fn diametral_position(deviations: &[(String, Decimal)]) -> Option<Decimal> {
    let squares = deviations.iter().map(|(_, deviation)| deviation.to_f64().powi(2));
    let position = 2.0 * squares.sum::<f64>().sqrt();
    let position: Decimal =
        format!("{position:.*}", POSITION_DECIMAL_PLACES as usize).parse().ok()?;
    Some(position.without_trailing_zeros())
}
