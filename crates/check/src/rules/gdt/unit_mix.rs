use hextag_model::Dimension;

use crate::finding::Found;
use crate::{Rule, Severity, Subject};

pub const RULE: Rule = Rule {
    code: "gdt/unit-mix",
    severity: Severity::Warning,
    clause: "QIF 5.18",
    finds: "Millimetre zones that are implausibly small beside inch dimensions",
    why: "Translators have labelled inch values as millimetres. Every zone is then 25.4 times too \
        tight.",
    example: "⌀.438 ±.005 in, with ⌖ | ⌀0.05 mm",
    hint: "compare with the CAD model or its STEP export, and correct the units before anything is \
        measured",
    check,
};

fn check(subject: &Subject, found: &mut Found) {
    for model in subject.models() {
        let requirements =
            || model.annotations.iter().map(|annotation| (annotation, &annotation.facets[0]));
        let band = |dimension: &Dimension| {
            let (lower, upper) = dimension.limits();
            Some((upper?.to_f64() - lower?.to_f64()) * 25.4).filter(|band| *band > 0.0)
        };
        let bands = |unit| {
            requirements()
                .filter_map(|(_, requirement)| requirement.dimension())
                .filter(|dimension| dimension.unit.name() == unit)
                .filter_map(band)
                .collect::<Vec<_>>()
        };
        let zones: Vec<_> = requirements()
            .filter_map(|(annotation, requirement)| {
                Some((annotation, requirement.zone().filter(|zone| zone.unit.name() == "mm")?))
            })
            .collect();
        let (inches, sizes) =
            (bands("in"), zones.iter().map(|(_, zone)| zone.size.to_f64()).collect());
        if inches.len() <= bands("mm").len() {
            continue;
        }
        let (Some(usual), Some(size)) = (median(inches), median(sizes)) else { continue };
        // Halfway, as ratios go, between equal and 25.4 times too small.
        let plausible = usual / 5.0;
        for (annotation, zone) in
            zones.into_iter().filter(|(_, zone)| size < plausible && zone.size.to_f64() < usual)
        {
            let message = format!(
                "`{}` is in millimetres, but the dimensions are in inches and allow about \
                 {usual:.2} mm: it may be {} in",
                annotation.facets[0], zone.size
            );
            found.at(annotation, message).value(format!("{} mm", zone.size));
        }
    }
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
