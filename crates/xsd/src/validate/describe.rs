//! The parts of a schema, in words for a message.

use hextag_xml::Node;

use super::automaton::Gap;
use crate::model::*;
use crate::spelling::alternatives;

/// The names that may be written for an element particle.
pub fn concrete(schema: &Schema, particle: ParticleId) -> Vec<Name> {
    match schema[particle].term {
        Term::Element(head) => members(schema, head).collect(),
        _ => Vec::new(),
    }
}

pub fn members(schema: &Schema, head: ElementId) -> impl Iterator<Item = Name> {
    let all = std::iter::once(head).chain(schema[head].substitutes.iter().copied());
    all.filter(|&id| !schema[id].is_abstract).map(|id| schema[id].name)
}

pub fn namespace(schema: &Schema, namespace: Namespace) -> String {
    match namespace {
        Namespace::NONE => "no namespace".to_owned(),
        _ => format!("the namespace {}", schema[namespace].uri),
    }
}

fn particle(schema: &Schema, id: ParticleId) -> String {
    match &schema[id].term {
        Term::Element(id) => {
            let name = schema.local(schema[*id].name);
            match members(schema, *id).next().filter(|_| schema[*id].is_abstract) {
                Some(example) => format!("a kind of {name} (such as <{}>)", schema.local(example)),
                None => format!("<{name}>"),
            }
        }
        Term::Any(any) if !any.is_negated => {
            let places = any.namespaces.iter().map(|&allowed| namespace(schema, allowed));
            format!("an element in {}", alternatives(places))
        }
        Term::Any(any) if !any.namespaces.is_empty() => {
            "an element of another namespace".to_owned()
        }
        _ => "any element".to_owned(),
    }
}

pub fn any_of(schema: &Schema, particles: &[ParticleId]) -> String {
    alternatives(particles.iter().map(|&id| particle(schema, id)))
}

pub fn gap(schema: &Schema, gap: &Gap) -> String {
    let first = any_of(schema, &gap.first);
    match gap.rest[..] {
        [] => first,
        ref rest if rest.iter().all(|id| gap.first.contains(id)) => {
            format!("{} more of {first}", rest.len() + 1)
        }
        [second] => format!("{first}, and then {}", particle(schema, second)),
        ref rest => format!("{first}, and {} more elements after that", rest.len()),
    }
}

/// An element, or one of its attributes.
pub fn place(node: Node, attribute: Option<&str>) -> String {
    match attribute {
        Some(attribute) => format!("`{attribute}` of <{}>", node.name()),
        None => format!("<{}>", node.name()),
    }
}

/// What an identity constraint's field leads to.
pub fn field(schema: &Schema, field: &[Path]) -> String {
    alternatives(field.iter().map(|path| match (path.attribute, path.steps.last()) {
        (Some(Test::Is(name)), _) => format!("`{}`", schema.local(name)),
        (None, Some(Test::Is(name))) => format!("<{}>", schema.local(*name)),
        _ => "identifying value".to_owned(),
    }))
}
