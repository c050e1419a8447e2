//! Derived types, substitution groups and the `xsi` attributes.

use hextag_xsd::ViolationKind::*;

use crate::{assert_cases, root_element};

const TYPES: &str = "
    <xs:complexType name='Base'><xs:sequence><xs:element name='a' minOccurs='0'/></xs:sequence>
      <xs:attribute name='k'/><xs:attribute name='m'/></xs:complexType>
    <xs:complexType name='More'><xs:complexContent><xs:extension base='Base'>
      <xs:sequence><xs:element name='b'/></xs:sequence><xs:attribute name='n'/></xs:extension></xs:complexContent></xs:complexType>
    <xs:complexType name='Less'><xs:complexContent><xs:restriction base='Base'>
      <xs:sequence><xs:element name='a'/></xs:sequence><xs:attribute name='k' use='prohibited'/></xs:restriction></xs:complexContent></xs:complexType>
    <xs:complexType name='Vague' abstract='true'><xs:complexContent><xs:extension base='Base'/></xs:complexContent></xs:complexType>";

#[test]
fn derived_types_are_chosen_by_xsi_type() {
    let elements = "<xs:element name='r' type='Base'/><xs:element name='closed' type='Base' block='extension'/>
        <xs:element name='vague' type='Vague'/><xs:element name='number' type='xs:decimal'/>";
    assert_cases(
        &[TYPES, elements].concat(),
        &[
            ("<r XSI i:type='More' k='' n=''><a/><b/></r>", &[]),
            ("<r XSI i:type='More'><b/><a/></r>", &[UnexpectedElement]),
            ("<r><b/></r>", &[UnexpectedElement]),
            ("<r XSI i:type='Less' m=''><a/></r>", &[]),
            ("<r XSI i:type='Less' k=''/>", &[UnexpectedAttribute, MissingElement]),
            ("<r XSI i:type='Other'/>", &[InvalidType]),
            ("<r XSI i:type='p:More'/>", &[InvalidType]),
            ("<r XSI i:type='xs:string'/>", &[InvalidType]),
            ("<r XSI i:type='Vague'/>", &[InvalidType]),
            ("<vague/>", &[InvalidType]),
            ("<closed XSI i:type='More'><b/></closed>", &[InvalidType]),
            ("<closed XSI i:type='Less'><a/></closed>", &[]),
            ("<number XSI i:type='xs:int'>1</number>", &[]),
            ("<number XSI i:type='xs:int'>1.5</number>", &[InvalidValue]),
        ],
    );
}

#[test]
fn substitution_groups() {
    let elements = "<xs:element name='head' type='Base' abstract='true'/><xs:element name='same' substitutionGroup='head'/>
        <xs:element name='more' type='More' substitutionGroup='same'/><xs:element name='outsider' type='Base'/>
        <xs:element name='picky' type='Base' block='extension'/><xs:element name='barred' type='More' substitutionGroup='picky'/>
        <xs:element name='fit' type='Less' substitutionGroup='picky'/>
        <xs:element name='sole' block='substitution'/><xs:element name='hopeful' substitutionGroup='sole'/>";
    let model = "<xs:choice maxOccurs='9'><xs:element ref='head'/><xs:element ref='picky'/><xs:element ref='sole'/></xs:choice>";
    assert_cases(
        &[TYPES, elements, &root_element(model)].concat(),
        &[
            ("<r><same/><more><b/></more><picky/><fit><a/></fit><sole/></r>", &[]),
            ("<r><same><b/></same></r>", &[UnexpectedElement]),
            ("<r><more/></r>", &[MissingElement]),
            ("<r><head/></r>", &[InvalidType]),
            ("<r><outsider/></r>", &[UnexpectedElement]),
            ("<r><barred><b/></barred></r>", &[UnexpectedElement]),
            ("<r><hopeful/></r>", &[UnexpectedElement]),
        ],
    );
}

#[test]
fn simple_content_is_extended_and_restricted() {
    let length = "<xs:complexType name='Length'><xs:simpleContent><xs:extension base='xs:decimal'>
        <xs:attribute name='unit' use='required'/></xs:extension></xs:simpleContent></xs:complexType>";
    let positive = "<xs:simpleContent><xs:restriction base='Length'><xs:minExclusive value='0'/></xs:restriction></xs:simpleContent>";
    assert_cases(
        &(root_element(positive) + length),
        &[("<r unit='mm'>1</r>", &[]), ("<r>0</r>", &[MissingAttribute, InvalidValue])],
    );
}

#[test]
fn nil() {
    assert_cases(
        "<xs:element name='n' type='xs:int' nillable='true'/><xs:element name='p' type='xs:int'/>",
        &[
            ("<n XSI i:nil='true'/>", &[]),
            ("<n XSI i:nil='false'/>", &[InvalidValue]),
            ("<n XSI i:nil='true'>1</n>", &[InvalidType]),
            ("<p XSI i:nil='false'>1</p>", &[InvalidType]),
        ],
    );
}
