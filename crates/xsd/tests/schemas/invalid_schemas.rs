//! Schemas that are invalid, or that use a feature which is not supported.

use crate::{TestFolder, root_element, schema};

fn simple_type(base: &str, facet: &str) -> String {
    format!(
        "<xs:simpleType name='t'><xs:restriction base='{base}'>{facet}</xs:restriction></xs:simpleType>"
    )
}

#[test]
fn each_invalid_schema_is_an_error_with_its_file_and_line() {
    let chain = |link: fn(usize) -> String| (0..5000).map(link).collect::<String>();
    for (body, cause) in [
        (root_element("<xs:all/>"), "xs:all in xs:complexType is not supported"),
        (root_element("<xs:assert test='1'/>"), "xs:assert"),
        ("<xs:redefine schemaLocation='s.xsd'/>".into(), "xs:redefine"),
        ("<xs:notation name='n' public='p'/>".into(), "xs:notation"),
        ("<xs:element name='r' type='xs:QName'/>".into(), "xs:QName is not supported"),
        (root_element("<xs:anyAttribute notNamespace='a'/>"), "`notNamespace`"),
        (root_element("<xs:sequence><xs:element name='a' maxOccurs='4000000000'/></xs:sequence>"), "counted repeats"),
        (root_element("<xs:sequence minOccurs='2'><xs:element name='a'/></xs:sequence>"), "minOccurs is greater"),
        (root_element("<xs:sequence/><xs:choice/>"), "cannot follow"),
        (simple_type("xs:string", r"<xs:pattern value='\p{IsGreek}'/>"), "IsGreek"),
        (simple_type("xs:string", "<xs:pattern value='(a'/>"), "malformed"),
        (simple_type("xs:string", "<xs:pattern value='a)|(b'/>"), "malformed"),
        (simple_type("xs:duration", "<xs:maxInclusive value='P1D'/>"), "xs:maxInclusive is not supported"),
        (simple_type("xs:int", "<xs:maxInclusive value='x'/>"), "`x` is not a value"),
        (simple_type("t", ""), "derived from itself"),
        ("<xs:element name='r' type='T'/>".into(), "`T`, in no namespace, is not declared"),
        ("<xs:element name='r' type='p:T'/>".into(), "prefix `p`"),
        ("<xs:element name='r' type='xs:int' default='x'/>".into(), "default or fixed value"),
        ("<xs:element name='r'/><xs:element name='r'/>".into(), "already declared"),
        ("<xs:element name='r' substitutionGroup='r'/>".into(), "contains itself"),
        ("<xs:group name='g'><xs:sequence><xs:group ref='g'/></xs:sequence></xs:group>".into(), "contains itself"),
        ("<xs:attributeGroup name='g'><xs:attributeGroup ref='g'/></xs:attributeGroup>".into(), "contains itself"),
        (chain(|n| format!("<xs:simpleType name='t{n}'><xs:restriction base='t{}'/></xs:simpleType>", n + 1)), "nests more than"),
        ("<xs:element name='r'><xs:key name='k'><xs:selector xpath='a[1]'/><xs:field xpath='.'/></xs:key></xs:element>".into(), "`a[1]` is not supported"),
        ("<xs:include schemaLocation='absent.xsd'/>".into(), "no local file for `absent.xsd`"),
        ("<xs:include schemaLocation='https://example.invalid/a.xsd'/>".into(), "no local file"),
        ("<xs:import namespace='urn:b' schemaLocation='absent.xsd'/>".into(), "no local file"),
        ("<xs:element name='r'></xs:group>".into(), "xs:group"),
    ] {
        let folder = TestFolder::new();
        let path = folder.write("s.xsd", schema("", &format!("\n{body}")));
        let error = folder.open("s.xsd").err().unwrap_or_else(|| panic!("{cause}: it compiled"));
        assert!(error.message().to_string().contains(cause), "{cause}: {error}");
        assert_eq!((error.file(), error.line()), (Some(path.as_path()), Some(2)), "{cause}");
    }
}

#[test]
fn a_source_with_no_schema_is_an_error() {
    let folder = TestFolder::new();
    folder.write("empty/notes.txt", "");
    folder.write("model.qif", "<QIFDocument/>");
    folder.write(
        "library/Units.xsd",
        schema("targetNamespace='http://qifstandards.org/xsd/qif3'", ""),
    );
    folder.write("cut.zip", "PK\u{3}\u{4}");
    for (source, code) in [
        ("empty", "schema/incomplete"),
        ("library", "schema/incomplete"),
        ("absent", "schema/unreadable"),
        ("model.qif", "schema/invalid"),
        ("cut.zip", "schema/unreadable"),
    ] {
        let error = folder.open(source).err().unwrap();
        assert_eq!(error.code(), code, "{source}: {error}");
    }
}
