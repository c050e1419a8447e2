//! A compiled set of schemas: flat tables that refer to each other by index.
//!
//! The cache stores these as they are, so any change here needs a new `cache::FORMAT`.

mod identity;
mod structure;

use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use identity::*;
pub use structure::*;

use crate::rows::{Layout, Rows};
use crate::value::{Pattern, SimpleType};

/// A row of one of the schema's tables.
pub trait Row {
    type Id;
    fn add_to(self, schema: &mut Schema) -> Self::Id;
}

macro_rules! tables {
    ($($table:ident: $id:ident => $row:ty,)*) => {
        #[derive(Default)]
        pub struct Schema {
            /// Every name under the hash of its local part, sorted.
            pub spellings: Vec<(u32, Name)>,
            $(pub $table: Rows<$row>,)*
        }

        /// Where a schema's tables lie in its encoded pages.
        #[derive(Serialize, Deserialize)]
        pub struct Directory {
            spellings: Vec<(u32, Name)>,
            $($table: Layout,)*
        }

        impl Schema {
            pub fn encode(&self, pages: &mut Vec<u8>) -> Option<Directory> {
                let spellings = self.spellings.clone();
                Some(Directory { spellings, $($table: self.$table.encode(pages)?,)* })
            }

            pub fn decode(directory: Directory, pages: &Arc<Vec<u8>>) -> Self {
                let spellings = directory.spellings;
                Self { spellings, $($table: Rows::decode(directory.$table, pages),)* }
            }
        }

        $(
            #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
            pub struct $id(NonZeroU32);

            impl $id {
                pub const fn at(index: usize) -> Self {
                    Self(NonZeroU32::MIN.saturating_add(index as u32))
                }
            }

            impl Index<$id> for Schema {
                type Output = $row;
                fn index(&self, id: $id) -> &$row {
                    self.$table.get(id.0.get() as usize - 1)
                }
            }

            impl IndexMut<$id> for Schema {
                fn index_mut(&mut self, id: $id) -> &mut $row {
                    self.$table.get_mut(id.0.get() as usize - 1)
                }
            }

            impl Row for $row {
                type Id = $id;
                fn add_to(self, schema: &mut Schema) -> $id {
                    schema.$table.push(self);
                    $id::at(schema.$table.len() - 1)
                }
            }
        )*
    };
}

tables! {
    namespaces: Namespace => NamespaceRow,
    names: Name => NameRow,
    types: TypeId => Type,
    elements: ElementId => Element,
    particles: ParticleId => Particle,
    patterns: PatternId => Pattern,
    constraints: ConstraintId => Constraint,
    steps: StepId => Step,
}

impl Schema {
    pub fn add<R: Row>(&mut self, row: R) -> R::Id {
        row.add_to(self)
    }

    /// Makes the names findable, once they are all there.
    pub fn index_names(&mut self) {
        let names = (0..self.names.len()).map(Name::at);
        self.spellings = names.map(|name| (spelling_hash(self.local(name)), name)).collect();
        self.spellings.sort_unstable();
    }

    pub fn name(&self, namespace: Namespace, local: &str) -> Name {
        let hash = spelling_hash(local);
        let from = self.spellings.partition_point(|entry| entry.0 < hash);
        let alike = self.spellings[from..].iter().take_while(|entry| entry.0 == hash);
        (alike.map(|entry| entry.1))
            .find(|&name| self[name].namespace == namespace && self[name].local == local)
            .unwrap_or_else(|| self[namespace].other)
    }

    pub fn local(&self, name: Name) -> &str {
        &self[name].local
    }

    /// Whether `derived` is `base`, or comes from it by no blocked step (Structures 3.4.6, 3.14.6).
    pub fn derives(&self, derived: TypeId, base: TypeId, blocked: Block) -> bool {
        let mut at = derived;
        while at != base {
            match self[at].base {
                Some((Derivation::Extension, next)) if !blocked.extension => at = next,
                Some((Derivation::Restriction, next)) if !blocked.restriction => at = next,
                _ => {
                    return matches!(&self[base].content, Content::Value(simple)
                        if simple.members().iter().any(|&of| self.derives(derived, of, blocked)));
                }
            }
        }
        true
    }

    /// The type of the text, for a simple type or a complex one with simple content.
    pub fn simple(&self, id: TypeId) -> Option<&SimpleType> {
        match &self[id].content {
            Content::Value(simple) => Some(simple),
            _ => None,
        }
    }
}

fn spelling_hash(local: &str) -> u32 {
    xxhash_rust::xxh3::xxh3_64(local.as_bytes()) as u32
}

impl Namespace {
    pub const NONE: Self = Self::at(0);
    /// Any namespace that the schemas do not mention.
    pub const FOREIGN: Self = Self::at(1);
}

impl TypeId {
    pub const ANY: Self = Self::at(0);
    pub const ANY_SIMPLE: Self = Self::at(1);
}

#[derive(Serialize, Deserialize)]
pub struct NamespaceRow {
    pub uri: String,
    /// Stands for every name in it that the schemas do not mention.
    pub other: Name,
    /// It is imported, but there is no local schema for it.
    pub is_unchecked: bool,
}

/// A name, and the global components that bear it.
#[derive(Serialize, Deserialize)]
pub struct NameRow {
    pub namespace: Namespace,
    pub local: String,
    pub element: Option<ElementId>,
    pub type_id: Option<TypeId>,
    pub attribute: Option<Box<Attribute>>,
}
