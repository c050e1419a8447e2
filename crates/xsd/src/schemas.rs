//! The sets at hand, and which of them a document is judged by.

use hextag_xml::Document;
use serde::{Deserialize, Serialize};

use crate::compiled::Compiled;
use crate::validate::validate;
use crate::{QIF_VERSION, Violation};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SchemaInfo {
    pub namespace: String,
    pub version: Option<String>,
    /// The name of the file that includes the others.
    pub root: String,
    pub files: usize,
    pub notes: Vec<String>,
}

#[derive(Default)]
pub struct Schemas(pub(crate) Vec<Compiled>);

impl Schemas {
    pub fn list(&self) -> Vec<SchemaInfo> {
        self.0.iter().map(|set| set.header.info.clone()).collect()
    }

    /// The violations in document order, or none if no set is for this namespace and version.
    pub fn validate<'a>(&self, document: &'a Document) -> Option<Vec<Violation<'a>>> {
        let namespace = document.root().namespace().unwrap_or_default();
        let version = document.root().attribute(QIF_VERSION);
        let version = version.as_deref();
        let fits = |Compiled { header, .. }: &&Compiled| {
            (header.info.namespace == namespace || header.target_namespace == namespace)
                && !are_sibling_releases(header.info.version.as_deref(), version)
        };
        let set = self
            .0
            .iter()
            .filter(fits)
            .min_by_key(|set| set.header.info.version.as_deref() != version)?;
        Some(validate(&set.schema, document))
    }
}

/// QIF 2.0 and 2.1 share a namespace but not a schema. Any other mismatch of versions
/// is a fault of the document, which validation reports.
fn are_sibling_releases(a: Option<&str>, b: Option<&str>) -> bool {
    let release = |version: Option<&str>| {
        let mut numbers = version?.split('.').map(|number| number.parse::<u32>().ok());
        Some((numbers.next()??, numbers.next()??))
    };
    release(a).zip(release(b)).is_some_and(|(a, b)| a.0 == b.0 && a.1 != b.1)
}
