//! The XML elements of a schema document, and which of them hextag supports.

use std::borrow::Cow;
use std::fmt::Display;
use std::path::Path;

use hextag_diagnostic::{Code, Diagnostic};
use hextag_xml::Node;

use super::Result;
use crate::XSD_NAMESPACE;
use crate::codes;
use crate::model::{BlockedSubstitutions, NamespaceId, ValueConstraint};

/// The settings on a document's `<schema>` element, which apply to everything in it.
#[derive(Clone, Copy)]
pub struct SchemaDocument<'a> {
    pub path: &'a Path,
    pub target_namespace: NamespaceId,
    /// Whether it has no target namespace, and takes that of the document that includes it
    /// (XSD 1.0 Part 1 §4.2.1).
    pub is_chameleon: bool,
    pub qualifies_elements: bool,
    pub qualifies_attributes: bool,
    pub blocked: BlockedSubstitutions,
}

impl<'a> SchemaDocument<'a> {
    pub fn new(path: &'a Path) -> Self {
        Self {
            path,
            target_namespace: NamespaceId::NONE,
            is_chameleon: false,
            qualifies_elements: false,
            qualifies_attributes: false,
            blocked: BlockedSubstitutions::default(),
        }
    }
}

/// An XML element of a schema document, such as `<xs:complexType>`.
#[derive(Clone, Copy)]
pub struct SchemaNode<'a> {
    pub xml_node: Node<'a>,
    pub document: SchemaDocument<'a>,
}

impl<'a> SchemaNode<'a> {
    pub fn with_xml_node(self, xml_node: Node<'a>) -> Self {
        Self { xml_node, ..self }
    }

    pub fn name(self) -> &'a str {
        self.xml_node.name()
    }

    pub fn error(self, message: impl Display) -> Diagnostic {
        self.error_with_code(codes::INVALID, message)
    }

    pub fn error_with_code(self, code: Code, message: impl Display) -> Diagnostic {
        Diagnostic::error(code, message.to_string())
            .in_file(self.document.path)
            .at_line(self.xml_node.line())
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        self.xml_node
            .children()
            .filter(|xml_node| xml_node.name() != "annotation")
            .map(move |xml_node| self.with_xml_node(xml_node))
    }

    /// The child with one of these names, if any. A second such child is an error.
    pub fn at_most_one_child(self, names: &[&str]) -> Result<Option<Self>> {
        let mut matches = self.children().filter(|child| names.contains(&child.name()));
        match (matches.next(), matches.next()) {
            (Some(first), Some(second)) => {
                Err(second.error(format!("xs:{} cannot follow xs:{}", second.name(), first.name())))
            }
            (first, _) => Ok(first),
        }
    }

    pub fn attribute(self, attribute: &str) -> Option<Cow<'a, str>> {
        self.xml_node.attribute(attribute)
    }

    /// An attribute's value with the white space around it.
    pub fn untrimmed_attribute(self, attribute: &str) -> Option<Cow<'a, str>> {
        self.xml_node
            .untrimmed_attributes()
            .find(|(name, _)| *name == attribute)
            .map(|(_, value)| value)
    }

    pub fn required_attribute(self, attribute: &str) -> Result<Cow<'a, str>> {
        let missing_error = || self.error(format!("xs:{} lacks `{attribute}`", self.name()));
        self.attribute(attribute).ok_or_else(missing_error)
    }

    /// Looks an attribute's value up in `keywords`. Any other value is an error.
    pub fn keyword_attribute<T: Copy>(
        self,
        attribute: &str,
        keywords: &[(&str, T)],
    ) -> Result<Option<T>> {
        let Some(text) = self.attribute(attribute) else { return Ok(None) };
        let keyword = keywords.iter().find(|(word, _)| *word == text);
        keyword.map(|(_, meaning)| Some(*meaning)).ok_or_else(|| self.bad_value_error(attribute))
    }

    pub fn bad_value_error(self, attribute: &str) -> Diagnostic {
        let text = self.attribute(attribute).unwrap_or_default();
        self.error(format!("`{text}` is not a value for `{attribute}` of xs:{}", self.name()))
    }

    pub fn boolean_attribute(self, attribute: &str) -> Result<Option<bool>> {
        self.keyword_attribute(
            attribute,
            &[("true", true), ("1", true), ("false", false), ("0", false)],
        )
    }

    pub fn is_qualified(self, attribute: &str, default: bool) -> Result<bool> {
        Ok(self
            .keyword_attribute(attribute, &[("qualified", true), ("unqualified", false)])?
            .unwrap_or(default))
    }

    pub fn block_attribute(self, attribute: &str) -> Result<BlockedSubstitutions> {
        let Some(text) = self.attribute(attribute) else { return Ok(self.document.blocked) };
        let mut block = BlockedSubstitutions::default();
        for word in text.split_ascii_whitespace() {
            match word {
                "#all" => {
                    block = BlockedSubstitutions {
                        extension: true,
                        restriction: true,
                        substitution: true,
                    }
                }
                "extension" => block.extension = true,
                "restriction" => block.restriction = true,
                "substitution" => block.substitution = true,
                _ => return Err(self.bad_value_error(attribute)),
            }
        }
        Ok(block)
    }

    pub fn value_constraint(self) -> Option<Box<ValueConstraint>> {
        let value_constraint = |name, is_fixed| {
            Some(ValueConstraint { text: self.untrimmed_attribute(name)?.into_owned(), is_fixed })
        };
        value_constraint("fixed", true).or_else(|| value_constraint("default", false)).map(Box::new)
    }
}

const FACET_NAMES: &str = "length minLength maxLength minInclusive minExclusive maxInclusive \
                      maxExclusive totalDigits fractionDigits pattern enumeration whiteSpace";
const ATTRIBUTE_ELEMENT_NAMES: &str = "attribute attributeGroup anyAttribute";
const MODEL_GROUP_NAMES: &str = "sequence choice group";

fn list_contains(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed_word| listed_word == word)
}

/// The attributes and children that are supported on an element, besides `id` and annotations. Each
/// string is a list of names with spaces between them.
fn supported_syntax(name: &str, parent: &str) -> (&'static str, &'static [&'static str]) {
    match (name, parent) {
        ("schema", _) => (
            "targetNamespace version elementFormDefault attributeFormDefault blockDefault finalDefault",
            &["include import simpleType complexType element attribute group attributeGroup"],
        ),
        ("include", _) => ("schemaLocation", &[]),
        ("import", _) => ("schemaLocation namespace", &[]),
        ("element", "schema") => (
            "name type default fixed nillable block final abstract substitutionGroup",
            &["simpleType complexType key keyref unique"],
        ),
        ("element", _) => (
            "name ref type default fixed nillable block form minOccurs maxOccurs",
            &["simpleType complexType key keyref unique"],
        ),
        ("attribute", _) => ("name ref type default fixed form use", &["simpleType"]),
        ("simpleType", _) => ("name final", &["restriction list union"]),
        ("complexType", _) => (
            "name abstract mixed block final",
            &["simpleContent complexContent", MODEL_GROUP_NAMES, ATTRIBUTE_ELEMENT_NAMES],
        ),
        ("simpleContent", _) => ("", &["restriction extension"]),
        ("complexContent", _) => ("mixed", &["restriction extension"]),
        ("restriction", "simpleType") => ("base", &["simpleType", FACET_NAMES]),
        ("restriction", "simpleContent") => {
            ("base", &["simpleType", FACET_NAMES, ATTRIBUTE_ELEMENT_NAMES])
        }
        ("extension", "simpleContent") => ("base", &[ATTRIBUTE_ELEMENT_NAMES]),
        ("restriction" | "extension", _) => ("base", &[MODEL_GROUP_NAMES, ATTRIBUTE_ELEMENT_NAMES]),
        ("list", _) => ("itemType", &["simpleType"]),
        ("union", _) => ("memberTypes", &["simpleType"]),
        ("group", "schema") => ("name", &["sequence choice"]),
        ("group", _) => ("ref minOccurs maxOccurs", &[]),
        ("attributeGroup", "schema") => ("name", &[ATTRIBUTE_ELEMENT_NAMES]),
        ("attributeGroup", _) => ("ref", &[]),
        ("sequence" | "choice", _) => ("minOccurs maxOccurs", &["element any", MODEL_GROUP_NAMES]),
        ("any", _) => ("namespace processContents minOccurs maxOccurs", &[]),
        ("anyAttribute", _) => ("namespace processContents", &[]),
        ("key" | "unique", _) => ("name", &["selector field"]),
        ("keyref", _) => ("name refer", &["selector field"]),
        ("selector" | "field", _) => ("xpath", &[]),
        _ => ("value fixed", &[]),
    }
}

/// Rejects anything that the compiler would otherwise silently ignore.
pub fn check_supported(schema: SchemaNode) -> Result<()> {
    if schema.name() != "schema" || schema.xml_node.namespace().as_deref() != Some(XSD_NAMESPACE) {
        return Err(
            schema.error(format!("this is not an XML schema: its root is <{}>", schema.name()))
        );
    }
    check_subtree(schema, "")
}

fn check_subtree(node: SchemaNode, parent: &str) -> Result<()> {
    let (attributes, children) = supported_syntax(node.name(), parent);
    let is_supported = |name: &str| {
        name.contains(':') || list_contains("id xmlns", name) || list_contains(attributes, name)
    };
    if let Some((name, _)) = node.xml_node.attributes().find(|(name, _)| !is_supported(name)) {
        return Err(node.error_with_code(
            codes::UNSUPPORTED,
            format!("`{name}` on xs:{} is not supported", node.name()),
        ));
    }
    for child in node.children() {
        let inherits_namespace = child.xml_node.prefix() == node.xml_node.prefix()
            && !child.xml_node.may_declare_namespaces();
        if !inherits_namespace && child.xml_node.namespace().as_deref() != Some(XSD_NAMESPACE) {
            return Err(child.error(format!("<{}> is not in XML Schema's namespace", child.name())));
        }
        if !children.iter().any(|names| list_contains(names, child.name())) {
            return Err(child.error_with_code(
                codes::UNSUPPORTED,
                format!("xs:{} in xs:{} is not supported", child.name(), node.name()),
            ));
        }
        check_subtree(child, node.name())?;
    }
    Ok(())
}
