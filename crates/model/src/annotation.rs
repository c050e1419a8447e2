//! A requirement as it was read from a model, before it is tagged.

use std::sync::Arc;

use hextag_diagnostic::{Code, Diagnostic, Message};
use hextag_geometry::Vector;
use hextag_mbc::{Augmentations, Extension, Uuid};

use crate::bill::RecordedCorrection;
use crate::decimal::Decimal;
use crate::feature::Feature;
use crate::lifecycle::Lifecycle;
use crate::requirement::Requirement;
use crate::sheet_callout::SheetCallout;
use crate::size_tie::SizeTie;

/// One dimension, note, frame or segment of a composite frame.
#[derive(Debug, Clone)]
pub struct Annotation {
    /// The annotation's id in the model file. A lower segment adds `/2`, `/3` to the id of its
    /// frame.
    pub id: String,
    pub line_number: u32,
    pub name: Option<String>,
    /// The annotation's requirements. There are several if the annotation asks for several things
    /// at once (MBC §5.7).
    pub facets: Vec<Requirement>,
    /// Where the annotation applies. There is at least one site, which may have no features.
    pub sites: Vec<MeasurementSite>,
    pub source_identity: SourceIdentity,
    /// Whether the annotation asks for nothing, like the letters that mark the ends of a zone, or a
    /// note that gives the units.
    pub is_label_only: bool,
    pub drawing_plane: Option<CalloutPlane>,
    /// The name of the saved view that shows the annotation.
    pub saved_view: Option<String>,
    /// Where a drawing prints it.
    pub sheet_callout: Option<Arc<SheetCallout>>,
    pub ties: Vec<CalloutTie>,
    /// The ids of the file's other annotations that this one was split from, or has taken in.
    pub source_ids: Vec<String>,
}

/// How the file ties an annotation's callout to another.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum CalloutTie {
    /// It stands beside the callout of the annotation with this id.
    Beside(String),
    /// It stands beside the symbol of a datum feature or a datum target.
    Datum,
    /// It has no callout of its own, and is shown by that of the annotation with this id.
    Repeats(String),
}

impl Annotation {
    pub fn new(
        id: String,
        line: u32,
        facets: Vec<Requirement>,
        sites: Vec<MeasurementSite>,
    ) -> Self {
        let sites = if sites.is_empty() { vec![MeasurementSite::default()] } else { sites };
        Self {
            id,
            line_number: line,
            name: None,
            facets,
            sites,
            source_identity: SourceIdentity::default(),
            is_label_only: false,
            drawing_plane: None,
            saved_view: None,
            sheet_callout: None,
            ties: Vec::new(),
            source_ids: Vec::new(),
        }
    }

    /// The id of a requirement that is read from the text of a note, such as `#42.note3` for the
    /// third note of a block.
    pub fn id_of_part(note_id: &str, number: u32) -> String {
        format!("{note_id}.note{number}")
    }

    /// The note's id, if `id` is from [`Self::id_of_part`].
    pub fn id_of_whole(id: &str) -> Option<&str> {
        id.rsplit_once(".note").map(|(note_id, _)| note_id)
    }

    /// A warning about this annotation, at its line.
    pub fn warning(&self, code: Code, message: impl Into<Message>) -> Diagnostic {
        Diagnostic::warning(code, message)
            .at_line(self.line_number)
            .about_annotation(self.id.clone())
    }
}

/// The feature, or the pair of features, on which one measurement is made.
#[derive(Debug, Clone, Default)]
pub struct MeasurementSite {
    pub features: Vec<Arc<Feature>>,
    /// The index of the repetition that the site is in, if its group of features repeats
    /// (MBC §5.4.7.3).
    pub group_index: usize,
    /// The instances that the file already defines at this site.
    pub source_instances: Vec<SourceInstance>,
    /// The site's nominal size, if the file applies one tolerance to features of several sizes.
    pub nominal: Option<Decimal>,
}

impl MeasurementSite {
    pub fn from_features(features: Vec<Arc<Feature>>) -> Self {
        Self { features, ..Self::default() }
    }

    pub(crate) fn position(&self) -> Option<Vector> {
        Vector::bounding_box_center(self.features.iter().filter_map(|feature| feature.position))
    }
}

/// An instance that the file already has, such as a QIF item.
#[derive(Debug, Clone, Default)]
pub struct SourceInstance {
    /// The index of the annotation's facet that this instance verifies.
    pub facet_index: usize,
    pub id: Option<String>,
    pub name: Option<String>,
    /// The sheet and zone where a drawing shows the instance.
    pub drawing_location: Option<String>,
    pub balloon: Option<String>,
    pub uuid: Option<Uuid>,
    pub aliases: Vec<String>,
    /// The instance's extension, if the file states it apart from a balloon.
    pub extension: Option<Extension>,
}

/// The identity that the file gives an annotation.
#[derive(Debug, Clone, Default)]
pub struct SourceIdentity {
    /// The text of the annotation's balloon, which may or may not be an MBC tag.
    pub balloon: Option<String>,
    /// Whether the file deliberately gives this balloon to several annotations.
    pub is_balloon_shared: bool,
    pub uuid: Option<Uuid>,
    pub augmentations: Augmentations,
    pub aliases: Vec<String>,
    /// The balloons of those instances in the file that cover several sites at once.
    pub multi_site_balloons: Vec<String>,
    pub lifecycle: Option<Box<Lifecycle>>,
    pub correction: Option<Box<RecordedCorrection>>,
    /// The ties that a tagged file records.
    pub size_ties: Vec<SizeTie>,
}

/// The plane on which an annotation is drawn, in millimeters.
#[derive(Debug, Clone, Copy)]
pub struct CalloutPlane {
    pub text_direction: Vector,
    /// The plane's normal, which points toward the reader.
    pub normal: Vector,
    /// The tip of the annotation's first leader.
    pub leader_tip: Option<Vector>,
}
