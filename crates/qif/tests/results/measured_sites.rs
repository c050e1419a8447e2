//! A results file as a model, when one item stands for the measurements of several features.

use super::*;

/// The features of each site, when each part has its measurements on these holes.
fn site_feature_names(definition: &str, parts: &[&[u32]]) -> Vec<String> {
    let part = |holes: &&[u32]| {
        measurement_run(
            &holes.iter().map(|&hole| measurement("Diameter", &[hole], "")).collect::<Vec<_>>(),
            "",
        )
    };
    let extra = results_section(&parts.iter().map(part).collect::<String>(), "");
    let sketch = QifSketch {
        trailing_elements: extra,
        ..plate("Diameter", definition, "<TargetValue>8</TargetValue>")
    };
    let model = hextag_qif::read_model(&open(&sketch.to_qif())).unwrap();
    let features = model.annotations[0].sites.iter().flat_map(|site| &site.features);
    let mut names: Vec<_> = features.map(|feature| feature.name.clone()).collect();
    assert_eq!(names.len(), model.annotations[0].sites.len());
    names.sort();
    names
}

#[test]
fn each_measured_feature_is_an_instance() {
    assert_eq!(
        site_feature_names(SIZE_TOLERANCE, &[&[61, 63], &[61, 63, 64]]),
        ["Hole 1", "Hole 3", "Hole 4"]
    );
}

#[test]
fn repeated_measurements_and_continuous_features_are_not_split() {
    assert_eq!(site_feature_names(SIZE_TOLERANCE, &[&[61, 61], &[62]]), ["Hole 1"]);
    let continuous =
        format!("<UnitedOrContinuousFeature>true</UnitedOrContinuousFeature>{SIZE_TOLERANCE}");
    assert_eq!(site_feature_names(&continuous, &[&[61, 62]]), ["Hole 1"]);
}
