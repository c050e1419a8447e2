//! Shows a profile on several faces as one row, with its worst value. The row's verdict is always
//! the worst of its faces' verdicts, so the part's verdict stays the same.

use hextag_diagnostic::abbreviated_list;
use hextag_measurement::{
    EvaluatedMeasurement, InspectedPart, InstanceResult, Verdict, VerdictNote,
};
use hextag_model::{Instance, Requirement};

const MAX_LISTED_FACES: usize = 8;

fn are_of_one_group(a: &InstanceResult, b: &InstanceResult) -> bool {
    std::ptr::eq(a.characteristic, b.characteristic)
}

fn is_group(rows: &[InstanceResult]) -> bool {
    rows.len() > 1 && rows[0].characteristic.is_face_group()
}

/// An instance for each group of `parts`, in order. It stands for all the faces.
pub(super) fn group_instances(parts: &[InspectedPart]) -> Vec<Instance> {
    let chunks = parts.iter().flat_map(|part| part.instance_results.chunk_by(are_of_one_group));
    let mut instances = Vec::new();
    for rows in chunks.filter(|rows| is_group(rows)) {
        let faces = match rows[0].characteristic.instances.len() {
            count if count == rows.len() => format!("{count} faces"),
            count => format!("{} of {count} faces", rows.len()),
        };
        let drawing_location = match &rows[0].instance.drawing_location {
            Some(location) => format!("{location}, {faces}"),
            None => faces,
        };
        // Their names tell two groups with the same callout apart.
        let features = rows.iter().flat_map(|row| &row.instance.features).cloned().collect();
        instances.push(Instance {
            drawing_location: Some(drawing_location),
            features,
            ..Instance::default()
        });
    }
    instances
}

/// `instances` are the [`group_instances`] of these parts.
pub(super) fn with_grouped_faces<'a>(
    parts: &[InspectedPart<'a>],
    instances: &'a [Instance],
) -> Vec<InspectedPart<'a>> {
    let mut instances = instances.iter();
    let mut grouped_parts = Vec::new();
    for part in parts {
        let mut instance_results = Vec::new();
        let mut unmeasured_grouped_face_count = 0;
        for rows in part.instance_results.chunk_by(are_of_one_group) {
            match is_group(rows).then(|| instances.next()).flatten() {
                Some(instance) => {
                    unmeasured_grouped_face_count +=
                        rows.iter().filter(|face| is_unmeasured(face)).count();
                    instance_results.push(group_row(rows, instance));
                }
                None => instance_results.extend_from_slice(rows),
            }
        }
        grouped_parts.push(InspectedPart {
            instance_results,
            unmeasured_grouped_face_count,
            ..part.clone()
        });
    }
    grouped_parts
}

fn group_row<'a>(faces: &[InstanceResult<'a>], instance: &'a Instance) -> InstanceResult<'a> {
    let requirement = faces[0].requirement();
    let readings =
        || faces.iter().flat_map(|face| face.measurements.iter().map(move |m| (face, m)));
    let worst = readings().max_by(|(_, a), (_, b)| {
        let by_share = share_of_zone(a, requirement).total_cmp(&share_of_zone(b, requirement));
        a.verdict.cmp(&b.verdict).then(by_share)
    });
    let mut row = InstanceResult { instance, measurements: Vec::new(), ..faces[0].clone() };
    let Some((worst_face, worst)) = worst else { return row };
    let has_one_value = faces.iter().all(|face| face.measurements == faces[0].measurements);

    // Whoever signs must still see each nonconformance number and each overrule.
    row.measurements.push(worst.clone());
    for (_, measurement) in readings() {
        let must_be_shown = measurement.details.nonconformance_number.is_some()
            || matches!(measurement.note, Some(VerdictNote::Overruled(_)));
        if must_be_shown && !row.measurements.contains(measurement) {
            row.measurements.push(measurement.clone());
        }
    }
    let mut remarks = Vec::new();
    if !has_one_value {
        remarks.push(format!("worst value on {}", worst_face.tag()));
        remarks.extend(list_faces("failed", faces, |face| face.verdict() == Verdict::Fail));
    }

    if let Some(remark) = list_faces("not measured", faces, is_unmeasured) {
        remarks.push(remark);
        if worst.verdict == Verdict::Pass {
            row.measurements.push(EvaluatedMeasurement::default());
        }
    }
    let face_remarks = faces.iter().filter_map(|face| Some((face, face.remark.as_ref()?)));
    if faces.iter().all(|face| face.remark == faces[0].remark) {
        remarks.extend(faces[0].remark.clone());
    } else {
        remarks.extend(face_remarks.map(|(face, remark)| format!("{}: {remark}", face.tag())));
    }
    row.remark = (!remarks.is_empty()).then(|| remarks.join("; "));
    row
}

fn is_unmeasured(face: &InstanceResult) -> bool {
    face.measurements.is_empty() && face.is_required()
}

fn list_faces(
    label: &str,
    faces: &[InstanceResult],
    is_listed: impl Fn(&InstanceResult) -> bool,
) -> Option<String> {
    let tags: Vec<_> = faces.iter().filter(|face| is_listed(face)).map(|face| face.tag()).collect();
    let list = abbreviated_list(tags.iter(), MAX_LISTED_FACES);
    (!tags.is_empty()).then(|| format!("{} of {} faces {label}: {list}", tags.len(), faces.len()))
}

/// How much of the zone a measurement uses. It only ranks values, and decides no verdict.
fn share_of_zone(measurement: &EvaluatedMeasurement, requirement: &Requirement) -> f64 {
    let Some(zone) = requirement.zone() else { return 0.0 };
    let limits = zone.deviation_limits();
    let middle = limits.lower.zip(limits.upper).map_or(0.0, |(a, b)| (&a + &b).to_f64() / 2.0);
    let (width, deviation) = match &measurement.value {
        value if measurement.is_signed_profile_deviation => (None, value.as_ref()),
        value => (value.as_ref(), None),
    };
    let deviations = deviation.into_iter().chain(&measurement.details.min);
    let deviations = deviations.chain(&measurement.details.max);
    let widths = deviations.map(|deviation| 2.0 * (deviation.to_f64() - middle).abs());
    widths.chain(width.map(|width| width.to_f64())).fold(0.0, f64::max) / zone.size.to_f64()
}
