//! The 3D page of a ledger or a model.

use std::path::{Path, PathBuf};

use hextag_diagnostic::{Action, Diagnostic};
use hextag_files::folder_of;
use hextag_spc::SpcQuery;
use hextag_viewer::{Shading, missing_script_reason};

use crate::bill::Bill;
use crate::codes;
use crate::error::{Error, ErrorKind};
use crate::inspection::selection::PartSelection;
use crate::ledger_model::BillWithModel;
use crate::model_file::OpenModel;
use crate::output::output_format;
use crate::project::Project;
use crate::scene::Scene;

/// Options for [`Project::write_3d_page`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ViewOptions {
    /// Where a ledger's model is, if it has moved.
    pub model_path: Option<PathBuf>,
    /// An earlier revision, as a ledger or a model. The page colors what was added and changed since.
    pub earlier_revision: Option<PathBuf>,
    /// The parts whose verdicts color the page. If it selects none, no verdicts are shown.
    pub parts: PartSelection,
    /// Whether to color by each instance's Ppk. Then a lot in `parts` selects the values for that.
    pub colors_by_ppk: bool,
    /// Whether to color the faces that no dimension, geometric tolerance or thread controls.
    pub colors_uncontrolled_faces: bool,
}

/// What [`Project::write_3d_page`] wrote.
#[derive(Debug)]
#[non_exhaustive]
pub struct WrittenPage {
    /// The bill of the ledger or model.
    pub bill: Bill,
    /// What the page cannot show.
    pub warnings: Vec<Diagnostic>,
}

impl Project {
    /// Writes one HTML file with the part, its annotations and its characteristics. It needs no network.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// match project.write_3d_page("flange.hextag.json", "flange.html", &Default::default()) {
    ///     Ok(page) => assert!(page.warnings.is_empty()),
    ///     // This build was made without Node.js.
    ///     Err(error) => assert_eq!(error.kind(), hextag::ErrorKind::Unsupported),
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_3d_page(
        &self,
        ledger_or_model: impl AsRef<Path>,
        output: impl AsRef<Path>,
        options: &ViewOptions,
    ) -> Result<WrittenPage, Error> {
        self.write_page(ledger_or_model.as_ref(), output.as_ref(), options)
    }

    fn write_page(
        &self,
        ledger_or_model: &Path,
        output: &Path,
        options: &ViewOptions,
    ) -> Result<WrittenPage, Error> {
        require_page_script()?;
        output_format(output, &[("html", ()), ("htm", ())])?;
        let BillWithModel { bill, model } = self.open_bill_with_shape(
            ledger_or_model,
            options.model_path.as_deref(),
            folder_of(output),
        )?;
        let (mut scene, model) = match model {
            Ok(Some(model)) => (Scene::new(&model, &bill.ledger)?, Some(model)),
            Ok(None) => (Scene::default(), None),
            Err(error) if options.model_path.is_none() => (Scene::without_model(&error), None),
            Err(error) => return Err(error),
        };
        if bill.ledger.shape_file().is_drawing {
            let message =
                "a drawing has no shape, so the page has only the list of characteristics";
            scene.warnings.push(Diagnostic::note(codes::MODEL_UNAVAILABLE, message).with_advice(
                "attach the part's model, or export the ballooned drawing",
                [Action::AttachModel, Action::Export],
            ));
        }
        let changes = options
            .earlier_revision
            .as_ref()
            .map(|earlier| self.diff(earlier, ledger_or_model))
            .transpose()?;
        // A model that is compared with a ledger shows the tags that it would get from that ledger.
        let shown_bill = match &changes {
            Some(changes) if bill.is_provisional => changes.new_bill(),
            _ => &bill,
        };
        let mut page = scene.to_page(shown_bill, changes.as_ref());
        if bill.is_provisional {
            page.warnings.insert(
                0,
                "new tags and UUIDs are provisional until they are stored in a ledger".to_owned(),
            );
        }
        page.shadings = self.page_shadings(ledger_or_model, options)?;
        if options.colors_uncontrolled_faces {
            page.shadings.push(scene.uncontrolled_faces(shown_bill));
        }

        let mut inputs = model.as_ref().map(OpenModel::paths).unwrap_or_default();
        inputs.push(ledger_or_model);
        inputs.extend(options.earlier_revision.as_deref());
        self.save_output(output, &inputs, |out| page.write(out))?;
        Ok(WrittenPage { bill, warnings: scene.warnings })
    }

    pub(crate) fn page_shadings(
        &self,
        ledger: &Path,
        options: &ViewOptions,
    ) -> Result<Vec<Shading>, Error> {
        let parts = &options.parts;
        let shows_verdicts =
            !parts.serials.is_empty() || (parts.lot.is_some() && !options.colors_by_ppk);
        if !shows_verdicts && !options.colors_by_ppk {
            return Ok(Vec::new());
        }
        let results = self.open_results(ledger)?;
        let mut shadings = Vec::new();
        if options.colors_by_ppk {
            let query = SpcQuery { lots: Vec::from_iter(parts.lot.clone()), ..SpcQuery::default() };
            shadings.push(Shading::from_ppk(&results.run_spc_query(&query)?, &query.lots));
        }
        if shows_verdicts {
            let shown_bill = &results.ledger().bill;
            for part in results.evaluated_parts(&parts.to_part_filter())? {
                shadings.push(if std::ptr::eq(part.bill, shown_bill) {
                    Shading::from_verdicts(&part)
                } else {
                    Shading::from_verdicts_at_earlier_revision(&part, shown_bill)
                });
            }
        }
        Ok(shadings)
    }
}

pub fn require_page_script() -> Result<(), Error> {
    let Some(cause) = missing_script_reason() else { return Ok(()) };
    let message = format!("this hextag was built without the 3D page: {cause}");
    Err(Error::new(ErrorKind::Unsupported, codes::NO_PAGE_SCRIPT, message)
        .with_advice("install Node.js 20 or later with npm, and build hextag again", []))
}
