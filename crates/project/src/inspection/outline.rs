//! Any QIF measurement plan as an outline, and how far one part's results have come through it (QIF 3.0 §8).

use std::fmt;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use hextag_diagnostic::Diagnostic;
use hextag_plan::outline::{self, PlanProgress};
use hextag_planning::walk_plan;
use hextag_qif::{QifPlanOutline, QifSource};
use self_cell::self_cell;
use serde::Serialize;

use crate::codes;
use crate::error::Error;
use crate::formats::qif::looks_like_xml;
use crate::project::Project;
use crate::render::{ToJson, WriteText, to_json_string};
use crate::values::public_enum;

public_enum! {
    /// How far a part has come through a plan.
    PlanStatus mirrors outline::PlanStatus {
        /// Everything that the plan asks for is done.
        Complete = "complete" => outline::PlanStatus::Complete,
        /// Something is still to be done.
        Incomplete = "incomplete" => outline::PlanStatus::Incomplete,
        /// The plan stopped at a halt.
        Halted = "halted" => outline::PlanStatus::Halted,
    }
}

/// Options for [`Project::outline_plan`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OutlineOptions {
    /// QIF results, the earliest first. By default, those in the plan's own file.
    pub results_paths: Vec<PathBuf>,
    /// The part to follow, if the results are of several.
    pub serial: Option<String>,
    /// How many steps the plan's loops may take in all. By default, a million.
    pub max_steps: u64,
}

impl Default for OutlineOptions {
    fn default() -> Self {
        Self { results_paths: Vec::new(), serial: None, max_steps: 1_000_000 }
    }
}

self_cell! {
    struct ProgressWithPlan {
        owner: QifPlanOutline,
        #[covariant]
        dependent: PlanProgress,
    }
}

/// The result of [`Project::outline_plan`].
pub struct PlanOutline {
    progress: ProgressWithPlan,
    warnings: Vec<Diagnostic>,
}

impl Project {
    /// Reads a QIF measurement plan, and steps through it with one part's results.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// project.plan("flange.hextag.json", &Default::default())?.save("plan.qif")?;
    /// let outline = project.outline_plan("plan.qif", &Default::default())?;
    /// assert!(!outline.has_results());
    /// assert_eq!(outline.status(), hextag::PlanStatus::Incomplete);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn outline_plan(
        &self,
        plan: impl AsRef<Path>,
        options: &OutlineOptions,
    ) -> Result<PlanOutline, Error> {
        let plan_path = plan.as_ref();
        let plan = self.open_qif(plan_path)?;
        let results: Vec<_> = options
            .results_paths
            .iter()
            .map(|path| self.open_qif(path))
            .collect::<Result<_, _>>()?;
        let mut outline = hextag_qif::read_plan_outline(&plan, &results, options.serial.as_deref())
            .map_err(|error| Error::invalid_file(plan_path, error))?;
        let warnings = std::mem::take(&mut outline.warnings);
        let progress = ProgressWithPlan::try_new(outline, |outline| {
            walk_plan(&outline.program, outline.measurements.as_ref(), options.max_steps)
                .map_err(|error| Error::invalid_file(&outline.plan_path, error))
        })?;
        Ok(PlanOutline { progress, warnings })
    }

    fn open_qif(&self, path: &Path) -> Result<QifSource, Error> {
        let bytes = self.read_file(path)?;
        if !looks_like_xml(&bytes) {
            let message = "the file is not QIF: a plan and its results must both be QIF files";
            return Err(Error::invalid_file(
                path,
                Diagnostic::error(codes::UNSUPPORTED_FORMAT, message),
            ));
        }
        QifSource::open(path, bytes, self.files()).map_err(|error| Error::invalid_file(path, error))
    }
}

impl PlanOutline {
    /// How far the part has come.
    pub fn status(&self) -> PlanStatus {
        self.progress.borrow_dependent().status.into()
    }

    /// Whether there were any results to step through the plan with.
    pub fn has_results(&self) -> bool {
        self.progress.borrow_owner().measurements.is_some()
    }

    /// What a person should look at in the plan and the results.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The plan's steps as JSON, with what is done, what may come next, and what is missing.
    pub fn to_json(&self) -> String {
        to_json_string(self)
    }

    fn to_report(&self) -> hextag_report::PlanOutline<'_> {
        let outline = self.progress.borrow_owner();
        hextag_report::PlanOutline {
            program: &outline.program,
            part_measurements: outline.measurements.as_ref(),
            progress: self.progress.borrow_dependent(),
        }
    }
}

impl fmt::Debug for PlanOutline {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("PlanOutline").field("status", &self.status()).finish_non_exhaustive()
    }
}

impl ToJson for PlanOutline {
    fn as_json(&self) -> impl Serialize {
        self.to_report()
    }
}

impl WriteText for PlanOutline {
    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        self.to_report().write_text(out)
    }
}
