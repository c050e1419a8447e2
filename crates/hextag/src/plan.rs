//! What a measurement plan is made from, and saving it.

mod extents;

use std::num::NonZeroU32;
use std::path::{Path, PathBuf};

use hextag_inspect::{Extents, Planner};
use hextag_mbc::{Choice, Context};
use hextag_model::DatumFeature;
use hextag_model::planned::{Occasion, Plan};
use hextag_report::{InspectionPlan, Medium, count, plan_doubts, printable};
use hextag_stats::Severity;
use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::Offset;

use crate::export::{open_with_model, tagged_qif};
use crate::input::{ModelSource, folder_of};
use crate::{Bill, Error, assembly, equipment, meshing, output};

const FORMATS: [&str; 5] = ["qif", "xml", "xlsx", "pdf", "html"];

pub(crate) struct PlanOptions {
    pub context: Choice<Context>,
    pub lot_size: Option<NonZeroU32>,
    pub severity: Severity,
    pub resources: Option<PathBuf>,
    pub rules: Option<PathBuf>,
    pub category: u32,
    /// On which devices must be in calibration, if not today.
    pub day: Option<Date>,
    pub ratio: f64,
    pub proposes: bool,
}

impl Default for PlanOptions {
    fn default() -> Self {
        Self {
            context: Choice::Listed(Context::Production),
            lot_size: None,
            severity: Severity::Normal,
            resources: None,
            rules: None,
            category: 1,
            day: None,
            ratio: 4.0,
            proposes: false,
        }
    }
}

/// The part that a plan is for.
pub(crate) struct Subject {
    pub bill: Bill,
    datum_features: Vec<DatumFeature>,
    /// What a reader of its plan must know.
    pub cautions: Vec<String>,
    model: Option<ModelSource>,
}

/// `None` stands for QIF.
fn medium(path: &Path) -> Result<Option<Medium>, Error> {
    Ok(match output::extension(path, &FORMATS)? {
        "xlsx" => Some(Medium::Workbook),
        "pdf" => Some(Medium::Pdf),
        "html" => Some(Medium::Html),
        _ => None,
    })
}

impl Subject {
    /// `moved` is where a ledger's model is now. Only a plan in QIF cannot do without the model.
    pub fn open(source: &Path, moved: Option<&Path>, output: Option<&Path>) -> Result<Self, Error> {
        let is_qif = output.map(medium).transpose()? == Some(None);
        let (bill, model) = open_with_model(source, moved, folder_of(output.unwrap_or(source)))?;
        let mut cautions = Vec::new();
        let model = match model.transpose() {
            Err(error) if !is_qif && moved.is_none() => {
                let cause = error.message();
                cautions.push(format!(
                    "without the model, datum features and sizes are not known: {cause}"
                ));
                None
            }
            model => model?,
        };
        let read = model.as_ref().map(ModelSource::read).transpose()?;
        let read = read.and_then(|read| assembly::select(read, &bill.ledger.model));
        let own = &bill.ledger.bill;
        if let unread @ 1.. = own.open_unread().count() {
            let unread = count(unread, "annotation");
            cautions.push(format!("{unread} could not be read, so the plan may lack requirements"));
        }
        if !own.components.is_empty() {
            cautions.push(
                "the assembly's parts are not in this plan: plan each from its ledger".into(),
            );
        }
        let datum_features = read.map(|read| read.datum_features).unwrap_or_default();
        Ok(Self { bill, datum_features, cautions, model })
    }

    /// Makes the plan, saves it as `output`, and gives it to `take` with all warnings.
    pub fn plan<T>(
        &self,
        options: &PlanOptions,
        output: Option<&Path>,
        take: impl FnOnce(&Plan, Vec<String>) -> T,
    ) -> Result<T, Error> {
        let listed = options.resources.as_deref().map(equipment::open_devices).transpose()?;
        let (devices, of_devices) = listed.unzip();
        let mut warnings = of_devices.unwrap_or_default();
        let rules = options.rules.as_deref().map(equipment::open_rules).transpose()?;
        let rules = rules.unwrap_or_default();
        if let Some(path) = &options.rules {
            warnings.extend(rules.warnings.iter().map(|it| equipment::placed(path, it)));
        }
        let needs_shape = options.rules.is_some()
            || devices.iter().flatten().any(|it| !it.reach.is_empty() || it.accuracy.is_some());
        let (extents, mut own) = if needs_shape { self.extents() } else { Default::default() };
        let today = || Offset::UTC.to_datetime(Timestamp::now()).date();
        let occasion = Occasion {
            context: options.context.clone(),
            lot_size: options.lot_size,
            day: options.day.unwrap_or_else(today).to_string(),
            ratio: options.ratio,
        };
        let planner = Planner {
            bill: &self.bill.ledger.bill,
            datum_features: &self.datum_features,
            extents: &extents,
            devices: devices.as_deref(),
            rules: &rules,
            occasion: &occasion,
            severity: options.severity,
            sampling_category: options.category,
            proposes: options.proposes,
        };
        let source = self.bill.stored_at.as_ref().unwrap_or(&self.bill.model);
        let plan = planner.plan().map_err(|error| {
            let place = options.rules.as_ref().unwrap_or(source);
            Error::new(error.to_string()).at(place, Some(error.line))
        })?;
        if let Some(path) = output {
            let others = options.resources.iter().chain(&options.rules);
            let inputs: Vec<_> = others.chain([source]).map(PathBuf::as_path).collect();
            own.extend(self.save(&plan, path, &inputs)?);
        }
        let own = self.cautions.iter().cloned().chain(own).chain(plan_doubts(&plan));
        warnings.extend(own.map(|warning| printable(&warning).into_owned()));
        Ok(take(&plan, warnings))
    }

    /// Meshes the model, and returns the warnings too.
    fn extents(&self) -> (Extents, Vec<String>) {
        let Some(model) = &self.model else { return Default::default() };
        let ledger = &self.bill.ledger;
        let meshed = meshing::mesh(model, ledger.model.component.as_deref(), None);
        let of_instances =
            ledger.bill.active().flat_map(|it| &it.instances).flat_map(|it| &it.features);
        let of_datums = self.datum_features.iter().flat_map(|datum| {
            let of_targets = datum.targets.iter().filter_map(|used| used.target.feature.as_ref());
            datum.features.iter().chain(of_targets)
        });
        (extents::of(&meshed, of_instances.chain(of_datums).map(|it| &**it)), meshed.warnings)
    }

    /// `inputs` are the files besides the model that must not be replaced. Returns the warnings.
    fn save(&self, plan: &Plan, path: &Path, inputs: &[&Path]) -> Result<Vec<String>, Error> {
        let inputs = self.model.iter().flat_map(ModelSource::paths).chain(inputs.iter().copied());
        if let Some(medium) = medium(path)? {
            let form = InspectionPlan { plan, cautions: &self.cautions };
            return output::save(path, inputs, |out| form.write(medium, out)).map(|()| Vec::new());
        }
        let tagged = tagged_qif(self.model.as_ref(), &self.bill.ledger, path)?;
        let written = hextag_qif::write_plan(tagged, plan).map_err(|it| Error::qif(path, it))?;
        output::save(path, inputs, |out| out.write_all(&written.bytes)).map(|()| written.warnings)
    }
}
