//! Lists the child elements that every kind of characteristic nominal may have.

/// The elements that come before the designator, in the schema's order.
pub(crate) const ELEMENTS_BEFORE_DESIGNATOR: &[&str] = &[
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

pub(crate) fn is_common_nominal_element(name: &str) -> bool {
    ELEMENTS_BEFORE_DESIGNATOR.contains(&name)
        || matches!(name, "CharacteristicDesignator" | "KeyCharacteristic")
}
