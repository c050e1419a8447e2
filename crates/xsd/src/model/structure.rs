//! Types, elements, attributes and content models, as compiled.

use serde::{Deserialize, Serialize};

use super::{ElementId, NameId, NamespaceId, ParticleId, SelectorStepId, SimpleType, TypeId};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Derivation {
    Extension,
    Restriction,
}

/// The kinds of substitution that a `block` attribute forbids.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct BlockedSubstitutions {
    pub extension: bool,
    pub restriction: bool,
    pub substitution: bool,
}

impl BlockedSubstitutions {
    pub fn union(self, other: Self) -> Self {
        Self {
            extension: self.extension || other.extension,
            restriction: self.restriction || other.restriction,
            substitution: self.substitution || other.substitution,
        }
    }
}

/// A simple or complex type. A simple type has simple content and no attributes.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct TypeDefinition {
    pub name: Option<NameId>,
    pub base: Option<(Derivation, TypeId)>,
    pub is_abstract: bool,
    pub blocked: BlockedSubstitutions,
    pub content: ContentType,
    /// Its own attributes and the inherited ones.
    pub attributes: Vec<AttributeUse>,
    pub attribute_wildcard: Option<Box<Wildcard>>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub enum ContentType {
    #[default]
    Empty,
    Simple(SimpleType),
    Elements {
        particle: ParticleId,
        is_mixed: bool,
    },
    /// The type belongs to an unchecked namespace.
    Unchecked(NamespaceId),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct AttributeUse {
    pub name: NameId,
    pub type_id: TypeId,
    pub is_required: bool,
    pub value_constraint: Option<Box<ValueConstraint>>,
}

/// A default or fixed value.
#[derive(Clone, Serialize, Deserialize)]
pub struct ValueConstraint {
    pub text: String,
    pub is_fixed: bool,
}

#[derive(Serialize, Deserialize)]
pub struct ElementDeclaration {
    pub name: NameId,
    pub type_id: TypeId,
    pub is_abstract: bool,
    pub is_nillable: bool,
    pub blocked: BlockedSubstitutions,
    pub value_constraint: Option<Box<ValueConstraint>>,
    /// The members of its substitution group that are not blocked, direct or not.
    pub substitutes: Vec<ElementId>,
    /// The root of the tree of selectors of all its identity constraints.
    pub selector_root: Option<SelectorStepId>,
}

/// A term with its `minOccurs` and `maxOccurs`. A `max` of `None` is unbounded.
#[derive(Serialize, Deserialize)]
pub struct Particle {
    pub min: u32,
    pub max: Option<u32>,
    pub term: Term,
}

#[derive(Serialize, Deserialize)]
pub enum Term {
    Element(ElementId),
    Any(Box<Wildcard>),
    Sequence(Vec<ParticleId>),
    Choice(Vec<ParticleId>),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Wildcard {
    pub namespaces: Vec<NamespaceId>,
    /// If set, the wildcard allows every namespace except those in `namespaces`.
    pub is_negated: bool,
    pub process_contents: ProcessContents,
}

impl Wildcard {
    pub fn allows(&self, namespace: NamespaceId) -> bool {
        self.namespaces.contains(&namespace) != self.is_negated
    }
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum ProcessContents {
    Strict,
    Lax,
    Skip,
}
