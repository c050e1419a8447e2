//! Tests the wording of violations, and that one fault gives only one violation.

use crate::{TestFolder, parse, root_element, schema};

fn violation_messages(children: &str) -> Vec<String> {
    let model = "<xs:sequence><xs:element name='Name'/><xs:element name='Note' minOccurs='0'/>
        <xs:element name='Size' type='xs:decimal'/><xs:element name='Side'><xs:simpleType><xs:restriction base='xs:token'>
        <xs:enumeration value='INTERNAL'/><xs:enumeration value='EXTERNAL'/></xs:restriction></xs:simpleType></xs:element>
        <xs:element name='Last' minOccurs='0'/></xs:sequence>";
    let folder = TestFolder::new();
    folder.write("s.xsd", schema("", &root_element(model)));
    let expand = |child| match child {
        "Size" => "\n<Size>1</Size>".to_owned(),
        "Side" => "\n<Side>INTERNAL</Side>".to_owned(),
        _ => {
            let (name, text) = str::split_once(child, '=').unwrap_or((child, ""));
            format!("\n<{name}>{text}</{name}>")
        }
    };
    let document =
        parse(&format!("<r>{}</r>", children.split(' ').map(expand).collect::<String>()));
    let violations = folder.open("s.xsd").unwrap().validate(&document).unwrap();
    violations
        .iter()
        .map(|violation| {
            format!(
                "{}: {}; {}",
                violation.node.line(),
                violation.message,
                violation.hint.as_deref().unwrap_or("")
            )
        })
        .collect()
}

#[test]
fn one_fault_gives_one_finding() {
    for (children, finding) in [
        ("Name Side", "1: <r> lacks <Size>; add it before <Side> on line 3"),
        ("Name", "1: <r> lacks <Size>, and then <Side>; add it after <Name> on line 2"),
        ("Name Sise=1 Side", "3: <Sise> is not allowed in <r>; did you mean <Size>?"),
        ("Name Diameter=1 Side", "3: <Diameter> is not allowed in <r>; expected <Note> or <Size>"),
        ("Name Name Size Side", "3: <Name> occurs too often in <r>; remove this one"),
        ("Side Name Size", "2: <Side> comes too early in <r>; <Name> must come before it"),
        ("Note Size Side Name", "5: <Name> comes too late in <r>; move it before <Note>"),
        ("Name Size Note Side", "4: <Note> is out of order in <r>; it must come before <Size>"),
        (
            "Name Size=1,5 Side",
            "3: <Size> has the value `1,5`, which is not a number; write a decimal point, not a comma",
        ),
        (
            "Name Size Side=Extrnal",
            "4: <Side> has the value `Extrnal`, which is not one of the allowed values; did you mean `EXTERNAL`?",
        ),
    ] {
        assert_eq!(violation_messages(children), [finding], "{children}");
    }
}

#[test]
fn later_faults_are_still_found() {
    let lines: Vec<_> = violation_messages("Note Sise=x Side=y")
        .iter()
        .map(|finding| finding[..1].to_owned())
        .collect();
    assert_eq!(lines, ["1", "3", "3", "4"]);
}
