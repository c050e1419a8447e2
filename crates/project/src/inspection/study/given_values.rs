//! Putting a user's limits, unit and reference values into a study's samples.

use hextag_diagnostic::Action;
use hextag_measurement::study::StudySample;

use super::options::StudyOptions;
use crate::codes;
use crate::error::Error;

pub(super) fn apply_user_values(
    samples: &mut [StudySample],
    options: &StudyOptions,
) -> Result<(), Error> {
    check_references(samples, options)?;
    for sample in samples {
        apply_unit_and_limits(sample, options)?;
        for trial in &mut sample.trials {
            let reference_of = |part: &Option<String>| {
                options.reference_values.iter().rfind(|(named_part, _)| named_part == part)
            };
            if let Some((_, value)) = reference_of(&trial.part).or(reference_of(&None)) {
                trial.reference_value = Some(value.0.clone());
            }
        }
    }
    Ok(())
}

fn apply_unit_and_limits(sample: &mut StudySample, options: &StudyOptions) -> Result<(), Error> {
    let table = &options.table_options;
    if let Some(unit) = &table.unit {
        if sample.unit.as_ref().is_some_and(|table_unit| *table_unit != unit.0) {
            let message =
                format!("the specified unit differs from the table's unit for `{}`", sample.name);
            return Err(Error::invalid_request(codes::CONFLICTING_OPTIONS, message)
                .with_advice("remove this setting", [Action::SetUnit]));
        }
        sample.unit = Some(unit.0.clone());
    }
    for (sample_value, user_value) in [
        (&mut sample.lower_limit, &table.lower_limit),
        (&mut sample.upper_limit, &table.upper_limit),
        (&mut sample.target, &table.target),
        (&mut sample.stated_tolerance_width, &options.tolerance_width),
    ] {
        if let Some(number) = user_value {
            *sample_value = Some(number.0.clone());
        }
    }
    // A ledger's limits are the model's. A fault in those is reported with the sample instead.
    let is_from_table = sample.uuid.is_none();
    if let (Some(lower), Some(upper)) = (&sample.lower_limit, &sample.upper_limit)
        && is_from_table
        && lower >= upper
    {
        let message = format!(
            "the lower limit of `{}`, {lower}, is not below the upper limit, {upper}",
            sample.name
        );
        return Err(Error::invalid_request(codes::INVALID_VALUE, message));
    }
    Ok(())
}

fn check_references(samples: &[StudySample], options: &StudyOptions) -> Result<(), Error> {
    if !options.reference_values.is_empty() && samples.len() > 1 {
        let message =
            format!("a reference value is for one characteristic, but there are {}", samples.len());
        return Err(Error::invalid_request(codes::CONFLICTING_OPTIONS, message).with_advice(
            "select one characteristic",
            [Action::SelectTag, Action::SelectColumn, Action::SelectRows],
        ));
    }
    for part in options.reference_values.iter().filter_map(|(part, _)| part.as_ref()) {
        let mut trials = samples.iter().flat_map(|sample| &sample.trials);
        if !trials.any(|trial| trial.part.as_ref() == Some(part)) {
            let message = format!("a reference value names part `{part}`, which has no values");
            return Err(Error::not_found(codes::UNKNOWN_PART, message));
        }
    }
    Ok(())
}
