//! Keys, keyrefs and uniqueness, with their subset of XPath (XSD 1.0 Part 1 §3.11.6).

use super::syntax::SchemaNode;
use super::{Compiler, Result};
use crate::codes;
use crate::model::*;

impl<'a> Compiler<'a> {
    /// Compiles an element's identity constraints, and returns the root of their selectors.
    pub(super) fn compile_identity_constraints(
        &mut self,
        declaring_element: ElementId,
        element: SchemaNode<'a>,
    ) -> Result<Option<SelectorStepId>> {
        let mut root = None;
        for node in
            element.children().filter(|node| matches!(node.name(), "key" | "keyref" | "unique"))
        {
            let id = self.compile_constraint(declaring_element, node)?;
            let root = *root.get_or_insert_with(|| self.schema.add(SelectorStep::default()));
            let selector = node.at_most_one_child(&["selector"])?;
            let selector = selector.ok_or_else(|| node.error("xs:selector is missing"))?;
            for path in self.parse_paths(selector)? {
                if path.attribute.is_some() {
                    return Err(selector.error("a selector cannot select attributes"));
                }
                self.add_selector(root, &path, id);
            }
        }
        Ok(root)
    }

    fn compile_constraint(
        &mut self,
        declaring_element: ElementId,
        node: SchemaNode<'a>,
    ) -> Result<ConstraintId> {
        let name =
            self.intern_name(node.document.target_namespace, &node.required_attribute("name")?);
        let fields = node.children().filter(|child| child.name() == "field");
        let fields = fields.map(|field| self.parse_paths(field)).collect::<Result<Vec<_>>>()?;
        if fields.is_empty() {
            return Err(node.error("xs:field is missing"));
        }
        let category =
            if node.name() == "key" { ConstraintCategory::Key } else { ConstraintCategory::Unique };
        let id = self.schema.add(IdentityConstraint {
            name,
            category,
            fields,
            is_used_by_other_element: false,
        });
        if node.name() == "keyref" {
            self.keyrefs.push((id, declaring_element, node));
        } else if self.constraints_by_name.insert(name, (id, declaring_element)).is_some() {
            return Err(
                node.error(format!("`{}` is already declared", self.schema.local_name(name)))
            );
        }
        Ok(id)
    }

    pub(super) fn link_keyrefs(&mut self) -> Result<()> {
        for (id, declaring_element, node) in std::mem::take(&mut self.keyrefs) {
            let name = self.resolve_attribute_qname(node, "refer")?;
            let &(key, key_element) = self
                .constraints_by_name
                .get(&name)
                .ok_or_else(|| self.undeclared_error(node, name))?;
            if self.schema[key].fields.len() != self.schema[id].fields.len() {
                return Err(node.error("a keyref must have as many fields as its key"));
            }
            self.schema[id].category = ConstraintCategory::Keyref(key);
            self.schema[key].is_used_by_other_element |= key_element != declaring_element;
        }
        Ok(())
    }

    /// Adds a path to the tree of selectors below `current_step`, reusing the steps that exist.
    fn add_selector(
        &mut self,
        mut current_step: SelectorStepId,
        path: &XPath,
        constraint: ConstraintId,
    ) {
        if path.starts_at_descendants {
            let descendant_step = self.schema[current_step]
                .descendant_step
                .unwrap_or_else(|| self.schema.add(SelectorStep::default()));
            self.schema[current_step].descendant_step = Some(descendant_step);
            current_step = descendant_step;
        }
        for &test in &path.steps {
            let new_step = SelectorStepId::from_index(self.schema.steps.len());
            let SelectorStep { next_by_name, next_by_wildcard, .. } =
                &mut self.schema[current_step];
            current_step = if let NameTest::Exact(name) = test {
                match next_by_name.binary_search_by_key(&name, |(edge_name, _)| *edge_name) {
                    Ok(index) => next_by_name[index].1,
                    Err(index) => {
                        next_by_name.insert(index, (name, new_step));
                        new_step
                    }
                }
            } else if let Some(&(_, step)) =
                next_by_wildcard.iter().find(|(edge_test, _)| *edge_test == test)
            {
                step
            } else {
                next_by_wildcard.push((test, new_step));
                new_step
            };
            if current_step == new_step {
                self.schema.add(SelectorStep::default());
            }
        }
        self.schema[current_step].selecting_constraints.push(constraint);
    }

    fn parse_paths(&mut self, node: SchemaNode) -> Result<Vec<XPath>> {
        node.required_attribute("xpath")?
            .split('|')
            .map(|text| self.parse_path(node, text))
            .collect()
    }

    fn parse_path(&mut self, node: SchemaNode, text: &str) -> Result<XPath> {
        let unsupported_error = || {
            node.error_with_code(
                codes::UNSUPPORTED,
                format!("the path `{}` is not supported", text.trim_ascii()),
            )
        };
        let mut path = XPath::default();
        let steps: Vec<&str> = text.split('/').map(str::trim_ascii).collect();
        path.starts_at_descendants = steps.len() > 2 && steps.starts_with(&[".", ""]);
        for &step in &steps[if path.starts_at_descendants { 2 } else { 0 }..] {
            let attribute = step.strip_prefix('@').or(step.strip_prefix("attribute::"));
            let test = attribute.or(step.strip_prefix("child::")).unwrap_or(step).trim_ascii();
            if path.attribute.is_some() {
                return Err(unsupported_error());
            } else if step != "." {
                let test = self.parse_name_test(node, test)?.ok_or_else(unsupported_error)?;
                match attribute {
                    Some(_) => path.attribute = Some(test),
                    None => path.steps.push(test),
                }
            }
        }
        Ok(path)
    }

    /// A name with no prefix is in no namespace, even if there is a default namespace.
    fn parse_name_test(&mut self, node: SchemaNode, text: &str) -> Result<Option<NameTest>> {
        let is_name = |name: &str| {
            name.starts_with(|c: char| c.is_alphabetic() || c == '_')
                && name.chars().all(|c| c.is_alphanumeric() || "._-".contains(c))
        };
        Ok(match text.split_once(':') {
            None if text == "*" => Some(NameTest::Any),
            None if is_name(text) => {
                Some(NameTest::Exact(self.intern_name(NamespaceId::NONE, text)))
            }
            Some((prefix, "*")) if is_name(prefix) => {
                Some(NameTest::InNamespace(self.resolve_prefix(node, Some(prefix))?))
            }
            Some((prefix, local)) if is_name(prefix) && is_name(local) => {
                Some(NameTest::Exact(self.resolve_qname(node, text)?))
            }
            _ => None,
        })
    }
}
