//! What each entry of `ValidationCounts` counts (5.4.2).

use hextag_xml::Node;

/// Lists whose entry is their own name and `Count`. Those of the product have `Product` before it.
const LISTS: [(&str, &str); 5] = [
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

/// The other entries, each with the ways to count it. A `*` is every child.
const OTHERS: [(&str, &[&str]); 12] = [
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

fn plain() -> impl Iterator<Item = (String, String)> {
    LISTS.iter().flat_map(|(section, lists)| {
        let prefix = if *section == "Product" { section } else { "" };
        lists
            .split(' ')
            .map(move |list| (format!("{prefix}{list}Count"), format!("{section}/{list}/*")))
    })
}

pub fn names() -> impl Iterator<Item = String> {
    plain().map(|(name, _)| name).chain(OTHERS.iter().map(|(name, _)| (*name).to_owned()))
}

/// The numbers that an entry may rightly have, where the standard's words allow several. The likeliest is first.
pub fn readings(root: Node, entry: &str) -> Vec<usize> {
    let others = OTHERS
        .iter()
        .filter(|(name, _)| *name == entry)
        .flat_map(|(_, paths)| paths.iter().map(|path| (*path).to_owned()));
    let paths = plain().filter(|(name, _)| name == entry).map(|(_, path)| path).chain(others);
    paths
        .map(|path| {
            count(root, &path.split('/').filter(|step| !step.is_empty()).collect::<Vec<_>>())
        })
        .collect()
}

/// `@` is every child that has an id.
fn count(node: Node, steps: &[&str]) -> usize {
    let Some((&step, rest)) = steps.split_first() else { return 1 };
    let is_step = |child: &Node| {
        step == "*" || step == child.name() || step == "@" && child.attribute("id").is_some()
    };
    node.children().filter(is_step).map(|child| count(child, rest)).sum()
}
