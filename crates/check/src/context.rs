//! The file being checked. Its model, index and other derived data are each computed when a rule
//! first asks for them.

use std::cell::OnceCell;

use hextag_diagnostic::Diagnostic;
use hextag_ledger::Ledger;
use hextag_model::{Annotation, DataSet, DesignDocumentation, Model, Requirement};
use hextag_qif::LinkTarget;
use hextag_xml::{LineIndex, Node, TextPosition};
use hextag_xsd::{SchemaSets, Violation};

use crate::CheckSettings;
use crate::checkable_model::CheckableModel;
use crate::edges::{self, EdgeUse};
use crate::ledger_model;
use crate::location::Location;
use crate::qif_index::QifIndex;
use crate::references::{self, BrokenReference};

#[derive(Clone, Copy)]
pub enum CheckedFile<'a> {
    Qif(&'a hextag_qif::QifSource),
    NonQifModel(&'a dyn CheckableModel),
    /// A ledger, and the JSON text that it was parsed from.
    Ledger(&'a Ledger, &'a str),
}

/// Everything that a rule can ask about the file being checked.
pub struct LintContext<'a> {
    pub(crate) file: CheckedFile<'a>,
    pub(crate) settings: &'a CheckSettings,
    /// How many links were followed to reach this file from one that the user named.
    pub(crate) link_depth: usize,
    pub(crate) schema_violations: Vec<Violation<'a>>,
    model: OnceCell<Result<Model, Diagnostic>>,
    qif_index: OnceCell<QifIndex<'a>>,
    broken_references: OnceCell<Vec<BrokenReference<'a>>>,
    unpaired_edges: OnceCell<Vec<EdgeUse<'a>>>,
    line_index: OnceCell<LineIndex<'a>>,
    data_set: OnceCell<DataSet>,
    documentation: OnceCell<DesignDocumentation>,
}

impl<'a> LintContext<'a> {
    pub fn new(file: CheckedFile<'a>, settings: &'a CheckSettings, link_depth: usize) -> Self {
        Self {
            file,
            settings,
            link_depth,
            schema_violations: Vec::new(),
            model: OnceCell::new(),
            qif_index: OnceCell::new(),
            broken_references: OnceCell::new(),
            unpaired_edges: OnceCell::new(),
            line_index: OnceCell::new(),
            data_set: OnceCell::new(),
            documentation: OnceCell::new(),
        }
    }

    /// Validates a QIF file, for the `xsd/` rules. Returns false if `schemas` has no set for its
    /// namespace and version.
    pub fn validate_against_schemas(&mut self, schemas: &SchemaSets) -> bool {
        let CheckedFile::Qif(source) = self.file else { return true };
        let Some(violations) = schemas.validate(source.main_xml_document()) else { return false };
        self.schema_violations = violations;
        true
    }

    pub(crate) fn qif_root(&self) -> Option<Node<'a>> {
        if let CheckedFile::Qif(source) = self.file {
            Some(source.main_xml_document().root())
        } else {
            None
        }
    }

    pub(crate) fn ledger(&self) -> Option<&'a Ledger> {
        if let CheckedFile::Ledger(ledger, _) = self.file { Some(ledger) } else { None }
    }

    /// A QIF file's ids, its references, and the other elements that rules look for.
    pub(crate) fn qif_index(&self) -> Option<&QifIndex<'a>> {
        self.qif_root().map(|root| self.qif_index.get_or_init(|| QifIndex::new(root)))
    }

    pub(crate) fn document_links(&self) -> impl Iterator<Item = (Node<'a>, LinkTarget<'a>)> {
        let source = if let CheckedFile::Qif(source) = self.file { Some(source) } else { None };
        source.into_iter().flat_map(|source| source.link_targets())
    }

    pub(crate) fn broken_references(&self) -> &[BrokenReference<'a>] {
        self.broken_references.get_or_init(|| {
            self.qif_index().map_or(Vec::new(), |qif_index| {
                references::find_broken_references(qif_index, self.document_links())
            })
        })
    }

    pub(crate) fn unpaired_edges(&self) -> &[EdgeUse<'a>] {
        self.unpaired_edges
            .get_or_init(|| self.qif_root().map_or(Vec::new(), edges::find_unpaired_edges))
    }

    /// The QIF element of an annotation: its nominal, its item or its note.
    pub(crate) fn annotation_node(&self, annotation: &Annotation) -> Option<Node<'a>> {
        let id = annotation.id.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()?;
        self.qif_index()?.elements_with_id(id).find(|node| node.line() == annotation.line_number)
    }

    pub(crate) fn model(&self) -> &Result<Model, Diagnostic> {
        self.model.get_or_init(|| {
            let mut model = match self.file {
                CheckedFile::Qif(source) => hextag_qif::read_model(source)?,
                CheckedFile::NonQifModel(model_file) => model_file.read_model()?,
                CheckedFile::Ledger(ledger, text) => ledger_model::ledger_as_model(ledger, text),
            };
            // An id with a `:` is in a linked document, which is checked separately.
            let is_local =
                |id: &str| !matches!(self.file, CheckedFile::Qif(_)) || !id.contains(':');
            model.annotations.retain(|annotation| is_local(&annotation.id));
            model.unread_annotations.retain(|unread| is_local(&unread.annotation_id));
            Ok(model)
        })
    }

    /// The file's own product, then each of its components. A ledger is converted to a model.
    pub(crate) fn all_models(&self) -> impl Iterator<Item = &Model> {
        let components = self.model().iter().flat_map(|model| &model.components);
        self.model().iter().chain(components.map(|component| &component.model))
    }

    pub(crate) fn annotations(&self) -> impl Iterator<Item = &Annotation> {
        self.all_models().flat_map(|model| &model.annotations)
    }

    /// Each facet with its annotation. A facet is one of the requirements that an annotation
    /// states.
    pub(crate) fn requirements(&self) -> impl Iterator<Item = (&Annotation, &Requirement)> {
        self.annotations()
            .flat_map(|annotation| annotation.facets.iter().map(move |facet| (annotation, facet)))
    }

    /// The file's metadata, notes and coordinate systems. For a ledger, which is not a design, it
    /// is empty.
    pub(crate) fn data_set(&self) -> &DataSet {
        self.data_set.get_or_init(|| match self.file {
            CheckedFile::Qif(source) => hextag_qif::read_data_set(source),
            CheckedFile::NonQifModel(model_file) => model_file.read_data_set(),
            CheckedFile::Ledger(..) => DataSet::default(),
        })
    }

    pub(crate) fn documentation(&self) -> &DesignDocumentation {
        self.documentation.get_or_init(|| match self.file {
            CheckedFile::Qif(source) => hextag_qif::read_design_documentation(source),
            CheckedFile::NonQifModel(model_file) => model_file.read_documentation(),
            CheckedFile::Ledger(..) => DesignDocumentation::default(),
        })
    }

    pub(crate) fn text_position(&self, location: &Location) -> TextPosition {
        let line = match location {
            Location::Node(node) => return self.line_index().position_at(node.start_offset()),
            Location::Line(line) => *line,
            Location::Annotation(annotation) => match self.annotation_node(annotation) {
                Some(node) => return self.line_index().position_at(node.start_offset()),
                None => annotation.line_number,
            },
        };
        self.line_index().first_non_space_position(line)
    }

    fn line_index(&self) -> &LineIndex<'a> {
        self.line_index.get_or_init(|| match self.file {
            CheckedFile::Qif(source) => LineIndex::for_document(source.main_xml_document()),
            CheckedFile::NonQifModel(model_file) => LineIndex::new(model_file.text()),
            CheckedFile::Ledger(_, text) => LineIndex::new(text),
        })
    }
}
