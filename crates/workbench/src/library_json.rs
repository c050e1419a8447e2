//! Passing on JSON that the library writes.

use std::marker::PhantomData;

use hextag_project::Diagnostic;
use hextag_project::front::ToJson;
use serde::de::DeserializeOwned;
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::{Result, codes};

/// An answer with all the fields that the command line prints. `PageFields` declares those that the
/// page uses, for its TypeScript types. A debug build checks that the answer has them.
pub struct LibraryJson<PageFields>(Value, PhantomData<PageFields>);

impl<PageFields: DeserializeOwned> LibraryJson<PageFields> {
    pub fn new(answer: &impl ToJson) -> Result<Self> {
        let json = serde_json::to_value(answer.as_json())
            .map_err(|error| Diagnostic::error(codes::INTERNAL_ERROR, error.to_string()))?;
        debug_assert_eq!(PageFields::deserialize(&json).err().map(|error| error.to_string()), None);
        Ok(Self(json, PhantomData))
    }
}

impl<PageFields> Serialize for LibraryJson<PageFields> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

#[cfg(test)]
impl<PageFields: ts_rs::TS + 'static> ts_rs::TS for LibraryJson<PageFields> {
    type WithoutGenerics = Self;
    type OptionInnerType = Self;

    fn name(config: &ts_rs::Config) -> String {
        PageFields::name(config)
    }

    fn inline(config: &ts_rs::Config) -> String {
        PageFields::inline(config)
    }

    fn inline_flattened(config: &ts_rs::Config) -> String {
        PageFields::inline_flattened(config)
    }

    fn visit_dependencies(visitor: &mut impl ts_rs::TypeVisitor) {
        PageFields::visit_dependencies(visitor);
    }

    fn visit_generics(visitor: &mut impl ts_rs::TypeVisitor) {
        visitor.visit::<PageFields>();
    }
}
