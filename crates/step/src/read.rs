//! Reading a STEP file's semantic PMI into the model.

mod aspect;
mod callout;
mod count;
mod data_set;
mod datum;
mod dimension;
mod distance;
mod documentation;
mod feature;
mod general;
mod graphics;
mod hole;
mod identity;
mod layout;
mod measure;
mod modifier;
mod note;
mod of_size;
mod patch;
mod pieces;
mod plausibility;
mod presentation;
mod product;
mod schema;
pub(crate) mod shape;
mod sites;
mod size;
mod slot;
mod texture;
mod tolerance;
mod unsupported;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use hextag_model::{
    Annotation, Feature, MAX_INSTANCES, Model, Requirement, Site, Unit, Unread, Warning,
    honour_count, order_sites,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Fault, Read};
use crate::part21::{Entity, Id};
use crate::{Source, StepError};

pub use data_set::data_set;
pub use documentation::documentation;
pub use presentation::presentation;

/// Reads every requirement of `source`. One that cannot be read is listed, and stops no other.
pub fn read(source: &Source) -> Result<Model, StepError> {
    let products = product::Products::read(source)?;
    let reader = Reader::new(source, products.standard());
    let mut found =
        Found { reader: &reader, models: products.models(), products: &products, instances: 0 };
    dimension::read_all(&mut found);
    tolerance::read_all(&mut found);
    hole::read_all(&mut found);
    texture::read_all(&mut found);
    note::read_all(&mut found);
    general::read_all(&mut found);
    unsupported::list_unread(&mut found);
    let is_semantic = found.models.iter().any(|model| {
        model
            .annotations
            .iter()
            .any(|annotation| annotation.facets[0].kind != hextag_model::Kind::Note)
    });
    datum::read_all(&mut found);
    graphics::list_unread(&mut found, is_semantic);
    if found.instances > MAX_INSTANCES {
        return Err(StepError::new(
            format!("the model has more than {MAX_INSTANCES} instances, which is the limit"),
            None,
        ));
    }
    let mut models = found.models;
    models[0].unread.extend(source.broken().iter().map(|broken| Unread {
        annotation_id: broken.id.map_or(format!("line {}", broken.line), |id| format!("#{id}")),
        name: None,
        line: broken.line,
        reason: broken.reason.clone(),
        is_carried: false,
        settled: None,
    }));
    if !is_semantic {
        models[0].warnings.push(Warning {
            annotation_id: None,
            line: None,
            message: how_to_export(source.schema()),
        });
    }
    for model in &mut models {
        model.unread.sort_by_key(|unread| unread.line);
        order_sites(&mut model.annotations);
    }
    Ok(products.assemble(models))
}

fn how_to_export(schema: &str) -> String {
    let cause = if schema.contains("AP242") { "" } else { ", and is not AP242" };
    format!(
        "the file has no semantic PMI that could be read{cause}: export the model as STEP AP242, with \
         PMI as representation (also called semantic, or machine-readable) and not only as graphics"
    )
}

/// The file, and what has been worked out from it so far.
struct Reader<'a> {
    file: &'a Source,
    /// Whether it is toleranced to ISO's standards rather than ASME's.
    is_iso: bool,
    units: RefCell<FxHashMap<Id, Unit>>,
    unit_names: RefCell<FxHashMap<String, Unit>>,
    scales: RefCell<FxHashMap<Id, Option<(f64, f64)>>>,
    patches: RefCell<FxHashMap<Id, Rc<patch::Patch>>>,
    /// By their ids, each with what it is made of.
    features: RefCell<FxHashMap<String, (Arc<Feature>, layout::Patches)>>,
    identities: OnceCell<identity::Identities>,
    graphics: OnceCell<graphics::Graphics>,
    /// The sites and the count of each size whose callout repeats it, by the one feature that it is attached to.
    repeated: RefCell<FxHashMap<String, Repetition>>,
    /// The texts that have been taken as part of a callout, and so are no notes.
    used_texts: RefCell<FxHashSet<Id>>,
}

impl<'a> Reader<'a> {
    fn new(file: &'a Source, standard: Option<&str>) -> Self {
        Self {
            file,
            is_iso: standard.is_some_and(|name| name.contains("ISO")),
            units: RefCell::default(),
            unit_names: RefCell::default(),
            scales: RefCell::default(),
            patches: RefCell::default(),
            features: RefCell::default(),
            identities: OnceCell::new(),
            graphics: OnceCell::new(),
            repeated: RefCell::default(),
            used_texts: RefCell::default(),
        }
    }
}

type Repetition = (Vec<Site>, usize);

/// What one entity asks for.
struct Reading {
    facets: Vec<Requirement>,
    sites: Vec<Site>,
    /// The 4 of a callout's `4X`.
    count: Option<usize>,
}

/// The models so far: the root product's first, then each component's.
struct Found<'r, 'a> {
    reader: &'r Reader<'a>,
    products: &'r product::Products<'a>,
    models: Vec<Model>,
    instances: usize,
}

impl Found<'_, '_> {
    /// Adds the annotation that `read` makes of an entity, or lists the entity as unread.
    fn add(
        &mut self,
        (id, line): (Id, u32),
        suffix: &str,
        read: impl FnOnce(&Entity, &mut Vec<String>) -> Read<Reading>,
    ) -> Option<&mut Annotation> {
        let (reader, mut doubts) = (self.reader, Vec::new());
        let entity = reader.file.get(id);
        let name = entity.as_ref().ok().and_then(|entity| reader.annotation_name(entity));
        let owner = entity.as_ref().map_or(0, |entity| self.products.owner(entity));
        let (model, annotation_id) = (&mut self.models[owner], format!("#{id}{suffix}"));
        let reading =
            reader.refuse_if_doubted(id).and(entity).and_then(|entity| read(&entity, &mut doubts));
        let Reading { facets, mut sites, count } = match reading {
            Ok(reading) => reading,
            Err(Fault(reason)) => {
                model.unread.push(Unread {
                    annotation_id,
                    name,
                    line,
                    reason,
                    is_carried: false,
                    settled: None,
                });
                return None;
            }
        };
        doubts.extend(reader.doubt_of_pieces(&sites));
        doubts.extend(count.and_then(|count| honour_count(&mut sites, count)));
        self.instances += facets.len() * sites.len();
        if self.instances > MAX_INSTANCES {
            return None;
        }
        let view = (sites.len() > 1).then(|| reader.view(id)).flatten();
        let mut annotation =
            Annotation { name, view, ..Annotation::new(annotation_id, line, facets, sites) };
        annotation.stated.uuid = reader
            .annotation_uuid(id)
            .map(|uuid| if suffix.is_empty() { uuid } else { uuid.derive(suffix) });
        model.warnings.extend(doubts.into_iter().map(|doubt| Warning::about(&annotation, doubt)));
        model.annotations.push(annotation);
        model.annotations.last_mut()
    }
}
