//! A study as JSON. A statistic that cannot be computed is `null` or absent, and `reasons` says why.

use hextag_diagnostic::{ActionWording, Diagnostic};
use hextag_measurement::study::{SampleResult, Study, StudyDetail, StudyKind, Trial};
use hextag_stats::Anova;
use serde_json::{Map, Value, json};

use super::statistics::{analysis_json, chart_json};
use crate::chart_signals::charted_value_names;

fn study_chart_json(sample_result: &SampleResult) -> Option<Value> {
    let names = charted_value_names(sample_result);
    let name_at = |index: usize| names.get(index).copied().unwrap_or_default().to_owned();
    Some(chart_json(sample_result.chart()?, &name_at))
}

fn anova_json(anova: &Anova) -> Value {
    let mut json_object =
        json!({ "interaction_pooled": anova.is_interaction_pooled, "alpha": anova.pooling_alpha });
    for (name, effect) in anova.named_effects() {
        let (f_ratio, p_value) = effect.f_test.unzip();
        json_object[name] = json!({ "df": effect.degrees_of_freedom, "ss": effect.sum_of_squares, "ms": effect.mean_square(), "f": f_ratio, "p": p_value });
    }
    json_object
}

fn sample_json(sample_result: &SampleResult, study: &Study, wording: ActionWording) -> Value {
    let sample = &sample_result.sample;
    let exclusions = sample.trials.iter().filter_map(
        |Trial { source_location, value, exclusion_reason, .. }| {
            Some(json!({ "place": source_location, "value": value, "reason": exclusion_reason.as_ref()? }))
        },
    );
    let mut json_object = json!({
        "name": sample.name, "uuid": sample.uuid, "unit": sample.unit.as_ref().map(|unit| unit.name()),
        "lower": sample.lower_limit, "upper": sample.upper_limit, "target": sample.target, "tolerance": sample.tolerance_width(),
        "status": sample_result.status.name(), "reason": sample_result.incomplete_reason_text(wording),
        "reason_code": sample_result.incomplete_reason.as_ref().map(Diagnostic::code),
        "conclusion": sample_result.conclusion, "notes": sample_result.notes,
        "excluded": exclusions.collect::<Value>(), "chart": study_chart_json(sample_result), "reasons": Map::new(),
    });
    match &sample_result.detail {
        StudyDetail::Process(descriptive_statistics, analysis)
            if study.kind != StudyKind::Stability =>
        {
            for (name, value) in
                analysis_json(*descriptive_statistics, analysis, study.confidence_level)
            {
                json_object[name] = value;
            }
        }
        StudyDetail::Gage(gage) => {
            json_object["method"] = gage.method.name().into();
            json_object["anova"] = gage.anova.as_ref().map(anova_json).into();
        }
        StudyDetail::Linearity(linearity) => {
            let levels = linearity.reference_levels.iter().map(|level| {
                json!({
                    "reference": level.reference_value, "n": level.measurement_count, "bias": level.mean_bias,
                    "p_value": level.bias_test.ok().map(|test| test.p_value), "band": level.confidence_band,
                })
            });
            json_object["references"] = levels.collect();
            json_object["zero_in_band"] = linearity.is_zero_in_band.into();
        }
        _ => {}
    }
    for (statistic, result) in &sample_result.statistics {
        json_object[statistic.name()] = match result {
            Ok(count) if statistic.is_count() => json!(*count as u64),
            result => json!(result.ok()),
        };
        if let Err(error) = result {
            json_object["reasons"][statistic.name()] = error.to_string().into();
        }
    }
    json_object
}

pub fn study_json(study: &Study, wording: ActionWording) -> Value {
    let criteria = study.criterion_results.iter().map(
        |result| json!({ "criterion": result.criterion_text, "status": result.status.name(), "reason": result.reason_text(wording) }),
    );
    json!({
        "kind": study.kind.name(), "status": study.status().name(), "confidence": study.confidence_level,
        "in_spec_ratio": study.in_spec_ratio(),
        "characteristics": study.sample_results.iter().map(|sample_result| sample_json(sample_result, study, wording)).collect::<Value>(),
        "criteria": criteria.collect::<Value>(), "notes": study.notes,
    })
}
