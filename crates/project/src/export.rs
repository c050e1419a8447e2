//! Saving a ledger's tagged QIF, its ballooned drawing, or its model's mesh.

use std::path::{Path, PathBuf};

use hextag_diagnostic::Diagnostic;
use hextag_files::folder_of;
use hextag_mesh_export::{write_glb, write_stl};

use crate::bill::Bill;
use crate::codes;
use crate::drawing::ballooned_pdf::BalloonShape;
use crate::error::{Error, ErrorKind};
use crate::ledger_model::BillWithModel;
use crate::mesh::ModelMesh;
use crate::model_file::OpenModel;
use crate::output::output_format;
use crate::project::Project;

/// Options for [`Project::export`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ExportOptions {
    /// Where the ledger's model is, if it has moved.
    pub model_path: Option<PathBuf>,
    /// How far a mesh may be from the faces, in millimeters. By default, 0.05% of the part's diagonal.
    pub mesh_tolerance_mm: Option<f64>,
    /// The shape of a ballooned drawing's balloons. By default, the hexagons of MBC.
    pub balloon_shape: Option<BalloonShape>,
    /// The serial number whose verdicts color those balloons.
    pub serial: Option<String>,
    /// The lot of that part, if several lots have its serial number.
    pub lot: Option<String>,
}

/// What [`Project::export`] wrote.
#[derive(Debug)]
#[non_exhaustive]
pub struct ExportedFile {
    /// The bill that the file has. `None` for a mesh, which has no characteristics.
    pub bill: Option<Bill>,
    /// What the file lacks, or has in another form than the ledger.
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy, PartialEq)]
enum ExportFormat {
    Qif,
    Pdf,
    Stl,
    Glb,
}

impl Project {
    /// Writes the tagged QIF for a ledger or a model, or its mesh if `output` ends with `.stl` or `.glb`.
    ///
    /// If it ends with `.pdf`, this writes a drawing with its balloons. A ledger's model must be unchanged since it was tagged.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// project.set_augmentations("flange.hextag.json", "<PC001> >CR:S>", &Default::default())?;
    /// let exported = project.export("flange.hextag.json", "for-supplier.qif", &Default::default())?;
    /// assert!(exported.warnings.is_empty());
    ///
    /// // The file carries the tags and their augmentations without the ledger.
    /// let bill = project.open_bill("for-supplier.qif")?;
    /// assert_eq!(bill.characteristics().next().unwrap().designator(), "<PC001> >CR:S>");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn export(
        &self,
        ledger_or_model: impl AsRef<Path>,
        output: impl AsRef<Path>,
        options: &ExportOptions,
    ) -> Result<ExportedFile, Error> {
        use ExportFormat::{Glb, Pdf, Qif, Stl};
        let (ledger_or_model, output) = (ledger_or_model.as_ref(), output.as_ref());
        let format = output_format(
            output,
            &[("qif", Qif), ("xml", Qif), ("pdf", Pdf), ("stl", Stl), ("glb", Glb)],
        )?;
        if options
            .mesh_tolerance_mm
            .is_some_and(|tolerance| !tolerance.is_normal() || tolerance < 0.0)
        {
            let message = "the mesh tolerance must be a number above 0";
            return Err(Error::invalid_request(codes::INVALID_VALUE, message));
        }
        if format == Pdf {
            let part = options.serial.as_deref().map(|serial| (serial, options.lot.as_deref()));
            let (bill, warnings) = self.export_ballooned_pdf(
                ledger_or_model,
                options.model_path.as_deref(),
                output,
                options.balloon_shape,
                part,
            )?;
            return Ok(ExportedFile { bill: Some(bill), warnings });
        } else if options.balloon_shape.is_some()
            || options.serial.is_some()
            || options.lot.is_some()
        {
            let message = "only a ballooned PDF has balloons to shape or to color";
            return Err(Error::invalid_request(codes::CONFLICTING_OPTIONS, message));
        }
        let open_bill =
            if format == Qif { Self::open_bill_with_model } else { Self::open_bill_with_shape };
        let BillWithModel { bill, model } =
            open_bill(self, ledger_or_model, options.model_path.as_deref(), folder_of(output))?;
        let model = model?;
        if format == Qif {
            let (file, warnings) =
                self.stage_tagged_qif(model.as_ref(), &bill.ledger, output, &[ledger_or_model])?;
            file.commit()?;
            return Ok(ExportedFile { bill: Some(bill), warnings });
        }
        let mesh = mesh_for_export(&bill, model.as_ref(), options.mesh_tolerance_mm)?;
        let inputs = model.as_ref().map(OpenModel::paths).unwrap_or_default();
        self.save_output(output, &inputs, |out| {
            if format == Stl { write_stl(&mesh.solids, out) } else { write_glb(&mesh.solids, out) }
        })?;
        Ok(ExportedFile { bill: None, warnings: mesh.warnings })
    }
}

/// A mesh that has at least one triangle.
fn mesh_for_export(
    bill: &Bill,
    model: Option<&OpenModel>,
    max_deviation_mm: Option<f64>,
) -> Result<ModelMesh, Error> {
    let component = bill.ledger.shape_file().component_number.as_deref();
    let mesh =
        model.map(|model| ModelMesh::new(model, component, max_deviation_mm)).unwrap_or_default();
    if mesh.solids.iter().any(|solid| solid.triangle_count() > 0) {
        return Ok(mesh);
    }
    let mut message = "the model has no shape to mesh".to_owned();
    if let Some(warning) = mesh.warnings.first() {
        message += &format!(": {}", warning.message());
    }
    Err(Error::new(ErrorKind::InvalidFile, codes::NO_SHAPE, message).in_file(&bill.model_path))
}
