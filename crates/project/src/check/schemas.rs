//! This user's copies of the QIF schemas. They belong to the machine, not to a project's folder.

use std::path::{Path, PathBuf};

use hextag_diagnostic::Diagnostic;
use hextag_xsd::{SchemaCache, SchemaSets};

use crate::codes;
use crate::error::{Error, ErrorKind};

/// One set of QIF schemas, for one version of QIF.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SchemaSet {
    /// The version of QIF, such as `3.0.0`.
    pub version: Option<String>,
    /// Its XML namespace.
    pub namespace: String,
    /// The schema file that includes the others.
    pub root_file_name: String,
    /// How many files it has.
    pub file_count: usize,
    /// Notes on the files and namespaces that validation leaves out.
    pub notes: Vec<String>,
}

/// Compiles and keeps every set of QIF schemas in a folder, a zip or one `.xsd` file.
///
/// The schemas are DMSC's. hextag neither ships nor downloads them.
///
/// ```
/// let error = hextag::install_schemas("no-such-folder").unwrap_err();
/// assert_eq!(error.diagnostic().code(), "schema/unreadable");
/// ```
pub fn install_schemas(schema_path: impl AsRef<Path>) -> Result<Vec<SchemaSet>, Error> {
    let schemas =
        SchemaCache::new(schema_folder()?).install(schema_path.as_ref()).map_err(schema_error)?;
    Ok(to_public_sets(&schemas))
}

/// The sets of QIF schemas that are installed.
///
/// ```
/// for set in hextag::installed_schemas()? {
///     println!("{}: {} files", set.namespace, set.file_count);
/// }
/// # Ok::<(), hextag::Error>(())
/// ```
pub fn installed_schemas() -> Result<Vec<SchemaSet>, Error> {
    Ok(to_public_sets(&open_schemas(None)?))
}

/// `HEXTAG_CACHE`, or else a folder in the user's local data, which cleaning a cache does not empty.
pub fn schema_folder() -> Result<PathBuf, Error> {
    if let Some(folder) = std::env::var_os("HEXTAG_CACHE").filter(|folder| !folder.is_empty()) {
        return Ok(folder.into());
    }
    dirs::data_local_dir().map(|folder| folder.join("hextag")).ok_or_else(|| {
        Error::new(
            ErrorKind::Io,
            codes::FOLDER_UNREADABLE,
            "this user has no folder for application data",
        )
        .with_advice("set the environment variable HEXTAG_CACHE to a folder for the schemas", [])
    })
}

/// The schemas at `schema_path`, or else those that are installed, which may be none.
pub(super) fn open_schemas(schema_path: Option<&Path>) -> Result<SchemaSets, Error> {
    match (schema_path, schema_folder()) {
        (Some(schema_path), folder) => {
            SchemaCache::new(folder?).open(schema_path).map_err(schema_error)
        }
        (None, Ok(folder)) => SchemaCache::new(folder).load_installed().map_err(schema_error),
        (None, Err(_)) => Ok(SchemaSets::default()),
    }
}

/// Names the QIF version of a schema set or a document. It includes the namespace, since either may be the mismatch.
pub(super) fn describe_version(version: Option<&str>, namespace: &str) -> String {
    let namespace = if namespace.is_empty() { "no namespace" } else { namespace };
    format!("version {} ({namespace})", version.unwrap_or("unknown"))
}

fn to_public_sets(schemas: &SchemaSets) -> Vec<SchemaSet> {
    let as_public = |set: hextag_xsd::SchemaSetSummary| SchemaSet {
        version: set.version,
        namespace: set.namespace,
        root_file_name: set.root_file_name,
        file_count: set.file_count,
        notes: set.notes,
    };
    schemas.summaries().into_iter().map(as_public).collect()
}

fn schema_error(diagnostic: Diagnostic) -> Error {
    Error::from_diagnostic(ErrorKind::InvalidFile, diagnostic)
}
