//! Compiles complex types, with their inherited content and attributes (XSD 1.0 Part 1 §3.4.2).

use super::syntax::SchemaNode;
use super::{Compiler, Result};
use crate::model::*;

const MODEL_GROUP_NAMES: &[&str] = &["sequence", "choice", "group"];

impl<'a> Compiler<'a> {
    pub(super) fn compile_complex_type(&mut self, node: SchemaNode<'a>) -> Result<TypeDefinition> {
        let content_node = node.at_most_one_child(&["simpleContent", "complexContent"])?;
        let (derivation_node, derivation, base) = match content_node {
            Some(content_node) => self.parse_derivation(node, content_node)?,
            None => (node, Derivation::Restriction, TypeId::ANY),
        };
        let content =
            if content_node.is_some_and(|content_node| content_node.name() == "simpleContent") {
                self.compile_simple_content(derivation_node, derivation, base)?
            } else {
                let is_mixed = content_node
                    .unwrap_or(node)
                    .boolean_attribute("mixed")?
                    .or(node.boolean_attribute("mixed")?);
                let explicit_content =
                    self.compile_explicit_content(derivation_node, is_mixed == Some(true))?;
                match derivation {
                    Derivation::Extension => {
                        self.extend_content(base, explicit_content, derivation_node)?
                    }
                    Derivation::Restriction => explicit_content,
                }
            };
        let (attributes, attribute_wildcard) =
            self.compile_attributes(derivation_node)?.inherit(&self.schema[base], derivation);
        Ok(TypeDefinition {
            name: None,
            base: Some((derivation, base)),
            is_abstract: node.boolean_attribute("abstract")? == Some(true),
            blocked: node.block_attribute("block")?,
            content,
            attributes,
            attribute_wildcard,
        })
    }

    /// Returns the `<extension>` or `<restriction>` element, the kind of derivation, and the base
    /// type.
    fn parse_derivation(
        &mut self,
        node: SchemaNode,
        content_node: SchemaNode<'a>,
    ) -> Result<(SchemaNode<'a>, Derivation, TypeId)> {
        if let Some(sibling) = node.children().find(|child| child.xml_node != content_node.xml_node)
        {
            return Err(sibling.error(format!(
                "xs:{} cannot stand beside xs:{}",
                sibling.name(),
                content_node.name()
            )));
        }
        let derivation_node = content_node.at_most_one_child(&["extension", "restriction"])?;
        let derivation_node = derivation_node
            .ok_or_else(|| content_node.error(format!("xs:{} is empty", content_node.name())))?;
        let name = self.resolve_attribute_qname(derivation_node, "base")?;
        let base = self.resolve_type(derivation_node, name)?;
        let derivation = if derivation_node.name() == "extension" {
            Derivation::Extension
        } else {
            Derivation::Restriction
        };
        Ok((derivation_node, derivation, self.define_base_type(base, derivation_node)?))
    }

    fn compile_simple_content(
        &mut self,
        derivation_node: SchemaNode<'a>,
        derivation: Derivation,
        base: TypeId,
    ) -> Result<ContentType> {
        let inline_type = derivation_node
            .at_most_one_child(&["simpleType"])?
            .map(|child| self.reserve_type(child, None));
        let simple_type = self.require_simple_type(inline_type.unwrap_or(base), derivation_node)?;
        Ok(ContentType::Simple(match derivation {
            Derivation::Extension => simple_type,
            Derivation::Restriction => self.apply_facets(simple_type, derivation_node)?,
        }))
    }

    fn compile_explicit_content(
        &mut self,
        derivation_node: SchemaNode<'a>,
        is_mixed: bool,
    ) -> Result<ContentType> {
        let is_empty = |group: &SchemaNode| {
            let is_zero = |attribute| group.attribute(attribute).as_deref() == Some("0");
            let has_no_children = group.children().next().is_none();
            is_zero("maxOccurs")
                || has_no_children
                    && (group.name() == "sequence"
                        || group.name() == "choice" && is_zero("minOccurs"))
        };
        let particle = match derivation_node
            .at_most_one_child(MODEL_GROUP_NAMES)?
            .filter(|group| !is_empty(group))
        {
            Some(group) => self.compile_particle(group)?,
            None if is_mixed => self.add_sequence(Vec::new(), derivation_node)?,
            None => return Ok(ContentType::Empty),
        };
        Ok(ContentType::Elements { particle, is_mixed })
    }

    fn extend_content(
        &mut self,
        base: TypeId,
        explicit_content: ContentType,
        derivation_node: SchemaNode,
    ) -> Result<ContentType> {
        match (self.schema[base].content.clone(), explicit_content) {
            (content, ContentType::Empty) | (ContentType::Empty, content) => Ok(content),
            (
                ContentType::Elements { particle: first, .. },
                ContentType::Elements { particle, is_mixed },
            ) => Ok(ContentType::Elements {
                particle: self.add_sequence(vec![first, particle], derivation_node)?,
                is_mixed,
            }),
            _ => {
                Err(derivation_node
                    .error("a type that holds a value cannot be extended with elements"))
            }
        }
    }
}
