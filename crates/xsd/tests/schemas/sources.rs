//! Folders, zips, extensions, versions and the remote import.

use std::io::{Cursor, Write};

use hextag_xsd::ViolationKind::*;
use zip::write::{SimpleFileOptions, ZipWriter};

use crate::{TestFolder, schema, schema_in, violation_kinds};

/// A small set of schemas with the same folder layout as DMSC's, and with a remote import.
pub fn set_files(folder: &str, namespace: &str, version: &str) -> Vec<(String, String)> {
    let document = format!(
        "<xs:import namespace='urn:sig' schemaLocation='http://example.invalid/sig-core.xsd'/>
         <xs:include schemaLocation='../Library/Parts%20List.xsd'/>
         <xs:element name='QIFDocument'><xs:complexType><xs:sequence><xs:element ref='Part' minOccurs='0'/>
           <xs:element name='Signature' type='s:Type' xmlns:s='urn:sig' minOccurs='0'/></xs:sequence>
           <xs:attribute name='versionQIF' fixed='{version}' use='required'/></xs:complexType></xs:element>"
    );
    // It has no namespace of its own, and takes that of the file above.
    let parts = "<xs:element name='Part' type='Count'/><xs:simpleType name='Count'><xs:restriction base='xs:int'/></xs:simpleType>";
    vec![
        (format!("{folder}/Applications/Top.xsd"), schema_in(namespace, &document)),
        (format!("{folder}/Library/Parts List.xsd"), schema("", parts)),
    ]
}

pub fn write_set(folder: &TestFolder, name: &str, namespace: &str, version: &str) {
    for (path, text) in set_files(name, namespace, version) {
        folder.write(&path, text);
    }
}

pub fn document(namespace: &str, version: &str, content: &str) -> String {
    format!("<QIFDocument xmlns='{namespace}' versionQIF='{version}'>{content}</QIFDocument>")
}

fn zip<T: AsRef<[u8]>>(files: &[(String, T)]) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        writer.start_file(name, SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        writer.write_all(content.as_ref()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn a_document_is_judged_by_the_set_for_its_namespace_and_release() {
    let folder = TestFolder::new();
    write_set(&folder, "all/3", "urn:q3", "3.0.0");
    write_set(&folder, "all/2", "urn:q2", "2.0.0");
    let schemas = folder.open("all").unwrap();
    let validate = |namespace, version, content| {
        violation_kinds(&schemas, &document(namespace, version, content))
    };
    assert_eq!(validate("urn:q3", "3.0.0", "<Part>1</Part>"), Some(vec![]));
    assert_eq!(validate("urn:q2", "2.0.0", "<Part>x</Part>"), Some(vec![InvalidValue]));
    assert_eq!(validate("urn:q2", "2.1.0", ""), None);
    assert_eq!(validate("urn:other", "3.0.0", ""), None);
    for wrong_version in ["3.0", "2.0.0", "three"] {
        assert_eq!(validate("urn:q3", wrong_version, ""), Some(vec![InvalidValue]));
    }
}

#[test]
fn a_root_brings_its_includes_from_outside_the_source() {
    let folder = TestFolder::new();
    write_set(&folder, "q", "urn:q", "3.0.0");
    for source in ["q", "q/Applications", "q/Applications/Top.xsd", "q/Library/../Applications"] {
        let list = folder.open(source).unwrap().summaries();
        assert_eq!(
            (list.len(), &*list[0].root_file_name, list[0].file_count),
            (1, "Top.xsd", 2),
            "{source}"
        );
    }
}

#[test]
fn a_remote_import_with_no_local_copy_is_unchecked() {
    let folder = TestFolder::new();
    write_set(&folder, "q", "urn:q", "3.0.0");
    let schemas = folder.open("q").unwrap();
    assert!(schemas.summaries()[0].notes[0].contains("urn:sig"));
    assert_eq!(
        violation_kinds(&schemas, &document("urn:q", "3.0.0", "<Signature k=''><x/></Signature>")),
        Some(vec![Unchecked])
    );
}

#[test]
fn a_remote_import_is_met_by_a_local_file_even_with_a_doctype() {
    let doctype = "<?xml version='1.0'?>\n<!DOCTYPE schema PUBLIC 'x' 'http://example.invalid/x.dtd' [\n<!-- it's > -->
        <!ATTLIST schema k CDATA #FIXED '>'><!ENTITY sig 'urn:sig'><!ENTITY % p ''> ]>";
    let signature = schema("targetNamespace='&sig;'", "<xs:complexType name='Type'/>");
    for (name, source) in
        [("q/other/renamed.xsd", "q"), ("q/Library/sig-core.xsd", "q/Applications/Top.xsd")]
    {
        let folder = TestFolder::new();
        write_set(&folder, "q", "urn:q", "3.0.0");
        folder.write(name, [doctype, &signature].concat());
        let schemas = folder.open(source).unwrap();
        assert_eq!(schemas.summaries()[0].notes, [""; 0]);
        assert_eq!(
            violation_kinds(&schemas, &document("urn:q", "3.0.0", "<Signature k=''/>")),
            Some(vec![UnexpectedAttribute])
        );
    }
}

#[test]
fn an_extension_is_the_root_of_its_set() {
    let folder = TestFolder::new();
    write_set(&folder, "all/q", "urn:q", "3.0.0");
    let extension = "<xs:import namespace='urn:q' schemaLocation='q\\Applications\\Top.xsd'/>
        <xs:element name='Gear' substitutionGroup='q:Part' xmlns:q='urn:q'/>";
    folder.write("all/acme.xsd", schema_in("urn:acme", extension));
    for source in ["all", "all/acme.xsd"] {
        let schemas = folder.open(source).unwrap();
        let info = &schemas.summaries()[0];
        assert_eq!(
            (&*info.namespace, info.version.as_deref(), &*info.root_file_name),
            ("urn:q", Some("3.0.0"), "acme.xsd")
        );
        let gear = |text| {
            violation_kinds(
                &schemas,
                &document("urn:q", "3.0.0", &format!("<Gear xmlns='urn:acme'>{text}</Gear>")),
            )
        };
        assert_eq!((gear("1"), gear("x")), (Some(vec![]), Some(vec![InvalidValue])));
    }
}

#[test]
fn a_zip_may_hold_several_sets_and_much_else() {
    let mut files: Vec<_> = set_files("download/xsd", "urn:q3", "3.0.0")
        .into_iter()
        .map(|(name, text)| (name, text.into_bytes()))
        .collect();
    files.extend([
        ("download/older.zip".to_owned(), zip(&set_files("2.0", "urn:q2", "2.0.0"))),
        ("download/manual.pdf".to_owned(), b"%PDF".to_vec()),
        ("download/tools/stray.xsd".to_owned(), schema("", "<xs:notation/>").into_bytes()),
        ("__MACOSX/download/._Top.xsd".to_owned(), vec![0, 5, 22]),
    ]);
    let folder = TestFolder::new();
    folder.write("download.bin", zip(&files));
    let schemas = folder.open("download.bin").unwrap();
    assert_eq!(schemas.summaries().len(), 2);
    assert!(schemas.summaries()[0].notes[0].contains("stray.xsd is not used"));
    assert_eq!(
        violation_kinds(&schemas, &document("urn:q2", "2.0.0", "<Part/>")),
        Some(vec![InvalidValue])
    );
}

#[test]
fn a_zip_that_unpacks_to_too_much_is_refused() {
    let block = vec![b' '; 16 << 20];
    let files: Vec<_> = (0..17).map(|index| (format!("{index}.xsd"), &block)).collect();
    let folder = TestFolder::new();
    folder.write("large.zip", zip(&files));
    assert!(folder.open("large.zip").err().unwrap().message().to_string().contains("the limit"));
}
