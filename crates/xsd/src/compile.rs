//! Compiles the schema documents of a set into the tables of `model`.

mod attributes;
mod complex;
mod elements;
mod files;
mod identity;
mod names;
mod particles;
mod simple;
mod syntax;

use std::path::Path;

use hextag_diagnostic::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::compiled::CompiledSet;
use crate::model::*;
use crate::source::{self, SchemaSet};
use attributes::AttributeSet;
use names::SymbolSpace;
use particles::ParticleSize;
use syntax::SchemaNode;

type Result<T> = std::result::Result<T, Diagnostic>;

/// How long a chain of bases or groups may be. It bounds every recursion over the tables.
const MAX_DEPTH: usize = 64;

#[derive(Default)]
struct Compiler<'a> {
    schema: Schema,
    notes: Vec<String>,
    name_ids_by_qname: FxHashMap<(NamespaceId, String), NameId>,
    globals_by_name: FxHashMap<(SymbolSpace, NameId), SchemaNode<'a>>,
    /// The global components again, in the order of the files.
    globals_in_order: Vec<(SymbolSpace, NameId, SchemaNode<'a>)>,
    /// Types that have an id but are not yet defined. Ids come first, since types and elements can
    /// refer to each other in cycles.
    pending_nodes_by_type: FxHashMap<TypeId, SchemaNode<'a>>,
    /// Types that are being defined. Deriving from one of these is a cycle.
    types_in_progress: FxHashSet<TypeId>,
    /// How deeply lists and unions are nested in each simple type.
    nesting_by_simple_type: FxHashMap<TypeId, usize>,
    groups_by_name: FxHashMap<NameId, ParticleId>,
    attribute_groups_by_name: FxHashMap<NameId, AttributeSet>,
    sizes_by_particle: FxHashMap<ParticleId, ParticleSize>,
    /// Each key and uniqueness constraint, with the element that declares it.
    constraints_by_name: FxHashMap<NameId, (ConstraintId, ElementId)>,
    /// Each keyref with the element that declares it, to be linked once all keys are known.
    keyrefs: Vec<(ConstraintId, ElementId, SchemaNode<'a>)>,
    /// Default and fixed values, to be checked once their types are defined.
    value_constraints: Vec<(TypeId, String, SchemaNode<'a>)>,
    depth: usize,
}

pub fn compile(set: &SchemaSet) -> Result<CompiledSet> {
    let documents = (set.files.iter())
        .map(|file| {
            source::parse_schema_document(Path::new(&file.path), file.text.clone().into_bytes())
        })
        .collect::<Result<Vec<_>>>()?;
    let mut compiler = Compiler { notes: set.notes.clone(), ..Compiler::default() };
    compiler.add_builtins();
    compiler.register_files(set, &documents)?;
    compiler.define_all()?;
    compiler.schema.build_name_index();
    Ok(CompiledSet { header: compiler.take_header(set, &documents), schema: compiler.schema })
}

impl<'a> Compiler<'a> {
    fn define_all(&mut self) -> Result<()> {
        for (symbol_space, name, node) in self.globals_in_order.clone() {
            match symbol_space {
                SymbolSpace::Element => self.compile_global_element(name, node)?,
                SymbolSpace::Attribute => drop(self.compile_global_attribute(name, node)?),
                SymbolSpace::Group => drop(self.compile_group(name, node)?),
                SymbolSpace::AttributeGroup => drop(self.compile_attribute_group(name, node)?),
                SymbolSpace::Type => {}
            }
        }
        // Defining a type reserves the anonymous types of its elements.
        let mut type_index = 0;
        while type_index < self.schema.types.len() {
            self.define_type(TypeId::from_index(type_index))?;
            type_index += 1;
        }
        self.link_substitutes()?;
        self.link_keyrefs()?;
        self.check_value_constraints()
    }

    fn reserve_type(&mut self, node: SchemaNode<'a>, name: Option<NameId>) -> TypeId {
        let id = self.schema.add(TypeDefinition { name, ..TypeDefinition::default() });
        self.pending_nodes_by_type.insert(id, node);
        id
    }

    fn define_type(&mut self, id: TypeId) -> Result<()> {
        let Some(node) = self.pending_nodes_by_type.remove(&id) else { return Ok(()) };
        self.types_in_progress.insert(id);
        let definition = self.with_depth_limit(node, |compiler| match node.name() {
            "simpleType" => compiler.compile_simple_type(id, node),
            _ => compiler.compile_complex_type(node),
        })?;
        self.schema[id] = TypeDefinition { name: self.schema[id].name, ..definition };
        self.types_in_progress.remove(&id);
        Ok(())
    }

    /// Defines a type now, because `referrer` needs its content.
    fn define_base_type(&mut self, id: TypeId, referrer: SchemaNode) -> Result<TypeId> {
        if self.types_in_progress.contains(&id) {
            return Err(referrer.error("this type is derived from itself"));
        }
        self.define_type(id)?;
        match self.schema[id].content {
            ContentType::Unchecked(namespace) => {
                Err(self.missing_schema_error(referrer, namespace))
            }
            _ => Ok(id),
        }
    }

    fn with_depth_limit<T>(
        &mut self,
        node: SchemaNode,
        define: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return Err(too_deep_error(node));
        }
        self.depth += 1;
        let result = define(self);
        self.depth -= 1;
        result
    }

    fn check_value_constraints(&self) -> Result<()> {
        for (type_id, text, node) in &self.value_constraints {
            match &self.schema[*type_id].content {
                ContentType::Simple(simple_type) => {
                    simple_type.check(text, &self.schema).map_err(|error| {
                        node.error(format!("the default or fixed value `{text}` {}", error.reason))
                    })?
                }
                ContentType::Elements { is_mixed: true, .. } | ContentType::Unchecked(_) => {}
                _ => return Err(node.error("an element that holds no text cannot have a value")),
            }
        }
        Ok(())
    }
}

fn too_deep_error(node: SchemaNode) -> Diagnostic {
    node.error(format!("this definition contains itself, or nests more than {MAX_DEPTH} deep"))
}
