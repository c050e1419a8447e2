//! Validates one element against its declaration and type (XSD 1.0 Part 1 §3.3.4).

use std::borrow::Cow;

use hextag_xml::Node;

use super::names::split_qname;
use super::{Assessment, Validator, describe};
use crate::model::*;
use crate::suggestions::join_alternatives;
use crate::value::ValueError;
use crate::violation::one_line_excerpt;
use crate::{Violation, ViolationKind};

/// An element's `xsi:type` and `xsi:nil`.
#[derive(Default)]
struct XsiAttributes<'a> {
    type_name: Option<Cow<'a, str>>,
    nil: Option<Cow<'a, str>>,
}

impl<'a> Validator<'_, 'a> {
    /// An element with no declaration is assessed laxly, as `xs:anyType`.
    pub(super) fn validate_element(&mut self, node: Node<'a>, name: NameId, id: Option<ElementId>) {
        let schema = self.schema;
        let element = id.map(|id| &schema[id]);
        let xsi = self.xsi_attributes(node);
        let type_id = match self.actual_type(node, id, xsi.type_name.as_deref()) {
            Ok(type_id) => type_id,
            Err(violation) => {
                self.skipped_elements.push(node);
                return self.report(violation);
            }
        };
        if let ContentType::Unchecked(namespace) = schema[type_id].content {
            return self.report_unchecked(node, &format!("<{}>", node.name()), namespace);
        }
        self.assessments.resize(node.index() as usize, None);
        self.assessments.push(Some(Assessment { name, element: id, type_id }));
        self.validate_attributes(node, &schema[type_id]);
        if let Some((element, nil)) = element.zip(xsi.nil)
            && self.validate_nil(node, element, &nil)
        {
            return;
        }
        self.validate_content(
            node,
            &schema[type_id].content,
            element.and_then(|element| element.value_constraint.as_deref()),
        );
    }

    pub(super) fn validate_wildcard(
        &mut self,
        node: Node<'a>,
        name: NameId,
        process_contents: ProcessContents,
    ) {
        let NameRow { namespace, element, .. } = self.schema[name];
        if process_contents == ProcessContents::Skip {
            return;
        }
        if self.schema[namespace].is_unchecked {
            self.report_unchecked(node, &format!("<{}>", node.name()), namespace);
        } else if element.is_some()
            || process_contents == ProcessContents::Lax
            || self.xsi_attributes(node).type_name.is_some()
        {
            self.validate_element(node, name, element);
        } else {
            let message =
                format!("<{}> must be declared by a schema to be allowed here", node.name());
            self.report(
                Violation::new(ViolationKind::UnexpectedElement, node, message)
                    .with_offending_value(node.name()),
            );
            self.skipped_elements.push(node);
        }
    }

    pub(super) fn report_unchecked(
        &mut self,
        node: Node<'a>,
        description: &str,
        namespace: NamespaceId,
    ) {
        let uri = &self.schema[namespace].uri;
        let message = format!("{description} is not checked: there is no local schema for {uri}");
        let hint = "put a copy of that schema among the others".to_owned();
        self.report(Violation::new(ViolationKind::Unchecked, node, message).with_hint(hint));
    }

    fn xsi_attributes(&self, node: Node<'a>) -> XsiAttributes<'a> {
        let mut xsi = XsiAttributes::default();
        if node.may_have_prefixed_attributes() {
            for (qname, value) in node.attributes() {
                let (prefix, local) = split_qname(qname);
                let is_xsi = prefix
                    .and_then(|prefix| self.namespaces.lookup_prefix(prefix))
                    .is_some_and(|binding| binding.is_xsi);
                match local {
                    "type" if is_xsi => xsi.type_name = Some(value),
                    "nil" if is_xsi => xsi.nil = Some(value),
                    _ => {}
                }
            }
        }
        xsi
    }

    /// The element's declared type, or the one that its `xsi:type` names.
    fn actual_type(
        &self,
        node: Node<'a>,
        id: Option<ElementId>,
        xsi_type: Option<&str>,
    ) -> Result<TypeId, Violation<'a>> {
        let schema = self.schema;
        let type_error = |problem: String| {
            Violation::new(ViolationKind::InvalidType, node, format!("<{}> {problem}", node.name()))
        };
        if let Some(id) = id.filter(|&id| schema[id].is_abstract) {
            let members = describe::concrete_members(schema, id)
                .map(|name| format!("<{}>", schema.local_name(name)));
            return Err(type_error("is abstract".to_owned())
                .with_hint(format!("use {}", join_alternatives(members))));
        }
        let declared_type = id.map_or(TypeId::ANY, |id| schema[id].type_id);
        let mut actual_type = declared_type;
        if let Some(text) = xsi_type
            && !matches!(schema[declared_type].content, ContentType::Unchecked(_))
        {
            let type_error = |reason| {
                type_error(format!("has the xsi:type `{}`, which {reason}", one_line_excerpt(text)))
                    .with_offending_value(text)
            };
            let (prefix, local) = split_qname(text);
            let name = self
                .namespaces
                .resolve_name(prefix, local)
                .ok_or_else(|| type_error("has an undeclared prefix"))?;
            actual_type =
                schema[name].type_id.ok_or_else(|| type_error("the schema does not define"))?;
            let blocked = id
                .map_or(BlockedSubstitutions::default(), |id| schema[id].blocked)
                .union(schema[declared_type].blocked);
            if !schema.is_derived_from(actual_type, declared_type, blocked) {
                return Err(type_error("may not stand in for its declared type"));
            }
        }
        if schema[actual_type].is_abstract {
            let name = schema[actual_type].name.map_or("", |name| schema.local_name(name));
            let hint = "name a type derived from it in xsi:type".to_owned();
            return Err(type_error(format!("has the abstract type {name}")).with_hint(hint));
        }
        Ok(actual_type)
    }

    /// Checks an `xsi:nil` attribute, and returns whether the element is nil.
    fn validate_nil(&mut self, node: Node<'a>, element: &ElementDeclaration, nil: &str) -> bool {
        let is_nil = matches!(nil, "true" | "1");
        let problem = if !element.is_nillable {
            "may not have xsi:nil"
        } else if !is_nil && !matches!(nil, "false" | "0") {
            "has an xsi:nil that is neither true nor false"
        } else if is_nil && (node.has_children() || !node.untrimmed_text().is_empty()) {
            "is nil, so it must be empty"
        } else if is_nil
            && element
                .value_constraint
                .as_ref()
                .is_some_and(|value_constraint| value_constraint.is_fixed)
        {
            "has a fixed value, so it may not be nil"
        } else {
            return is_nil;
        };
        self.report(
            Violation::new(
                ViolationKind::InvalidType,
                node,
                format!("<{}> {problem}", node.name()),
            )
            .with_offending_value(nil),
        );
        is_nil
    }

    fn validate_content(
        &mut self,
        node: Node<'a>,
        content: &ContentType,
        value_constraint: Option<&ValueConstraint>,
    ) {
        match content {
            ContentType::Elements { particle, is_mixed } => {
                if !is_mixed && node.has_text() {
                    self.report_stray_text(node, "may hold only elements");
                }
                if let Some(fixed_value) =
                    value_constraint.filter(|value_constraint| value_constraint.is_fixed)
                {
                    let text = node.untrimmed_text();
                    if node.has_children() || !text.is_empty() && text != fixed_value.text {
                        self.report_invalid_value(
                            node,
                            None,
                            &ValueError::new(&text, format!("must be `{}`", fixed_value.text)),
                        );
                    }
                }
                self.validate_children(node, *particle);
            }
            _ if node.has_children() => {
                let restriction = if matches!(content, ContentType::Empty) {
                    "must be empty"
                } else {
                    "holds only a value"
                };
                if let Some(child) = node.children().next() {
                    let message = format!(
                        "<{}> is not allowed in <{}>, which {restriction}",
                        child.name(),
                        node.name()
                    );
                    self.report(
                        Violation::new(ViolationKind::UnexpectedElement, child, message)
                            .with_offending_value(child.name()),
                    );
                }
                self.skipped_elements.extend(node.children());
            }
            ContentType::Simple(simple_type) => {
                self.validate_text(node, simple_type, value_constraint)
            }
            _ if !node.untrimmed_text().is_empty() => {
                self.report_stray_text(node, "must be empty, without even white space")
            }
            _ => {}
        }
    }

    fn report_stray_text(&mut self, node: Node<'a>, restriction: &str) {
        let text = node.untrimmed_text();
        let message = match text.trim_ascii() {
            "" => format!("<{}> {restriction}", node.name()),
            text => format!(
                "<{}> holds the text `{}`, but {restriction}",
                node.name(),
                one_line_excerpt(text)
            ),
        };
        self.report(
            Violation::new(ViolationKind::UnexpectedText, node, message)
                .with_offending_value(text.trim_ascii()),
        );
    }

    fn validate_text(
        &mut self,
        node: Node<'a>,
        simple_type: &SimpleType,
        value_constraint: Option<&ValueConstraint>,
    ) {
        let text = node.untrimmed_text();
        let text: &str = match value_constraint {
            Some(default) if text.is_empty() => &default.text,
            _ => &text,
        };
        if self.validate_value(node, None, simple_type, text, value_constraint)
            && let Some(fixed_value) = value_constraint.filter(|value_constraint| {
                value_constraint.is_fixed && value_constraint.text != text
            })
        {
            let reason = format!("must be spelled `{}`", fixed_value.text);
            self.report_invalid_value(node, None, &ValueError::rejected_by_libxml2(text, &reason));
        }
    }

    /// Checks an element's text or one of its attributes, and returns whether it is valid.
    pub(super) fn validate_value(
        &mut self,
        node: Node<'a>,
        attribute: Option<&str>,
        simple_type: &SimpleType,
        text: &str,
        value_constraint: Option<&ValueConstraint>,
    ) -> bool {
        let result = match value_constraint {
            Some(fixed_value)
                if fixed_value.is_fixed
                    && !simple_type.are_equal(text, &fixed_value.text, self.schema) =>
            {
                Err(ValueError::new(text, format!("must be `{}`", fixed_value.text)))
            }
            _ => simple_type.check(text, self.schema),
        };
        match &result {
            Ok(()) => {
                self.ids.record_value(node, attribute.is_some(), simple_type, text, self.schema)
            }
            Err(error) => self.report_invalid_value(node, attribute, error),
        }
        result.is_ok()
    }

    fn report_invalid_value(
        &mut self,
        node: Node<'a>,
        attribute: Option<&str>,
        error: &ValueError,
    ) {
        let ValueError { invalid_text, reason, hint, is_accepted_by_libxml2 } = error;
        let description = describe::element_or_attribute(node, attribute);
        let message = match invalid_text.as_str() {
            "" => format!("{description} has an empty value, which {reason}"),
            _ => format!("{description} has the value `{invalid_text}`, which {reason}"),
        };
        let kind = if *is_accepted_by_libxml2 {
            ViolationKind::Disputed
        } else {
            ViolationKind::InvalidValue
        };
        self.report(Violation {
            kind,
            node,
            message,
            offending_value: Some(invalid_text.clone()),
            hint: hint.clone(),
        });
    }
}
