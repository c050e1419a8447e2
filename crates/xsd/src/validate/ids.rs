//! `xs:ID` and `xs:IDREF` (XSD 1.0 Part 1 §3.15.5). libxml2 enforces only one of their rules, that
//! two attributes do not hold the same ID. A violation of any other rule is reported as `Disputed`.

use hextag_xml::Node;
use rustc_hash::FxHashMap;

use crate::model::{BuiltinType, Schema, SimpleType, Variety};
use crate::{Violation, ViolationKind};

#[derive(Default)]
pub struct IdTable<'a> {
    /// For each ID, the element that declares it, and whether it does so in an attribute.
    declarations_by_id: FxHashMap<String, (Node<'a>, bool)>,
    references: Vec<(String, Node<'a>)>,
    violations: Vec<Violation<'a>>,
}

impl<'a> IdTable<'a> {
    pub fn record_value(
        &mut self,
        node: Node<'a>,
        is_attribute: bool,
        simple_type: &SimpleType,
        text: &str,
        schema: &Schema,
    ) {
        let builtin = match simple_type.variety {
            Variety::List(item_type) => {
                schema.simple_type(item_type).and_then(SimpleType::atomic_builtin)
            }
            _ => simple_type.atomic_builtin(),
        };
        let words = text.split_ascii_whitespace();
        match builtin {
            Some(BuiltinType::Id) => {
                for id in words {
                    self.declare(node, is_attribute, id);
                }
            }
            Some(BuiltinType::IdRef) => {
                self.references.extend(words.map(|id| (id.to_owned(), node)))
            }
            _ => {}
        }
    }

    fn declare(&mut self, node: Node<'a>, is_attribute: bool, id: &str) {
        let Some(&(first, was_attribute)) = self.declarations_by_id.get(id) else {
            self.declarations_by_id.insert(id.to_owned(), (node, is_attribute));
            return;
        };
        if is_attribute && !was_attribute {
            self.declarations_by_id.insert(id.to_owned(), (node, true));
        }
        let kind = if is_attribute && was_attribute {
            ViolationKind::DuplicateKey
        } else {
            ViolationKind::Disputed
        };
        let message = format!(
            "<{}> has the ID `{id}`, as <{}> on line {} does",
            node.name(),
            first.name(),
            first.line()
        );
        self.violations.push(Violation::new(kind, node, message).with_offending_value(id));
    }

    pub fn into_violations(mut self) -> Vec<Violation<'a>> {
        for (id, node) in
            self.references.iter().filter(|(id, _)| !self.declarations_by_id.contains_key(id))
        {
            let message = format!("<{}> refers to `{id}`, but nothing has that ID", node.name());
            self.violations.push(
                Violation::new(ViolationKind::Disputed, *node, message).with_offending_value(id),
            );
        }
        self.violations
    }
}
