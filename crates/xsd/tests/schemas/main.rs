//! Small schemas, each with documents that it accepts and refuses.
//!
//! With `HEXTAG_XMLLINT` set, every expected verdict is also put to xmllint.

mod cache;
mod content;
mod invalid_schemas;
mod keys;
mod messages;
mod sources;
mod types;
mod values;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use hextag_diagnostic::Diagnostic;
use hextag_xml::{Document, decode_bytes};
use hextag_xsd::{SchemaCache, SchemaSets, ViolationKind};
use tempfile::{TempDir, tempdir};

/// Declares the prefixes `i` and `xs` in a document.
const XSI: &str = "xmlns:i='http://www.w3.org/2001/XMLSchema-instance' xmlns:xs='http://www.w3.org/2001/XMLSchema'";

fn schema(attributes: &str, body: &str) -> String {
    format!(
        "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' {attributes}>{body}</xs:schema>"
    )
}

fn schema_in(namespace: &str, body: &str) -> String {
    schema(
        &format!(
            "targetNamespace='{namespace}' xmlns='{namespace}' elementFormDefault='qualified'"
        ),
        body,
    )
}

/// Declares `<r>` with this as the content of its type.
fn root_element(content: &str) -> String {
    format!("<xs:element name='r'><xs:complexType>{content}</xs:complexType></xs:element>")
}

fn parse(text: &str) -> Document {
    Document::parse(decode_bytes(text.into()).unwrap()).unwrap()
}

fn violation_kinds(schemas: &SchemaSets, text: &str) -> Option<Vec<ViolationKind>> {
    Some(schemas.validate(&parse(text))?.iter().map(|violation| violation.kind).collect())
}

struct TestFolder(TempDir);

impl TestFolder {
    fn new() -> Self {
        Self(tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    fn cache(&self) -> SchemaCache {
        SchemaCache::new(self.path("cache"))
    }

    fn open(&self, name: &str) -> Result<SchemaSets, Diagnostic> {
        self.cache().open(&self.path(name))
    }
}

/// Asserts the kinds of violation in each document, under a schema with no namespace.
fn assert_cases(body: &str, cases: &[(&str, &[ViolationKind])]) {
    assert_cases_with_schema(&schema("", body), cases);
}

fn assert_cases_with_schema(schema: &str, cases: &[(&str, &[ViolationKind])]) {
    let folder = TestFolder::new();
    let path = folder.write("s.xsd", schema);
    folder.open("s.xsd").unwrap();
    // The second time it comes from the cache, so storing is tested with every construct.
    let schemas = folder.open("s.xsd").unwrap();
    for &(text, expected_kinds) in cases {
        let text = text.replace("XSI", XSI);
        let document = parse(&text);
        let violations = schemas.validate(&document).unwrap();
        let violation_kinds: Vec<_> = violations.iter().map(|violation| violation.kind).collect();
        assert_eq!(violation_kinds, expected_kinds, "{text}: {violations:#?}");
        if std::env::var_os("HEXTAG_XMLLINT").is_some() {
            let is_valid = !expected_kinds.iter().any(|kind| kind.is_error());
            assert_eq!(
                xmllint_accepts(&path, &folder.write("d.xml", &text)),
                is_valid,
                "xmllint on {text}"
            );
        }
    }
}

fn xmllint_accepts(schema: &Path, document: &Path) -> bool {
    let mut command = Command::new("xmllint");
    command.args(["--nonet", "--noout", "--schema"]).args([schema, document]);
    command.output().unwrap().status.success()
}
