//! The types that XML Schema itself defines (XSD 1.0 Part 2 §3).

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum BuiltinType {
    AnySimple,
    String,
    NormalizedString,
    Token,
    Language,
    NmToken,
    Name,
    NcName,
    Id,
    IdRef,
    AnyUri,
    Boolean,
    Base64Binary,
    HexBinary,
    Float,
    Double,
    Decimal,
    Integer,
    NonPositive,
    Negative,
    NonNegative,
    Positive,
    /// An integer with this many bits.
    Signed(u8),
    Unsigned(u8),
    DateTime,
    Date,
    Time,
    Duration,
}

/// Each type's name, the name of its base type, and the type. A base comes before the types that
/// are derived from it.
pub const BUILTINS: &[(&str, &str, BuiltinType)] = &[
    ("anySimpleType", "anyType", BuiltinType::AnySimple),
    ("string", "anySimpleType", BuiltinType::String),
    ("normalizedString", "string", BuiltinType::NormalizedString),
    ("token", "normalizedString", BuiltinType::Token),
    ("language", "token", BuiltinType::Language),
    ("NMTOKEN", "token", BuiltinType::NmToken),
    ("Name", "token", BuiltinType::Name),
    ("NCName", "Name", BuiltinType::NcName),
    ("ID", "NCName", BuiltinType::Id),
    ("IDREF", "NCName", BuiltinType::IdRef),
    ("anyURI", "anySimpleType", BuiltinType::AnyUri),
    ("boolean", "anySimpleType", BuiltinType::Boolean),
    ("base64Binary", "anySimpleType", BuiltinType::Base64Binary),
    ("hexBinary", "anySimpleType", BuiltinType::HexBinary),
    ("float", "anySimpleType", BuiltinType::Float),
    ("double", "anySimpleType", BuiltinType::Double),
    ("decimal", "anySimpleType", BuiltinType::Decimal),
    ("integer", "decimal", BuiltinType::Integer),
    ("nonPositiveInteger", "integer", BuiltinType::NonPositive),
    ("negativeInteger", "nonPositiveInteger", BuiltinType::Negative),
    ("nonNegativeInteger", "integer", BuiltinType::NonNegative),
    ("positiveInteger", "nonNegativeInteger", BuiltinType::Positive),
    ("long", "integer", BuiltinType::Signed(64)),
    ("int", "long", BuiltinType::Signed(32)),
    ("short", "int", BuiltinType::Signed(16)),
    ("byte", "short", BuiltinType::Signed(8)),
    ("unsignedLong", "nonNegativeInteger", BuiltinType::Unsigned(64)),
    ("unsignedInt", "unsignedLong", BuiltinType::Unsigned(32)),
    ("unsignedShort", "unsignedInt", BuiltinType::Unsigned(16)),
    ("unsignedByte", "unsignedShort", BuiltinType::Unsigned(8)),
    ("dateTime", "anySimpleType", BuiltinType::DateTime),
    ("date", "anySimpleType", BuiltinType::Date),
    ("time", "anySimpleType", BuiltinType::Time),
    ("duration", "anySimpleType", BuiltinType::Duration),
];

impl BuiltinType {
    /// The primitive type that this one is derived from.
    pub fn primitive(self) -> Self {
        use BuiltinType::*;
        match self {
            AnySimple | NormalizedString | Token | Language | NmToken | Name | NcName | Id
            | IdRef => String,
            Integer | NonPositive | Negative | NonNegative | Positive | Signed(_) | Unsigned(_) => {
                Decimal
            }
            _ => self,
        }
    }

    pub fn is_ordered(self) -> bool {
        use BuiltinType::*;
        matches!(self.primitive(), Decimal | Float | Double | DateTime | Date | Time)
    }
}
