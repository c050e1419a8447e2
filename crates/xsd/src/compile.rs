//! From the texts of a set to the tables of `model`.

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

use rustc_hash::{FxHashMap, FxHashSet};

use crate::SchemaError;
use crate::compiled::Compiled;
use crate::model::*;
use crate::source::{self, Set};
use attributes::Attributes;
use names::Symbol;
use particles::Extent;
use syntax::Item;

type Result<T> = std::result::Result<T, SchemaError>;

/// How long a chain of bases or groups may be. It bounds every recursion over the tables.
const MAX_DEPTH: usize = 64;

#[derive(Default)]
struct Compiler<'a> {
    schema: Schema,
    notes: Vec<String>,
    names: FxHashMap<(Namespace, String), Name>,
    globals: FxHashMap<(Symbol, Name), Item<'a>>,
    /// The same, in the order of the files.
    order: Vec<(Symbol, Name, Item<'a>)>,
    /// Types that have an id and are not yet defined. Elements refer to types in circles.
    pending: FxHashMap<TypeId, Item<'a>>,
    /// Types that are being defined, and so cannot be built upon.
    unfinished: FxHashSet<TypeId>,
    /// How many simple types deep each list and union is.
    nesting: FxHashMap<TypeId, usize>,
    groups: FxHashMap<Name, ParticleId>,
    attribute_groups: FxHashMap<Name, Attributes>,
    extents: FxHashMap<ParticleId, Extent>,
    constraints: FxHashMap<Name, (ConstraintId, ElementId)>,
    keyrefs: Vec<(ConstraintId, ElementId, Item<'a>)>,
    /// Default and fixed values, to be checked once their types are defined.
    presets: Vec<(TypeId, String, Item<'a>)>,
    depth: usize,
}

pub fn compile(set: &Set) -> Result<Compiled> {
    let documents = (set.files.iter())
        .map(|file| source::parse(Path::new(&file.path), file.text.clone().into_bytes()))
        .collect::<Result<Vec<_>>>()?;
    let mut compiler = Compiler { notes: set.notes.clone(), ..Compiler::default() };
    compiler.add_builtins();
    compiler.collect(set, &documents)?;
    compiler.define_all()?;
    compiler.schema.index_names();
    Ok(Compiled { header: compiler.header(set, &documents), schema: compiler.schema })
}

impl<'a> Compiler<'a> {
    fn define_all(&mut self) -> Result<()> {
        for (symbol, name, item) in self.order.clone() {
            match symbol {
                Symbol::Element => self.global_element(name, item)?,
                Symbol::Attribute => drop(self.global_attribute(name, item)?),
                Symbol::Group => drop(self.group(name, item)?),
                Symbol::AttributeGroup => drop(self.attribute_group(name, item)?),
                Symbol::Type => {}
            }
        }
        // Defining a type reserves the anonymous types of its elements.
        let mut next = 0;
        while next < self.schema.types.len() {
            self.define_type(TypeId::at(next))?;
            next += 1;
        }
        self.link_substitutes()?;
        self.link_keyrefs()?;
        self.check_presets()
    }

    fn reserve_type(&mut self, item: Item<'a>, name: Option<Name>) -> TypeId {
        let id = self.schema.add(Type { name, ..Type::default() });
        self.pending.insert(id, item);
        id
    }

    fn define_type(&mut self, id: TypeId) -> Result<()> {
        let Some(item) = self.pending.remove(&id) else { return Ok(()) };
        self.unfinished.insert(id);
        let defined = self.nested(item, |compiler| match item.name() {
            "simpleType" => compiler.simple_type(id, item),
            _ => compiler.complex_type(item),
        })?;
        self.schema[id] = Type { name: self.schema[id].name, ..defined };
        self.unfinished.remove(&id);
        Ok(())
    }

    /// Defines a type that `user` builds upon.
    fn complete(&mut self, id: TypeId, user: Item) -> Result<TypeId> {
        if self.unfinished.contains(&id) {
            return Err(user.error("this type is derived from itself"));
        }
        self.define_type(id)?;
        match self.schema[id].content {
            Content::Unchecked(namespace) => Err(self.lacks_schema(user, namespace)),
            _ => Ok(id),
        }
    }

    fn nested<T>(&mut self, item: Item, define: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return Err(too_deep(item));
        }
        self.depth += 1;
        let defined = define(self);
        self.depth -= 1;
        defined
    }

    fn check_presets(&self) -> Result<()> {
        for (type_id, text, item) in &self.presets {
            match &self.schema[*type_id].content {
                Content::Value(simple) => simple.check(text, &self.schema).map_err(|refusal| {
                    item.error(format!("the default or fixed value `{text}` {}", refusal.reason))
                })?,
                Content::Elements { is_mixed: true, .. } | Content::Unchecked(_) => {}
                _ => return Err(item.error("an element that holds no text cannot have a value")),
            }
        }
        Ok(())
    }
}

fn too_deep(item: Item) -> SchemaError {
    item.error(format!("this definition contains itself, or nests more than {MAX_DEPTH} deep"))
}
