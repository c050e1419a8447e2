//! The 3D page, which is one HTML file, and the workbench's server. Their scripts are in `web/`.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod contents;
mod document;
mod scene;
mod server;
mod shading;

use hextag_ledger::Ledger;
use hextag_model::{Characteristic, Model, RevisionComparison};
use hextag_presentation::Presentation;
use hextag_mesh_export::MeshedBody;
use rustc_hash::FxHashMap;

pub use document::missing_script;
pub use server::{Backend, Document, Failure, Progress, Reply, Server};
pub use shading::Shading;

/// All that a page shows.
pub struct Page<'a> {
    pub ledger: &'a Ledger,
    /// The model that the ledger is of, for its datums.
    pub model: &'a Model,
    /// What the page is called if its part has no number or name.
    pub name: String,
    pub solids: &'a [MeshedBody],
    /// The faces and edges of the features whose ids do not list them.
    pub entities: &'a FxHashMap<String, Vec<String>>,
    pub presentation: &'a Presentation,
    /// Management data beyond the part's own, each with its label.
    pub facts: Vec<(String, String)>,
    /// With an earlier revision: that of the product, then of each part with its key.
    pub comparisons: Vec<(Option<&'a str>, &'a RevisionComparison)>,
    /// Annotations of the model that have no tag until an undecided match is settled.
    pub candidates: Vec<&'a Characteristic>,
    pub shadings: Vec<Shading>,
    pub cautions: Vec<String>,
}
