//! Reads a QIF document into the model.

mod aspects;
mod assembly;
mod characteristic;
mod data_set;
mod datum;
mod dimension;
mod display;
mod documentation;
pub(crate) mod expression;
mod faces;
mod feature;
mod general_tolerances;
mod identity;
mod item;
mod linked;
mod measured_features;
mod naming;
mod note;
mod outline;
mod property;
mod requirement;
mod results;
mod saved_views;
mod shape;
mod stated_sizes;
mod textual;
mod thread;
mod zone;

use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use hextag_diagnostic::Diagnostic;
use hextag_mbc::InstanceTag;
use hextag_model::{
    Annotation, DatumSystem, Feature, MAX_INSTANCES, Model, Part, Requirement, order_sites,
};
use hextag_xml::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use self::naming::name_to_words;
use crate::attributes::{self, QifAttributes};
use crate::facet_nominals::FacetNominals;
use crate::files::QifFiles;
use crate::part::read_part;
use crate::shape::summary::summarize_shape;
use crate::{QifSource, codes};

pub use data_set::read_data_set;
pub(crate) use datum::PRECEDENCE_NAMES;
pub use documentation::read_design_documentation;
pub(crate) use note::{fingerprint_of_note, note_elements, note_text};
pub use outline::{QifPlanOutline, read_plan_outline};

pub use results::read_results;
pub(crate) use zone::lower_segments;

/// Reads every requirement of `source`. One that cannot be read is listed as unread, and does not
/// stop the others.
pub fn read_model(source: &QifSource) -> Result<Model, Diagnostic> {
    let files = QifFiles::new(source);
    let mut model = read_model_without_shape(source, &files)?;
    summarize_shape(&files, &mut model);
    Ok(model)
}

/// The model without the summary of its shape, which takes as long again.
pub(crate) fn read_model_without_shape<'a>(
    source: &'a QifSource,
    files: &'a QifFiles<'a>,
) -> Result<Model, Diagnostic> {
    let root = files.main_file().root;
    let attributes = QifAttributes::from_element(root);
    let part = read_part(files);
    let reader = ModelReader::new(files, &part, check_tagged_by_hextag(root)?);
    let mut builder = ModelBuilder { model: Model { part, ..Model::default() }, instance_count: 0 };
    builder.model.warnings.clone_from(&source.warnings);
    characteristic::read_characteristics(&reader, &mut builder)?;
    note::read_notes(&reader, &mut builder)?;
    linked::restore_identities(&attributes, &mut builder.model);

    let mut model = builder.model;
    datum::read_datums(&reader, &mut model);
    saved_views::set_saved_views(&reader, &mut model);
    property::list_attributes_as_unread(files, &mut model);
    // A plan that was made from a drawing has no geometry at all, which is no fault.
    if root.child("Product/TopologySet").is_some() {
        model.warn_of_unknown_geometry();
    }
    reserve_balloons(root, &attributes, &mut model);
    for file in files.iter() {
        model.warnings.extend(
            file.units.warnings().map(|warning| file.document.name_file_if_linked(warning)),
        );
    }
    order_sites(&mut model.annotations);
    attributes::restore_ledger_state(&attributes, &mut model).map_err(|error| {
        Diagnostic::error(
            codes::DAMAGED_ATTRIBUTE,
            format!("the {} attribute is damaged: {error}", attributes::RETIRED_CHARACTERISTIC),
        )
        .at_line(root.line())
    })?;
    general_tolerances::read_general_tolerances(files, &attributes, &mut model);
    assembly::split_into_components(files, &mut model);
    Ok(model)
}

/// The facets of each annotation by its id, as a program that knows no amendments reads them.
pub(crate) fn read_stated_facets(
    source: &QifSource,
) -> Result<FxHashMap<String, Vec<Requirement>>, Diagnostic> {
    let files = QifFiles::new(source);
    let reader = ModelReader::new(&files, &read_part(&files), false);
    let mut builder = ModelBuilder { model: Model::default(), instance_count: 0 };
    characteristic::read_characteristics(&reader, &mut builder)?;
    let annotations = builder.model.annotations.into_iter();
    Ok(annotations.map(|annotation| (annotation.id, annotation.facets)).collect())
}

/// Whether hextag has tagged the document. It is an error if that was in a newer format.
fn check_tagged_by_hextag(root: Node) -> Result<bool, Diagnostic> {
    let attributes = QifAttributes::from_element(root);
    let Some(version) = attributes.get(attributes::TAG_FORMAT) else { return Ok(false) };
    if version.parse().is_ok_and(|version: u32| version <= attributes::CURRENT_TAG_FORMAT) {
        return Ok(true);
    }
    let message = format!(
        "the file was tagged by a newer hextag, in format {version}; this one reads up to {}",
        attributes::CURRENT_TAG_FORMAT
    );
    Err(Diagnostic::error(codes::NEWER_TAG_FORMAT, message).at_line(root.line()))
}

/// Gives each of `warnings` the line and the id of `annotation`.
fn warnings_about(
    annotation: &Annotation,
    warnings: Vec<Diagnostic>,
) -> impl Iterator<Item = Diagnostic> {
    warnings.into_iter().map(|warning| {
        warning.at_line(annotation.line_number).about_annotation(annotation.id.clone())
    })
}

/// Reads requirements from the documents, and caches the results of repeated lookups.
struct ModelReader<'a> {
    files: &'a QifFiles<'a>,
    is_tagged_by_hextag: bool,
    /// Whether the part is toleranced to ISO's standards rather than ASME's.
    is_iso: bool,
    feature_by_ref: RefCell<FxHashMap<feature::FeatureRef<'a>, Arc<Feature>>>,
    datum_system_by_frame: RefCell<FxHashMap<Node<'a>, Result<DatumSystem, Diagnostic>>>,
    /// The first item of each feature nominal.
    first_item_by_feature_nominal: OnceCell<FxHashMap<Node<'a>, Node<'a>>>,
    shared_plane_locations: OnceCell<FxHashSet<String>>,
    facet_nominals: OnceCell<FacetNominals<'a>>,
    /// The `PMIDisplay` of each characteristic nominal.
    display_by_nominal: OnceCell<FxHashMap<Node<'a>, Node<'a>>>,
    /// For each item that was measured on several sets of features of one part, those sets.
    measured_feature_sets_by_item: OnceCell<FxHashMap<Node<'a>, Vec<Vec<feature::FeatureRef<'a>>>>>,
}

impl<'a> ModelReader<'a> {
    fn new(files: &'a QifFiles<'a>, part: &Part, is_tagged_by_hextag: bool) -> Self {
        Self {
            files,
            is_tagged_by_hextag,
            is_iso: part.tolerancing_standard.as_ref().is_some_and(|name| name.contains("ISO")),
            feature_by_ref: RefCell::default(),
            datum_system_by_frame: RefCell::default(),
            first_item_by_feature_nominal: OnceCell::new(),
            shared_plane_locations: OnceCell::new(),
            facet_nominals: OnceCell::new(),
            display_by_nominal: OnceCell::new(),
            measured_feature_sets_by_item: OnceCell::new(),
        }
    }
}

/// The model that is being read, with a count that keeps it within `MAX_INSTANCES`.
struct ModelBuilder {
    model: Model,
    instance_count: usize,
}

impl ModelBuilder {
    fn add_annotation(&mut self, node: Node, annotation: Annotation) -> Result<(), Diagnostic> {
        self.instance_count += annotation.facets.len() * annotation.sites.len();
        if self.instance_count > MAX_INSTANCES {
            return Err(Diagnostic::error(
                codes::FILE_TOO_COMPLEX,
                format!("the model has more than {MAX_INSTANCES} instances, which is the limit"),
            )
            .at_line(node.line()));
        }
        self.model.annotations.push(annotation);
        Ok(())
    }

    /// Reserves a balloon's number, so that no new tag gets it.
    fn reserve_balloon(&mut self, label: &str) {
        self.model
            .reserved_tag_numbers
            .extend(InstanceTag::from_balloon(label).map(|tag| tag.base_tag.number()));
    }
}

/// Reserves the balloon numbers that Capvidia's translators give to datum symbols and targets, and
/// those that a tagged file lists.
fn reserve_balloons(root: Node, document_attributes: &QifAttributes, model: &mut Model) {
    for node in
        root.children_at("DatumDefinitions").chain(root.children_at("DatumTargetDefinitions"))
    {
        model.reserved_tag_numbers.extend(
            QifAttributes::from_element(node)
                .get(identity::CAPVIDIA_BALLOON)
                .and_then(|number| number.parse::<u32>().ok()),
        );
    }
    let reserved_numbers_text =
        document_attributes.get(attributes::RESERVED_TAG_NUMBERS).unwrap_or_default();
    model
        .reserved_tag_numbers
        .extend(reserved_numbers_text.split(' ').filter_map(|number| number.parse::<u32>().ok()));
}
