//! Reading a STEP file's semantic PMI into the model.

mod aspect;
mod callout;
mod count;
mod data_set;
mod datum;
mod dimension;
mod distance;
mod documentation;
mod exact_faces;
mod feature;
mod feature_of_size;
mod general;
mod geometry_item;
mod graphics;
mod hole;
mod identity;
mod layout;
mod measure;
mod modifier;
mod note;
mod outline;
mod picture_text;
mod plausibility;
mod presentation;
mod product;
mod property;
mod saved_views;
mod schema;
pub(crate) mod shape;
mod sites;
mod size;
mod slot;
mod split_feature;
mod tessellated_item;
mod texture;
mod ties;
mod tolerance;
mod unsupported;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use hextag_diagnostic::Diagnostic;
use hextag_model::{
    Annotation, Feature, MAX_INSTANCES, MeasurementSite, Model, Requirement, Unit,
    UnreadAnnotation, expand_sites_to_count, order_sites,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::ReadResult;
use crate::part21::{BrokenRecord, Entity, EntityId, RecordLocation};
use crate::{StepFile, codes};

pub use data_set::read_data_set;
pub use documentation::read_documentation;
pub use presentation::{read_graphics, read_presentation};

/// Reads every requirement of `file`. A requirement that cannot be read is listed as unread, and
/// does not stop the others.
pub fn read_model(file: &StepFile) -> Result<Model, Diagnostic> {
    let (mut model, reader) = read_annotations(file)?;
    shape::summary::summarize_shape(&reader, &mut model);
    Ok(model)
}

/// The model without the summary of its shape, which takes as long again.
fn read_annotations(file: &StepFile) -> Result<(Model, StepReader<'_>), Diagnostic> {
    let products = product::ProductStructure::read(file)?;
    let reader = StepReader::new(file, products.tolerancing_standard());
    let mut builder = ModelBuilder {
        reader: &reader,
        models: products.empty_models(),
        products: &products,
        instance_count: 0,
    };
    dimension::read_all(&mut builder);
    tolerance::read_all(&mut builder);
    hole::read_all(&mut builder);
    texture::read_all(&mut builder);
    note::read_all(&mut builder);
    general::read_all(&mut builder);
    property::read_all(&mut builder);
    unsupported::list_unread(&mut builder);
    let has_semantic_pmi = builder.models.iter().any(|model| {
        model
            .annotations
            .iter()
            .any(|annotation| annotation.facets[0].kind != hextag_model::CharacteristicKind::Note)
    });
    datum::read_all(&mut builder);
    graphics::list_unread(&mut builder, has_semantic_pmi);
    picture_text::list_missing_dimensions(&mut builder);
    ties::read_all(&mut builder);
    if builder.instance_count > MAX_INSTANCES {
        return Err(Diagnostic::error(
            codes::FILE_TOO_COMPLEX,
            format!("the model has more than {MAX_INSTANCES} instances, which is the limit"),
        ));
    }
    let mut models = builder.models;
    models[0].unread_annotations.extend(file.broken_records().iter().map(
        |BrokenRecord { id, line_number: line, reason }| {
            let id = id.map_or(format!("line {line}"), |id| format!("#{id}"));
            UnreadAnnotation::new(id, None, *line, codes::BROKEN_RECORD, reason.clone())
        },
    ));
    if !has_semantic_pmi {
        models[0].warnings.push(no_semantic_pmi_warning(file.schema_names()));
    }
    saved_views::set_saved_views(&reader, &mut models);
    for model in &mut models {
        model.unread_annotations.sort_by_key(|unread| unread.line_number);
        order_sites(&mut model.annotations);
        model.warn_of_unknown_geometry();
    }
    Ok((products.nest_models(models), reader))
}

fn no_semantic_pmi_warning(schema: &str) -> Diagnostic {
    let cause = if schema.contains("AP242") { "" } else { ", and is not AP242" };
    let message = format!("the file has no semantic PMI that could be read{cause}");
    Diagnostic::warning(codes::NO_SEMANTIC_PMI, message).with_advice(
        "export the model as STEP AP242, with PMI as representation (also called semantic, or \
         machine-readable) and not only as graphics",
        [],
    )
}

/// The file, and what has been worked out from it so far.
struct StepReader<'a> {
    file: &'a StepFile,
    /// Whether the file is toleranced to ISO standards rather than ASME standards.
    uses_iso_standards: bool,
    /// Whether the file cites an ASME standard. It may cite neither.
    uses_asme_standards: bool,
    /// Whether the file writes every upper deviation before the lower one.
    has_swapped_deviations: OnceCell<bool>,
    unit_by_id: RefCell<FxHashMap<EntityId, Unit>>,
    unit_by_name: RefCell<FxHashMap<String, Unit>>,
    scale_by_representation: RefCell<FxHashMap<EntityId, Option<measure::UnitScale>>>,
    geometry_item_by_id: RefCell<FxHashMap<EntityId, Rc<geometry_item::GeometryItem>>>,
    /// The meshes that annotations are attached to, and the exact faces that they are copies of.
    tessellated_item_by_id: OnceCell<tessellated_item::ItemById>,
    /// The features made so far, by their ids.
    feature_by_id: RefCell<FxHashMap<String, CachedFeature>>,
    identity_index: OnceCell<identity::IdentityIndex>,
    picture_index: OnceCell<graphics::PictureIndex>,
    /// Each size whose callout has a count, such as `2X ⌀52`, by the id of the one feature that it
    /// is attached to.
    repeated_size_by_feature: RefCell<FxHashMap<String, RepeatedSize>>,
    /// The text properties that are part of a dimension's or a frame's callout, and so are not
    /// notes.
    callout_text_ids: RefCell<FxHashSet<EntityId>>,
}

impl<'a> StepReader<'a> {
    fn new(file: &'a StepFile, standard: Option<&str>) -> Self {
        Self {
            file,
            uses_iso_standards: standard.is_some_and(|name| name.contains("ISO")),
            uses_asme_standards: standard
                .is_some_and(|name| ["ASME", "ANSI", "Y14"].iter().any(|word| name.contains(word))),
            has_swapped_deviations: OnceCell::new(),
            tessellated_item_by_id: OnceCell::new(),
            unit_by_id: RefCell::default(),
            unit_by_name: RefCell::default(),
            scale_by_representation: RefCell::default(),
            geometry_item_by_id: RefCell::default(),
            feature_by_id: RefCell::default(),
            identity_index: OnceCell::new(),
            picture_index: OnceCell::new(),
            repeated_size_by_feature: RefCell::default(),
            callout_text_ids: RefCell::default(),
        }
    }
}

struct CachedFeature {
    feature: Arc<Feature>,
    items: layout::ItemGroup,
}

/// Where a size applies, and the count in its callout.
struct RepeatedSize {
    sites: Vec<MeasurementSite>,
    callout_count: usize,
}

/// The requirements that one entity states, and where they apply.
struct AnnotationContent {
    /// The requirements, which will share one tag.
    facets: Vec<Requirement>,
    sites: Vec<MeasurementSite>,
    /// The 4 of a callout's `4X`.
    callout_count: Option<usize>,
}

/// Collects the annotations into a model for each part: the root product's first, then each
/// component's.
struct ModelBuilder<'r, 'a> {
    reader: &'r StepReader<'a>,
    products: &'r product::ProductStructure<'a>,
    models: Vec<Model>,
    instance_count: usize,
}

impl ModelBuilder<'_, '_> {
    /// Adds the annotation that `read_content` makes of a record, or lists the record as unread.
    /// `id_suffix` tells apart several annotations that come from one record.
    fn add_annotation(
        &mut self,
        RecordLocation { id, line_number: line }: RecordLocation,
        id_suffix: &str,
        read_content: impl FnOnce(&Entity, &mut Vec<Diagnostic>) -> ReadResult<AnnotationContent>,
    ) -> Option<&mut Annotation> {
        let reader = self.reader;
        let mut warnings = Vec::new();
        let entity = reader.file.read_entity(id);
        let name = entity.as_ref().ok().and_then(|entity| reader.annotation_name(entity));
        let part_index = entity.as_ref().map_or(0, |entity| self.products.part_index_for(entity));
        let model = &mut self.models[part_index];
        let annotation_id = format!("#{id}{id_suffix}");
        let content = reader
            .fail_if_broken_record_mentions(id)
            .and(entity)
            .and_then(|entity| read_content(&entity, &mut warnings));
        let AnnotationContent { facets, mut sites, callout_count: count } = match content {
            Ok(content) => content,
            Err(error) => {
                let (code, reason) = (error.code(), error.to_string());
                model.unread_annotations.push(UnreadAnnotation::new(
                    annotation_id,
                    name,
                    line,
                    code,
                    reason,
                ));
                return None;
            }
        };
        warnings.extend(reader.split_feature_warning(&sites));
        if let Some(message) = count.and_then(|count| expand_sites_to_count(&mut sites, count)) {
            warnings.push(Diagnostic::warning(codes::COUNT_MISMATCH, message));
        }
        self.instance_count += facets.len() * sites.len();
        if self.instance_count > MAX_INSTANCES {
            return None;
        }
        let view = if sites.len() > 1 { reader.annotation_view(id) } else { None };
        let mut annotation = Annotation {
            name,
            drawing_plane: view,
            ..Annotation::new(annotation_id, line, facets, sites)
        };
        annotation.source_identity.uuid = reader
            .annotation_uuid(id)
            .map(|uuid| if id_suffix.is_empty() { uuid } else { uuid.derive_from_name(id_suffix) });
        for warning in warnings {
            model.warnings.push(warning.at_line(line).about_annotation(annotation.id.clone()));
        }
        model.annotations.push(annotation);
        model.annotations.last_mut()
    }
}
