//! The stored names of modifiers.

use hextag_model as model;
use serde::{Deserialize, Serialize};

/// A modifier in plain letters, such as M, L, P, CF, CZ or ALL AROUND.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Modifier(String);

macro_rules! define_modifier_letters {
    ($($variant:ident $letters:literal;)+) => {
        impl From<&model::Modifier> for Modifier {
            fn from(value: &model::Modifier) -> Self {
                Self(match value {
                    $(model::Modifier::$variant => $letters.to_owned(),)+
                    model::Modifier::Letters(letters) => letters.clone(),
                })
            }
        }

        impl From<Modifier> for model::Modifier {
            fn from(stored: Modifier) -> Self {
                match stored.0.as_str() {
                    $($letters => Self::$variant,)+
                    _ => Self::Letters(stored.0),
                }
            }
        }
    };
}

define_modifier_letters! {
    MaximumMaterial "M";
    LeastMaterial "L";
    Reciprocity "R";
    Projected "P";
    Unequal "U";
    FreeState "F";
    TangentPlane "T";
    Envelope "E";
    Independency "I";
    MedianFeature "A";
    Statistical "ST";
    ContinuousFeature "CF";
    UnitedFeature "UF";
    CommonZone "CZ";
    ControlledRadius "CR";
    Translation "TRANSLATION";
    AllAround "ALL AROUND";
    AllOver "ALL OVER";
    Between "BETWEEN";
}
