//! Everything that a 3D page shows.

use hextag_ledger::Ledger;
use hextag_mesh_export::MeshedBody;
use hextag_model::{Characteristic, Model, RevisionComparison};
use hextag_presentation::Presentation;
use hextag_report::part_title;
use rustc_hash::FxHashMap;

use crate::shading::Shading;

pub struct ViewerPage<'a> {
    pub ledger: &'a Ledger,
    /// The ledger's model, for its datums.
    pub model: &'a Model,
    /// The title, if the part has no number or name.
    pub fallback_title: String,
    pub meshed_bodies: &'a [MeshedBody],
    /// The ids of a feature's faces and edges, by the id of the feature or of an annotation. A
    /// feature whose own id lists them needs no entry.
    pub face_and_edge_ids_by_feature: &'a FxHashMap<String, Vec<String>>,
    pub presentation: &'a Presentation,
    /// Labels and values to show after the part's own number, name and revision.
    pub management_data: Vec<(String, String)>,
    /// The comparisons with an earlier revision, if there is one. The product's comparison comes
    /// first and has no key. Each component's comparison has the component's part key.
    pub comparisons: Vec<(Option<&'a str>, &'a RevisionComparison)>,
    /// Annotations that have no tag until an undecided match is resolved.
    pub match_candidates: Vec<&'a Characteristic>,
    pub shadings: Vec<Shading>,
    pub warnings: Vec<String>,
}

impl ViewerPage<'_> {
    pub(crate) fn title(&self) -> String {
        let title = part_title(&self.ledger.bill.part);
        if title.is_empty() { self.fallback_title.clone() } else { title }
    }
}
