use hextag_diagnostic::Severity;
use hextag_model::Dimension;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "gdt/unit-mix",
    severity: Severity::Warning,
    clause: "QIF 5.18",
    summary: "Millimeter tolerance zones that are implausibly small beside inch dimensions",
    rationale: "Translators have labeled inch values as millimeters. Every zone is then 25.4 times \
        too tight.",
    example: "⌀.438 ±.005 in, with ⌖ | ⌀0.05 mm",
    advice: "compare with the CAD model or its STEP export, and correct the units before anything \
        is measured",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for model in context.all_models() {
        let requirements =
            || model.annotations.iter().map(|annotation| (annotation, &annotation.facets[0]));
        let tolerance_bands = |unit| {
            requirements()
                .filter_map(|(_, requirement)| requirement.dimension())
                .filter(|dimension| dimension.unit.name() == unit)
                .filter_map(inch_band_in_mm)
                .collect::<Vec<_>>()
        };
        let inch_bands = tolerance_bands("in");
        if inch_bands.len() <= tolerance_bands("mm").len() {
            continue;
        }
        let mut metric_zones = Vec::new();
        for (annotation, requirement) in requirements() {
            if let Some(zone) = requirement.zone()
                && zone.unit.name() == "mm"
            {
                metric_zones.push((annotation, zone));
            }
        }
        let zone_sizes = metric_zones.iter().map(|(_, zone)| zone.size.to_f64()).collect();
        let Some(median_band_mm) = median(inch_bands) else { continue };
        let Some(median_zone_mm) = median(zone_sizes) else { continue };
        // A factor of 5 is about the geometric mean of 1 (correct) and 25.4 (mislabeled).
        let are_zones_too_small = median_zone_mm < median_band_mm / 5.0;
        if !are_zones_too_small {
            continue;
        }
        for (annotation, zone) in
            metric_zones.into_iter().filter(|(_, zone)| zone.size.to_f64() < median_band_mm)
        {
            let message = format!(
                "`{}` is in millimeters, but the dimensions are in inches and allow about \
                 {median_band_mm:.2} mm: it may be {} in",
                annotation.facets[0], zone.size
            );
            reporter.report(annotation, message).with_offending_value(format!("{} mm", zone.size));
        }
    }
}

/// The distance between a dimension's limits, converted from inches, if it is positive.
fn inch_band_in_mm(dimension: &Dimension) -> Option<f64> {
    let (lower, upper) = dimension.limits();
    let band = (upper?.to_f64() - lower?.to_f64()) * 25.4;
    (band > 0.0).then_some(band)
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
