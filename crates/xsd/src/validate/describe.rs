//! Describes the components of a schema in words, for messages.

use hextag_xml::Node;

use super::automaton::MissingElements;
use crate::model::*;
use crate::suggestions::join_alternatives;

/// The names that may be written for an element particle.
pub fn concrete_names(schema: &Schema, particle: ParticleId) -> Vec<NameId> {
    match schema[particle].term {
        Term::Element(head) => concrete_members(schema, head).collect(),
        _ => Vec::new(),
    }
}

/// The elements of a substitution group, with its head, that are not abstract.
pub fn concrete_members(schema: &Schema, head: ElementId) -> impl Iterator<Item = NameId> {
    let group = std::iter::once(head).chain(schema[head].substitutes.iter().copied());
    group.filter(|&id| !schema[id].is_abstract).map(|id| schema[id].name)
}

pub fn namespace(schema: &Schema, namespace: NamespaceId) -> String {
    match namespace {
        NamespaceId::NONE => "no namespace".to_owned(),
        _ => format!("the namespace {}", schema[namespace].uri),
    }
}

fn one_particle(schema: &Schema, id: ParticleId) -> String {
    match &schema[id].term {
        Term::Element(id) => {
            let name = schema.local_name(schema[*id].name);
            match concrete_members(schema, *id).next() {
                Some(example) if schema[*id].is_abstract => {
                    format!("a kind of {name} (such as <{}>)", schema.local_name(example))
                }
                _ => format!("<{name}>"),
            }
        }
        Term::Any(wildcard) if !wildcard.is_negated => {
            let namespaces =
                wildcard.namespaces.iter().map(|&namespace_id| namespace(schema, namespace_id));
            format!("an element in {}", join_alternatives(namespaces))
        }
        Term::Any(wildcard) if !wildcard.namespaces.is_empty() => {
            "an element of another namespace".to_owned()
        }
        _ => "any element".to_owned(),
    }
}

pub fn any_of(schema: &Schema, particles: &[ParticleId]) -> String {
    join_alternatives(particles.iter().map(|&id| one_particle(schema, id)))
}

pub fn missing_elements(schema: &Schema, missing: &MissingElements) -> String {
    let first = any_of(schema, &missing.first_choices);
    match missing.following_particles[..] {
        [] => first,
        ref following_particles
            if following_particles.iter().all(|id| missing.first_choices.contains(id)) =>
        {
            format!("{} more of {first}", following_particles.len() + 1)
        }
        [second] => format!("{first}, and then {}", one_particle(schema, second)),
        ref following_particles => {
            format!("{first}, and {} more elements after that", following_particles.len())
        }
    }
}

pub fn element_or_attribute(node: Node, attribute: Option<&str>) -> String {
    match attribute {
        Some(attribute) => format!("`{attribute}` of <{}>", node.name()),
        None => format!("<{}>", node.name()),
    }
}

/// Names the attribute or element that an identity constraint's field selects.
pub fn field(schema: &Schema, field: &[XPath]) -> String {
    join_alternatives(field.iter().map(|path| match (path.attribute, path.steps.last()) {
        (Some(NameTest::Exact(name)), _) => format!("`{}`", schema.local_name(name)),
        (None, Some(NameTest::Exact(name))) => format!("<{}>", schema.local_name(*name)),
        _ => "identifying value".to_owned(),
    }))
}
