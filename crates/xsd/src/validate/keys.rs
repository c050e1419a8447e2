//! Keys, keyrefs and uniqueness, all matched in one walk (XSD 1.0 Part 1 §3.11.4 and §3.11.5).

use std::borrow::Cow;
use std::cell::OnceCell;

use hextag_xml::{Document, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::FieldMatch;
use super::key_table::{AMBIGUOUS_ELEMENT, KeyTable, KeyValue};
use super::{Validator, describe};
use crate::model::*;
use crate::value::TypedValue;
use crate::violation::one_line_excerpt;
use crate::{Violation, ViolationKind};

/// The tables of an element that declares identity constraints, while the walk is inside it.
#[derive(Default)]
struct KeyScope {
    tables_by_constraint: FxHashMap<ConstraintId, KeyTable>,
    /// The tables of elements inside it.
    inner_tables_by_constraint: FxHashMap<ConstraintId, KeyTable>,
    /// The references to check when the element ends.
    references: Vec<Keyref>,
}

struct Keyref {
    constraint: ConstraintId,
    key: KeyValue,
    element_index: u32,
}

/// A step that the path to the current element has reached.
#[derive(Clone, Copy)]
struct ActiveStep {
    step: SelectorStepId,
    scope_index: usize,
    /// Whether the step follows `.//`, and so stays active for all descendants.
    matches_descendants: bool,
}

struct KeyChecker<'v, 's, 'a> {
    validator: &'v Validator<'s, 'a>,
    schema: &'s Schema,
    document: &'a Document,
    scopes: Vec<KeyScope>,
    active_steps: Vec<ActiveStep>,
    field_matches: Vec<FieldMatch<'s, 'a>>,
    interned_ids_by_value: FxHashMap<TypedValue, u32>,
    /// Elements with a violation that has been reported, and their parents.
    invalid_elements: FxHashSet<Node<'a>>,
    /// Attribute values in skipped elements. A reference to one of them is not reported.
    skipped_values: FxHashSet<String>,
    reported_violations: FxHashSet<(ViolationKind, Node<'a>, Option<NameId>)>,
    /// Elements by their `id`, so that a hint can name the element that a wrong reference points
    /// to.
    elements_by_id: OnceCell<FxHashMap<Cow<'a, str>, Node<'a>>>,
    violations: Vec<Violation<'a>>,
}

pub fn check_identity_constraints<'a>(
    validator: &Validator<'_, 'a>,
    document: &'a Document,
) -> Vec<Violation<'a>> {
    let errors = validator.violations.iter().filter(|violation| violation.kind.is_error());
    let skipped_elements = validator
        .skipped_elements
        .iter()
        .flat_map(|&node| std::iter::once(node).chain(node.descendants()));
    let mut checker = KeyChecker {
        validator,
        schema: validator.schema,
        document,
        scopes: Vec::new(),
        active_steps: Vec::new(),
        field_matches: Vec::new(),
        interned_ids_by_value: FxHashMap::default(),
        invalid_elements: errors
            .flat_map(|error| [Some(error.node), error.node.parent()])
            .flatten()
            .collect(),
        skipped_values: skipped_elements
            .flat_map(Node::attributes)
            .map(|(_, value)| value.into_owned())
            .collect(),
        reported_violations: FxHashSet::default(),
        elements_by_id: OnceCell::new(),
        violations: Vec::new(),
    };
    checker.walk(document.root(), 0);
    checker.violations
}

impl<'s, 'a> KeyChecker<'_, 's, 'a> {
    /// The parent's active steps are those from `parent_first_step_index` on.
    fn walk(&mut self, node: Node<'a>, parent_first_step_index: usize) {
        let schema = self.schema;
        let Some(assessment) = self.validator.assessment(node) else { return };
        let first_step_index = self.active_steps.len();
        for index in parent_first_step_index..first_step_index {
            let active_step = self.active_steps[index];
            let SelectorStep { next_by_name, next_by_wildcard, .. } = &schema[active_step.step];
            if let Ok(edge_index) =
                next_by_name.binary_search_by_key(&assessment.name, |&(name, _)| name)
            {
                let (_, step) = next_by_name[edge_index];
                self.active_steps.push(ActiveStep {
                    step,
                    matches_descendants: false,
                    ..active_step
                });
            }
            for &(test, step) in next_by_wildcard {
                if test.matches(assessment.name, schema) {
                    self.active_steps.push(ActiveStep {
                        step,
                        matches_descendants: false,
                        ..active_step
                    });
                }
            }
            if active_step.matches_descendants {
                self.active_steps.push(active_step);
            }
        }
        let selector_root = assessment.element.and_then(|element| schema[element].selector_root);
        if let Some(step) = selector_root {
            let scope_index = self.scopes.len();
            self.scopes.push(KeyScope::default());
            self.active_steps.push(ActiveStep { step, scope_index, matches_descendants: false });
            if let Some(step) = schema[step].descendant_step {
                self.active_steps.push(ActiveStep { step, scope_index, matches_descendants: true });
            }
        }
        for index in first_step_index..self.active_steps.len() {
            let ActiveStep { step, scope_index, .. } = self.active_steps[index];
            for &constraint in &schema[step].selecting_constraints {
                self.record_selected(node, constraint, scope_index);
            }
        }
        for child in node.children() {
            self.walk(child, first_step_index);
        }
        self.active_steps.truncate(first_step_index);
        if selector_root.is_some() {
            self.close_scope();
        }
    }

    fn record_selected(&mut self, node: Node<'a>, id: ConstraintId, scope_index: usize) {
        let category = self.schema[id].category;
        let Some(key) = self.evaluate_key(node, id) else {
            if category == ConstraintCategory::Key || !self.field_matches.is_empty() {
                self.scopes[scope_index]
                    .tables_by_constraint
                    .entry(id)
                    .or_default()
                    .unreadable_count += 1;
            }
            return;
        };
        if let ConstraintCategory::Keyref(_) = category {
            return self.scopes[scope_index].references.push(Keyref {
                constraint: id,
                key,
                element_index: node.index(),
            });
        }
        let first = *self.scopes[scope_index]
            .tables_by_constraint
            .entry(id)
            .or_default()
            .elements_by_key
            .entry(key)
            .or_insert(node.index());
        if let Some(first) = self.document.node_at_index(first).filter(|&first| first != node) {
            let problem = format!("<{}> on line {} also has", first.name(), first.line());
            self.report_key_value(
                ViolationKind::DuplicateKey,
                id,
                &problem,
                "give one of them another value",
            );
        }
    }

    /// Evaluates a constraint's fields, and leaves what they select in `field_matches`.
    fn evaluate_key(&mut self, node: Node<'a>, id: ConstraintId) -> Option<KeyValue> {
        let schema = self.schema;
        let constraint = &schema[id];
        self.field_matches.clear();
        for (index, field) in constraint.fields.iter().enumerate() {
            self.validator.evaluate_field(node, field, &mut self.field_matches);
            let problem = match &self.field_matches[index..] {
                [FieldMatch { text_type: Some(_), .. }] => continue,
                [] if constraint.category != ConstraintCategory::Key => {
                    self.field_matches.clear();
                    return None;
                }
                [] => "lacks",
                [_] => "has no simple value for",
                _ => "has more than one",
            };
            if !self.invalid_elements.contains(&node)
                && self.reported_violations.insert((ViolationKind::MissingKey, node, None))
            {
                let message =
                    format!("<{}> {problem} {}", node.name(), describe::field(schema, field));
                let hint = format!(
                    "the schema's constraint {} needs one",
                    schema.local_name(constraint.name)
                );
                self.violations
                    .push(Violation::new(ViolationKind::MissingKey, node, message).with_hint(hint));
            }
            return None;
        }
        let parse_value = |field_match: &FieldMatch<'s, 'a>| {
            let text_type = field_match.text_type?;
            let is_invalid = self.invalid_elements.contains(&field_match.node)
                && (text_type.check(&field_match.text, schema).is_err()
                    || field_match.attribute.is_none() && field_match.node.has_children());
            if is_invalid {
                return None;
            }
            text_type.parse(&field_match.text, schema)
        };
        let value = match &self.field_matches[..] {
            [field_match] => parse_value(field_match)?,
            field_matches => {
                TypedValue::List(field_matches.iter().map(parse_value).collect::<Option<_>>()?)
            }
        };
        let next_interned_id = self.interned_ids_by_value.len() as u32;
        Some(match value.as_id() {
            Some(number) => KeyValue::Id(number),
            None => KeyValue::Interned(
                *self.interned_ids_by_value.entry(value).or_insert(next_interned_id),
            ),
        })
    }

    fn close_scope(&mut self) {
        let Some(KeyScope {
            tables_by_constraint: own_tables,
            inner_tables_by_constraint: mut tables_by_constraint,
            references,
        }) = self.scopes.pop()
        else {
            return;
        };
        for (id, mut table) in own_tables {
            if let Some(inner_table) = tables_by_constraint.remove(&id) {
                for (key, element_index) in inner_table.elements_by_key {
                    table.elements_by_key.entry(key).or_insert(element_index);
                }
            }
            tables_by_constraint.insert(id, table);
        }
        for Keyref { constraint: id, key, element_index } in references {
            let ConstraintCategory::Keyref(target) = self.schema[id].category else { continue };
            let table = tables_by_constraint.entry(target).or_default();
            let quantifier = match table.elements_by_key.get(&key).copied() {
                Some(AMBIGUOUS_ELEMENT) => "more than one",
                Some(_) => continue,
                None if table.try_excuse(key) => continue,
                None => "no",
            };
            self.report_dangling(element_index, id, target, quantifier);
        }
        let Some(outer_scope) = self.scopes.last_mut() else { return };
        for (id, table) in tables_by_constraint
            .into_iter()
            .filter(|(id, _)| self.schema[*id].is_used_by_other_element)
        {
            outer_scope.inner_tables_by_constraint.entry(id).or_default().merge(table);
        }
    }

    fn report_dangling(
        &mut self,
        element_index: u32,
        id: ConstraintId,
        target: ConstraintId,
        quantifier: &str,
    ) {
        let Some(node) = self.document.node_at_index(element_index) else { return };
        self.evaluate_key(node, id);
        if self
            .field_matches
            .iter()
            .any(|field_match| self.skipped_values.contains(field_match.text.trim_ascii()))
        {
            return;
        }
        let key_name = self.schema.local_name(self.schema[target].name);
        let target_kind =
            ["Key", "Id"].iter().fold(key_name, |name, end| name.strip_suffix(end).unwrap_or(name));
        let elements_by_id = self.elements_by_id.get_or_init(|| {
            let nodes = self.document.root().descendants();
            nodes.filter_map(|node| Some((node.attribute("id")?, node))).collect()
        });
        let advice = match self
            .field_matches
            .first()
            .and_then(|field_match| elements_by_id.get(field_match.text.trim_ascii()))
        {
            Some(other) => format!("that is the id of <{}> on line {}", other.name(), other.line()),
            None => "correct it, or add what it refers to".to_owned(),
        };
        self.report_key_value(
            ViolationKind::DanglingKeyref,
            id,
            &format!("matches {quantifier} {target_kind}"),
            &advice,
        );
    }

    /// Reports the value in `field_matches` once, however many constraints it breaks.
    fn report_key_value(
        &mut self,
        kind: ViolationKind,
        id: ConstraintId,
        problem: &str,
        advice: &str,
    ) {
        let schema = self.schema;
        let Some(&FieldMatch { node, attribute, .. }) = self.field_matches.first() else { return };
        if self.reported_violations.insert((kind, node, attribute)) {
            let value = self
                .field_matches
                .iter()
                .map(|field_match| field_match.text.trim_ascii())
                .collect::<Vec<_>>()
                .join(", ");
            let description =
                describe::element_or_attribute(node, attribute.map(|name| schema.local_name(name)));
            let message = format!(
                "{description} has the value `{}`, which {problem}",
                one_line_excerpt(&value)
            );
            let hint = format!(
                "{advice}; the schema's constraint is {}",
                schema.local_name(schema[id].name)
            );
            self.violations.push(
                Violation::new(kind, node, message).with_offending_value(&value).with_hint(hint),
            );
        }
    }
}
