//! The scenes of the models that were shown last, so that an edit needs no meshing.

use std::collections::VecDeque;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use hextag_ledger::{Ledger, ModelFile};

use crate::error::Error;
use crate::project::Project;
use crate::scene::Scene;

/// Enough for two revisions side by side, in two windows.
const MAX_SCENES: usize = 4;

#[derive(Default)]
pub struct SceneCache {
    /// The newest scene comes first. The `ModelFile` has no path, since a model may move.
    scenes: Mutex<VecDeque<(ModelFile, Arc<Scene>)>>,
}

impl SceneCache {
    /// The scene of the model that the ledger at `path` was made from.
    pub(super) fn for_ledger(
        &self,
        project: &Project,
        ledger: &Ledger,
        path: &Path,
    ) -> Result<Arc<Scene>, Error> {
        self.get_or_insert_with(ledger, || match project.open_ledger_shape(ledger, path, None)? {
            Some(model) => Scene::new(&model, ledger),
            None => Ok(Scene::default()),
        })
    }

    pub(super) fn get_or_insert_with(
        &self,
        ledger: &Ledger,
        create: impl FnOnce() -> Result<Scene, Error>,
    ) -> Result<Arc<Scene>, Error> {
        let key = ModelFile { path: String::new(), ..ledger.shape_file().clone() };
        let lock = || self.scenes.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, scene)) = lock().iter().find(|(cached_key, _)| *cached_key == key) {
            return Ok(scene.clone());
        }
        // Meshing is slow, so it runs without the lock.
        let scene = Arc::new(create()?);
        let mut scenes = lock();
        scenes.push_front((key, scene.clone()));
        scenes.truncate(MAX_SCENES);
        Ok(scene)
    }
}
