//! The elements that a characteristic nominal has whatever its kind.

/// In the order in which they are written.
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

pub(crate) fn is_common(name: &str) -> bool {
    BEFORE_DESIGNATOR.contains(&name)
        || matches!(name, "CharacteristicDesignator" | "KeyCharacteristic")
}
