//! Everything that a 3D page shows.

use hextag_ledger::Ledger;
use hextag_mesh_export::MeshedBody;
use hextag_model::{Characteristic, Model, RevisionComparison};
use hextag_presentation::Presentation;
use hextag_report::part_title;
use rustc_hash::FxHashMap;

use crate::shading::Shading;

pub struct Page<'a> {
    pub ledger: &'a Ledger,
    /// The ledger's model, for its datums.
    pub model: &'a Model,
    /// The title, if the part has no number or name.
    pub fallback_title: String,
    pub solids: &'a [MeshedBody],
    /// The ids of the faces and edges of each feature whose own id does not list them.
    pub feature_entities: &'a FxHashMap<String, Vec<String>>,
    pub presentation: &'a Presentation,
    /// Labels and values to show after the part's own number, name and revision.
    pub management_data: Vec<(String, String)>,
    /// With an earlier revision: the product's comparison, then each component's with its key.
    pub comparisons: Vec<(Option<&'a str>, &'a RevisionComparison)>,
    /// Annotations that have no tag until an undecided match is resolved.
    pub candidates: Vec<&'a Characteristic>,
    pub shadings: Vec<Shading>,
    pub warnings: Vec<String>,
}

impl Page<'_> {
    pub(crate) fn title(&self) -> String {
        let title = part_title(&self.ledger.bill.part);
        if title.is_empty() { self.fallback_title.clone() } else { title }
    }
}
