//! Keys, keyrefs and uniqueness, all matched in one walk (Structures 3.11.4 and 3.11.5).

use std::borrow::Cow;
use std::cell::OnceCell;

use hextag_xml::{Document, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::FieldMatch;
use super::key_table::{AMBIGUOUS, KeyTable, KeyValue};
use super::{Validator, describe};
use crate::model::*;
use crate::value::Value;
use crate::violation::excerpt;
use crate::{Violation, ViolationKind};

/// The tables of an element that declares identity constraints, while the walk is inside it.
#[derive(Default)]
struct Scope {
    tables: FxHashMap<ConstraintId, KeyTable>,
    /// The tables of elements inside it.
    inherited: FxHashMap<ConstraintId, KeyTable>,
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
    step: StepId,
    scope: usize,
    /// Whether the step follows `.//`, and so stays active for all descendants.
    matches_descendants: bool,
}

struct KeyChecker<'v, 's, 'a> {
    validator: &'v Validator<'s, 'a>,
    schema: &'s Schema,
    document: &'a Document,
    scopes: Vec<Scope>,
    active: Vec<ActiveStep>,
    field_matches: Vec<FieldMatch<'s, 'a>>,
    interned: FxHashMap<Value, u32>,
    /// Elements with a violation that has been reported, and their parents.
    invalid_elements: FxHashSet<Node<'a>>,
    /// Attribute values in skipped elements. A reference to one of them is not reported.
    skipped_values: FxHashSet<String>,
    reported: FxHashSet<(ViolationKind, Node<'a>, Option<NameId>)>,
    /// Elements by their `id`, to say what a wrong reference does lead to.
    by_id: OnceCell<FxHashMap<Cow<'a, str>, Node<'a>>>,
    violations: Vec<Violation<'a>>,
}

pub fn check<'a>(validator: &Validator<'_, 'a>, document: &'a Document) -> Vec<Violation<'a>> {
    let errors = validator.violations.iter().filter(|violation| violation.kind.is_error());
    let skipped =
        validator.skipped.iter().flat_map(|&node| std::iter::once(node).chain(node.descendants()));
    let mut checker = KeyChecker {
        validator,
        schema: validator.schema,
        document,
        scopes: Vec::new(),
        active: Vec::new(),
        field_matches: Vec::new(),
        interned: FxHashMap::default(),
        invalid_elements: errors
            .flat_map(|error| [Some(error.node), error.node.parent()])
            .flatten()
            .collect(),
        skipped_values: skipped
            .flat_map(Node::attributes)
            .map(|(_, value)| value.into_owned())
            .collect(),
        reported: FxHashSet::default(),
        by_id: OnceCell::new(),
        violations: Vec::new(),
    };
    checker.walk(document.root(), 0);
    checker.violations
}

impl<'s, 'a> KeyChecker<'_, 's, 'a> {
    /// The parent's active steps are those from `parent_start` on.
    fn walk(&mut self, node: Node<'a>, parent_start: usize) {
        let schema = self.schema;
        let Some(assessment) = self.validator.assessment(node) else { return };
        let start = self.active.len();
        for index in parent_start..start {
            let active = self.active[index];
            let SelectorStep { by_name, by_wildcard, .. } = &schema[active.step];
            if let Ok(edge_index) =
                by_name.binary_search_by_key(&assessment.name, |&(name, _)| name)
            {
                let (_, step) = by_name[edge_index];
                self.active.push(ActiveStep { step, matches_descendants: false, ..active });
            }
            for &(test, step) in by_wildcard {
                if test.matches(assessment.name, schema) {
                    self.active.push(ActiveStep { step, matches_descendants: false, ..active });
                }
            }
            if active.matches_descendants {
                self.active.push(active);
            }
        }
        let selectors = assessment.element.and_then(|element| schema[element].selectors);
        if let Some(step) = selectors {
            let scope = self.scopes.len();
            self.scopes.push(Scope::default());
            self.active.push(ActiveStep { step, scope, matches_descendants: false });
            if let Some(step) = schema[step].descendant_step {
                self.active.push(ActiveStep { step, scope, matches_descendants: true });
            }
        }
        for index in start..self.active.len() {
            let ActiveStep { step, scope, .. } = self.active[index];
            for &constraint in &schema[step].selected_for {
                self.record_selected(node, constraint, scope);
            }
        }
        for child in node.children() {
            self.walk(child, start);
        }
        self.active.truncate(start);
        if selectors.is_some() {
            self.close_scope();
        }
    }

    fn record_selected(&mut self, node: Node<'a>, id: ConstraintId, scope: usize) {
        let category = self.schema[id].category;
        let Some(key) = self.evaluate_key(node, id) else {
            if category == ConstraintCategory::Key || !self.field_matches.is_empty() {
                self.scopes[scope].tables.entry(id).or_default().unreadable_count += 1;
            }
            return;
        };
        if let ConstraintCategory::Keyref(_) = category {
            return self.scopes[scope].references.push(Keyref {
                constraint: id,
                key,
                element_index: node.index(),
            });
        }
        let first = *self.scopes[scope]
            .tables
            .entry(id)
            .or_default()
            .elements_by_key
            .entry(key)
            .or_insert(node.index());
        if let Some(first) = self.document.node(first).filter(|&first| first != node) {
            let problem = format!("<{}> on line {} also has", first.name(), first.line());
            self.report_value(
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
                [FieldMatch { simple: Some(_), .. }] => continue,
                [] if constraint.category != ConstraintCategory::Key => {
                    self.field_matches.clear();
                    return None;
                }
                [] => "lacks",
                [_] => "has no simple value for",
                _ => "has more than one",
            };
            if !self.invalid_elements.contains(&node)
                && self.reported.insert((ViolationKind::MissingKey, node, None))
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
        let value = |field_match: &FieldMatch<'s, 'a>| {
            let simple = field_match.simple?;
            let is_invalid = self.invalid_elements.contains(&field_match.node)
                && (simple.check(&field_match.text, schema).is_err()
                    || field_match.attribute.is_none() && field_match.node.has_children());
            if is_invalid {
                return None;
            }
            simple.parse(&field_match.text, schema)
        };
        let value = match &self.field_matches[..] {
            [field_match] => value(field_match)?,
            field_matches => Value::List(field_matches.iter().map(value).collect::<Option<_>>()?),
        };
        let next_number = self.interned.len() as u32;
        Some(match value.as_id() {
            Some(number) => KeyValue::Id(number),
            None => KeyValue::Interned(*self.interned.entry(value).or_insert(next_number)),
        })
    }

    fn close_scope(&mut self) {
        let Some(Scope { tables: own_tables, inherited: mut tables, references }) =
            self.scopes.pop()
        else {
            return;
        };
        for (id, mut table) in own_tables {
            if let Some(inner) = tables.remove(&id) {
                for (key, element_index) in inner.elements_by_key {
                    table.elements_by_key.entry(key).or_insert(element_index);
                }
            }
            tables.insert(id, table);
        }
        for Keyref { constraint: id, key, element_index } in references {
            let ConstraintCategory::Keyref(target) = self.schema[id].category else { continue };
            let table = tables.entry(target).or_default();
            let quantity = match table.elements_by_key.get(&key).copied() {
                Some(AMBIGUOUS) => "more than one",
                Some(_) => continue,
                None if table.try_excuse(key) => continue,
                None => "no",
            };
            self.report_dangling(element_index, id, target, quantity);
        }
        let Some(outer) = self.scopes.last_mut() else { return };
        for (id, table) in tables.into_iter().filter(|(id, _)| self.schema[*id].is_exported) {
            outer.inherited.entry(id).or_default().merge(table);
        }
    }

    fn report_dangling(
        &mut self,
        index: u32,
        id: ConstraintId,
        target: ConstraintId,
        quantity: &str,
    ) {
        let Some(node) = self.document.node(index) else { return };
        self.evaluate_key(node, id);
        if self
            .field_matches
            .iter()
            .any(|field_match| self.skipped_values.contains(field_match.text.trim_ascii()))
        {
            return;
        }
        let key = self.schema.local_name(self.schema[target].name);
        let target_kind =
            ["Key", "Id"].iter().fold(key, |name, end| name.strip_suffix(end).unwrap_or(name));
        let by_id = self.by_id.get_or_init(|| {
            let nodes = self.document.root().descendants();
            nodes.filter_map(|node| Some((node.attribute("id")?, node))).collect()
        });
        let advice = match self
            .field_matches
            .first()
            .and_then(|field_match| by_id.get(field_match.text.trim_ascii()))
        {
            Some(other) => format!("that is the id of <{}> on line {}", other.name(), other.line()),
            None => "correct it, or add what it refers to".to_owned(),
        };
        self.report_value(
            ViolationKind::DanglingKeyref,
            id,
            &format!("matches {quantity} {target_kind}"),
            &advice,
        );
    }

    /// Reports the value in `field_matches` once, however many constraints it breaks.
    fn report_value(&mut self, kind: ViolationKind, id: ConstraintId, problem: &str, advice: &str) {
        let schema = self.schema;
        let Some(&FieldMatch { node, attribute, .. }) = self.field_matches.first() else { return };
        if self.reported.insert((kind, node, attribute)) {
            let value = self
                .field_matches
                .iter()
                .map(|field_match| field_match.text.trim_ascii())
                .collect::<Vec<_>>()
                .join(", ");
            let description =
                describe::element_or_attribute(node, attribute.map(|name| schema.local_name(name)));
            let message =
                format!("{description} has the value `{}`, which {problem}", excerpt(&value));
            let hint = format!(
                "{advice}; the schema's constraint is {}",
                schema.local_name(schema[id].name)
            );
            self.violations
                .push(Violation::new(kind, node, message).with_value(&value).with_hint(hint));
        }
    }
}
