//! Content models as automata. On first use, a content model is compiled to the instructions of a
//! nondeterministic automaton (Thompson's construction). Deterministic states are built from those
//! as children arrive, so a document pays only for the states that it reaches.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::*;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct AutomatonState(usize);

/// The element declaration or the wildcard that a child matched.
#[derive(Clone, Copy)]
pub enum MatchedTerm {
    Element(ElementId),
    Any(ProcessContents),
}

/// The required elements that lie between a state and a target: an element or the end.
pub struct MissingElements {
    /// The alternatives for the first of them.
    pub first_choices: Vec<ParticleId>,
    /// The elements that must follow the first.
    pub following_particles: Vec<ParticleId>,
    /// The state once they are all there.
    pub state_after: AutomatonState,
}

/// An index into the instructions.
type Address = usize;

/// A path through the instructions.
struct Route {
    /// The elements and wildcards that it consumes.
    particles: Vec<ParticleId>,
    end: Address,
}

#[derive(Clone, Copy)]
enum Instruction {
    End,
    Fail,
    /// Consumes an element that matches the particle, and continues at the address.
    Consume(ParticleId, Address),
    Split(Address, Address),
}

const END: Address = 0;
const FAIL: Address = 1;

pub struct Automata<'s> {
    schema: &'s Schema,
    instructions: Vec<Instruction>,
    /// For each state, its active `Consume` and `End` instructions, in the schema's order.
    states: Vec<Rc<[Address]>>,
    states_by_addresses: FxHashMap<Rc<[Address]>, AutomatonState>,
    start_states_by_model: FxHashMap<ParticleId, AutomatonState>,
    transitions_by_state_and_name:
        FxHashMap<(AutomatonState, NameId), Option<(AutomatonState, MatchedTerm)>>,
    missing_by_state_and_target:
        FxHashMap<(AutomatonState, Option<NameId>), Option<Rc<MissingElements>>>,
}

impl<'s> Automata<'s> {
    pub fn new(schema: &'s Schema) -> Self {
        Self {
            schema,
            instructions: vec![Instruction::End, Instruction::Fail],
            states: Vec::new(),
            states_by_addresses: FxHashMap::default(),
            start_states_by_model: FxHashMap::default(),
            transitions_by_state_and_name: FxHashMap::default(),
            missing_by_state_and_target: FxHashMap::default(),
        }
    }

    pub fn start_state(&mut self, content_model: ParticleId) -> AutomatonState {
        if let Some(&state) = self.start_states_by_model.get(&content_model) {
            return state;
        }
        let entry_address = self.emit_particle(content_model, END);
        let state = self.state_for(vec![entry_address]);
        self.start_states_by_model.insert(content_model, state);
        state
    }

    pub fn transition(
        &mut self,
        state: AutomatonState,
        name: NameId,
    ) -> Option<(AutomatonState, MatchedTerm)> {
        if let Some(&step) = self.transitions_by_state_and_name.get(&(state, name)) {
            return step;
        }
        let matches: Vec<(MatchedTerm, Address)> = (self.consuming_instructions(state))
            .filter_map(|(particle, next)| {
                Some((match_particle(self.schema, particle, name)?, next))
            })
            .collect();
        // A declared element takes precedence over a wildcard.
        let best_term = matches
            .iter()
            .map(|&(term, _)| term)
            .min_by_key(|term| matches!(term, MatchedTerm::Any(_)));
        let step = best_term.map(|best_term| {
            (self.state_for(matches.iter().map(|&(_, next)| next).collect()), best_term)
        });
        self.transitions_by_state_and_name.insert((state, name), step);
        step
    }

    pub fn may_end(&self, state: AutomatonState) -> bool {
        self.states[state.0].last() == Some(&END)
    }

    pub fn expected_particles(&self, state: AutomatonState) -> impl Iterator<Item = ParticleId> {
        self.consuming_instructions(state).map(|(particle, _)| particle)
    }

    /// The fewest elements that must be added before `target_name` can come next. If `target_name` is `None`,
    /// they are the fewest that must be added before the content can end.
    pub fn find_missing_before(
        &mut self,
        state: AutomatonState,
        target_name: Option<NameId>,
    ) -> Option<Rc<MissingElements>> {
        if let Some(missing_elements) = self.missing_by_state_and_target.get(&(state, target_name))
        {
            return missing_elements.clone();
        }
        let routes: Vec<_> = self
            .consuming_instructions(state)
            .filter_map(|(particle, next)| {
                Some((particle, self.shortest_route(next, target_name)?))
            })
            .collect();
        let mut missing_elements = None;
        if let Some((_, shortest)) = routes.iter().min_by_key(|(_, route)| route.particles.len()) {
            let shortest_routes = routes
                .iter()
                .filter(|(_, route)| route.particles.len() == shortest.particles.len());
            missing_elements = Some(Rc::new(MissingElements {
                first_choices: shortest_routes.map(|(particle, _)| *particle).collect(),
                following_particles: shortest.particles.clone(),
                state_after: self.state_for(vec![shortest.end]),
            }));
        }
        self.missing_by_state_and_target.insert((state, target_name), missing_elements.clone());
        missing_elements
    }

    /// The route to `target_name` that consumes the fewest elements, found by breadth-first search.
    fn shortest_route(&self, from: Address, target_name: Option<NameId>) -> Option<Route> {
        let mut predecessor_by_address = FxHashMap::default();
        let mut queue = VecDeque::from([(from, None)]);
        let end = loop {
            let (address, previous) = queue.pop_front()?;
            if predecessor_by_address.contains_key(&address) {
                continue;
            }
            predecessor_by_address.insert(address, previous);
            match self.instructions[address] {
                Instruction::End if target_name.is_none() => break address,
                Instruction::End | Instruction::Fail => {}
                Instruction::Consume(particle, _)
                    if target_name.is_some_and(|target_name| {
                        match_particle(self.schema, particle, target_name).is_some()
                    }) =>
                {
                    break address;
                }
                Instruction::Consume(_, next) => queue.push_back((next, Some(address))),
                Instruction::Split(a, b) => {
                    queue.push_front((b, Some(address)));
                    queue.push_front((a, Some(address)));
                }
            }
        };
        let addresses_backward = std::iter::successors(predecessor_by_address[&end], |address| {
            predecessor_by_address[address]
        });
        let mut particles: Vec<_> =
            addresses_backward.filter_map(|address| Some(self.as_consume(address)?.0)).collect();
        particles.reverse();
        Some(Route { particles, end })
    }

    fn as_consume(&self, address: Address) -> Option<(ParticleId, Address)> {
        match self.instructions[address] {
            Instruction::Consume(particle, next) => Some((particle, next)),
            _ => None,
        }
    }

    fn consuming_instructions(
        &self,
        state: AutomatonState,
    ) -> impl Iterator<Item = (ParticleId, Address)> {
        self.states[state.0].iter().filter_map(|&address| self.as_consume(address))
    }

    /// The state made of all the instructions that can be reached from `pending_addresses` without
    /// consuming an element.
    fn state_for(&mut self, mut pending_addresses: Vec<Address>) -> AutomatonState {
        let mut active_addresses = Vec::new();
        let mut seen_addresses = FxHashSet::default();
        while let Some(address) = pending_addresses.pop() {
            match self.instructions[address] {
                _ if !seen_addresses.insert(address) => {}
                Instruction::Split(a, b) => pending_addresses.extend([a, b]),
                Instruction::Fail => {}
                Instruction::End | Instruction::Consume(..) => active_addresses.push(address),
            }
        }
        // Instructions are written from the last to the first.
        active_addresses.sort_unstable_by(|a, b| b.cmp(a));
        *self.states_by_addresses.entry(active_addresses.into()).or_insert_with_key(
            |active_addresses| {
                self.states.push(active_addresses.clone());
                AutomatonState(self.states.len() - 1)
            },
        )
    }

    fn emit(&mut self, instruction: Instruction) -> Address {
        self.instructions.push(instruction);
        self.instructions.len() - 1
    }

    /// Emits a particle with its repeats, continuing at `exit_address`. Returns its entry address.
    fn emit_particle(&mut self, id: ParticleId, exit_address: Address) -> Address {
        let Particle { min, max, .. } = self.schema[id];
        let mut next = exit_address;
        let mut required_count = min;
        if let Some(max) = max {
            for _ in min..max {
                let body = self.emit_term(id, next);
                next = self.emit(Instruction::Split(body, exit_address));
            }
        } else {
            let loop_split = self.emit(Instruction::Fail);
            let body = self.emit_term(id, loop_split);
            self.instructions[loop_split] = Instruction::Split(body, exit_address);
            (next, required_count) = if min == 0 { (loop_split, 0) } else { (body, min - 1) };
        }
        (0..required_count).fold(next, |next, _| self.emit_term(id, next))
    }

    fn emit_term(&mut self, id: ParticleId, exit_address: Address) -> Address {
        match &self.schema[id].term {
            Term::Element(_) | Term::Any(_) => self.emit(Instruction::Consume(id, exit_address)),
            Term::Sequence(parts) => {
                parts.iter().rfold(exit_address, |next, &part| self.emit_particle(part, next))
            }
            Term::Choice(parts) => parts.iter().rfold(FAIL, |others, &part| {
                let entry_address = self.emit_particle(part, exit_address);
                self.emit(Instruction::Split(entry_address, others))
            }),
        }
    }
}

/// What an element of this name would match anywhere inside a particle, ignoring order.
pub fn match_particle(schema: &Schema, particle: ParticleId, name: NameId) -> Option<MatchedTerm> {
    match &schema[particle].term {
        Term::Element(id) if schema[*id].name == name => Some(MatchedTerm::Element(*id)),
        Term::Element(head) => schema[name]
            .element
            .filter(|id| schema[*head].substitutes.contains(id))
            .map(MatchedTerm::Element),
        Term::Any(any) => {
            any.allows(schema[name].namespace).then_some(MatchedTerm::Any(any.process_contents))
        }
        Term::Sequence(parts) | Term::Choice(parts) => {
            parts.iter().find_map(|&part| match_particle(schema, part, name))
        }
    }
}
