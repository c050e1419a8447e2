//! A 3D page that stays open while its ledger changes.

use std::path::Path;

use hextag_viewer::{Contents, Shading, ViewerPage};

use super::scene_cache::SceneCache;
use crate::error::Error;
use crate::inspection::selection::PartSelection;
use crate::project::Project;
use crate::scene::Scene;
use crate::view::ViewOptions;

/// The shape id of a page that has no shape.
const NO_SHAPE_ID: &str = "none";

pub struct PageUpdate {
    /// Identifies the page's shape: it is the model's hash, or `none`.
    pub shape_id: String,
    pub body: PageBody,
}

pub enum PageBody {
    /// The new contents alone, for an open page that already has the shape.
    Contents(Box<Contents>),
    Html(Vec<u8>),
}

impl PageUpdate {
    /// `open_shape_id` is the `shape_id` of the page that the browser has open, if there is one.
    pub(super) fn new(
        page: &ViewerPage,
        ledger_path: &Path,
        open_shape_id: Option<&str>,
    ) -> Result<Self, Error> {
        // A page without a shape gets another id, so that it is replaced once the model is found.
        let shape_id = if page.meshed_bodies.is_empty() {
            NO_SHAPE_ID
        } else {
            &page.ledger.shape_file().sha256
        };
        let body = if open_shape_id == Some(shape_id) {
            PageBody::Contents(Box::new(Contents::new(page)))
        } else {
            let mut html = Vec::new();
            page.write(&mut html).map_err(|error| Error::unwritable(ledger_path, error))?;
            PageBody::Html(html)
        };
        Ok(Self { shape_id: shape_id.to_owned(), body })
    }
}

/// A ledger's page. If its model or its results cannot be used, the page says so and shows the rest.
pub fn ledger_page(
    project: &Project,
    path: &Path,
    coloring: &ViewOptions,
    scenes: &SceneCache,
    open_shape_id: Option<&str>,
) -> Result<PageUpdate, Error> {
    let bill = project.open_ledger_bill(path)?;
    let scene = scenes
        .for_ledger(project, &bill.ledger, path)
        .unwrap_or_else(|error| Scene::without_model(&error).into());
    let mut page = scene.to_page(&bill, None);
    match shadings(project, path, coloring.parts.clone(), coloring.colors_by_ppk) {
        Ok(shadings) => page.shadings = shadings,
        Err(error) => page
            .warnings
            .push(format!("the model is not colored: {}", error.diagnostic().message())),
    }
    if coloring.colors_uncontrolled_faces {
        page.shadings.push(scene.uncontrolled_faces(&bill));
    }
    PageUpdate::new(&page, path, open_shape_id)
}

/// Ppk is calculated over all parts. `parts` selects only whose verdicts are shown.
fn shadings(
    project: &Project,
    ledger: &Path,
    parts: PartSelection,
    colors_by_ppk: bool,
) -> Result<Vec<Shading>, Error> {
    let mut shadings =
        project.page_shadings(ledger, &ViewOptions { colors_by_ppk, ..ViewOptions::default() })?;
    shadings
        .extend(project.page_shadings(ledger, &ViewOptions { parts, ..ViewOptions::default() })?);
    Ok(shadings)
}
