//! Validates a document. One pass gives each element its type, and a second checks the identity
//! constraints.

mod attributes;
mod automaton;
mod children;
mod describe;
mod element;
mod fields;
mod ids;
mod key_table;
mod keys;
mod names;

use hextag_xml::{Document, Node};

use crate::model::*;
use crate::{Violation, ViolationKind};
use automaton::Automata;
use ids::IdTable;
use names::NamespaceScope;

/// The declaration and type that the first pass found for an element.
#[derive(Clone, Copy)]
struct Assessment {
    name: NameId,
    element: Option<ElementId>,
    type_id: TypeId,
}

struct Validator<'s, 'a> {
    schema: &'s Schema,
    namespaces: NamespaceScope<'s, 'a>,
    automata: Automata<'s>,
    ids: IdTable<'a>,
    /// Indexed by `Node::index`. It is shorter than the document if the last elements were skipped.
    assessments: Vec<Option<Assessment>>,
    /// Elements that were not assessed, because of a violation.
    skipped_elements: Vec<Node<'a>>,
    violations: Vec<Violation<'a>>,
}

pub fn validate<'a>(schema: &Schema, document: &'a Document) -> Vec<Violation<'a>> {
    let issues = document.well_formedness_issues().into_iter();
    let mut validator = Validator {
        schema,
        namespaces: NamespaceScope::new(schema),
        automata: Automata::new(schema),
        ids: IdTable::default(),
        assessments: Vec::new(),
        skipped_elements: Vec::new(),
        violations: issues
            .map(|issue| Violation::new(ViolationKind::Malformed, issue.node, issue.message))
            .collect(),
    };
    validator.validate_root(document.root());
    let key_violations = keys::check_identity_constraints(&validator, document);
    let mut violations = validator.violations;
    violations.extend(key_violations);
    violations.extend(validator.ids.into_violations());
    violations.sort_by_key(|violation| violation.node.index());
    violations
}

impl<'a> Validator<'_, 'a> {
    fn validate_root(&mut self, node: Node<'a>) {
        self.namespaces.enter(node);
        let Some(name) = self.resolve_name_or_report(node) else { return };
        match self.schema[name].element {
            Some(element) => self.validate_element(node, name, Some(element)),
            None => {
                let schema = self.schema;
                let globals = schema.names.iter().filter(|row| row.element.is_some());
                let suggestion = crate::suggestions::suggest_spelling(
                    node.name(),
                    globals.map(|row| (&*row.local, ())),
                );
                let message =
                    format!("the schema does not declare the root element <{}>", node.name());
                self.report(
                    Violation::new(ViolationKind::UnexpectedElement, node, message)
                        .with_offending_value(node.name())
                        .with_hint(
                            suggestion
                                .map(|suggestion| format!("did you mean <{}>?", suggestion.text)),
                        ),
                );
            }
        }
    }

    fn resolve_name_or_report(&mut self, node: Node<'a>) -> Option<NameId> {
        let name = self.namespaces.resolve_element_name(node);
        if name.is_none() {
            self.report_undeclared_prefix(node, node.prefix().trim_end_matches(':'));
            self.skipped_elements.push(node);
        }
        name
    }

    fn report_undeclared_prefix(&mut self, node: Node<'a>, prefix: &str) {
        let message = format!("the prefix `{prefix}` is not declared");
        let hint = format!("add xmlns:{prefix}=\"…\" to the root element");
        self.report(
            Violation::new(ViolationKind::Malformed, node, message)
                .with_offending_value(prefix)
                .with_hint(hint),
        );
    }

    fn report(&mut self, violation: Violation<'a>) {
        self.violations.push(violation);
    }

    fn assessment(&self, node: Node) -> Option<Assessment> {
        *self.assessments.get(node.index() as usize)?
    }
}
