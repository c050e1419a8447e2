//! ReqIF documents, plain and zipped.

use std::io::{Cursor, Write};

use hextag_ingest::ListedProductRequirement;
use hextag_reqif::{codes, is_reqif, read_reqif};

const UUID: &str = "3d6f1c52-8a47-4b0e-9c35-71e2a4d8b690";

fn read_requirements(bytes: impl Into<Vec<u8>>) -> Vec<ListedProductRequirement> {
    let bytes = bytes.into();
    assert!(is_reqif(&bytes));
    read_reqif(bytes, None).unwrap().requirements
}

fn requirement(id: &str, text: &str, uuid: &str) -> ListedProductRequirement {
    ListedProductRequirement {
        id: id.into(),
        text: Some(text.into()),
        link: None,
        uuid: uuid.parse().ok(),
    }
}

fn reqif_document() -> String {
    let string = |definition: &str, value: &str| {
        format!(
            r#"<ATTRIBUTE-VALUE-STRING THE-VALUE="{value}"><DEFINITION>
            <ATTRIBUTE-DEFINITION-STRING-REF>{definition}</ATTRIBUTE-DEFINITION-STRING-REF>
            </DEFINITION></ATTRIBUTE-VALUE-STRING>"#
        )
    };
    let xhtml = |value: &str| {
        format!(
            "<ATTRIBUTE-VALUE-XHTML><DEFINITION>\
             <ATTRIBUTE-DEFINITION-XHTML-REF>t</ATTRIBUTE-DEFINITION-XHTML-REF></DEFINITION>\
             <THE-VALUE><x:div>{value}</x:div></THE-VALUE></ATTRIBUTE-VALUE-XHTML>"
        )
    };
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
        <REQ-IF xmlns="http://www.omg.org/spec/ReqIF/20110401/reqif.xsd" xmlns:x="http://www.w3.org/1999/xhtml">
        <CORE-CONTENT><REQ-IF-CONTENT><SPEC-TYPES><SPEC-OBJECT-TYPE IDENTIFIER="o"><SPEC-ATTRIBUTES>
          <ATTRIBUTE-DEFINITION-STRING IDENTIFIER="i" LONG-NAME="ReqIF.ForeignID"/>
          <ATTRIBUTE-DEFINITION-STRING IDENTIFIER="c" LONG-NAME="ReqIF.ChapterName"/>
          <ATTRIBUTE-DEFINITION-XHTML IDENTIFIER="t" LONG-NAME="ReqIF.Text"/>
        </SPEC-ATTRIBUTES></SPEC-OBJECT-TYPE></SPEC-TYPES><SPEC-OBJECTS>
          <SPEC-OBJECT IDENTIFIER="h"><VALUES>{}{}{}</VALUES></SPEC-OBJECT>
          <SPEC-OBJECT IDENTIFIER="_{UUID}"><VALUES>{}{}</VALUES></SPEC-OBJECT>
          <SPEC-OBJECT IDENTIFIER="x" LONG-NAME="REQ-2"><VALUES>{}</VALUES></SPEC-OBJECT>
        </SPEC-OBJECTS></REQ-IF-CONTENT></CORE-CONTENT></REQ-IF>"#,
        string("i", "H-1"),
        string("c", "Sealing"),
        xhtml(""),
        xhtml("Leak <x:b>rate</x:b> &lt; 1<x:br/>at 20 °C"),
        string("i", "REQ-1"),
        xhtml("It fits"),
    )
}

#[test]
fn reqif_plain_and_zipped() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("spec/a.reqif", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(reqif_document().as_bytes()).unwrap();
    let expected =
        [requirement("REQ-1", "Leak rate < 1 at 20 °C", UUID), requirement("REQ-2", "It fits", "")];
    assert_eq!(read_requirements(reqif_document()), expected);
    assert_eq!(read_requirements(archive.finish().unwrap().into_inner()), expected);
}

#[test]
fn a_cut_reqif_file_is_refused_with_its_line() {
    let error = read_reqif(reqif_document().replace("</REQ-IF>", "").into(), None).unwrap_err();
    assert!(error.line().is_some(), "{error}");
}

#[test]
fn one_id_for_two_requirements_is_refused() {
    let error = read_reqif(reqif_document().replace("REQ-2", "REQ-1").into(), None).unwrap_err();
    assert!(error.has_code(codes::DUPLICATE_ID), "{error}");
}

#[test]
fn an_archive_of_other_files_is_not_reqif() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("xl/workbook.xml", zip::write::SimpleFileOptions::default()).unwrap();
    assert!(!is_reqif(&archive.finish().unwrap().into_inner()));
}

#[test]
fn markup_keeps_its_meaning() {
    for (markup, expected) in [
        (
            "10<x:sup>-3</x:sup> Pa, H<x:sub>2</x:sub>O, R<x:sub>max</x:sub>",
            "10⁻³ Pa, H₂O, R_(max)",
        ),
        ("Bore <x:del>88</x:del><x:ins>90</x:ins> mm", "Bore 90 mm"),
        (r#"5<x:span style="text-decoration: line-through">0</x:span> N"#, "5 N"),
        (r#"5 <x:span style="font-family: Symbol">m</x:span>m"#, "5 µm"),
        ("<x:ol><x:li>Wash</x:li><x:li>Dry</x:li></x:ol>", "(1) Wash (2) Dry"),
        (
            "<x:table><x:tr><x:td>1</x:td><x:td/><x:td>2</x:td></x:tr><x:tr><x:td>3</x:td></x:tr></x:table>",
            "1 | | 2; 3",
        ),
        (r#"As in <x:object data="seal.png">OLE</x:object>"#, "As in [see seal.png]"),
    ] {
        let requirements = read_requirements(reqif_document().replace("It fits", markup));
        assert_eq!(requirements[1].text.as_deref(), Some(expected));
    }
}

#[test]
fn deleted_objects_are_skipped_with_a_warning() {
    let flagged = reqif_document()
        .replace("ReqIF.ForeignID", "ReqIF.ForeignDeleted")
        .replace("REQ-1", "true");
    let struck_out = reqif_document().replace("It fits", "<x:del>It fits</x:del>");
    for (document, remaining_id) in [(flagged, "REQ-2"), (struck_out, "REQ-1")] {
        let file = read_reqif(document.into(), None).unwrap();
        let ids: Vec<_> = file.requirements.iter().map(|requirement| &*requirement.id).collect();
        assert_eq!(ids, [remaining_id]);
        assert!(file.warnings[0].has_code(codes::DELETED_OBJECTS));
    }
}

#[test]
fn modules_that_share_an_id_are_told_apart() {
    let module = |name: &str, object: &str| {
        format!(
            r#"<SPECIFICATION IDENTIFIER="m{object}" LONG-NAME="{name}"><CHILDREN><SPEC-HIERARCHY><OBJECT>
            <SPEC-OBJECT-REF>{object}</SPEC-OBJECT-REF></OBJECT></SPEC-HIERARCHY></CHILDREN></SPECIFICATION>"#
        )
    };
    let modules = module("Pump body", &format!("_{UUID}")) + &module("Seal", "x");
    let document = reqif_document().replace("REQ-2", "REQ-1").replace(
        "</SPEC-OBJECTS>",
        &format!("</SPEC-OBJECTS><SPECIFICATIONS>{modules}</SPECIFICATIONS>"),
    );
    let ids: Vec<_> =
        read_requirements(document).into_iter().map(|requirement| requirement.id).collect();
    assert_eq!(ids, ["Pump-body-REQ-1", "Seal-REQ-1"]);
}

#[test]
fn text_in_an_unknown_attribute_is_asked_about() {
    let document = reqif_document().replace("ReqIF.Text", "Wording");
    let error = read_reqif(document.clone().into(), None).unwrap_err();
    assert!(
        error.has_code(codes::NO_TEXT)
            && error.advice_text().unwrap().to_string().contains("`Wording`")
    );
    assert_eq!(read_reqif(document.into(), Some("wording")).unwrap().requirements.len(), 2);

    let file = read_reqif(reqif_document().replace("It fits", "").into(), None).unwrap();
    assert!(file.warnings[0].has_code(codes::NO_TEXT));
}
