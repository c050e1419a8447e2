//! A part's faces, each with the requirements that control it.

use std::io::{self, Write};
use std::path::Path;

use hextag_diagnostic::{Diagnostic, count_with_noun};
use hextag_ledger::Ledger;
use hextag_model::{CharacteristicFamily, QuantityKind, SiteIndex, TagClass};
use hextag_report::TextTable;
use serde::Serialize;

use crate::bill::Bill;
use crate::codes;
use crate::error::{Error, ErrorKind};
use crate::faces::all_face_features;
use crate::ledger_model::BillWithModel;
use crate::mesh::ModelMesh;
use crate::project::Project;
use crate::render::{DiagnosticJson, ToJson, WriteText};

/// One surface of a part. It has several faces if its file cuts it up, as into the halves of a hole.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Face {
    /// The ids of its faces in the model. Any one of them picks the whole surface.
    pub ids: Vec<String>,
    /// Its kind, size and place.
    pub name: String,
    /// The tags of the dimensions, geometric tolerances and threads that control it.
    pub tags: Vec<String>,
    /// The letters of the datums that it is a feature of.
    pub datums: Vec<String>,
}

impl Face {
    /// Whether anything is inspected on it. Notes, datums, and basic or reference dimensions do not count.
    pub fn is_controlled(&self) -> bool {
        !self.tags.is_empty()
    }
}

/// What [`Project::faces`] found.
#[derive(Debug)]
#[non_exhaustive]
pub struct FaceList {
    /// The surfaces, in the order of the model's file.
    pub faces: Vec<Face>,
    /// The faces that could not be read, and so are not listed.
    pub warnings: Vec<Diagnostic>,
    /// The bill that the tags are from.
    pub bill: Bill,
}

impl Project {
    /// Lists the faces of a ledger's model, or of a model, with what controls each.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// let faces = project.faces("flange.stp")?.faces;
    /// // Nothing controls the rim, the back, the hub or the hub's end.
    /// assert_eq!(faces.iter().filter(|face| !face.is_controlled()).count(), 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn faces(&self, ledger_or_model: impl AsRef<Path>) -> Result<FaceList, Error> {
        let (bill, mesh) = self.open_bill_with_mesh(ledger_or_model.as_ref())?;
        Ok(FaceList { faces: list_faces(&bill.ledger, &mesh), warnings: mesh.warnings, bill })
    }

    /// It is an error if the part has no faces.
    pub(crate) fn open_bill_with_mesh(&self, path: &Path) -> Result<(Bill, ModelMesh), Error> {
        let BillWithModel { bill, model } =
            self.open_bill_with_model(path, None, Path::new("."))?;
        let component = bill.ledger.model_file.component_number.as_deref();
        let mesh = model?.map(|model| ModelMesh::new(&model, component, None)).unwrap_or_default();
        if mesh.solids.iter().all(|solid| solid.mesh.faces.is_empty()) {
            let message = "the part has no model with faces";
            return Err(Error::new(ErrorKind::InvalidFile, codes::NO_SHAPE, message)
                .in_file(path)
                .with_advice("export the model from CAD with its solid", []));
        }
        Ok((bill, mesh))
    }
}

fn push_if_new(names: &mut Vec<String>, name: &str) {
    if names.last().map(String::as_str) != Some(name) {
        names.push(name.to_owned());
    }
}

pub(crate) fn list_faces(ledger: &Ledger, mesh: &ModelMesh) -> Vec<Face> {
    let features = all_face_features(&mesh.solids);
    let index = SiteIndex::new(&features, &mesh.entity_ids_by_feature);
    let is_in_inches = ledger.bill.is_in_inches();
    let mut faces = Vec::new();
    for feature in &features {
        let ids = feature.face_ids().map(String::from).collect();
        let name = feature.feature.face_description(is_in_inches);
        faces.push(Face { ids, name, tags: Vec::new(), datums: Vec::new() });
    }
    for datum in &ledger.datums {
        for face_index in index.faces_of(&datum.features, None) {
            push_if_new(&mut faces[face_index].datums, &datum.letter);
        }
    }
    let components = ledger.bill.component_bills().map(|(key, bill)| (format!("{key}; "), bill));
    for (prefix, bill) in [(String::new(), &ledger.bill)].into_iter().chain(components) {
        for characteristic in bill.active_characteristics() {
            let tag = format!("{prefix}{}", characteristic.tag);
            for instance in &characteristic.instances {
                let requirement = characteristic.requirement_for(instance);
                let family = requirement.kind.family();
                let is_about_geometry = family.is_geometric()
                    || family == CharacteristicFamily::Thread
                    || matches!(
                        family.quantity_kind(),
                        Some(QuantityKind::Length | QuantityKind::Angle)
                    );
                if characteristic.tag_class != TagClass::Product
                    || !requirement.needs_verification()
                    || !is_about_geometry
                {
                    continue;
                }
                let annotation_id = &characteristic.facets[instance.facet_index].annotation_id;
                let mut face_indexes = index.faces_of(&instance.features, Some(annotation_id));
                if face_indexes.is_empty()
                    && prefix.is_empty()
                    && requirement.applies_to_whole_part()
                {
                    face_indexes = (0..faces.len()).collect();
                }
                for face_index in face_indexes {
                    push_if_new(&mut faces[face_index].tags, &tag);
                }
            }
        }
    }
    faces
}

impl ToJson for FaceList {
    fn as_json(&self) -> impl Serialize {
        let wording = self.bill.project.action_wording;
        let diagnostics: Vec<_> =
            self.warnings.iter().map(|warning| DiagnosticJson::new(warning, wording)).collect();
        serde_json::json!({ "faces": self.faces, "diagnostics": diagnostics })
    }
}

impl WriteText for FaceList {
    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        let to_row = |face: &Face| {
            [face.ids.join(" "), face.name.clone(), face.datums.join(", "), face.tags.join(", ")]
        };
        if !self.faces.is_empty() {
            let rows = self.faces.iter().map(to_row).collect();
            TextTable { headings: ["Ids", "Feature", "Datum", "Controlled by"], rows }
                .write(out)?;
            writeln!(out)?;
        }
        let uncontrolled_count = self.faces.iter().filter(|face| !face.is_controlled()).count();
        writeln!(out, "{} that nothing controls", count_with_noun(uncontrolled_count, "surface"))
    }
}
