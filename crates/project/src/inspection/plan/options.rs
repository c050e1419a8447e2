//! The options of a measurement plan.

use std::num::NonZeroU32;
use std::path::PathBuf;

use crate::codes;
use crate::error::Error;
use crate::inspection::values::{Date, InspectionContext, InspectionSeverity};

/// Options for [`Project::plan`](crate::Project::plan).
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PlanOptions {
    /// The context whose verification plans apply.
    pub inspection_context: InspectionContext,
    /// How many parts the lot has.
    pub lot_size: Option<NonZeroU32>,
    /// Which of ANSI/ASQ Z1.4's tables an AQL is looked up in.
    pub severity: InspectionSeverity,
    /// The equipment to choose from, as QIF or a table.
    pub equipment_path: Option<PathBuf>,
    /// QIF rules for probing features and choosing equipment.
    pub rules_path: Option<PathBuf>,
    /// The sampling category that rules may ask for. By default, 1.
    pub sampling_category: u32,
    /// The day on which a device must be in calibration. By default, today in UTC.
    pub calibration_date: Option<Date>,
    /// The tolerance must be this many times a device's error. By default, 4.
    pub min_accuracy_ratio: f64,
    /// Whether to propose and use verification plans for characteristics that have none.
    pub proposes_plans: bool,
    /// Where the ledger's model is, if it has moved.
    pub model_path: Option<PathBuf>,
}

impl Default for PlanOptions {
    fn default() -> Self {
        Self {
            inspection_context: InspectionContext::default(),
            lot_size: None,
            severity: InspectionSeverity::Normal,
            equipment_path: None,
            rules_path: None,
            sampling_category: 1,
            calibration_date: None,
            min_accuracy_ratio: 4.0,
            proposes_plans: false,
            model_path: None,
        }
    }
}

impl PlanOptions {
    pub(super) fn validate(&self) -> Result<(), Error> {
        if !self.min_accuracy_ratio.is_finite() || self.min_accuracy_ratio < 1.0 {
            return Err(Error::invalid_request(
                codes::INVALID_VALUE,
                "the accuracy ratio must be a number, 1 or more",
            ));
        }
        Ok(())
    }
}
