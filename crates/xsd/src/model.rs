//! A compiled set of schemas: flat tables that refer to each other by index.
//!
//! The cache stores these tables as they are. `cache::FORMAT_VERSION` changes with the source code,
//! so a cache file from another build is never read.

mod builtin;
mod identity;
mod pattern;
mod simple_type;
mod structure;

use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use builtin::*;
pub use identity::*;
pub use pattern::*;
pub use simple_type::*;
pub use structure::*;

use crate::paged_table::{PagedTable, TableLayout};

/// A row of one of the schema's tables.
pub trait Row {
    type Id;
    fn add_to(self, schema: &mut Schema) -> Self::Id;
}

/// Defines `Schema` with one table for each line. Each table gets an id type that indexes the
/// schema: `schema[type_id]` is a `TypeDefinition`.
macro_rules! tables {
    ($($table:ident: $id:ident => $row:ty,)*) => {
        #[derive(Default)]
        pub struct Schema {
            /// Every name with the hash of its local part, sorted by the hash.
            pub names_by_hash: Vec<(u32, NameId)>,
            $(pub $table: PagedTable<$row>,)*
        }

        /// Where a schema's tables lie in its encoded pages.
        #[derive(Serialize, Deserialize)]
        pub struct TableDirectory {
            names_by_hash: Vec<(u32, NameId)>,
            $($table: TableLayout,)*
        }

        impl Schema {
            pub fn encode(&self, pages: &mut Vec<u8>) -> Option<TableDirectory> {
                let names_by_hash = self.names_by_hash.clone();
                Some(TableDirectory { names_by_hash, $($table: self.$table.encode(pages)?,)* })
            }

            pub fn decode(directory: TableDirectory, pages: &Arc<Vec<u8>>) -> Self {
                let names_by_hash = directory.names_by_hash;
                Self { names_by_hash, $($table: PagedTable::decode(directory.$table, pages),)* }
            }
        }

        $(
            #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
            pub struct $id(NonZeroU32);

            impl $id {
                pub const fn from_index(index: usize) -> Self {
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
                    $id::from_index(schema.$table.len() - 1)
                }
            }
        )*
    };
}

tables! {
    namespaces: NamespaceId => NamespaceRow,
    names: NameId => NameRow,
    types: TypeId => TypeDefinition,
    elements: ElementId => ElementDeclaration,
    particles: ParticleId => Particle,
    patterns: PatternId => Pattern,
    constraints: ConstraintId => IdentityConstraint,
    steps: SelectorStepId => SelectorStep,
}

impl Schema {
    pub fn add<R: Row>(&mut self, row: R) -> R::Id {
        row.add_to(self)
    }

    /// Builds the index that `find_name` uses. Call it after the last name is added.
    pub fn build_name_index(&mut self) {
        let names = (0..self.names.len()).map(NameId::from_index);
        self.names_by_hash =
            names.map(|name| (local_name_hash(self.local_name(name)), name)).collect();
        self.names_by_hash.sort_unstable();
    }

    /// Returns the namespace's `unknown_name` if the schemas do not mention this name.
    pub fn find_name(&self, namespace: NamespaceId, local: &str) -> NameId {
        let hash = local_name_hash(local);
        let start = self.names_by_hash.partition_point(|&(other_hash, _)| other_hash < hash);
        let same_hash =
            self.names_by_hash[start..].iter().take_while(|&&(other_hash, _)| other_hash == hash);
        (same_hash.map(|&(_, name)| name))
            .find(|&name| self[name].namespace == namespace && self[name].local == local)
            .unwrap_or_else(|| self[namespace].unknown_name)
    }

    pub fn local_name(&self, name: NameId) -> &str {
        &self[name].local
    }

    /// Whether `derived_type` is `base`, or is derived from it with no blocked step (XSD 1.0 Part
    /// 1 §3.4.6, §3.14.6).
    pub fn is_derived_from(
        &self,
        derived_type: TypeId,
        base: TypeId,
        blocked: BlockedSubstitutions,
    ) -> bool {
        let mut current_type = derived_type;
        while current_type != base {
            match self[current_type].base {
                Some((Derivation::Extension, next)) if !blocked.extension => current_type = next,
                Some((Derivation::Restriction, next)) if !blocked.restriction => {
                    current_type = next
                }
                _ => {
                    return matches!(&self[base].content, ContentType::Simple(simple)
                        if simple.member_types().iter().any(|&member| self.is_derived_from(derived_type, member, blocked)));
                }
            }
        }
        true
    }

    /// The type of the text, for a simple type or a complex one with simple content.
    pub fn simple_type(&self, id: TypeId) -> Option<&SimpleType> {
        match &self[id].content {
            ContentType::Simple(simple) => Some(simple),
            _ => None,
        }
    }
}

fn local_name_hash(local: &str) -> u32 {
    xxhash_rust::xxh3::xxh3_64(local.as_bytes()) as u32
}

impl NamespaceId {
    pub const NONE: Self = Self::from_index(0);
    /// Any namespace that the schemas do not mention.
    pub const FOREIGN: Self = Self::from_index(1);
}

impl TypeId {
    pub const ANY: Self = Self::from_index(0);
    pub const ANY_SIMPLE: Self = Self::from_index(1);
}

#[derive(Serialize, Deserialize)]
pub struct NamespaceRow {
    pub uri: String,
    /// Represents every name in this namespace that the schemas do not mention.
    pub unknown_name: NameId,
    /// Whether the namespace is imported, but has no local schema.
    pub is_unchecked: bool,
}

/// A qualified name, and the global components that have it.
#[derive(Serialize, Deserialize)]
pub struct NameRow {
    pub namespace: NamespaceId,
    pub local: String,
    pub element: Option<ElementId>,
    pub type_id: Option<TypeId>,
    pub attribute: Option<Box<AttributeUse>>,
}
