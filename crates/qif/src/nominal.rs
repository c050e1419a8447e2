//! The elements that a characteristic nominal has whatever its kind.

/// The elements that come before the designator, in the schema's order.
pub(crate) const BEFORE_DESIGNATOR: &[&str] = &[
    "Attributes",
    "Description",
    "CharacteristicDefinitionId",
    "FeatureNominalIds",
    "SubstituteFeatureAlgorithm",
    "FeatureZoneIds",
    "EntityInternalIds",
    "EntityExternalIds",
    "Name",
];

pub(crate) fn is_common_element(name: &str) -> bool {
    BEFORE_DESIGNATOR.contains(&name)
        || matches!(name, "CharacteristicDesignator" | "KeyCharacteristic")
}
