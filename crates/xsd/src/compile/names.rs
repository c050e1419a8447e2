//! Namespaces, qualified names, and the components that they refer to.

use hextag_diagnostic::Diagnostic;

use super::syntax::SchemaNode;
use super::{Compiler, Result};
use crate::codes;
use crate::model::*;
use crate::{XML_NAMESPACE, XSD_NAMESPACE};

/// Components in different symbol spaces may have the same name (XSD 1.0 Part 1 §2.5).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum SymbolSpace {
    Type,
    Element,
    Attribute,
    Group,
    AttributeGroup,
}

impl<'a> Compiler<'a> {
    /// Adds the rows with fixed ids, such as `NamespaceId::NONE` and `TypeId::ANY`, and the other
    /// built-in types.
    pub(super) fn add_builtins(&mut self) {
        self.intern_namespace("");
        // This is `NamespaceId::FOREIGN`. No document can contain its URI.
        self.intern_namespace("\0");
        let xsd = self.intern_namespace(XSD_NAMESPACE);
        let any_wildcard = || {
            Box::new(Wildcard {
                namespaces: Vec::new(),
                is_negated: true,
                process_contents: ProcessContents::Lax,
            })
        };
        let particle =
            self.add_particle(Particle { min: 0, max: None, term: Term::Any(any_wildcard()) });
        let content = ContentType::Elements { particle, is_mixed: true };
        self.add_type(
            xsd,
            "anyType",
            TypeDefinition {
                content,
                attribute_wildcard: Some(any_wildcard()),
                ..TypeDefinition::default()
            },
        );
        let builtin_id = |compiler: &mut Self, local| {
            let name = compiler.intern_name(xsd, local);
            compiler.schema[name].type_id.unwrap_or(TypeId::ANY)
        };
        for &(local, base, builtin) in BUILTINS {
            let simple = SimpleType::new(Variety::Atomic(builtin));
            let definition = TypeDefinition::restriction_of(builtin_id(self, base), simple);
            self.add_type(xsd, local, definition);
        }
        for (local, item_type) in [("NMTOKENS", "NMTOKEN"), ("IDREFS", "IDREF")] {
            let mut list = SimpleType::new(Variety::List(builtin_id(self, item_type)));
            list.facets.push(Facet::Length(Comparison::AtLeast, 1));
            self.add_type(xsd, local, TypeDefinition::restriction_of(TypeId::ANY_SIMPLE, list));
        }
    }

    fn add_type(&mut self, namespace: NamespaceId, local: &str, definition: TypeDefinition) {
        let name = self.intern_name(namespace, local);
        self.schema[name].type_id =
            Some(self.schema.add(TypeDefinition { name: Some(name), ..definition }));
    }

    pub(super) fn intern_namespace(&mut self, uri: &str) -> NamespaceId {
        if let Some(index) = self.schema.namespaces.iter().position(|row| row.uri == uri) {
            return NamespaceId::from_index(index);
        }
        let unknown_name =
            self.intern_name(NamespaceId::from_index(self.schema.namespaces.len()), "");
        self.schema.add(NamespaceRow { uri: uri.to_owned(), unknown_name, is_unchecked: false })
    }

    pub(super) fn intern_name(&mut self, namespace: NamespaceId, local: &str) -> NameId {
        *self.name_ids_by_qname.entry((namespace, local.to_owned())).or_insert_with(|| {
            let local = local.to_owned();
            self.schema.add(NameRow {
                namespace,
                local,
                element: None,
                type_id: None,
                attribute: None,
            })
        })
    }

    /// The namespace that a prefix, or the lack of one, stands for at `node`.
    pub(super) fn resolve_prefix(
        &mut self,
        node: SchemaNode,
        prefix: Option<&str>,
    ) -> Result<NamespaceId> {
        let attribute_name = prefix.map_or("xmlns".to_owned(), |prefix| format!("xmlns:{prefix}"));
        let uri = std::iter::successors(Some(node.xml_node), |xml_node| xml_node.parent())
            .filter(|xml_node| xml_node.may_declare_namespaces())
            .find_map(|xml_node| xml_node.attribute(&attribute_name));
        match (uri.filter(|uri| !uri.is_empty()), prefix) {
            (Some(uri), _) => Ok(self.intern_namespace(&uri)),
            (None, Some("xml")) => Ok(self.intern_namespace(XML_NAMESPACE)),
            (None, Some(prefix)) => {
                Err(node.error(format!("the prefix `{prefix}` is not declared")))
            }
            (None, None) if node.document.is_chameleon => Ok(node.document.target_namespace),
            (None, None) => Ok(NamespaceId::NONE),
        }
    }

    pub(super) fn resolve_qname(&mut self, node: SchemaNode, text: &str) -> Result<NameId> {
        let (prefix, local) =
            text.split_once(':').map_or((None, text), |(prefix, local)| (Some(prefix), local));
        let namespace = self.resolve_prefix(node, prefix)?;
        Ok(self.intern_name(namespace, local))
    }

    /// Resolves the qualified name in an attribute such as `ref`.
    pub(super) fn resolve_attribute_qname(
        &mut self,
        node: SchemaNode,
        attribute: &str,
    ) -> Result<NameId> {
        self.resolve_qname(node, &node.required_attribute(attribute)?)
    }

    pub(super) fn find_global(
        &self,
        symbol_space: SymbolSpace,
        name: NameId,
        referrer: SchemaNode,
    ) -> Result<SchemaNode<'a>> {
        self.globals_by_name
            .get(&(symbol_space, name))
            .copied()
            .ok_or_else(|| self.undeclared_error(referrer, name))
    }

    pub(super) fn is_unchecked(&self, name: NameId) -> bool {
        self.schema[self.schema[name].namespace].is_unchecked
    }

    pub(super) fn resolve_type(&mut self, referrer: SchemaNode, name: NameId) -> Result<TypeId> {
        if self.schema[name].type_id.is_none() && self.is_unchecked(name) {
            self.schema[name].type_id = Some(self.add_unchecked_type(name));
        }
        self.schema[name].type_id.ok_or_else(|| self.undeclared_error(referrer, name))
    }

    pub(super) fn add_unchecked_type(&mut self, name: NameId) -> TypeId {
        let content = ContentType::Unchecked(self.schema[name].namespace);
        self.schema.add(TypeDefinition { content, ..TypeDefinition::default() })
    }

    /// The type that an attribute of `node` names, or that a child of it defines.
    pub(super) fn compile_type_reference(
        &mut self,
        node: SchemaNode<'a>,
        attribute: &str,
    ) -> Result<Option<TypeId>> {
        match (node.attribute(attribute), node.at_most_one_child(&["simpleType", "complexType"])?) {
            (Some(_), Some(child)) => {
                Err(child.error(format!("`{attribute}` gives the type already")))
            }
            (Some(text), None) => {
                let name = self.resolve_qname(node, &text)?;
                self.resolve_type(node, name).map(Some)
            }
            (None, child) => Ok(child.map(|child| self.reserve_type(child, None))),
        }
    }

    pub(super) fn undeclared_error(&self, referrer: SchemaNode, name: NameId) -> Diagnostic {
        let NameRow { namespace, local, .. } = &self.schema[name];
        match self.schema[*namespace].uri.as_str() {
            _ if self.is_unchecked(name) => self.missing_schema_error(referrer, *namespace),
            XSD_NAMESPACE => {
                referrer.error_with_code(codes::UNSUPPORTED, format!("xs:{local} is not supported"))
            }
            "" => referrer.error(format!("`{local}`, in no namespace, is not declared")),
            uri => referrer.error(format!("`{local}` is not declared in {uri}")),
        }
    }

    pub(super) fn missing_schema_error(
        &self,
        referrer: SchemaNode,
        namespace: NamespaceId,
    ) -> Diagnostic {
        let uri = &self.schema[namespace].uri;
        referrer.error_with_code(
            codes::INCOMPLETE,
            format!("this needs the schema for {uri}: put a copy of it beside this file"),
        )
    }
}
