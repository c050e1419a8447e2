//! Compiles particles: the sequences, choices, groups, elements and wildcards of a content model,
//! each with its number of occurrences.

use super::names::SymbolSpace;
use super::syntax::SchemaNode;
use super::{Compiler, MAX_DEPTH, Result, too_deep_error};
use crate::codes;
use crate::model::*;

/// Validation expands counted repeats such as `maxOccurs="500"`, so a content model's size is
/// limited.
const MAX_EXPANDED_COUNT: u64 = 200_000;

#[derive(Clone, Copy, Default)]
pub struct ParticleSize {
    /// The number of particles once counted repeats are expanded.
    expanded_count: u64,
    depth: usize,
}

impl<'a> Compiler<'a> {
    pub(super) fn compile_particle(&mut self, node: SchemaNode<'a>) -> Result<ParticleId> {
        let parse_occurs = |attribute| match node.attribute(attribute) {
            Some(text) => text.parse::<u32>().map_err(|_| node.bad_value_error(attribute)),
            None => Ok(1),
        };
        let min = parse_occurs("minOccurs")?;
        let is_unbounded = node.attribute("maxOccurs").as_deref() == Some("unbounded");
        let max = if is_unbounded { None } else { Some(parse_occurs("maxOccurs")?) };
        if max.is_some_and(|max| max < min) {
            return Err(node.error("minOccurs is greater than maxOccurs"));
        }
        let term = self.with_depth_limit(node, |compiler| compiler.compile_term(node))?;
        self.add_particle_within_limits(Particle { min, max, term }, node)
    }

    fn compile_term(&mut self, node: SchemaNode<'a>) -> Result<Term> {
        Ok(match node.name() {
            "element" => Term::Element(self.compile_local_element(node)?),
            "any" => Term::Any(self.compile_wildcard(node)?),
            "group" => {
                let name = self.resolve_attribute_qname(node, "ref")?;
                Term::Sequence(vec![
                    self.compile_group(name, self.find_global(SymbolSpace::Group, name, node)?)?,
                ])
            }
            name => {
                let parts = node
                    .children()
                    .map(|child| self.compile_particle(child))
                    .collect::<Result<_>>()?;
                if name == "choice" { Term::Choice(parts) } else { Term::Sequence(parts) }
            }
        })
    }

    pub(super) fn compile_group(
        &mut self,
        name: NameId,
        node: SchemaNode<'a>,
    ) -> Result<ParticleId> {
        if let Some(&particle) = self.groups_by_name.get(&name) {
            return Ok(particle);
        }
        let model_group = node.at_most_one_child(&["sequence", "choice"])?;
        let particle =
            self.compile_particle(model_group.ok_or_else(|| node.error("xs:group is empty"))?)?;
        self.groups_by_name.insert(name, particle);
        Ok(particle)
    }

    pub(super) fn add_sequence(
        &mut self,
        parts: Vec<ParticleId>,
        node: SchemaNode,
    ) -> Result<ParticleId> {
        self.add_particle_within_limits(
            Particle { min: 1, max: Some(1), term: Term::Sequence(parts) },
            node,
        )
    }

    fn add_particle_within_limits(
        &mut self,
        particle: Particle,
        node: SchemaNode,
    ) -> Result<ParticleId> {
        let id = self.add_particle(particle);
        match self.sizes_by_particle[&id] {
            ParticleSize { expanded_count, .. } if expanded_count > MAX_EXPANDED_COUNT => Err(node.error_with_code(codes::UNSUPPORTED, format!(
                "content with more than {MAX_EXPANDED_COUNT} counted repeats is not supported: use `unbounded`"
            ))),
            ParticleSize { depth, .. } if depth > MAX_DEPTH => Err(too_deep_error(node)),
            _ => Ok(id),
        }
    }

    pub(super) fn add_particle(&mut self, particle: Particle) -> ParticleId {
        let mut size = ParticleSize { expanded_count: 1, depth: 1 };
        if let Term::Sequence(parts) | Term::Choice(parts) = &particle.term {
            for part in parts.iter().map(|part| self.sizes_by_particle[part]) {
                size.expanded_count += part.expanded_count;
                size.depth = size.depth.max(part.depth + 1);
            }
        }
        size.expanded_count =
            size.expanded_count.saturating_mul(particle.max.unwrap_or(particle.min).max(1).into());
        let id = self.schema.add(particle);
        self.sizes_by_particle.insert(id, size);
        id
    }

    pub(super) fn compile_wildcard(&mut self, node: SchemaNode) -> Result<Box<Wildcard>> {
        let keywords = [
            ("strict", ProcessContents::Strict),
            ("lax", ProcessContents::Lax),
            ("skip", ProcessContents::Skip),
        ];
        let process_contents = node
            .keyword_attribute("processContents", &keywords)?
            .unwrap_or(ProcessContents::Strict);
        let (is_negated, namespaces) = match node.attribute("namespace").as_deref() {
            None | Some("##any") => (true, Vec::new()),
            Some("##other") => (true, vec![node.document.target_namespace, NamespaceId::NONE]),
            Some(list) => {
                let namespaces = list.split_ascii_whitespace().map(|word| match word {
                    "##targetNamespace" => node.document.target_namespace,
                    "##local" => NamespaceId::NONE,
                    uri => self.intern_namespace(uri),
                });
                (false, namespaces.collect())
            }
        };
        Ok(Box::new(Wildcard { namespaces, is_negated, process_contents }))
    }
}
