//! Content models, attributes, wildcards and namespaces.

use hextag_xsd::ViolationKind::*;

use crate::{assert_cases, assert_cases_with_schema, root_element, schema_in};

#[test]
fn sequences_choices_and_counts() {
    let model = "<xs:sequence><xs:element name='a' minOccurs='0'/><xs:element name='b' minOccurs='2' maxOccurs='3'/>
        <xs:choice maxOccurs='unbounded'><xs:element name='c'/><xs:group ref='g'/></xs:choice></xs:sequence>";
    let group = "<xs:group name='g'><xs:sequence><xs:element name='d'/><xs:element name='e'/></xs:sequence></xs:group>";
    assert_cases(
        &(root_element(model) + group),
        &[
            ("<r><b/><b/><c/></r>", &[]),
            ("<r> <a/><!-- x --><b/><b/><b/>&#32;<d/><e/><c/><d/><e/></r>", &[]),
            ("<r><b/><c/></r>", &[MissingElement]),
            ("<r><b/><b/><b/><b/><c/></r>", &[UnexpectedElement]),
            ("<r><b/><b/><d/><c/></r>", &[MissingElement]),
            ("<r><b/><b/><e/><c/><d/><e/></r>", &[MissingElement]),
            ("<r><b/><a/><b/><c/></r>", &[UnexpectedElement]),
            ("<r/>", &[MissingElement]),
            ("<r><b/><b/>text<c/></r>", &[UnexpectedText]),
            ("<other/>", &[UnexpectedElement]),
        ],
    );
}

#[test]
fn counts_within_counts() {
    let model = "<xs:sequence minOccurs='2' maxOccurs='2'><xs:element name='a' maxOccurs='2'/></xs:sequence>";
    assert_cases(
        &root_element(model),
        &[
            ("<r><a/></r>", &[MissingElement]),
            ("<r><a/><a/></r>", &[]),
            ("<r><a/><a/><a/><a/></r>", &[]),
            ("<r><a/><a/><a/><a/><a/></r>", &[UnexpectedElement]),
        ],
    );
}

#[test]
fn empty_mixed_and_simple_content() {
    assert_cases(
        &root_element(""),
        &[
            ("<r><!-- x --></r>", &[]),
            ("<r> </r>", &[UnexpectedText]),
            ("<r><a/></r>", &[UnexpectedElement]),
        ],
    );
    assert_cases(&root_element("<xs:choice/>"), &[("<r/>", &[MissingElement])]);
    assert_cases(
        "<xs:element name='r'><xs:complexType mixed='true'><xs:sequence><xs:element name='a' type='xs:int' default='1'/>
         </xs:sequence></xs:complexType></xs:element>",
        &[
            ("<r>x<a/>y</r>", &[]),
            ("<r>x</r>", &[MissingElement]),
            ("<r><a> </a></r>", &[InvalidValue]),
            ("<r><a>1<b/></a></r>", &[UnexpectedElement]),
        ],
    );
}

#[test]
fn attributes() {
    let group = "<xs:attribute name='k' type='xs:decimal' fixed='1.5'/>
        <xs:attributeGroup name='g'><xs:attribute ref='k'/><xs:attribute name='m' use='required'/></xs:attributeGroup>";
    assert_cases(
        &(root_element(
            "<xs:attribute name='count' type='xs:integer' use='required'/><xs:attributeGroup ref='g'/>",
        ) + group),
        &[
            ("<r count='1' m='' k='1.50' XSI i:noNamespaceSchemaLocation='s.xsd'/>", &[]),
            ("<r count='1' m='' k='2'/>", &[InvalidValue]),
            ("<r count='x' m=''/>", &[InvalidValue]),
            ("<r m=''/>", &[MissingAttribute]),
            ("<r/>", &[MissingAttribute, MissingAttribute]),
            ("<r Count='1' m=''/>", &[UnexpectedAttribute]),
            ("<r count='1' m='' xml:lang='en'/>", &[UnexpectedAttribute]),
            ("<r count='1' m='' XSI i:other='1'/>", &[UnexpectedAttribute]),
        ],
    );
}

#[test]
fn wildcards_process_their_content_as_told() {
    let cases = [
        "<r><n>x</n></r>",
        "<r><u><n>x</n></u></r>",
        "<r k='x'><n>1</n></r>",
        "<r u=''><n>1</n></r>",
    ];
    let kinds_by_mode: [(_, [&[_]; 4]); 3] = [
        ("skip", [&[], &[], &[], &[]]),
        ("lax", [&[InvalidValue], &[InvalidValue], &[InvalidValue], &[]]),
        (
            "strict",
            [&[InvalidValue], &[UnexpectedElement], &[InvalidValue], &[UnexpectedAttribute]],
        ),
    ];
    for (mode, violation_kinds) in kinds_by_mode {
        let any = format!(
            "<xs:sequence><xs:any processContents='{mode}'/></xs:sequence><xs:anyAttribute processContents='{mode}'/>"
        );
        let globals = "<xs:element name='n' type='xs:int'/><xs:attribute name='k' type='xs:int'/>";
        assert_cases(
            &(root_element(&any) + globals),
            &cases.into_iter().zip(violation_kinds).collect::<Vec<_>>(),
        );
    }
}

#[test]
fn wildcards_limit_namespaces() {
    let any = "<xs:sequence><xs:any namespace='##other' processContents='skip' minOccurs='0'/></xs:sequence>
        <xs:anyAttribute namespace='urn:b ##local' processContents='skip'/>";
    assert_cases_with_schema(
        &schema_in("urn:a", &root_element(any)),
        &[
            ("<r xmlns='urn:a' xmlns:b='urn:b' b:k='' k=''><x xmlns='urn:c'/></r>", &[]),
            ("<r xmlns='urn:a'><x/></r>", &[UnexpectedElement]),
            ("<r xmlns='urn:a'><x xmlns=''/></r>", &[UnexpectedElement]),
            ("<r xmlns='urn:a' xmlns:c='urn:c' c:k=''/>", &[UnexpectedAttribute]),
        ],
    );
}

#[test]
fn prefixes_are_resolved_where_they_stand() {
    let model = "<xs:sequence><xs:element name='a' maxOccurs='2'/><xs:element name='u' form='unqualified' minOccurs='0'/></xs:sequence>
        <xs:attribute name='k' form='qualified'/>";
    assert_cases_with_schema(
        &schema_in("urn:a", &root_element(model)),
        &[
            ("<p:r xmlns:p='urn:a' p:k=''><a xmlns='urn:a'/><q:a xmlns:q='urn:a'/><u/></p:r>", &[]),
            ("<r xmlns='urn:a'><a/><u xmlns=''/></r>", &[]),
            ("<r xmlns='urn:a'><a/><u/></r>", &[UnexpectedElement]),
            ("<r xmlns='urn:a' k=''><a/></r>", &[UnexpectedAttribute]),
            ("<p:r xmlns:p='urn:a'><p:a xmlns:p='urn:b'/><p:a/></p:r>", &[UnexpectedElement]),
            ("<r xmlns='urn:a'><q:a xmlns:q='urn:a'/><q:a/></r>", &[Malformed]),
        ],
    );
}

#[test]
fn what_is_not_well_formed_is_reported() {
    assert_cases(
        "<xs:element name='r'/>",
        &[
            (
                "<?xml version='1.0' standalone='yes' ?><r k=']]>' m=\"'\"><!-- ]]> --><![CDATA[<!-- -- &#1;]]><?p ]]>?>#?!</r>",
                &[],
            ),
            ("<r>]]></r>", &[Malformed]),
            ("<r><!-- a -- b --></r>", &[Malformed]),
            ("<r k='<'/>", &[Malformed]),
            ("<r k=''m=''/>", &[Malformed]),
            ("<r>&#1;</r>", &[Malformed]),
            ("<r>\u{FFFE}</r>", &[Malformed]),
            ("<r><-a/></r>", &[Malformed]),
            (" <?xml version='1.0'?><r/>", &[Malformed]),
            ("<?xml encoding='UTF-8'?><r/>", &[Malformed]),
            ("<?xml version='1.0' encoding='UTF-16'?><r/>", &[Malformed]),
        ],
    );
}

#[test]
fn the_deepest_document_is_validated() {
    let depth = hextag_xml::MAX_DEPTH;
    let text = "<r>".repeat(depth) + &"</r>".repeat(depth);
    assert_cases(
        &root_element("<xs:sequence><xs:element ref='r' minOccurs='0'/></xs:sequence>"),
        &[(&text, &[])],
    );
}
