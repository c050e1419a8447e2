//! Judging a document: one walk gives each element its type, and a second matches the keys.

mod attributes;
mod automaton;
mod children;
mod element;
mod fields;
mod ids;
mod keys;
mod names;
mod table;
mod wording;

use hextag_xml::{Document, Node};

use crate::model::*;
use crate::{Kind, Violation};
use automaton::Automata;
use ids::Ids;
use names::Names;

/// What the first walk took an element to be.
#[derive(Clone, Copy)]
struct Assessed {
    name: Name,
    element: Option<ElementId>,
    type_id: TypeId,
}

struct Validator<'s, 'a> {
    schema: &'s Schema,
    names: Names<'s, 'a>,
    automata: Automata<'s>,
    ids: Ids<'a>,
    /// By the element's index. It ends early if the last elements were passed over.
    assessed: Vec<Option<Assessed>>,
    /// Elements that a fault kept from being assessed.
    skipped: Vec<Node<'a>>,
    violations: Vec<Violation<'a>>,
}

pub fn validate<'a>(schema: &Schema, document: &'a Document) -> Vec<Violation<'a>> {
    let flaws = document.flaws().into_iter();
    let mut validator = Validator {
        schema,
        names: Names::new(schema),
        automata: Automata::new(schema),
        ids: Ids::default(),
        assessed: Vec::new(),
        skipped: Vec::new(),
        violations: flaws
            .map(|flaw| Violation::new(Kind::Malformed, flaw.node, flaw.message))
            .collect(),
    };
    validator.root(document.root());
    let keys = keys::check(&validator, document);
    let mut violations = validator.violations;
    violations.extend(keys);
    violations.extend(validator.ids.finish());
    violations.sort_by_key(|violation| violation.node.index());
    violations
}

impl<'a> Validator<'_, 'a> {
    fn root(&mut self, node: Node<'a>) {
        self.names.enter(node);
        let Some(name) = self.name_of(node) else { return };
        match self.schema[name].element {
            Some(element) => self.element(node, name, Some(element)),
            None => {
                let schema = self.schema;
                let globals = schema.names.iter().filter(|row| row.element.is_some());
                let near =
                    crate::spelling::nearest(node.name(), globals.map(|row| (&*row.local, ())));
                let message =
                    format!("the schema does not declare the root element <{}>", node.name());
                self.report(
                    Violation::new(Kind::UnexpectedElement, node, message)
                        .with_value(node.name())
                        .with_hint(near.map(|(_, name, ())| format!("did you mean <{name}>?"))),
                );
            }
        }
    }

    fn name_of(&mut self, node: Node<'a>) -> Option<Name> {
        let name = self.names.of_element(node);
        if name.is_none() {
            self.unbound(node, node.prefix().trim_end_matches(':'));
            self.skipped.push(node);
        }
        name
    }

    fn unbound(&mut self, node: Node<'a>, prefix: &str) {
        let message = format!("the prefix `{prefix}` is not declared");
        let hint = format!("add xmlns:{prefix}=\"…\" to the root element");
        self.report(
            Violation::new(Kind::Malformed, node, message).with_value(prefix).with_hint(hint),
        );
    }

    fn report(&mut self, violation: Violation<'a>) {
        self.violations.push(violation);
    }

    fn assessed(&self, node: Node) -> Option<Assessed> {
        *self.assessed.get(node.index() as usize)?
    }
}
