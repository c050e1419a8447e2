//! A requirement as it was read from a model, before it is tagged.

use std::sync::Arc;

use hextag_geometry::Vector;
use hextag_mbc::{Augmentations, Extension, Uuid};

use crate::decimal::Decimal;
use crate::feature::Feature;
use crate::lifecycle::Standing;
use crate::requirement::Requirement;

/// One dimension, note, frame or segment of a composite frame.
#[derive(Debug, Clone)]
pub struct Annotation {
    /// The annotation's id in the model file. A lower segment adds `/2`, `/3` to the id of its
    /// frame.
    pub id: String,
    pub line: u32,
    pub name: Option<String>,
    /// Its requirements. There are several if the annotation asks for several things at once (MBC
    /// 5.7).
    pub facets: Vec<Requirement>,
    /// Where the annotation applies. There is at least one site, which may have no features.
    pub sites: Vec<Site>,
    pub stated: Stated,
    /// Whether the annotation only names something, as the letters at the ends of a zone do.
    pub is_label: bool,
    pub view: Option<View>,
}

impl Annotation {
    pub fn new(id: String, line: u32, facets: Vec<Requirement>, sites: Vec<Site>) -> Self {
        let sites = if sites.is_empty() { vec![Site::default()] } else { sites };
        Self {
            id,
            line,
            name: None,
            facets,
            sites,
            stated: Stated::default(),
            is_label: false,
            view: None,
        }
    }
}

/// The feature, or the pair of features, that one measurement is made on.
#[derive(Debug, Clone, Default)]
pub struct Site {
    pub features: Vec<Arc<Feature>>,
    /// The index of the repetition that the site is in, if its group of features repeats (MBC
    /// 5.4.7.3).
    pub group: usize,
    /// The instances that the file already defines at this site.
    pub checks: Vec<Check>,
    /// The site's nominal size, if the file applies one tolerance to features of several sizes.
    pub nominal: Option<Decimal>,
}

impl Site {
    pub fn on(features: Vec<Arc<Feature>>) -> Self {
        Self { features, ..Self::default() }
    }

    pub(crate) fn position(&self) -> Option<Vector> {
        Vector::middle(self.features.iter().filter_map(|feature| feature.position))
    }
}

/// An instance that the file already has, such as a QIF item.
#[derive(Debug, Clone, Default)]
pub struct Check {
    /// The index of the annotation's facet that this instance verifies.
    pub facet: usize,
    pub id: Option<String>,
    pub name: Option<String>,
    /// The sheet and zone where a drawing shows the instance.
    pub location: Option<String>,
    pub label: Option<String>,
    pub uuid: Option<Uuid>,
    pub aliases: Vec<String>,
    /// The instance's extension, if the file states it apart from a balloon.
    pub extension: Option<Extension>,
}

/// The identity that the file gives an annotation.
#[derive(Debug, Clone, Default)]
pub struct Stated {
    /// The text of the annotation's balloon, which may or may not be an MBC tag.
    pub label: Option<String>,
    /// Whether the file deliberately gives this balloon to several annotations.
    pub is_shared: bool,
    pub uuid: Option<Uuid>,
    pub augmentations: Augmentations,
    pub aliases: Vec<String>,
    /// The balloons of those instances in the file that cover several sites at once.
    pub other_labels: Vec<String>,
    pub standing: Option<Box<Standing>>,
}

/// The plane that an annotation is drawn on, in millimeters.
#[derive(Debug, Clone, Copy)]
pub struct View {
    /// The direction of the text.
    pub right: Vector,
    /// The plane's normal, which points toward the reader.
    pub normal: Vector,
    /// The tip of the annotation's first leader.
    pub leader: Option<Vector>,
}
