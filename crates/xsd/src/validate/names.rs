//! Tracks a document's namespace declarations, and resolves its names to those of the schema.

use hextag_xml::Node;
use rustc_hash::FxHashMap;

use crate::XML_NAMESPACE;
use crate::model::{NameId, NamespaceId, Schema};

const XSI_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema-instance";

pub struct NamespaceScope<'s, 'a> {
    schema: &'s Schema,
    default_binding: Option<NamespaceBinding>,
    bindings_by_prefix: FxHashMap<&'a str, NamespaceBinding>,
    /// The outer bindings that inner declarations have replaced, to be restored by `leave`.
    shadowed_bindings: Vec<(&'a str, Option<NamespaceBinding>)>,
}

#[derive(Clone, Copy)]
pub struct NamespaceBinding {
    pub namespace: NamespaceId,
    pub is_xsi: bool,
}

impl<'s, 'a> NamespaceScope<'s, 'a> {
    pub fn new(schema: &'s Schema) -> Self {
        let mut scope = Self {
            schema,
            default_binding: None,
            bindings_by_prefix: FxHashMap::default(),
            shadowed_bindings: Vec::new(),
        };
        scope.bind("xml", Some(scope.binding_for_uri(XML_NAMESPACE)));
        scope
    }

    pub fn binding_for_uri(&self, uri: &str) -> NamespaceBinding {
        let index = self.schema.namespaces.iter().position(|row| row.uri == uri);
        NamespaceBinding {
            namespace: index.map_or(NamespaceId::FOREIGN, NamespaceId::from_index),
            is_xsi: uri == XSI_NAMESPACE,
        }
    }

    fn bind(
        &mut self,
        prefix: &'a str,
        binding: Option<NamespaceBinding>,
    ) -> Option<NamespaceBinding> {
        match binding {
            _ if prefix.is_empty() => std::mem::replace(&mut self.default_binding, binding),
            Some(binding) => self.bindings_by_prefix.insert(prefix, binding),
            None => self.bindings_by_prefix.remove(prefix),
        }
    }

    /// Applies an element's namespace declarations. Pass the result to [`Self::leave`] to undo
    /// them.
    pub fn enter(&mut self, node: Node<'a>) -> usize {
        let checkpoint = self.shadowed_bindings.len();
        if node.may_declare_namespaces() {
            for (qname, uri) in node.untrimmed_attributes() {
                if let Some(prefix) = declared_prefix(qname) {
                    let outer_binding =
                        self.bind(prefix, (!uri.is_empty()).then(|| self.binding_for_uri(&uri)));
                    self.shadowed_bindings.push((prefix, outer_binding));
                }
            }
        }
        checkpoint
    }

    pub fn leave(&mut self, checkpoint: usize) {
        while self.shadowed_bindings.len() > checkpoint
            && let Some((prefix, outer_binding)) = self.shadowed_bindings.pop()
        {
            self.bind(prefix, outer_binding);
        }
    }

    pub fn lookup_prefix(&self, prefix: &str) -> Option<NamespaceBinding> {
        self.bindings_by_prefix.get(prefix).copied()
    }

    /// Returns `None` if the prefix is not declared.
    pub fn resolve_name(&self, prefix: Option<&str>, local: &str) -> Option<NameId> {
        let namespace = match prefix {
            Some(prefix) => self.lookup_prefix(prefix)?.namespace,
            None => self.default_binding.map_or(NamespaceId::NONE, |binding| binding.namespace),
        };
        Some(self.schema.find_name(namespace, local))
    }

    pub fn resolve_element_name(&self, node: Node) -> Option<NameId> {
        self.resolve_name(node.prefix().strip_suffix(':'), node.name())
    }
}

/// The prefix that an attribute declares, which is empty for the default namespace.
pub fn declared_prefix(qname: &str) -> Option<&str> {
    let after_xmlns = qname.strip_prefix("xmlns")?;
    if after_xmlns.is_empty() { Some(after_xmlns) } else { after_xmlns.strip_prefix(':') }
}

pub fn split_qname(qname: &str) -> (Option<&str>, &str) {
    match qname.bytes().position(|byte| byte == b':') {
        Some(colon) => (Some(&qname[..colon]), &qname[colon + 1..]),
        None => (None, qname),
    }
}
