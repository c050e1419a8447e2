//! The data that the 3D page takes from a model. No edit of the ledger changes it.

use std::collections::HashSet;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_ledger::Ledger;
use hextag_model::Model;
use hextag_presentation::Presentation;
use hextag_viewer::{Shading, ViewerPage};

use crate::assembly::select_part_model;
use crate::bill::Bill;
use crate::changes::Changes;
use crate::codes;
use crate::error::{Error, warnings_in_file};
use crate::face_list::list_faces;
use crate::mesh::ModelMesh;
use crate::model_file::OpenModel;

#[derive(Default)]
pub(crate) struct Scene {
    pub mesh: ModelMesh,
    /// What the page cannot show.
    pub warnings: Vec<Diagnostic>,
    presentation: Presentation,
    model: Model,
    /// The CAD model's own parameters, each a label and its text.
    cad_parameters: Vec<(String, String)>,
}

impl Scene {
    pub fn new(model: &OpenModel, ledger: &Ledger) -> Result<Self, Error> {
        if model.document.as_drawing().is_some() {
            return Ok(Self::default());
        }
        let component = ledger.shape_file().component_number.as_deref();
        let mesh = ModelMesh::new(model, component, None);
        let mut presentation = model.document.read_presentation();
        if let Some(component) = component {
            keep_only_component(&mut presentation, component);
        }
        let part_model = model.read_part_model()?;
        crate::model_notes::link_graphics_to_rows(&mut presentation, &part_model);
        let mut warnings = mesh.warnings.clone();
        warnings.extend(warnings_in_file(&model.path, std::mem::take(&mut presentation.warnings)));
        Ok(Self {
            mesh,
            warnings,
            presentation,
            model: select_part_model(part_model, ledger.shape_file()).unwrap_or_default(),
            cad_parameters: cad_parameters(model),
        })
    }

    /// An empty scene with a warning, for a ledger whose model cannot be used.
    pub fn without_model(cause: &Error) -> Self {
        let cause = cause.diagnostic().message();
        let message = format!(
            "the page has only the list of characteristics, because the model cannot be used: {cause}"
        );
        let warning = Diagnostic::warning(codes::MODEL_UNAVAILABLE, message).with_advice(
            "put the model that was tagged beside its ledger, or say where it is",
            [Action::SetModelPath],
        );
        Self { warnings: vec![warning], ..Self::default() }
    }

    pub fn uncontrolled_faces(&self, bill: &Bill) -> Shading {
        let faces = list_faces(&bill.ledger, &self.mesh);
        let total_count = faces.len();
        let uncontrolled_faces = faces.into_iter().filter(|face| !face.is_controlled());
        Shading::from_uncontrolled_faces(
            uncontrolled_faces.map(|face| face.ids).collect(),
            total_count,
        )
    }

    /// `changes` are those that led to `bill`.
    pub fn to_page<'a>(&'a self, bill: &'a Bill, changes: Option<&'a Changes>) -> ViewerPage<'a> {
        let file_name =
            bill.model_path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let mut management_data = vec![("File".to_owned(), file_name.clone())];
        management_data.extend_from_slice(&self.cad_parameters);
        ViewerPage {
            ledger: &bill.ledger,
            model: &self.model,
            management_data,
            fallback_title: file_name,
            meshed_bodies: &self.mesh.solids,
            face_and_edge_ids_by_feature: &self.mesh.entity_ids_by_feature,
            presentation: &self.presentation,
            comparisons: changes.into_iter().flat_map(Changes::comparisons).collect(),
            match_candidates: Vec::new(),
            shadings: Vec::new(),
            warnings: self.warnings.iter().map(page_warning_text).collect(),
        }
    }
}

fn page_warning_text(warning: &Diagnostic) -> String {
    match warning.line() {
        Some(line) => format!("line {line}: {}", warning.message()),
        None => warning.message().to_string(),
    }
}

/// Removes the annotations and saved views of an assembly's other components.
fn keep_only_component(presentation: &mut Presentation, component: &str) {
    let graphics = &mut presentation.graphics;
    if graphics.iter().all(|graphic| graphic.part_key.is_none()) {
        return;
    }
    let kept_indexes: Vec<_> = (0..graphics.len())
        .filter(|&index| graphics[index].part_key.as_deref() == Some(component))
        .collect();
    graphics.retain_mut(|graphic| graphic.part_key.take().as_deref() == Some(component));
    for view in &mut presentation.views {
        view.graphic_indexes = view
            .graphic_indexes
            .iter()
            .filter_map(|index| kept_indexes.binary_search(index).ok())
            .collect();
    }
    presentation.views.retain(|view| !view.graphic_indexes.is_empty());
}

fn cad_parameters(model: &OpenModel) -> Vec<(String, String)> {
    let mut seen_parameters = HashSet::new();
    let mut parameters = Vec::new();
    for statement in model.document.read_data_set().statements {
        let is_shown = !statement.label.is_empty() && !statement.label.starts_with("HEXTAG_");
        let parameter = (statement.label, statement.text);
        if is_shown && seen_parameters.insert(parameter.clone()) {
            parameters.push(parameter);
        }
    }
    parameters
}
