//! Values that are stored as one string, in a syntax that a standard fixes.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

macro_rules! define_string_types {
    ($($(#[$doc:meta])+ $name:ident($domain_type:ty) = $pattern:literal;)+) => {$(
        $(#[$doc])+
        #[derive(PartialEq)]
        #[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
        pub struct $name(
            #[cfg_attr(feature = "schema", schemars(with = "String", regex(pattern = $pattern)))]
            $domain_type,
        );

        impl From<&$domain_type> for $name {
            fn from(value: &$domain_type) -> Self {
                Self(Clone::clone(value))
            }
        }

        impl From<$name> for $domain_type {
            fn from(stored: $name) -> Self {
                stored.0
            }
        }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(&self.0)
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let text = String::deserialize(deserializer)?;
                text.parse().map(Self).map_err(serde::de::Error::custom)
            }
        }
    )+};
}

define_string_types! {
    /// An exact decimal. It keeps the trailing zeros that the designer wrote.
    Decimal(hextag_model::Decimal) = r"^-?[0-9]+(\.[0-9]+)?$";
    /// A base tag without brackets, such as PC007. Only its number identifies it.
    Tag(hextag_mbc::Tag) = "^[^0-9 .:<>]*0*[1-9][0-9]*$";
    /// The text after a base tag that names an instance: a facet, a feature and a group, as in b.2:1.
    Extension(hextag_mbc::Extension) =
        r"^[a-z]*(\.([1-9][0-9]*|[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}))?(:[1-9][0-9]*)?$";
    /// A UUID, in its original letter case.
    Uuid(hextag_mbc::Uuid) = "^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$";
    /// The id of a product requirement, as a designator shows it.
    RequirementId(hextag_mbc::DesignatorString) = ".";
    /// The text inside a criticality symbol, such as CR:S.
    Criticality(hextag_mbc::Criticality) = ".";
    /// The text inside a verification plan symbol, such as CMM:100%.
    VerificationPlan(hextag_mbc::VerificationPlan) = ".";
    /// The text inside a data reporting symbol.
    DataReporting(hextag_mbc::DataReporting) = ".";
}
