//! XML Schema 1.0 validation, for the subset that QIF and extensions of it use.
//!
//! `source` gathers the `.xsd` files of a set, `compile` turns them into the tables of `model`,
//! `cache` stores those, and `validate` runs them over a parsed document. Comments cite XML Schema
//! 1.0, second edition, as "XSD 1.0 Part 1" (Structures) and "XSD 1.0 Part 2" (Datatypes).
//!
//! This crate is internal to hextag and makes no promise of stability.

mod cache;
pub mod codes;
mod compile;
mod compiled;
mod file_stamp;
mod model;
mod paged_table;
mod schema_info;
mod schemas;
mod source;
mod source_stamp;
mod suggestions;
mod validate;
mod value;
mod violation;

pub use cache::SchemaCache;
pub use schema_info::SchemaSetSummary;
pub use schemas::SchemaSets;
pub use violation::{Violation, ViolationKind};

const XSD_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema";
const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

/// The element that marks a set as QIF's, and its attribute that gives the version.
const QIF_ROOT_ELEMENT: &str = "QIFDocument";
const QIF_VERSION_ATTRIBUTE: &str = "versionQIF";
