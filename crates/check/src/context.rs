//! A file as the rules see it. Each view of it is made when a rule first asks.

use std::cell::OnceCell;

use hextag_ledger::Ledger;
use hextag_model::{Annotation, DataSet, Documentation, Model, Requirement};
use hextag_qif::Target;
use hextag_xml::{Lines, Node, Position};
use hextag_xsd::{Schemas, Violation};

use crate::Settings;
use crate::edges::{self, EdgeUse};
use crate::finding::Place;
use crate::ledger_view;
use crate::objects::Objects;
use crate::references::{self, Broken};

#[derive(Clone, Copy)]
pub enum File<'a> {
    Qif(&'a hextag_qif::Source),
    Step(&'a hextag_step::Source),
    /// With its text.
    Ledger(&'a Ledger, &'a str),
}

pub struct Subject<'a> {
    pub(crate) file: File<'a>,
    pub(crate) settings: &'a Settings,
    /// How many links led to it from a file that the user named.
    pub(crate) depth: usize,
    pub(crate) violations: Vec<Violation<'a>>,
    model: OnceCell<Result<Model, (String, u32)>>,
    objects: OnceCell<Objects<'a>>,
    broken: OnceCell<Vec<Broken<'a>>>,
    edges: OnceCell<Vec<EdgeUse<'a>>>,
    lines: OnceCell<Lines<'a>>,
    data_set: OnceCell<DataSet>,
    documentation: OnceCell<Documentation>,
}

impl<'a> Subject<'a> {
    pub fn new(file: File<'a>, settings: &'a Settings, depth: usize) -> Self {
        let (violations, model, objects, broken, edges, lines, data_set, documentation) =
            Default::default();
        Self {
            file,
            settings,
            depth,
            violations,
            model,
            objects,
            broken,
            edges,
            lines,
            data_set,
            documentation,
        }
    }

    /// Validates a QIF file, for the `xsd/` rules. Returns false if it needs a schema that is not among these.
    pub fn validate(&mut self, schemas: &Schemas) -> bool {
        let File::Qif(source) = self.file else { return true };
        schemas.validate(source.document()).map(|violations| self.violations = violations).is_some()
    }

    /// The root of a QIF file.
    pub(crate) fn qif(&self) -> Option<Node<'a>> {
        if let File::Qif(source) = self.file { Some(source.document().root()) } else { None }
    }

    pub(crate) fn ledger(&self) -> Option<&'a Ledger> {
        if let File::Ledger(ledger, _) = self.file { Some(ledger) } else { None }
    }

    /// A QIF file's ids, its references, and the other elements that rules look for.
    pub(crate) fn objects(&self) -> Option<&Objects<'a>> {
        self.qif().map(|root| self.objects.get_or_init(|| Objects::of(root)))
    }

    pub(crate) fn links(&self) -> impl Iterator<Item = (Node<'a>, Target<'a>)> {
        let source = if let File::Qif(source) = self.file { Some(source) } else { None };
        source.into_iter().flat_map(|source| source.links())
    }

    pub(crate) fn broken_references(&self) -> &[Broken<'a>] {
        self.broken.get_or_init(|| {
            self.objects().map_or(Vec::new(), |objects| references::broken(objects, self.links()))
        })
    }

    pub(crate) fn unpaired_edges(&self) -> &[EdgeUse<'a>] {
        self.edges.get_or_init(|| self.qif().map_or(Vec::new(), edges::unpaired))
    }

    /// The QIF element of an annotation: its nominal, its item or its note.
    pub(crate) fn node_of(&self, annotation: &Annotation) -> Option<Node<'a>> {
        let id = annotation.id.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()?;
        self.objects()?.with_id(id).find(|node| node.line() == annotation.line)
    }

    /// The model, or why it could not be read and on which line.
    pub(crate) fn read(&self) -> &Result<Model, (String, u32)> {
        self.model.get_or_init(|| {
            let mut model = match self.file {
                File::Qif(source) => {
                    hextag_qif::read(source).map_err(|error| (error.message, error.line))?
                }
                File::Step(source) => hextag_step::read(source)
                    .map_err(|error| (error.message, error.line.unwrap_or(1)))?,
                File::Ledger(ledger, text) => ledger_view::model(ledger, text),
            };
            // What a linked document states is checked with that document.
            let is_own = |id: &str| !matches!(self.file, File::Qif(_)) || !id.contains(':');
            model.annotations.retain(|annotation| is_own(&annotation.id));
            model.unread.retain(|unread| is_own(&unread.annotation_id));
            Ok(model)
        })
    }

    /// The file's own product, then each of its components. A ledger is shown as a model too.
    pub(crate) fn models(&self) -> impl Iterator<Item = &Model> {
        let components = self.read().iter().flat_map(|model| &model.components);
        self.read().iter().chain(components.map(|component| &component.model))
    }

    pub(crate) fn annotations(&self) -> impl Iterator<Item = &Annotation> {
        self.models().flat_map(|model| &model.annotations)
    }

    pub(crate) fn requirements(&self) -> impl Iterator<Item = (&Annotation, &Requirement)> {
        self.annotations()
            .flat_map(|annotation| annotation.facets.iter().map(move |facet| (annotation, facet)))
    }

    /// What the file says about itself. A ledger is no design, and says nothing.
    pub(crate) fn data_set(&self) -> &DataSet {
        self.data_set.get_or_init(|| match self.file {
            File::Qif(source) => hextag_qif::data_set(source),
            File::Step(source) => hextag_step::data_set(source),
            File::Ledger(..) => DataSet::default(),
        })
    }

    pub(crate) fn documentation(&self) -> &Documentation {
        self.documentation.get_or_init(|| match self.file {
            File::Qif(source) => hextag_qif::documentation(source),
            File::Step(source) => hextag_step::documentation(source),
            File::Ledger(..) => Documentation::default(),
        })
    }

    pub(crate) fn position(&self, place: &Place) -> Position {
        let line = match place {
            Place::Node(node) => return self.lines().position(node.offset()),
            Place::Line(line) => *line,
            Place::Annotation(annotation) => match self.node_of(annotation) {
                Some(node) => return self.lines().position(node.offset()),
                None => annotation.line,
            },
        };
        self.lines().start_of(line)
    }

    fn lines(&self) -> &Lines<'a> {
        self.lines.get_or_init(|| match self.file {
            File::Qif(source) => Lines::of(source.document()),
            File::Step(source) => Lines::new(source.text()),
            File::Ledger(_, text) => Lines::new(text),
        })
    }
}
