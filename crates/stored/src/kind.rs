//! The stored names of the kinds of characteristic.

use hextag_model as model;
use serde::{Deserialize, Serialize};

macro_rules! define_stored_kinds {
    ($($variant:ident)+) => {
        /// QIF's name for the type of characteristic in snake case, or `note`.
        #[derive(Serialize, Deserialize)]
        #[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
        #[serde(rename_all = "snake_case")]
        pub enum CharacteristicKind { $($variant),+ }

        impl From<&model::CharacteristicKind> for CharacteristicKind {
            fn from(value: &model::CharacteristicKind) -> Self {
                match value { $(model::CharacteristicKind::$variant => Self::$variant),+ }
            }
        }

        impl From<CharacteristicKind> for model::CharacteristicKind {
            fn from(stored: CharacteristicKind) -> Self {
                match stored { $(CharacteristicKind::$variant => Self::$variant),+ }
            }
        }
    };
}

define_stored_kinds! {
    Thread Diameter SphericalDiameter Radius SphericalRadius Square Width Length Height Thickness
    Depth Chord CurveLength ConicalTaper FlatTaper Angle LinearCoordinate AngularCoordinate
    DistanceFrom AngleFrom DistanceBetween AngleBetween Straightness Flatness Circularity
    Cylindricity Conicity Ellipticity Sphericity Toroidicity OtherForm Perpendicularity
    Parallelism Angularity Position Concentricity Coaxiality Symmetry SurfaceProfile
    SurfaceProfileNonUniform LineProfile PointProfile CircularRunout TotalRunout SurfaceTexture
    WeldFillet WeldPlug WeldSlot WeldSpot WeldStud WeldSeam WeldSurfacing WeldEdge WeldSquare
    WeldBevel WeldV WeldU WeldJ WeldFlareV WeldFlareBevel WeldScarf WeldCompound UserDefinedLinear
    UserDefinedAngular UserDefinedArea UserDefinedForce UserDefinedMass UserDefinedPressure
    UserDefinedSpeed UserDefinedTemperature UserDefinedTime UserDefinedUnit UserDefinedAttribute
    Note
}
