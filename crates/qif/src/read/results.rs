//! A document's measurements, as readings of subjects (11).

mod devices;
mod numbers;
mod paperwork;
pub(super) mod parts;
mod reading;
mod subject;

use hextag_model::{Inspection, Kind, Reading, Results, Warning};
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use self::devices::{Device, Devices};
use self::parts::Parts;
use self::subject::Subjects;
use super::measured::MeasuredFeatures;
use super::{Reader, is_ours, part, words};
use crate::files::Files;
use crate::measurements::{is_echo, measurements, runs};
use crate::{QifError, Source};

/// Reads every measurement of `source` itself. One that cannot be read is kept with its fault.
pub fn results(source: &Source) -> Result<Results, QifError> {
    let files = Files::new(source);
    let root = files.model().root;
    let part = part::read(&files);
    let reader = Reader::new(&files, &part, is_ours(root)?);
    let mut parts = Parts::new(&files, &part);
    let mut importer = Importer {
        reader: &reader,
        subjects: Subjects::default(),
        devices: Devices::default(),
        features: MeasuredFeatures::default(),
        exclusions: exclusions(root),
        warnings: source.warnings.clone(),
    };
    let mut inspections = Vec::new();
    for run in runs(root) {
        importer.run(run, &mut parts, &mut inspections);
    }
    let Importer { subjects, mut warnings, .. } = importer;
    warnings.extend(files.model().units.doubts());
    warnings.extend(left_out(&files));
    Ok(Results { part, subjects: subjects.into_list(), inspections, warnings })
}

struct Importer<'a, 'r> {
    reader: &'r Reader<'a>,
    subjects: Subjects<'a>,
    devices: Devices<'a>,
    features: MeasuredFeatures<'a>,
    /// Why a study leaves out the measurement with this id.
    exclusions: FxHashMap<u32, String>,
    warnings: Vec<Warning>,
}

/// The readings of one part in one `MeasurementResults`.
#[derive(Default)]
struct Batch {
    readings: Vec<Reading>,
    /// That of each reading.
    devices: Vec<Option<Device>>,
}

impl<'a> Importer<'a, '_> {
    /// Adds one inspection, or one for each part if several were measured together.
    fn run(&mut self, run: Node<'a>, parts: &mut Parts<'a, '_>, inspections: &mut Vec<Inspection>) {
        self.features.enter(run);
        let wholes = parts.wholes(run, &mut self.warnings);
        let only = wholes.first().copied().filter(|_| wholes.len() == 1);
        let mut batches = vec![(only, Batch::default())];
        for node in measurements(run) {
            let measurement = self.measurement(node);
            let actual = match measurement.component.map(|cited| parts.whole_of(cited, &wholes)) {
                Some(Ok(actual)) => Some(actual),
                None => only,
                Some(Err(fault)) => {
                    self.warnings.push(Warning::new(node.line(), fault.0));
                    None
                }
            };
            let at = batches.iter().position(|(own, _)| *own == actual).unwrap_or_else(|| {
                batches.push((actual, Batch::default()));
                batches.len() - 1
            });
            self.read(measurement, &mut batches[at].1);
        }
        if batches.len() > 1 {
            batches.retain(|(_, batch)| !batch.readings.is_empty());
        }
        let is_alone = batches.len() == 1;
        for (actual, Batch { mut readings, devices }) in batches {
            if actual.is_none() && wholes.len() > 1 {
                let message = format!(
                    "these results are of {} parts, and {} measurement(s) do not say of which",
                    wholes.len(),
                    readings.len()
                );
                self.warnings.push(Warning::new(run.line(), message));
            }
            let mut inspection = parts.inspection(run, actual, is_alone, &mut self.warnings);
            let listed =
                actual.and_then(|actual| actual.child("Traceability/MeasurementDeviceIds"));
            let general = listed.and_then(|list| self.devices.named(self.reader.files, list));
            inspection.circumstances.device = devices::share(general, devices, &mut readings);
            self.mark_echoes(&mut readings);
            if inspection.circumstances.time.is_none() {
                let mut details = readings.iter().filter_map(|reading| reading.details.as_ref());
                inspection.circumstances.time =
                    details.find_map(|details| details.circumstances.time.clone());
            }
            inspections.push(Inspection { readings, ..inspection });
        }
    }

    fn mark_echoes(&self, readings: &mut [Reading]) {
        let mut next = 1;
        while let Some([first, second]) = readings.get_mut(next - 1..=next) {
            let repeats = first.subject == second.subject
                && self.subjects.kind(second.subject) == Some(Kind::PointProfile)
                && is_echo([&*first, &*second].map(|it| (it.reported, it.value.as_ref())));
            if repeats {
                second.details_mut().is_echo = true;
            }
            next += 1 + usize::from(repeats);
        }
    }
}

/// The measurements that the document's own studies exclude (12.5).
fn exclusions(root: Node) -> FxHashMap<u32, String> {
    let of_characteristic = |exclusion: &Node| {
        let mut owners = std::iter::successors(exclusion.parent(), |node| node.parent());
        owners.clone().take(2).any(|list| matches!(list.name(), "MeasuredIds" | "ActualIds"))
            && owners.any(|owner| owner.name().ends_with("CharacteristicStats"))
    };
    let entry = |exclusion: Node| {
        let id = exclusion.child("Id").filter(|id| id.attribute("xId").is_none())?;
        let reason = match exclusion.text_at("Reason/ExclusionReasonEnum").as_deref() {
            Some("EQUIPERROR") => "equipment error".to_owned(),
            Some("KNOWNCAUSE") => "known cause".to_owned(),
            Some(word) => words(word),
            None => (exclusion.text_at("Reason/OtherExclusionReason"))
                .map_or("no reason is given".to_owned(), String::from),
        };
        Some((id.text().parse().ok()?, reason))
    };
    let nodes = root.child("Statistics").into_iter().flat_map(Node::descendants);
    nodes
        .filter(|node| node.name() == "Exclusion")
        .filter(of_characteristic)
        .filter_map(entry)
        .collect()
}

/// The measured values that are within reach, but are no measurements of this document.
fn left_out(files: &Files) -> Vec<Warning> {
    let linked = files.all()[1..].iter().filter(|file| runs(file.root).next().is_some());
    let linked = linked.map(|file| Warning {
        annotation_id: None,
        line: None,
        message: format!(
            "{} is linked and has results of its own: add that file for them",
            file.loaded.name()
        ),
    });
    let mut studied =
        files.model().root.child("Statistics").into_iter().flat_map(Node::descendants);
    let bare = studied.find(|node| matches!(node.name(), "MeasuredValues" | "SubgroupValues"));
    let message = "a study lists values that belong to no measurement, and they were not read";
    linked.chain(bare.map(|values| Warning::new(values.line(), message))).collect()
}
