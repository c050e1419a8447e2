//! Attributes, their groups and their wildcards.

use super::names::SymbolSpace;
use super::syntax::SchemaNode;
use super::{Compiler, Result};
use crate::model::*;

/// The attributes that a type or an attribute group declares, before inheritance.
#[derive(Clone, Default)]
pub struct AttributeSet {
    allowed_attributes: Vec<AttributeUse>,
    prohibited_names: Vec<NameId>,
    wildcard: Option<Box<Wildcard>>,
}

impl AttributeSet {
    /// Returns the attributes and the wildcard of a type that is derived from `base`.
    pub fn inherit(
        mut self,
        base: &TypeDefinition,
        derivation: Derivation,
    ) -> (Vec<AttributeUse>, Option<Box<Wildcard>>) {
        if derivation == Derivation::Extension {
            self.prohibited_names.clear();
            self.wildcard =
                combine_wildcards(self.wildcard, base.attribute_wildcard.clone(), |a, b| a || b);
        }
        let mut attributes = base.attributes.clone();
        attributes.retain(|base_attribute| {
            !self.prohibited_names.contains(&base_attribute.name)
                && self
                    .allowed_attributes
                    .iter()
                    .all(|own_attribute| own_attribute.name != base_attribute.name)
        });
        attributes.extend(self.allowed_attributes);
        (attributes, self.wildcard)
    }

    fn add(&mut self, attribute: AttributeUse) {
        if self.allowed_attributes.iter().all(|other| other.name != attribute.name) {
            self.allowed_attributes.push(attribute);
        }
    }
}

/// The union or intersection of two wildcards, with the `processContents` of the first (XSD 1.0
/// Part 1 §3.10.6).
fn combine_wildcards(
    a: Option<Box<Wildcard>>,
    b: Option<Box<Wildcard>>,
    combine: fn(bool, bool) -> bool,
) -> Option<Box<Wildcard>> {
    let (Some(a), Some(b)) = (&a, &b) else { return a.or(b) };
    let is_negated = combine(a.is_negated, b.is_negated);
    let mut namespaces = [&a.namespaces[..], &b.namespaces].concat();
    namespaces.retain(|&namespace| combine(a.allows(namespace), b.allows(namespace)) != is_negated);
    namespaces.sort();
    namespaces.dedup();
    Some(Box::new(Wildcard { namespaces, is_negated, process_contents: a.process_contents }))
}

impl<'a> Compiler<'a> {
    pub(super) fn compile_attributes(&mut self, parent: SchemaNode<'a>) -> Result<AttributeSet> {
        let wildcard = parent
            .at_most_one_child(&["anyAttribute"])?
            .map(|any| self.compile_wildcard(any))
            .transpose()?;
        let mut attributes = AttributeSet { wildcard, ..AttributeSet::default() };
        for node in parent.children() {
            if node.name() == "attribute" {
                let attribute = self.compile_local_attribute(node)?;
                let keywords =
                    [("optional", Some(false)), ("required", Some(true)), ("prohibited", None)];
                match node.keyword_attribute("use", &keywords)?.unwrap_or(Some(false)) {
                    Some(is_required) => attributes.add(AttributeUse { is_required, ..attribute }),
                    None => attributes.prohibited_names.push(attribute.name),
                }
            } else if node.name() == "attributeGroup" {
                let name = self.resolve_attribute_qname(node, "ref")?;
                let group = self.compile_attribute_group(
                    name,
                    self.find_global(SymbolSpace::AttributeGroup, name, node)?,
                )?;
                for attribute in group.allowed_attributes {
                    attributes.add(attribute);
                }
                attributes.wildcard =
                    combine_wildcards(attributes.wildcard, group.wildcard, |a, b| a && b);
            }
        }
        Ok(attributes)
    }

    pub(super) fn compile_attribute_group(
        &mut self,
        name: NameId,
        node: SchemaNode<'a>,
    ) -> Result<AttributeSet> {
        if let Some(group) = self.attribute_groups_by_name.get(&name) {
            return Ok(group.clone());
        }
        let group = self.with_depth_limit(node, |compiler| compiler.compile_attributes(node))?;
        self.attribute_groups_by_name.insert(name, group.clone());
        Ok(group)
    }

    pub(super) fn compile_global_attribute(
        &mut self,
        name: NameId,
        node: SchemaNode<'a>,
    ) -> Result<AttributeUse> {
        if let Some(attribute) = &self.schema[name].attribute {
            return Ok(AttributeUse::clone(attribute));
        }
        let attribute = self.declare_attribute(name, node)?;
        self.schema[name].attribute = Some(Box::new(attribute.clone()));
        Ok(attribute)
    }

    fn compile_local_attribute(&mut self, node: SchemaNode<'a>) -> Result<AttributeUse> {
        if node.attribute("ref").is_none() {
            let is_qualified = node.is_qualified("form", node.document.qualifies_attributes)?;
            let namespace =
                if is_qualified { node.document.target_namespace } else { NamespaceId::NONE };
            let name = self.intern_name(namespace, &node.required_attribute("name")?);
            return self.declare_attribute(name, node);
        }
        let name = self.resolve_attribute_qname(node, "ref")?;
        let global_attribute = if self.is_unchecked(name) {
            AttributeUse {
                name,
                type_id: self.add_unchecked_type(name),
                is_required: false,
                value_constraint: None,
            }
        } else {
            self.compile_global_attribute(
                name,
                self.find_global(SymbolSpace::Attribute, name, node)?,
            )?
        };
        Ok(AttributeUse {
            value_constraint: self
                .compile_value_constraint(node, global_attribute.type_id)
                .or(global_attribute.value_constraint),
            ..global_attribute
        })
    }

    fn declare_attribute(&mut self, name: NameId, node: SchemaNode<'a>) -> Result<AttributeUse> {
        let type_id = self.compile_type_reference(node, "type")?.unwrap_or(TypeId::ANY_SIMPLE);
        if !matches!(self.schema[type_id].content, ContentType::Unchecked(_)) {
            self.require_simple_type(type_id, node)?;
        }
        Ok(AttributeUse {
            name,
            type_id,
            is_required: false,
            value_constraint: self.compile_value_constraint(node, type_id),
        })
    }

    /// Reads a default or fixed value, and queues it to be checked once its type is defined.
    pub(super) fn compile_value_constraint(
        &mut self,
        node: SchemaNode<'a>,
        type_id: TypeId,
    ) -> Option<Box<ValueConstraint>> {
        let constraint = node.value_constraint()?;
        self.value_constraints.push((type_id, constraint.text.clone(), node));
        Some(constraint)
    }
}
