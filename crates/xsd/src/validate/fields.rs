//! The value of an identity constraint's field on one selected element (XSD 1.0 Part 1 §3.11.4).

use std::borrow::Cow;

use hextag_xml::Node;

use super::Validator;
use super::attributes::find_declaration;
use super::names::{declared_prefix, split_qname};
use crate::model::*;

/// An element or an attribute that a field selects.
pub struct FieldMatch<'s, 'a> {
    pub node: Node<'a>,
    pub attribute: Option<NameId>,
    /// The type of its text. It is `None` for an element with element content.
    pub text_type: Option<&'s SimpleType>,
    pub text: Cow<'a, str>,
}

impl<'s, 'a> Validator<'s, 'a> {
    /// Appends everything that the field selects. More than one match is a violation.
    pub(super) fn evaluate_field(
        &self,
        target: Node<'a>,
        field: &[XPath],
        field_matches: &mut Vec<FieldMatch<'s, 'a>>,
    ) {
        let start = field_matches.len();
        for path in field {
            self.follow_path(target, &path.steps, path.attribute, field_matches);
            if path.starts_at_descendants {
                for node in target.descendants() {
                    self.follow_path(node, &path.steps, path.attribute, field_matches);
                }
            }
        }
        // Two paths of a union may lead to one place.
        if let [first, others @ ..] = &field_matches[start..]
            && others.iter().all(|field_match| {
                (field_match.node, field_match.attribute) == (first.node, first.attribute)
            })
        {
            field_matches.truncate(start + 1);
        }
    }

    fn follow_path(
        &self,
        node: Node<'a>,
        steps: &[NameTest],
        attribute: Option<NameTest>,
        field_matches: &mut Vec<FieldMatch<'s, 'a>>,
    ) {
        let schema = self.schema;
        let Some(assessment) = self.assessment(node) else { return };
        if let Some((test, later_steps)) = steps.split_first() {
            for child in node.children() {
                if self.assessment(child).is_some_and(|child| test.matches(child.name, schema)) {
                    self.follow_path(child, later_steps, attribute, field_matches);
                }
            }
        } else if let Some(test) = attribute {
            self.add_attribute_matches(node, &schema[assessment.type_id], test, field_matches);
        } else {
            let element = assessment.element.map(|id| &schema[id]);
            let text_type = schema.simple_type(assessment.type_id);
            let mut text = if text_type.is_some() { node.untrimmed_text() } else { Cow::default() };
            if let Some(element) = element
                && text.is_empty()
            {
                let is_nil = |(qname, value): (&str, Cow<str>)| {
                    qname.ends_with(":nil") && matches!(&*value, "true" | "1")
                };
                if element.is_nillable && node.attributes().any(is_nil) {
                    return;
                }
                text = element
                    .value_constraint
                    .as_ref()
                    .map_or(text, |value_constraint| value_constraint.text.clone().into());
            }
            field_matches.push(FieldMatch { node, attribute: None, text_type, text });
        }
    }

    fn add_attribute_matches(
        &self,
        node: Node<'a>,
        type_definition: &'s TypeDefinition,
        test: NameTest,
        field_matches: &mut Vec<FieldMatch<'s, 'a>>,
    ) {
        let schema = self.schema;
        let matching_attributes = || {
            type_definition
                .attributes
                .iter()
                .filter(|attribute| test.matches(attribute.name, schema))
        };
        if type_definition.attribute_wildcard.is_none() && matching_attributes().next().is_none() {
            return;
        }
        let new_match = |attribute: &AttributeUse, text| {
            let text_type = Some(schema.simple_type(attribute.type_id)?);
            Some(FieldMatch { node, attribute: Some(attribute.name), text_type, text })
        };
        let start = field_matches.len();
        for (qname, text) in
            node.untrimmed_attributes().filter(|(qname, _)| declared_prefix(qname).is_none())
        {
            let name =
                self.resolve_attribute_name(node, qname).filter(|&name| test.matches(name, schema));
            field_matches.extend(name.and_then(|name| {
                new_match(find_declaration(schema, type_definition, name)?, text)
            }));
        }
        for attribute in matching_attributes() {
            if let Some(value_constraint) = &attribute.value_constraint
                && field_matches[start..]
                    .iter()
                    .all(|field_match| field_match.attribute != Some(attribute.name))
            {
                field_matches.extend(new_match(attribute, value_constraint.text.clone().into()));
            }
        }
    }

    /// Resolves a prefix from the node's ancestors, since the first pass's scopes are gone by now.
    fn resolve_attribute_name(&self, node: Node, qname: &str) -> Option<NameId> {
        let (Some(prefix), local) = split_qname(qname) else {
            return Some(self.schema.find_name(NamespaceId::NONE, qname));
        };
        let declaration = format!("xmlns:{prefix}");
        let uri = std::iter::successors(Some(node), |node| node.parent())
            .find_map(|node| node.attribute(&declaration));
        let binding = uri
            .map(|uri| self.namespaces.binding_for_uri(&uri))
            .or_else(|| self.namespaces.lookup_prefix(prefix))?;
        Some(self.schema.find_name(binding.namespace, local))
    }
}
