//! Compiled simple types and their facets, which in XML Schema are limits such as a length or a
//! pattern. The `value` module checks text against them.

use serde::{Deserialize, Serialize};

use super::{BuiltinType, PatternId, TypeId};

#[derive(Clone, Serialize, Deserialize)]
pub struct SimpleType {
    pub variety: Variety,
    pub white_space: WhiteSpace,
    /// Its own facets, and those of its base types.
    pub facets: Vec<Facet>,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Variety {
    Atomic(BuiltinType),
    List(TypeId),
    Union(Vec<TypeId>),
}

/// A limit that a restriction puts on a simple type (XSD 1.0 Part 2 §4.3).
#[derive(Clone, Serialize, Deserialize)]
pub enum Facet {
    Length(Comparison, usize),
    Range(Comparison, String),
    TotalDigits(usize),
    FractionDigits(usize),
    Pattern(PatternId),
    Enumeration(Vec<String>),
}

/// How a value or a length must compare with a facet's limit.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Comparison {
    Exactly,
    AtLeast,
    AtMost,
    Above,
    Below,
}

/// The `whiteSpace` facet (XSD 1.0 Part 2 §4.3.6).
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum WhiteSpace {
    Preserve,
    Replace,
    Collapse,
}

impl SimpleType {
    pub fn new(variety: Variety) -> Self {
        let white_space = match variety {
            Variety::Atomic(BuiltinType::AnySimple | BuiltinType::String) => WhiteSpace::Preserve,
            Variety::Atomic(BuiltinType::NormalizedString) => WhiteSpace::Replace,
            Variety::Atomic(_) | Variety::List(_) => WhiteSpace::Collapse,
            Variety::Union(_) => WhiteSpace::Preserve,
        };
        Self { variety, white_space, facets: Vec::new() }
    }

    pub fn atomic_builtin(&self) -> Option<BuiltinType> {
        match self.variety {
            Variety::Atomic(builtin) => Some(builtin),
            _ => None,
        }
    }

    /// Only a union has member types.
    pub fn member_types(&self) -> &[TypeId] {
        match &self.variety {
            Variety::Union(members) => members,
            _ => &[],
        }
    }
}
