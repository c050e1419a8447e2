//! Keys, keyrefs, uniqueness and IDs.

use hextag_xsd::ViolationKind::*;

use crate::assert_cases;

/// `<r>` and `<g>` hold parts `<p>`, references `<to>` and groups `<g>`.
fn schema_with_constraints(on_root: &str, on_group: &str) -> String {
    format!(
        "<xs:complexType name='T'><xs:choice minOccurs='0' maxOccurs='unbounded'><xs:element ref='g'/>
           <xs:element name='to' type='xs:decimal'/>
           <xs:element name='p'><xs:complexType><xs:sequence>
             <xs:element name='name' type='xs:token' minOccurs='0' maxOccurs='2'/></xs:sequence>
             <xs:attribute name='id' type='xs:unsignedInt'/><xs:attribute name='lot' type='xs:token' default='A'/>
           </xs:complexType></xs:element></xs:choice></xs:complexType>
         <xs:element name='r' type='T'>{on_root}</xs:element><xs:element name='g' type='T'>{on_group}</xs:element>"
    )
}

fn constraint(kind: &str, selector: &str, fields: &[&str]) -> String {
    let fields: String =
        fields.iter().map(|field| format!("<xs:field xpath='{field}'/>")).collect();
    let refer = if kind == "keyref" { "refer='key'" } else { "" };
    format!(
        "<xs:{kind} name='{kind}' {refer}><xs:selector xpath='{selector}'/>{fields}</xs:{kind}>"
    )
}

#[test]
fn keys_are_compared_by_value() {
    let constraints =
        constraint("key", "p | */ p", &["@id"]) + &constraint("keyref", ".//to", &["."]);
    assert_cases(
        &schema_with_constraints(&constraints, ""),
        &[
            ("<r><to>1.0</to><p id='01'/><g><p id='2'/><g><to>2</to></g></g></r>", &[]),
            ("<r><p id='1'/><g><p id='01'/></g></r>", &[DuplicateKey]),
            ("<r><p/></r>", &[MissingKey]),
            ("<r><p id='1'/><to>1.5</to></r>", &[DanglingKeyref]),
            ("<r><g><g><p id='1'/></g></g><to>1</to></r>", &[DanglingKeyref]),
        ],
    );
}

#[test]
fn one_fault_is_not_reported_again_by_the_keys() {
    let constraints = constraint("key", "p", &["@id"])
        + &constraint("unique", ".//*", &["@id"])
        + &constraint("keyref", "to", &["."]);
    assert_cases(
        &schema_with_constraints(&constraints, ""),
        &[
            ("<r><p id='1'/><p id='1'/></r>", &[DuplicateKey]),
            ("<r><p id='x'/><to>1</to><to>1</to></r>", &[InvalidValue]),
            ("<r><p id='x'/><to>1</to><to>2</to></r>", &[InvalidValue, DanglingKeyref]),
            ("<r><stranger id='1'/><to>1</to></r>", &[UnexpectedElement]),
            ("<r><to>x</to></r>", &[InvalidValue]),
        ],
    );
}

#[test]
fn several_fields_and_defaults() {
    assert_cases(
        &schema_with_constraints(&constraint("unique", "p", &["name", "@lot"]), ""),
        &[
            ("<r><p/><p/><p><name>a</name></p><p lot='B'><name>a</name></p></r>", &[]),
            ("<r><p><name>a b</name></p><p lot='A'><name> a  b</name></p></r>", &[DuplicateKey]),
            ("<r><p><name>a</name><name>b</name></p></r>", &[MissingKey]),
        ],
    );
    assert_cases(
        &schema_with_constraints(&constraint("unique", ".", &["g"]), ""),
        &[("<r/>", &[]), ("<r><g/></r>", &[MissingKey])],
    );
}

#[test]
fn a_key_holds_within_its_element_and_is_seen_from_above() {
    let (key, keyref) = (constraint("key", "p", &["@id"]), constraint("keyref", "to", &["."]));
    assert_cases(
        &schema_with_constraints(&keyref, &key),
        &[
            ("<r><g><p id='1'/></g><g><p id='1'/><g><p id='2'/></g></g><to>2</to></r>", &[]),
            ("<r><g><p id='1'/></g><g><p id='1'/></g><to>1</to></r>", &[DanglingKeyref]),
            ("<r><to>1</to></r>", &[DanglingKeyref]),
        ],
    );
    assert_cases(
        &schema_with_constraints("", &(key + &keyref)),
        &[("<r><g><p id='1'/></g><g><to>1</to></g></r>", &[DanglingKeyref])],
    );
}

#[test]
fn ids() {
    let model = "<xs:choice maxOccurs='9'><xs:element name='name' type='xs:ID'/><xs:element name='to' type='xs:IDREF'/>
        <xs:element name='p'><xs:complexType><xs:attribute name='id' type='xs:ID'/></xs:complexType></xs:element></xs:choice>";
    assert_cases(
        &crate::root_element(model),
        &[
            ("<r><to>a</to><p id='a'/><name>b</name><to>b</to></r>", &[]),
            ("<r><p id='a'/><p id=' a'/></r>", &[DuplicateKey]),
            ("<r><p id='1'/></r>", &[InvalidValue]),
            ("<r><name>a</name><name>a</name></r>", &[Disputed]),
            ("<r><to>a</to></r>", &[Disputed]),
        ],
    );
}
