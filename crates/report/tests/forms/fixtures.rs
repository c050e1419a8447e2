//! Bills and inspected parts to report on, and ways to read a report back.

use std::io::{Cursor, Read};
use std::sync::Arc;

use calamine::{Data, Reader, Xlsx};
use hextag_mbc::Designator;
use hextag_measurement::{EvaluatedMeasurement, InspectedPart, InstanceResult, Verdict};
use hextag_model::{
    Bill, Characteristic, Decimal, Facet, Feature, Instance, LifecycleState, Part,
    RequirementOrigin, TagClass, Unit,
};
use hextag_report::{DocumentFormat, InspectionReport, ReportForm};

pub const FORMS: [ReportForm; 5] = [
    ReportForm::As9102,
    ReportForm::Ppap,
    ReportForm::Y1445,
    ReportForm::RecordOfAssembly,
    ReportForm::Matrix,
];

pub fn number(text: &str) -> Decimal {
    text.parse().unwrap()
}

/// A bill with one characteristic for each callout, in millimeters. The first is critical.
pub fn bill(callouts: &[&str]) -> Bill {
    let characteristics = (1..).zip(callouts).map(|(number, callout)| {
        let parsed_callout =
            hextag_callout::parse_callout_or_note(callout, &Unit::from_name("mm").unwrap());
        let criticality = if number == 1 { " >CR:S>" } else { "" };
        let designator: Designator = format!("<PC{number:03}>{criticality}").parse().unwrap();
        let instance = |position: usize| Instance {
            extension: match parsed_callout.repeat_count {
                1 => Default::default(),
                _ => format!(".{position}").parse().unwrap(),
            },
            features: vec![Arc::new(Feature {
                name: format!("Hole {position}"),
                ..Feature::default()
            })],
            ..Instance::default()
        };
        Characteristic {
            tag: designator.tag_or_uuid.unwrap().tag().unwrap().clone(),
            uuid: format!("c83f6f4b-585f-4111-a986-{number:012}").parse().unwrap(),
            tag_class: TagClass::Product,
            lifecycle_state: LifecycleState::Draft,
            released_revision: None,
            requirement_origin: RequirementOrigin::Model,
            augmentations: designator.augmentations,
            aliases: Vec::new(),
            facets: vec![Facet {
                annotation_id: number.to_string(),
                name: None,
                source_uuid: None,
                saved_view: None,
                sheet_callout: None,
                requirement: parsed_callout.facets[0].clone(),
            }],
            instances: (1..=parsed_callout.repeat_count).map(instance).collect(),
            former_instances: Vec::new(),
            correction: None,
            size_ties: Vec::new(),
            balloon_reference: Default::default(),
        }
    });
    let part = Part {
        corrections: Vec::new(),
        number: Some("1A3456".into()),
        name: Some("Flange".into()),
        revision: Some("B".into()),
        tolerancing_standard: None,
        security_marking: Some("EXPORT CONTROLLED".into()),
    };
    Bill { part, characteristics: characteristics.collect(), ..Bill::default() }
}

pub fn judged_measurement(value: &str, verdict: Verdict) -> EvaluatedMeasurement {
    EvaluatedMeasurement { value: Some(number(value)), verdict, ..EvaluatedMeasurement::default() }
}

/// Gives each line the next of `results`. Any further lines are not measured.
pub fn inspected_part<'a>(
    bill: &'a Bill,
    serial: &str,
    results: Vec<EvaluatedMeasurement>,
) -> InspectedPart<'a> {
    let mut results = results.into_iter();
    let instances = bill.characteristics.iter().flat_map(|characteristic| {
        characteristic.instances.iter().map(move |instance| (characteristic, instance))
    });
    let lines = instances.map(|(characteristic, instance)| {
        let results = results.next().into_iter().collect();
        InstanceResult { characteristic, instance, measurements: results, remark: None }
    });
    InspectedPart {
        bill,
        serial: serial.to_owned(),
        lot: None,
        unmatched_count: Default::default(),
        unmeasured_grouped_face_count: 0,
        holds: Vec::new(),
        overruled_holds: Vec::new(),
        warnings: Vec::new(),
        traceability: Default::default(),
        report_header: Default::default(),
        instance_results: lines.collect(),
    }
}

pub fn report<'a>(form: ReportForm, parts: &'a [InspectedPart<'a>]) -> InspectionReport<'a> {
    InspectionReport {
        form,
        parts,
        component_parts: &[],
        is_partial: false,
        model_file_name: "flange.qif",
        warnings: &[],
    }
}

pub fn bytes(report: &InspectionReport, format: DocumentFormat) -> Vec<u8> {
    let mut bytes = Vec::new();
    report.write(format, &mut bytes).unwrap();
    bytes
}

pub fn html(report: &InspectionReport) -> String {
    String::from_utf8(bytes(report, DocumentFormat::Html)).unwrap()
}

pub struct Workbook(pub Vec<u8>);

impl Workbook {
    pub fn from_report(report: &InspectionReport) -> Self {
        Self(bytes(report, DocumentFormat::Workbook))
    }

    pub fn sheets(&self) -> Vec<(String, Vec<Vec<Data>>)> {
        let sheets = Xlsx::new(Cursor::new(&self.0)).unwrap().worksheets().into_iter();
        sheets.map(|(name, range)| (name, range.rows().map(<[_]>::to_vec).collect())).collect()
    }

    pub fn rows(&self) -> Vec<Vec<Data>> {
        self.sheets().into_iter().flat_map(|(_, rows)| rows).collect()
    }

    /// Finds the rows that have a cell equal to `text`, and returns their non-empty cells.
    pub fn rows_with(&self, text: &str) -> Vec<Vec<String>> {
        let rows = self.rows().into_iter().filter(|row| row.iter().any(|cell| cell == text));
        rows.map(|row| row.iter().map(Data::to_string).filter(|value| !value.is_empty()).collect())
            .collect()
    }

    /// The text of the cell under the first cell that says `label`.
    pub fn field(&self, label: &str) -> String {
        let rows = self.rows();
        let cell_under_label = |pair: &[Vec<Data>]| {
            Some(pair[1][pair[0].iter().position(|cell| cell == label)?].to_string())
        };
        rows.windows(2).find_map(cell_under_label).unwrap_or_else(|| panic!("no field {label}"))
    }

    pub fn file(&self, name: &str) -> String {
        let mut archive = zip::ZipArchive::new(Cursor::new(&self.0)).unwrap();
        let mut text = String::new();
        archive.by_name(name).unwrap().read_to_string(&mut text).unwrap();
        text
    }
}
