//! The kinds of requirement: QIF's 73 characteristic types and the note, as one table.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use crate::feature::{Feature, FeatureType};
use crate::unit::QuantityKind;

/// The groups of kinds that share one structure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CharacteristicFamily {
    /// A dimension of one feature.
    Size(QuantityKind),
    /// A dimension between two features.
    BetweenFeatures(QuantityKind),
    /// A dimension from an origin.
    FromOrigin(QuantityKind),
    /// A quantity that the author names.
    UserDefined(QuantityKind),
    Form,
    Orientation,
    Location,
    Profile,
    Runout,
    Thread,
    SurfaceTexture,
    Weld,
    /// A requirement that is judged as pass or fail.
    Attribute,
}

impl CharacteristicFamily {
    /// What a dimension of this family measures; `None` for the other families.
    pub fn quantity_kind(self) -> Option<QuantityKind> {
        match self {
            Self::Size(quantity_kind)
            | Self::BetweenFeatures(quantity_kind)
            | Self::FromOrigin(quantity_kind)
            | Self::UserDefined(quantity_kind) => Some(quantity_kind),
            _ => None,
        }
    }

    pub fn is_geometric(self) -> bool {
        matches!(
            self,
            Self::Form | Self::Orientation | Self::Location | Self::Profile | Self::Runout
        )
    }
}

macro_rules! kinds {
    ($($variant:ident $name:literal $symbol:literal $family:expr;)+) => {
        /// The type of a characteristic. The variants are in the order in which a reader expects
        /// one feature's requirements.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum CharacteristicKind { $($variant),+ }

        impl CharacteristicKind {
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name in snake case, as a bill of characteristics shows it.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),+ }
            }

            /// The name with each word capitalized and no separator.
            pub fn camel_name(self) -> &'static str {
                match self { $(Self::$variant => stringify!($variant)),+ }
            }

            pub fn from_camel_name(name: &str) -> Option<Self> {
                match name { $(stringify!($variant) => Some(Self::$variant),)+ _ => None }
            }

            /// The symbol that a callout of this kind begins with.
            pub fn symbol(self) -> &'static str {
                match self { $(Self::$variant => $symbol),+ }
            }

            pub fn family(self) -> CharacteristicFamily {
                use {CharacteristicFamily::*, QuantityKind::*};
                match self { $(Self::$variant => $family),+ }
            }
        }
    };
}

kinds! {
    Thread "thread" "" Thread;
    Diameter "diameter" "⌀" Size(Length);
    SphericalDiameter "spherical_diameter" "S⌀" Size(Length);
    Radius "radius" "R" Size(Length);
    SphericalRadius "spherical_radius" "SR" Size(Length);
    Square "square" "□" Size(Length);
    Width "width" "" Size(Length);
    Length "length" "" Size(Length);
    Height "height" "" Size(Length);
    Thickness "thickness" "" Size(Length);
    Depth "depth" "↧" Size(Length);
    Chord "chord" "" Size(Length);
    CurveLength "curve_length" "⌒" Size(Length);
    ConicalTaper "conical_taper" "⌲" Size(Length);
    FlatTaper "flat_taper" "⌳" Size(Length);
    Angle "angle" "" Size(Angle);
    LinearCoordinate "linear_coordinate" "" FromOrigin(Length);
    AngularCoordinate "angular_coordinate" "" FromOrigin(Angle);
    DistanceFrom "distance_from" "" FromOrigin(Length);
    AngleFrom "angle_from" "" FromOrigin(Angle);
    DistanceBetween "distance_between" "" BetweenFeatures(Length);
    AngleBetween "angle_between" "" BetweenFeatures(Angle);
    Straightness "straightness" "⏤" Form;
    Flatness "flatness" "⏥" Form;
    Circularity "circularity" "○" Form;
    Cylindricity "cylindricity" "⌭" Form;
    Conicity "conicity" "CONICITY" Form;
    Ellipticity "ellipticity" "ELLIPTICITY" Form;
    Sphericity "sphericity" "SPHERICITY" Form;
    Toroidicity "toroidicity" "TOROIDICITY" Form;
    OtherForm "other_form" "FORM" Form;
    Perpendicularity "perpendicularity" "⟂" Orientation;
    Parallelism "parallelism" "∥" Orientation;
    Angularity "angularity" "∠" Orientation;
    Position "position" "⌖" Location;
    Concentricity "concentricity" "◎" Location;
    Coaxiality "coaxiality" "◎" Location;
    Symmetry "symmetry" "⌯" Location;
    SurfaceProfile "surface_profile" "⌓" Profile;
    SurfaceProfileNonUniform "surface_profile_non_uniform" "⌓" Profile;
    LineProfile "line_profile" "⌒" Profile;
    PointProfile "point_profile" "⌓" Profile;
    CircularRunout "circular_runout" "↗" Runout;
    TotalRunout "total_runout" "⌰" Runout;
    SurfaceTexture "surface_texture" "" SurfaceTexture;
    WeldFillet "weld_fillet" "FILLET WELD" Weld;
    WeldPlug "weld_plug" "PLUG WELD" Weld;
    WeldSlot "weld_slot" "SLOT WELD" Weld;
    WeldSpot "weld_spot" "SPOT WELD" Weld;
    WeldStud "weld_stud" "STUD WELD" Weld;
    WeldSeam "weld_seam" "SEAM WELD" Weld;
    WeldSurfacing "weld_surfacing" "SURFACING WELD" Weld;
    WeldEdge "weld_edge" "EDGE WELD" Weld;
    WeldSquare "weld_square" "SQUARE-GROOVE WELD" Weld;
    WeldBevel "weld_bevel" "BEVEL-GROOVE WELD" Weld;
    WeldV "weld_v" "V-GROOVE WELD" Weld;
    WeldU "weld_u" "U-GROOVE WELD" Weld;
    WeldJ "weld_j" "J-GROOVE WELD" Weld;
    WeldFlareV "weld_flare_v" "FLARE-V-GROOVE WELD" Weld;
    WeldFlareBevel "weld_flare_bevel" "FLARE-BEVEL-GROOVE WELD" Weld;
    WeldScarf "weld_scarf" "SCARF WELD" Weld;
    WeldCompound "weld_compound" "COMPOUND WELD" Weld;
    UserDefinedLinear "user_defined_linear" "" UserDefined(Length);
    UserDefinedAngular "user_defined_angular" "" UserDefined(Angle);
    UserDefinedArea "user_defined_area" "" UserDefined(Area);
    UserDefinedForce "user_defined_force" "" UserDefined(Force);
    UserDefinedMass "user_defined_mass" "" UserDefined(Mass);
    UserDefinedPressure "user_defined_pressure" "" UserDefined(Pressure);
    UserDefinedSpeed "user_defined_speed" "" UserDefined(Speed);
    UserDefinedTemperature "user_defined_temperature" "" UserDefined(Temperature);
    UserDefinedTime "user_defined_time" "" UserDefined(Time);
    UserDefinedUnit "user_defined_unit" "" UserDefined(Other);
    UserDefinedAttribute "user_defined_attribute" "" Attribute;
    Note "note" "" Attribute;
}

impl CharacteristicKind {
    /// Whether a dimension of this kind is the size of a feature of size.
    pub fn is_size_dimension_for(self, features: &[Arc<Feature>]) -> bool {
        match self {
            Self::Diameter
            | Self::SphericalDiameter
            | Self::Width
            | Self::Thickness
            | Self::Square => true,
            // A cylinder's length is not its size.
            Self::Length | Self::Height | Self::DistanceBetween => features.iter().all(|feature| {
                matches!(
                    feature.feature_type,
                    FeatureType::Plane | FeatureType::Slab | FeatureType::Other
                )
            }),
            _ => false,
        }
    }
}

impl fmt::Display for CharacteristicKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for CharacteristicKind {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let kind = Self::ALL.iter().copied().find(|kind| kind.name() == name);
        kind.ok_or_else(|| format!("`{name}` is not a kind of characteristic"))
    }
}

hextag_mbc::impl_serde_as_string!(CharacteristicKind);
