//! Finds the features on which each item was measured, according to the file's results
//! (QIF 3.0 §11.4).

use hextag_diagnostic::Diagnostic;
use hextag_xml::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ModelReader;
use super::feature::FeatureRef;
use crate::files::{ObjectList, QifFiles};
use crate::ids::id_of;
use crate::measurements::{
    characteristic_measurements, is_feature_list, measured_features, measurement_runs,
};

/// The measured features of one run, by id. Some programs use the same ids again in the next run.
/// `None` marks an id that two features of the run have.
#[derive(Default)]
pub(super) struct MeasuredFeatures<'a>(FxHashMap<u32, Option<Node<'a>>>);

impl<'a> MeasuredFeatures<'a> {
    pub fn index_run(&mut self, run: Node<'a>) {
        self.0.clear();
        for (id, node) in measured_features(run).filter_map(|node| Some((id_of(node)?, node))) {
            self.0.entry(id).and_modify(|duplicate| *duplicate = None).or_insert(Some(node));
        }
    }

    /// Looks in the current run first, and then in the whole document.
    pub fn resolve(
        &self,
        files: &QifFiles<'a>,
        reference: Node<'a>,
    ) -> Result<Node<'a>, Diagnostic> {
        if reference.attribute("xId").is_none()
            && let Ok(id) = reference.text().parse()
            && let Some(&Some(feature)) = self.0.get(&id)
        {
            return Ok(feature);
        }
        files.resolve(reference, ObjectList::MeasuredFeature)
    }
}

impl<'a> ModelReader<'a> {
    /// The sets of features on which `item` was measured, if one run has it on more than one set.
    ///
    /// CheckMate has one item for all the holes of a pattern, though the item cites only the first.
    pub(super) fn feature_sets_measured_for(&self, item: Node<'a>) -> &[Vec<FeatureRef<'a>>] {
        self.measured_feature_sets_by_item
            .get_or_init(|| self.index_measured_feature_sets())
            .get(&item)
            .map_or(&[], Vec::as_slice)
    }

    fn index_measured_feature_sets(&self) -> FxHashMap<Node<'a>, Vec<Vec<FeatureRef<'a>>>> {
        let mut sets_by_item: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let (mut features, mut seen_sets) = (MeasuredFeatures::default(), FxHashSet::default());
        for run in measurement_runs(self.files.main_file().root) {
            features.index_run(run);
            let mut sets_in_run: FxHashMap<_, Vec<_>> = FxHashMap::default();
            for (item, feature_set) in characteristic_measurements(run)
                .filter_map(|node| self.item_and_features(node, &features))
            {
                sets_in_run.entry(item).or_default().push(feature_set);
            }
            for (item, feature_sets) in sets_in_run {
                if feature_sets.iter().any(|feature_set| *feature_set != feature_sets[0]) {
                    let new_sets = feature_sets
                        .into_iter()
                        .filter(|feature_set| seen_sets.insert((item, feature_set.clone())));
                    sets_by_item.entry(item).or_default().extend(new_sets);
                }
            }
        }
        sets_by_item
    }

    /// A measurement's item and feature nominals, if all of its references can be resolved.
    fn item_and_features(
        &self,
        measurement: Node<'a>,
        features: &MeasuredFeatures<'a>,
    ) -> Option<(Node<'a>, Vec<FeatureRef<'a>>)> {
        let item = self
            .files
            .resolve_child(measurement, "CharacteristicItemId", ObjectList::CharacteristicItem)
            .ok()?;
        let list = measurement.children().find(|child| is_feature_list(child.name()))?;
        let resolve_nominal = |id| {
            let measured_feature = features.resolve(self.files, id).ok()?;
            self.resolve_feature_item(measured_feature.child("FeatureItemId")?).ok()?
        };
        Some((item, list.children().map(resolve_nominal).collect::<Option<_>>()?))
    }
}
