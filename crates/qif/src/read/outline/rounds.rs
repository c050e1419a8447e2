//! Distinguishes an item that was measured again from an item that was measured on several
//! features.

use std::borrow::Cow;

use hextag_plan::expression::ExpressionValue;
use hextag_plan::outline::ItemMeasurement;
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use crate::files::QifFiles;
use crate::measurements::is_feature_list;
use crate::read::measured_features::MeasuredFeatures;

/// The text and the `xId` of a reference.
pub(super) type ReferenceKey<'a> = (Cow<'a, str>, Option<Cow<'a, str>>);

pub(super) fn reference_key(reference: Node<'_>) -> ReferenceKey<'_> {
    (reference.text(), reference.attribute("xId"))
}

/// Groups the measurements of one run into rounds. An item's nth round is its nth measurement on
/// each feature.
#[derive(Default)]
pub(super) struct MeasurementRounds<'a> {
    features: MeasuredFeatures<'a>,
    /// How many rounds each item had before this run.
    earlier_round_count_by_item: FxHashMap<usize, usize>,
    count_by_item_and_features: FxHashMap<(usize, Vec<ReferenceKey<'a>>), usize>,
}

impl<'a> MeasurementRounds<'a> {
    pub fn new(run: Node<'a>) -> Self {
        let mut rounds = Self::default();
        rounds.features.index_run(run);
        rounds
    }

    /// Identifies each feature of `measurement`: by its reference to an item, or else by its name.
    pub fn feature_keys(
        &self,
        files: &QifFiles<'a>,
        measurement: Node<'a>,
    ) -> Vec<ReferenceKey<'a>> {
        let feature_key = |id| {
            let feature = self.features.resolve(files, id).ok()?;
            let reference =
                feature.child("FeatureItemId").or_else(|| feature.child("FeatureName"))?;
            Some(reference_key(reference))
        };
        let lists = measurement.children().filter(|child| is_feature_list(child.name()));
        lists.flat_map(Node::children).filter_map(feature_key).collect()
    }

    pub fn add(
        &mut self,
        files: &QifFiles<'a>,
        measurement: Node<'a>,
        item_index: usize,
        item_measurement: ItemMeasurement,
        rounds: &mut Vec<ItemMeasurement>,
    ) {
        let feature_keys = self.feature_keys(files, measurement);
        let earlier_count =
            *self.earlier_round_count_by_item.entry(item_index).or_insert(rounds.len());
        let count = self.count_by_item_and_features.entry((item_index, feature_keys)).or_default();
        match rounds.get_mut(earlier_count + *count) {
            Some(round) => merge_into_round(round, item_measurement),
            None => rounds.push(item_measurement),
        }
        *count += 1;
    }
}

/// An item fails if it fails on any feature. Any other value is kept only if all the features agree
/// on it.
fn merge_into_round(round: &mut ItemMeasurement, other: ItemMeasurement) {
    let fail = Ok(ExpressionValue::Token("FAIL".to_owned()));
    for (round_value, new_value) in round.queried_values.iter_mut().zip(other.queried_values) {
        if new_value == fail {
            *round_value = new_value;
        } else if *round_value != new_value && *round_value != fail && round_value.is_ok() {
            *round_value = Err(format!(
                "{} and {} give different values, for two features",
                round.source_location, other.source_location
            ));
        }
    }
}
