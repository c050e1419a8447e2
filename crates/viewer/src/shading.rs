//! Ways to colour the part's faces and tags.

use std::collections::BTreeMap;

use hextag_diagnostic::counted;
use hextag_measurement::{
    InspectedPart, InstanceResult, MeasurementSeries, ProcessStatistics, Verdict,
};
use hextag_report::{PpkBand, format_capability_index};
use serde_json::{Map, Value, json};

/// As `Shading` in `web/src/shared/pageTypes.ts`.
pub struct Shading(pub(crate) Value);

impl Shading {
    /// By the verdicts on one part.
    pub fn from_verdicts(part: &InspectedPart) -> Self {
        let mark = |line: &InstanceResult| {
            let grade = line.is_required().then(|| match line.verdict() {
                Verdict::Pass => "pass",
                Verdict::NoVerdict => "open",
                Verdict::Fail => "fail",
            });
            let results = line.measurements.iter().map(|result| {
                let allowed = result
                    .allowed_tolerance_for_display(line.requirement())
                    .map(|allowed| format!("{allowed} allowed"));
                [Some(result.display_text(line.requirement())), allowed, result.note_text()]
                    .into_iter()
                    .flatten()
                    .collect::<Vec<_>>()
                    .join(", ")
            });
            let missing = (line.measurements.is_empty() && line.is_required())
                .then(|| "Not measured".to_owned());
            let text =
                results.chain(missing).chain(line.remark.clone()).collect::<Vec<_>>().join("; ");
            (line.characteristic.instance_uuid(line.instance).to_string(), json!([grade, text]))
        };
        let lot = part.lot.as_ref().map_or(String::new(), |lot| format!(", lot {lot}"));
        Self(json!({
            "name": format!("Serial {}{lot}", part.serial),
            "summary": format!("Part: {}", part.verdict().name()),
            "legend": { "pass": "pass", "open": "no verdict", "fail": "fail" },
            "marks": part.instance_results.iter().map(mark).collect::<Map<_, _>>(),
        }))
    }

    /// By each instance's Ppk under its present requirement. `lots` are those that were asked for.
    pub fn from_ppk(statistics: &ProcessStatistics, lots: &[String]) -> Self {
        // An instance has two series if some of its values are deviations and some are not.
        let mut instances: BTreeMap<&str, Vec<&MeasurementSeries>> = BTreeMap::new();
        for series in statistics.series.iter().filter(|series| series.is_current) {
            instances.entry(&series.uuid).or_default().push(series);
        }
        let grade = |band: PpkBand| match band {
            PpkBand::Low => "fail",
            PpkBand::Marginal => "open",
            PpkBand::Good => "pass",
        };
        let worst = |own: &[&MeasurementSeries]| {
            own.iter().filter_map(|series| PpkBand::from_series(series)).min()
        };
        let marks = instances.iter().map(|(uuid, own)| {
            let text: Vec<_> = own.iter().map(|series| capability(series)).collect();
            ((*uuid).to_owned(), json!([worst(own).map(grade), text.join(". ")]))
        });
        let graded = instances.values().filter_map(|own| worst(own)).count();
        let legend = PpkBand::ALL.map(|band| (grade(band).to_owned(), json!(band.label())));
        Self(json!({
            "name": lots.iter().fold("Ppk".to_owned(), |name, lot| format!("{name}, lot {lot}")),
            "summary": format!("{}, {} with an index", counted(statistics.parts.len(), "part"), counted(graded, "instance")),
            "legend": Map::from_iter(legend),
            "marks": marks.collect::<Map<_, _>>(),
        }))
    }
}

fn capability(series: &MeasurementSeries) -> String {
    let bonus = if series.uses_tolerance_fraction { " with bonus" } else { "" };
    let counts = [(series.count(Verdict::Fail), "failed"), (series.excluded.len(), "excluded")];
    let counts = counts.into_iter().filter(|(number, _)| *number > 0);
    let figures = [format!("n = {}", series.observations.len())]
        .into_iter()
        .chain(series.ppk().map(|ppk| format!("Ppk {}{bonus}", format_capability_index(ppk))))
        .chain(counts.map(|(number, word)| format!("{number} {word}")));
    figures.chain(series.warnings()).collect::<Vec<_>>().join("; ")
}
