//! Matches an element's children to its content model, and recovers after a violation so that one
//! mistake is reported once.

use hextag_xml::Node;

use super::automaton::{AutomatonState, MatchedTerm, MissingElements, match_particle};
use super::{Validator, describe};
use crate::model::*;
use crate::suggestions::{Suggestion, suggest_spelling};
use crate::{Violation, ViolationKind};

/// How many siblings ahead a missing element is sought.
const MAX_LOOKAHEAD_SIBLINGS: usize = 64;

/// The state of matching one element's children.
struct MatchProgress<'a> {
    parent: Node<'a>,
    content_model: ParticleId,
    state: AutomatonState,
    /// The last child that fitted, and the state before it.
    previous_match: Option<(Node<'a>, AutomatonState)>,
    /// A child that came too early, and may yet fill its proper place.
    early_child: Option<NameId>,
    /// A child that is still to come, and has been reported as late.
    late_child: Option<Node<'a>>,
    /// Whether the last child had no place in the model. It may have been meant as a required
    /// element.
    is_after_unknown_child: bool,
}

impl<'a> Validator<'_, 'a> {
    pub(super) fn validate_children(&mut self, parent: Node<'a>, content_model: ParticleId) {
        let state = self.automata.start_state(content_model);
        let mut progress = MatchProgress {
            parent,
            content_model,
            state,
            previous_match: None,
            early_child: None,
            late_child: None,
            is_after_unknown_child: false,
        };
        for child in parent.children() {
            let checkpoint = self.namespaces.enter(child);
            match self.resolve_name_or_report(child) {
                Some(name) if self.try_advance(&mut progress, child, name) => {}
                Some(name) => self.recover_from_mismatch(&mut progress, child, name),
                None => progress.is_after_unknown_child = true,
            }
            self.namespaces.leave(checkpoint);
        }
        if !self.automata.may_end(progress.state) {
            self.consume_early_child(&mut progress);
        }
        if !self.automata.may_end(progress.state) {
            match self.automata.find_missing_before(progress.state, None) {
                Some(missing_elements) => self.report_missing(&progress, &missing_elements, None),
                None => {
                    let message =
                        format!("the schema allows no content that completes <{}>", parent.name());
                    self.report(Violation::new(ViolationKind::MissingElement, parent, message));
                }
            }
        }
    }

    /// Matches and validates `child` in the current state. Returns false if it does not fit there.
    fn try_advance(
        &mut self,
        progress: &mut MatchProgress<'a>,
        child: Node<'a>,
        name: NameId,
    ) -> bool {
        let Some((next, term)) = self.automata.transition(progress.state, name) else {
            return false;
        };
        progress.previous_match = Some((child, progress.state));
        progress.state = next;
        progress.is_after_unknown_child = false;
        self.validate_matched(child, name, term);
        true
    }

    fn validate_matched(&mut self, child: Node<'a>, name: NameId, term: MatchedTerm) {
        match term {
            MatchedTerm::Element(element) => self.validate_element(child, name, Some(element)),
            MatchedTerm::Any(process_contents) => {
                self.validate_wildcard(child, name, process_contents)
            }
        }
    }

    /// Counts the child that came too early as if it were here. Returns false if it does not fit.
    fn consume_early_child(&mut self, progress: &mut MatchProgress) -> bool {
        let Some(name) = progress.early_child else { return false };
        let Some((next, _)) = self.automata.transition(progress.state, name) else { return false };
        progress.state = next;
        progress.early_child = None;
        true
    }

    #[cold]
    fn recover_from_mismatch(
        &mut self,
        progress: &mut MatchProgress<'a>,
        child: Node<'a>,
        name: NameId,
    ) {
        if self.consume_early_child(progress) && self.try_advance(progress, child, name) {
            return;
        }
        let Some(term) = match_particle(self.schema, progress.content_model, name) else {
            return self.report_unknown_child(progress, child);
        };
        if progress.late_child != Some(child) {
            match self.automata.find_missing_before(progress.state, Some(name)) {
                Some(missing_elements)
                    if !self.comes_before_its_turn(
                        progress.state,
                        &missing_elements,
                        child,
                        name,
                    ) =>
                {
                    self.skip_missing(progress, child, &missing_elements);
                    self.try_advance(progress, child, name);
                    return;
                }
                Some(missing_elements) => {
                    progress.early_child = Some(name);
                    let hint = format!(
                        "{} must come before it",
                        describe::any_of(self.schema, &missing_elements.first_choices)
                    );
                    self.report_misplaced(progress, child, "comes too early", hint);
                }
                None if progress
                    .previous_match
                    .is_some_and(|(previous, _)| previous.name() == child.name()) =>
                {
                    self.report_misplaced(
                        progress,
                        child,
                        "occurs too often",
                        "remove this one".to_owned(),
                    );
                    return self.skipped_elements.push(child);
                }
                None => self.report_out_of_order(progress, child, name),
            }
        }
        self.validate_matched(child, name, term);
    }

    /// Whether the next sibling makes more sense without `child` than after it.
    fn comes_before_its_turn(
        &mut self,
        state: AutomatonState,
        missing_elements: &MissingElements,
        child: Node,
        name: NameId,
    ) -> bool {
        let next_name = child
            .following_siblings()
            .next()
            .and_then(|sibling| self.namespaces.resolve_element_name(sibling));
        let state_after_child = self
            .automata
            .transition(missing_elements.state_after, name)
            .map(|(state_after_child, _)| state_after_child);
        let mut fits = |state| {
            next_name.is_some_and(|next_name| self.automata.transition(state, next_name).is_some())
        };
        fits(state) && !state_after_child.is_some_and(fits)
    }

    /// Reports the elements that must come before `child`, and continues as if they were there.
    fn skip_missing(
        &mut self,
        progress: &mut MatchProgress<'a>,
        child: Node<'a>,
        missing_elements: &MissingElements,
    ) {
        let is_missing_element = |sibling: &Node| {
            let name = self.namespaces.resolve_element_name(*sibling);
            name.is_some_and(|name| {
                missing_elements
                    .first_choices
                    .iter()
                    .any(|&first| match_particle(self.schema, first, name).is_some())
            })
        };
        let late_child =
            child.following_siblings().take(MAX_LOOKAHEAD_SIBLINGS).find(is_missing_element);
        // In a model that repeats, the later sibling may be valid where it is.
        let name =
            late_child.and_then(|late_child| self.namespaces.resolve_element_name(late_child));
        match late_child {
            Some(late_child)
                if self
                    .automata
                    .find_missing_before(missing_elements.state_after, name)
                    .is_none() =>
            {
                progress.late_child = Some(late_child);
                self.report_misplaced(
                    progress,
                    late_child,
                    "comes too late",
                    format!("move it before <{}>", child.name()),
                );
            }
            _ => self.report_missing(progress, missing_elements, Some(child)),
        }
        progress.state = missing_elements.state_after;
    }

    /// Reports a child whose place in the model has already been passed.
    fn report_out_of_order(
        &mut self,
        progress: &mut MatchProgress<'a>,
        child: Node<'a>,
        name: NameId,
    ) {
        let Some((previous, state_before)) = progress.previous_match else {
            return self.report_misplaced(progress, child, "is not allowed", None);
        };
        let previous_local_name = previous.name();

        let state_if_swapped = self.automata.transition(state_before, name).map(|(state, _)| state);
        let previous_name = self.namespaces.resolve_element_name(previous);
        match state_if_swapped {
            Some(state) if self.fits_after(state, previous_name) => {
                self.report_misplaced(
                    progress,
                    child,
                    "is out of order",
                    format!("it must come before <{previous_local_name}>"),
                );
                progress.state = state;
                progress.early_child = previous_name;
                progress.previous_match = Some((child, state_before));
            }
            Some(_) => {
                let hint = format!(
                    "only one of <{previous_local_name}> and <{}> is allowed",
                    child.name()
                );
                self.report_misplaced(
                    progress,
                    child,
                    &format!("cannot follow <{previous_local_name}>"),
                    hint,
                );
            }
            None => {
                let hint = format!(
                    "it belongs somewhere before <{previous_local_name}>, unless it is one too many"
                );
                self.report_misplaced(progress, child, "is out of order", hint);
            }
        }
    }

    fn fits_after(&mut self, state: AutomatonState, name: Option<NameId>) -> bool {
        name.is_some_and(|name| {
            self.automata.transition(state, name).is_some()
                || self.automata.find_missing_before(state, Some(name)).is_some()
        })
    }

    /// Reports a child that has no place in the model. A close misspelling is validated as the
    /// element that was meant.
    fn report_unknown_child(&mut self, progress: &mut MatchProgress<'a>, child: Node<'a>) {
        let schema = self.schema;
        let expected_particles: Vec<ParticleId> =
            self.automata.expected_particles(progress.state).collect();
        let candidates = expected_particles
            .iter()
            .flat_map(|&particle| describe::concrete_names(schema, particle));
        let suggestion =
            suggest_spelling(child.name(), candidates.map(|name| (schema.local_name(name), name)));
        let hint = match suggestion {
            Some(Suggestion { text: local, payload: name, .. }) if local == child.name() => {
                format!("it must be in {}", describe::namespace(schema, schema[name].namespace))
            }
            Some(Suggestion { text: local, .. }) => format!("did you mean <{local}>?"),
            None if expected_particles.is_empty() => {
                format!("nothing more may come in <{}>", progress.parent.name())
            }
            None => format!("expected {}", describe::any_of(schema, &expected_particles)),
        };
        self.report_misplaced(progress, child, "is not allowed", hint);
        let close_suggestion = suggestion.filter(|suggestion| {
            suggestion.edit_distance <= 2 && suggestion.edit_distance < suggestion.text.len() / 2
        });
        if !close_suggestion.is_some_and(|close_suggestion| {
            self.try_advance(progress, child, close_suggestion.payload)
        }) {
            progress.is_after_unknown_child = true;
            self.skipped_elements.push(child);
        }
    }

    fn report_misplaced(
        &mut self,
        progress: &MatchProgress,
        child: Node<'a>,
        problem: &str,
        hint: impl Into<Option<String>>,
    ) {
        let message = format!("<{}> {problem} in <{}>", child.name(), progress.parent.name());
        self.report(
            Violation::new(ViolationKind::UnexpectedElement, child, message)
                .with_offending_value(child.name())
                .with_hint(hint),
        );
    }

    fn report_missing(
        &mut self,
        progress: &MatchProgress<'a>,
        missing_elements: &MissingElements,
        next_child: Option<Node>,
    ) {
        if progress.is_after_unknown_child && missing_elements.following_particles.is_empty() {
            return;
        }
        let message = format!(
            "<{}> lacks {}",
            progress.parent.name(),
            describe::missing_elements(self.schema, missing_elements)
        );
        let hint = match (next_child, progress.previous_match) {
            (Some(next), _) => {
                Some(format!("add it before <{}> on line {}", next.name(), next.line()))
            }
            (None, Some((last, _))) => {
                Some(format!("add it after <{}> on line {}", last.name(), last.line()))
            }
            (None, None) => None,
        };
        self.report(
            Violation::new(ViolationKind::MissingElement, progress.parent, message).with_hint(hint),
        );
    }
}
