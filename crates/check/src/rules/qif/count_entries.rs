//! What each entry of `ValidationCounts` counts (QIF 3.0 §5.4.2). An entry is a child element,
//! such as `FeatureNominalsCount`.

use hextag_xml::Node;

/// Each row has a child of the root (or an empty name for the root itself), then the lists in it.
/// The entry for such a list is the list's name plus `Count`.
/// Entries for the lists in `Product` also begin with `Product`.
const REGULAR_LISTS: [(&str, &str); 5] = [
    (
        "",
        "ExternalQIFReferences DatumDefinitions DatumTargetDefinitions Transforms \
         DatumReferenceFrames ThreadSpecifications ManufacturingProcessTraceabilities",
    ),
    (
        "Product",
        "NoteSet NoteFlagSet PartNoteSet LayerSet CoordinateSystemSet AuxiliarySet \
         PartSet AssemblySet ComponentSet AsmPaths",
    ),
    ("Features", "FeatureDefinitions FeatureNominals FeatureItems"),
    (
        "Characteristics",
        "CharacteristicDefinitions DefaultCharacteristicDefinitions \
         DefaultToleranceDefinitions CharacteristicNominals CharacteristicItems \
         CharacteristicGroups",
    ),
    ("Statistics", "StatisticalStudyPlans StatisticalStudiesResults CorrectiveActionPlans"),
];

/// The other entries, each with the paths that it may count. See `count_elements_at` for `*` and `@`.
const IRREGULAR_ENTRIES: [(&str, &[&str]); 12] = [
    ("CoordinateSystemsCount", &["CoordinateSystems/CoordinateSystemDefinitions/*"]),
    (
        "MeasurementResourcesCount",
        &["MeasurementResources/*/@", "MeasurementResources/MeasurementDevices/*"],
    ),
    ("ProductGeometrySetCount", &["Product/GeometrySet/*/*"]),
    ("ProductTopologySetCount", &["Product/TopologySet/*/*"]),
    ("ProductViewSetCount", &["Product/ViewSet/*/*", "Product/ViewSet/SavedViewSet/*"]),
    (
        "ProductVisualizationSetCount",
        &["Product/VisualizationSet/PMIDisplaySet/*", "Product/VisualizationSet/*/*"],
    ),
    ("WeldSymbolSetCount", &["WeldSymbolSet/*", "Characteristics/WeldSymbolSet/*"]),
    ("MeasurementsPlanPresent", &["Plan"]),
    ("MeasurementsResultsCount", &["Results/MeasurementResultsSet/*"]),
    ("FeatureRulesCount", &["Rules/FeatureRules/*/*", "Rules/FeatureRules/*"]),
    ("DMESelectionRulesCount", &["Rules/DMESelectionRules/*", "Rules/DMESelectionRules/*/*"]),
    ("SignaturePresent", &["Signature"]),
];

/// The name of each regular entry, and the path that it counts.
fn regular_entries() -> impl Iterator<Item = (String, String)> {
    REGULAR_LISTS.iter().flat_map(|(parent_name, lists)| {
        let prefix = if *parent_name == "Product" { parent_name } else { "" };
        lists
            .split(' ')
            .map(move |list| (format!("{prefix}{list}Count"), format!("{parent_name}/{list}/*")))
    })
}

pub fn count_entry_names() -> impl Iterator<Item = String> {
    regular_entries()
        .map(|(name, _)| name)
        .chain(IRREGULAR_ENTRIES.iter().map(|(name, _)| (*name).to_owned()))
}

/// The values that an entry may correctly have, most likely first. The standard's wording allows
/// several values for some entries.
pub fn acceptable_counts(root: Node, entry: &str) -> Vec<usize> {
    let irregular_paths = IRREGULAR_ENTRIES
        .iter()
        .filter(|(name, _)| *name == entry)
        .flat_map(|(_, paths)| paths.iter().map(|path| (*path).to_owned()));
    let paths = regular_entries()
        .filter(|(name, _)| name == entry)
        .map(|(_, path)| path)
        .chain(irregular_paths);
    paths
        .map(|path| {
            count_elements_at(
                root,
                &path.split('/').filter(|step| !step.is_empty()).collect::<Vec<_>>(),
            )
        })
        .collect()
}

/// Counts the elements on a path. The step `*` matches every child, and `@` every child with an id.
fn count_elements_at(node: Node, steps: &[&str]) -> usize {
    let Some((&step, later_steps)) = steps.split_first() else { return 1 };
    let matches_step = |child: &Node| {
        step == "*" || step == child.name() || step == "@" && child.attribute("id").is_some()
    };
    node.children().filter(matches_step).map(|child| count_elements_at(child, later_steps)).sum()
}
