//! Element declarations and substitution groups.

use super::names::SymbolSpace;
use super::syntax::SchemaNode;
use super::{Compiler, MAX_DEPTH, Result, too_deep_error};
use crate::model::*;

impl<'a> Compiler<'a> {
    pub(super) fn reserve_element(&mut self, name: NameId) -> ElementId {
        self.schema.add(ElementDeclaration {
            name,
            type_id: TypeId::ANY,
            is_abstract: false,
            is_nillable: false,
            blocked: BlockedSubstitutions::default(),
            value_constraint: None,
            substitutes: Vec::new(),
            selector_root: None,
        })
    }

    pub(super) fn compile_global_element(
        &mut self,
        name: NameId,
        node: SchemaNode<'a>,
    ) -> Result<()> {
        let id = self.resolve_element(node, name)?;
        self.define_element(id, node)
    }

    pub(super) fn compile_local_element(&mut self, node: SchemaNode<'a>) -> Result<ElementId> {
        if node.attribute("ref").is_some() {
            if node.children().next().is_some()
                || node.attribute("type").is_some()
                || node.value_constraint().is_some()
            {
                return Err(node
                    .error("an element with `ref` cannot have a type, value or keys of its own"));
            }
            let name = self.resolve_attribute_qname(node, "ref")?;
            return self.resolve_element(node, name);
        }
        let is_qualified = node.is_qualified("form", node.document.qualifies_elements)?;
        let namespace =
            if is_qualified { node.document.target_namespace } else { NamespaceId::NONE };
        let name = self.intern_name(namespace, &node.required_attribute("name")?);
        let id = self.reserve_element(name);
        self.define_element(id, node)?;
        Ok(id)
    }

    fn resolve_element(&mut self, referrer: SchemaNode, name: NameId) -> Result<ElementId> {
        if self.schema[name].element.is_none() && self.is_unchecked(name) {
            let id = self.reserve_element(name);
            self.schema[id].type_id = self.add_unchecked_type(name);
            self.schema[name].element = Some(id);
        }
        self.schema[name].element.ok_or_else(|| self.undeclared_error(referrer, name))
    }

    fn define_element(&mut self, id: ElementId, node: SchemaNode<'a>) -> Result<()> {
        let type_id = self.compile_type_reference(node, "type")?.unwrap_or(TypeId::ANY);
        self.schema[id] = ElementDeclaration {
            name: self.schema[id].name,
            type_id,
            is_abstract: node.boolean_attribute("abstract")? == Some(true),
            is_nillable: node.boolean_attribute("nillable")? == Some(true),
            blocked: node.block_attribute("block")?,
            value_constraint: self.compile_value_constraint(node, type_id),
            substitutes: Vec::new(),
            selector_root: self.compile_identity_constraints(id, node)?,
        };
        Ok(())
    }

    /// The head of an element's substitution group, then the head of that, and so on.
    fn substitution_heads(&mut self, mut node: SchemaNode<'a>) -> Result<Vec<ElementId>> {
        let mut heads = Vec::new();
        while node.attribute("substitutionGroup").is_some() {
            if heads.len() == MAX_DEPTH {
                return Err(too_deep_error(node));
            }
            let name = self.resolve_attribute_qname(node, "substitutionGroup")?;
            heads.push(self.resolve_element(node, name)?);
            node = self.find_global(SymbolSpace::Element, name, node)?;
        }
        Ok(heads)
    }

    pub(super) fn link_substitutes(&mut self) -> Result<()> {
        let mut members = Vec::new();
        for (symbol_space, name, node) in self.globals_in_order.clone() {
            if symbol_space == SymbolSpace::Element {
                members.push((
                    self.substitution_heads(node)?,
                    self.resolve_element(node, name)?,
                    node,
                ));
            }
        }
        // An element with no type takes the type of its head, so heads are linked first.
        members.sort_by_key(|(heads, ..)| heads.len());
        for (heads, member, node) in members {
            let Some(&direct_head) = heads.first() else { continue };
            if self.schema[member].type_id == TypeId::ANY && node.attribute("type").is_none() {
                self.schema[member].type_id = self.schema[direct_head].type_id;
            }
            let type_id = self.schema[member].type_id;
            if !self.schema.is_derived_from(
                type_id,
                self.schema[direct_head].type_id,
                BlockedSubstitutions::default(),
            ) {
                return Err(
                    node.error("its type is not derived from that of its substitution group")
                );
            }
            for head in heads {
                if self.may_substitute(type_id, head) {
                    self.schema[head].substitutes.push(member);
                }
            }
        }
        Ok(())
    }

    /// The head, its type and every type in between may block a substitute (XSD 1.0 Part 1 §3.3.6).
    fn may_substitute(&self, type_id: TypeId, head: ElementId) -> bool {
        let schema = &self.schema;
        let head = &schema[head];
        let mut blocked = head.blocked;
        let mut current_type = type_id;
        while current_type != head.type_id
            && let Some((_, base)) = schema[current_type].base
        {
            blocked = blocked.union(schema[base].blocked);
            current_type = base;
        }
        !head.blocked.substitution && schema.is_derived_from(type_id, head.type_id, blocked)
    }
}
