//! The modifiers of ASME Y14.5 and ISO GPS.

use std::convert::Infallible;
use std::fmt;
use std::str::FromStr;

macro_rules! modifiers {
    ($($variant:ident $code:literal $symbol:literal;)+) => {
        /// A modifier of a tolerance or a datum. The variants are in the order in which a callout
        /// lists them.
        #[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Modifier {
            $($variant,)+
            /// Any other modifier, which is written as letters such as `CZ`, `LP` or `ACS`.
            Letters(String),
        }

        impl Modifier {
            /// The modifier in plain letters, as a bill of characteristics shows it.
            pub fn code(&self) -> &str {
                match self { $(Self::$variant => $code,)+ Self::Letters(code) => code }
            }

            pub fn symbol(&self) -> &str {
                match self { $(Self::$variant => $symbol,)+ Self::Letters(code) => code }
            }

            pub fn from_code(code: &str) -> Self {
                match code { $($code => Self::$variant,)+ _ => Self::Letters(code.to_owned()) }
            }
        }
    };
}

modifiers! {
    MaximumMaterial "M" "Ⓜ";
    LeastMaterial "L" "Ⓛ";
    Reciprocity "R" "Ⓡ";
    Projected "P" "Ⓟ";
    Unequal "U" "Ⓤ";
    FreeState "F" "Ⓕ";
    TangentPlane "T" "Ⓣ";
    Envelope "E" "Ⓔ";
    Independency "I" "Ⓘ";
    MedianFeature "A" "Ⓐ";
    Statistical "ST" "⟨ST⟩";
    ContinuousFeature "CF" "⟨CF⟩";
    UnitedFeature "UF" "UF";
    CommonZone "CZ" "CZ";
    ControlledRadius "CR" "CR";
    Translation "TRANSLATION" "▷";
    AllAround "ALL AROUND" "ALL AROUND";
    AllOver "ALL OVER" "ALL OVER";
    Between "BETWEEN" "↔";
}

impl Modifier {
    /// Whether the modifier gives the extent of a tolerance. Such modifiers are written outside the
    /// frame.
    pub fn is_extent(&self) -> bool {
        matches!(self, Self::AllAround | Self::AllOver | Self::Between)
    }
}

impl fmt::Display for Modifier {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.code())
    }
}

impl FromStr for Modifier {
    type Err = Infallible;

    fn from_str(code: &str) -> Result<Self, Infallible> {
        Ok(Self::from_code(code))
    }
}

hextag_mbc::impl_serde_as_string!(Modifier);
