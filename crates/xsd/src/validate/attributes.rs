//! Validates an element's attributes against its type (XSD 1.0 Part 1 §3.4.4).

use hextag_xml::Node;

use super::names::{declared_prefix, split_qname};
use super::{Validator, describe};
use crate::model::*;
use crate::suggestions::{Suggestion, join_alternatives, suggest_spelling};
use crate::{Violation, ViolationKind};

impl<'a> Validator<'_, 'a> {
    pub(super) fn validate_attributes(&mut self, node: Node<'a>, type_definition: &TypeDefinition) {
        let required_attributes =
            type_definition.attributes.iter().filter(|attribute| attribute.is_required);
        let mut present_required_names = Vec::new();
        let mut missing_count = required_attributes.clone().count();
        for (qname, value) in
            node.has_attributes().then(|| node.untrimmed_attributes()).into_iter().flatten()
        {
            let Some(name) = self.attribute_name(node, qname) else { continue };
            let declaration = find_declaration(self.schema, type_definition, name);
            let intended_attribute = match declaration {
                Some(attribute) => {
                    self.validate_attribute(node, qname, attribute, &value);
                    declaration
                }
                None => self.report_undeclared_attribute(node, qname, name, type_definition),
            };
            if let Some(attribute) = intended_attribute.filter(|intended_attribute| {
                intended_attribute.is_required
                    && !present_required_names.contains(&intended_attribute.name)
            }) {
                missing_count = missing_count.saturating_sub(1);
                // The last required name need not be stored, which spares most elements an
                // allocation.
                if missing_count > 0 {
                    present_required_names.push(attribute.name);
                }
            }
        }
        if missing_count == 0 {
            return;
        }
        for attribute in required_attributes
            .filter(|attribute| !present_required_names.contains(&attribute.name))
        {
            let name = self.schema.local_name(attribute.name);
            let message = format!("<{}> lacks the attribute `{name}`", node.name());
            let hint = attribute
                .value_constraint
                .as_ref()
                .map(|value_constraint| format!("add {name}=\"{}\"", value_constraint.text));
            self.report(
                Violation::new(ViolationKind::MissingAttribute, node, message).with_hint(hint),
            );
        }
    }

    /// Returns `None` for an attribute that the type does not govern: a namespace declaration, one
    /// of the `xsi:` attributes, or one with an undeclared prefix.
    fn attribute_name(&mut self, node: Node<'a>, qname: &str) -> Option<NameId> {
        if declared_prefix(qname).is_some() {
            return None;
        }
        let (prefix, local) = split_qname(qname);
        let Some(prefix) = prefix else {
            return Some(self.schema.find_name(NamespaceId::NONE, local));
        };
        let Some(binding) = self.namespaces.lookup_prefix(prefix) else {
            self.report_undeclared_prefix(node, prefix);
            return None;
        };
        if binding.is_xsi
            && matches!(local, "type" | "nil" | "schemaLocation" | "noNamespaceSchemaLocation")
        {
            return None;
        }
        Some(self.schema.find_name(binding.namespace, local))
    }

    fn validate_attribute(
        &mut self,
        node: Node<'a>,
        qname: &str,
        attribute: &AttributeUse,
        value: &str,
    ) {
        match &self.schema[attribute.type_id].content {
            ContentType::Simple(simple) => {
                self.validate_value(
                    node,
                    Some(qname),
                    simple,
                    value,
                    attribute.value_constraint.as_deref(),
                );
            }
            ContentType::Unchecked(namespace) => self.report_unchecked(
                node,
                &describe::element_or_attribute(node, Some(qname)),
                *namespace,
            ),
            _ => {}
        }
    }

    /// Reports an attribute unless a wildcard allows it. If its name looks misspelled, returns the
    /// attribute that was probably meant.
    fn report_undeclared_attribute<'t>(
        &mut self,
        node: Node<'a>,
        qname: &str,
        name: NameId,
        type_definition: &'t TypeDefinition,
    ) -> Option<&'t AttributeUse> {
        let schema = self.schema;
        let namespace = schema[name].namespace;
        if let Some(wildcard) = type_definition
            .attribute_wildcard
            .as_ref()
            .filter(|wildcard| wildcard.allows(namespace))
        {
            if wildcard.process_contents != ProcessContents::Strict {
                return None;
            } else if schema[namespace].is_unchecked {
                self.report_unchecked(
                    node,
                    &describe::element_or_attribute(node, Some(qname)),
                    namespace,
                );
                return None;
            }
        }
        let allowed_attributes = || {
            type_definition
                .attributes
                .iter()
                .map(|attribute| (schema.local_name(attribute.name), attribute))
        };
        let suggestion = suggest_spelling(split_qname(qname).1, allowed_attributes());
        let hint = match suggestion {
            Some(Suggestion { text: local, payload: intended_attribute, .. })
                if local == split_qname(qname).1 =>
            {
                format!(
                    "it must be in {}",
                    describe::namespace(schema, schema[intended_attribute.name].namespace)
                )
            }
            Some(Suggestion { text: local, .. }) => format!("did you mean `{local}`?"),
            None if type_definition.attributes.is_empty() => "remove it".to_owned(),
            None => format!(
                "expected {}",
                join_alternatives(allowed_attributes().map(|(local, _)| format!("`{local}`")))
            ),
        };
        let message = format!("the attribute `{qname}` is not allowed on <{}>", node.name());
        self.report(
            Violation::new(ViolationKind::UnexpectedAttribute, node, message)
                .with_offending_value(qname)
                .with_hint(hint),
        );
        suggestion.map(|suggestion| suggestion.payload)
    }
}

/// The declaration that governs an attribute: the type's own, or a global one through a wildcard.
pub fn find_declaration<'s>(
    schema: &'s Schema,
    type_definition: &'s TypeDefinition,
    name: NameId,
) -> Option<&'s AttributeUse> {
    if let Some(attribute) =
        type_definition.attributes.iter().find(|attribute| attribute.name == name)
    {
        return Some(attribute);
    }
    let wildcard = type_definition.attribute_wildcard.as_ref()?;
    if !wildcard.allows(schema[name].namespace)
        || wildcard.process_contents == ProcessContents::Skip
    {
        return None;
    }
    schema[name].attribute.as_deref()
}
