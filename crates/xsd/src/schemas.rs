//! The available sets of schemas, and the choice of one to validate a document against.

use hextag_xml::Document;

use crate::compiled::CompiledSet;
use crate::validate::validate;
use crate::{QIF_VERSION_ATTRIBUTE, SchemaSetSummary, Violation};

/// Compiled sets of schemas, each for one namespace and version.
#[derive(Default)]
pub struct SchemaSets(pub(crate) Vec<CompiledSet>);

impl SchemaSets {
    pub fn summaries(&self) -> Vec<SchemaSetSummary> {
        self.0.iter().map(|set| set.header.summary.clone()).collect()
    }

    /// The violations in document order. Returns `None` if there is no set for the document's
    /// namespace and version.
    pub fn validate<'a>(&self, document: &'a Document) -> Option<Vec<Violation<'a>>> {
        let namespace = document.root().namespace().unwrap_or_default();
        let version = document.root().attribute(QIF_VERSION_ATTRIBUTE);
        let version = version.as_deref();
        let applies = |CompiledSet { header, .. }: &&CompiledSet| {
            (header.summary.namespace == namespace || header.target_namespace == namespace)
                && !differ_in_minor_version(header.summary.version.as_deref(), version)
        };
        let set = self
            .0
            .iter()
            .filter(applies)
            .min_by_key(|set| set.header.summary.version.as_deref() != version)?;
        Some(validate(&set.schema, document))
    }
}

/// Whether two versions differ in their minor number only. QIF 2.0 and 2.1 share a namespace but
/// not a schema. Any other mismatch of versions is an error in the document, which validation
/// reports.
fn differ_in_minor_version(a: Option<&str>, b: Option<&str>) -> bool {
    let major_and_minor = |version: Option<&str>| {
        let mut numbers = version?.split('.').map(|number| number.parse::<u32>().ok());
        Some((numbers.next()??, numbers.next()??))
    };
    major_and_minor(a).zip(major_and_minor(b)).is_some_and(|(a, b)| a.0 == b.0 && a.1 != b.1)
}
