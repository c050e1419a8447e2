//! A study as JSON and as text. A figure that is lacking is `null` or absent, and has its reason.

use std::io::{self, Write};

use hextag_measurement::study::{Detail, Statistic, Studied, Study, StudyKind, Trial};
use hextag_stats::{Anova, Gauge, Linearity};
use serde_json::{Map, Value, json};

use crate::statistics::{analysis_json, chart_json, index_text};
use crate::terminal::{Table, printable};

/// More exclusions or signals than this are only counted in text.
const MAX_LISTED: usize = 10;

fn chart(own: &Studied) -> Option<Value> {
    let names: Vec<_> = own
        .sample
        .included()
        .map(|it| it.subgroup.as_ref().or(it.part.as_ref()).unwrap_or(&it.place))
        .collect();
    Some(chart_json(own.chart()?, &|at| {
        names.get(at).map_or(String::new(), |name| (*name).clone())
    }))
}

fn anova_json(anova: &Anova) -> Value {
    let mut all = json!({ "interaction_pooled": anova.is_pooled, "alpha": anova.alpha });
    for (name, effect) in anova.rows() {
        let (f, p) = effect.test.unzip();
        all[name] = json!({ "df": effect.freedom, "ss": effect.squares, "ms": effect.mean_square(), "f": f, "p": p });
    }
    all
}

fn sample_json(own: &Studied, study: &Study) -> Value {
    let sample = &own.sample;
    let excluded = sample.trials.iter().filter_map(|Trial { place, value, excluded, .. }| {
        Some(json!({ "place": place, "value": value, "reason": excluded.as_ref()? }))
    });
    let mut all = json!({
        "name": sample.name, "uuid": sample.uuid, "unit": sample.unit.as_ref().map(|unit| unit.name()),
        "lower": sample.lower, "upper": sample.upper, "target": sample.target, "tolerance": sample.width(),
        "status": own.status.name(), "reason": own.reason, "conclusion": own.conclusion, "notes": own.notes,
        "excluded": excluded.collect::<Value>(), "chart": chart(own), "reasons": Map::new(),
    });
    match &own.detail {
        Detail::Process(description, analysis) if study.kind != StudyKind::Stability => {
            analysis_json(*description, analysis, study.confidence)
                .into_iter()
                .for_each(|(name, value)| all[name] = value);
        }
        Detail::Gauge(gauge) => {
            all["method"] = gauge.method.name().into();
            all["anova"] = gauge.anova.as_ref().map(anova_json).into();
        }
        Detail::Linearity(line) => {
            let levels = line.levels.iter().map(|it| {
                json!({
                    "reference": it.reference, "n": it.count, "bias": it.bias,
                    "p_value": it.test.ok().map(|test| test.p_value), "band": it.band,
                })
            });
            all["references"] = levels.collect();
            all["zero_in_band"] = line.holds_zero.into();
        }
        _ => {}
    }
    for (statistic, figure) in &own.figures {
        all[statistic.name()] = match figure {
            Ok(count) if statistic.is_count() => json!(*count as u64),
            figure => json!(figure.ok()),
        };
        if let Err(lack) = figure {
            all["reasons"][statistic.name()] = lack.to_string().into();
        }
    }
    all
}

pub fn study_json(study: &Study) -> Value {
    let criteria = study.rulings.iter().map(
        |it| json!({ "criterion": it.criterion, "status": it.status.name(), "reason": it.reason }),
    );
    json!({
        "kind": study.kind.name(), "status": study.status().name(), "confidence": study.confidence,
        "in_spec_ratio": study.in_spec_ratio(),
        "characteristics": study.samples.iter().map(|own| sample_json(own, study)).collect::<Value>(),
        "criteria": criteria.collect::<Value>(), "notes": study.notes,
    })
}

/// To five figures.
fn short(number: f64) -> String {
    match number.abs() {
        0.0 => "0".to_owned(),
        size @ 1e-6..1e12 => format!("{number:.*}", (4.0 - size.log10().floor()).max(0.0) as usize),
        _ => format!("{number:.2e}"),
    }
}

fn shown(own: &Studied, statistic: Statistic, number: f64) -> String {
    use Statistic::*;
    match statistic {
        _ if statistic.is_count() => number.to_string(),
        Cp | Cpk | Pp | Ppk | Cm | Cmk | Cpm => index_text(number),
        // A position needs the places of the values, however large they are.
        Mean | Min | Max | Rms | Centre | Lcl | Ucl
            if own.number(Mean).is_some() && number.abs() < 1e15 =>
        {
            let places = own.sample.measured().map(|(_, value)| value.places()).max().unwrap_or(0);
            format!(
                "{number:.*}",
                (places + if matches!(statistic, Min | Max) { 0 } else { 2 }).min(12) as usize
            )
        }
        _ => short(number),
    }
}

fn write_gauge(own: &Studied, gauge: &Gauge, out: &mut impl Write) -> io::Result<()> {
    let row = |[sigma, of_total, of_tolerance]: [Statistic; 3]| {
        let [of_total, of_tolerance] = [of_total, of_tolerance]
            .map(|it| own.number(it).map_or(String::new(), |it| format!("{it:.2}")));
        Some([sigma.label().to_owned(), short(own.number(sigma)?), of_total, of_tolerance])
    };
    writeln!(out, "\nBy the {} method:", gauge.method.name())?;
    let rows = Statistic::VARIATIONS.into_iter().filter_map(row).collect();
    Table { headings: ["Source", "Std dev", "% of total", "% of tolerance"], rows }.write(out)?;
    let Some(anova) = &gauge.anova else { return Ok(()) };
    let rows = anova.rows().map(|(name, effect)| {
        let (f, p) = effect.test.unzip();
        let [ms, f, p] = [effect.mean_square(), f, p].map(|it| it.map_or(String::new(), short));
        [name.to_owned(), effect.freedom.to_string(), short(effect.squares), ms, f, p]
    });
    writeln!(out)?;
    Table { headings: ["Source", "DF", "SS", "MS", "F", "p"], rows: rows.into() }.write(out)?;
    writeln!(
        out,
        "The interaction is {} at alpha = {}.",
        if anova.is_pooled { "pooled" } else { "kept" },
        anova.alpha
    )
}

fn write_levels(line: &Linearity, out: &mut impl Write) -> io::Result<()> {
    let rows = line.levels.iter().map(|it| {
        let reference = ((it.reference * 1e9).round() / 1e9).to_string();
        [
            reference,
            it.count.to_string(),
            short(it.bias),
            it.test.map_or(String::new(), |test| short(test.p_value)),
            it.band.map(short).join(" to "),
        ]
    });
    writeln!(out)?;
    Table { headings: ["Reference", "n", "Bias", "p", "The line's band"], rows: rows.collect() }
        .write(out)
}

fn write_sample(own: &Studied, out: &mut impl Write) -> io::Result<()> {
    let sample = &own.sample;
    let limits = [("from", &sample.lower), ("up to", &sample.upper)]
        .into_iter()
        .filter_map(|(word, limit)| Some(format!(" {word} {}", limit.as_ref()?)));
    let unit = sample.unit.as_ref().map_or(String::new(), |unit| format!(" ({})", unit.name()));
    writeln!(
        out,
        "\n{}",
        printable(&format!("{}{}{unit}", sample.name, limits.collect::<String>()))
    )?;
    let is_listed = |statistic: &Statistic| match statistic {
        Statistic::Samples => false,
        Statistic::Total => own.number(Statistic::Total) != own.number(Statistic::Used),
        _ => !Statistic::VARIATIONS.as_flattened().contains(statistic),
    };
    let rows = own.figures.iter().filter(|(statistic, _)| is_listed(statistic)).map(
        |(statistic, figure)| {
            [
                statistic.label().to_owned(),
                figure.map_or_else(
                    |lack| format!("none: {lack}"),
                    |number| shown(own, *statistic, number),
                ),
            ]
        },
    );
    Table { headings: ["Figure", "Value"], rows: rows.collect() }.write(out)?;
    match &own.detail {
        Detail::Gauge(gauge) => write_gauge(own, gauge, out)?,
        Detail::Linearity(line) => write_levels(line, out)?,
        _ => {}
    }
    let chart = chart(own).unwrap_or_default();
    let signals = chart["signals"].as_array().into_iter().flatten().map(|it| {
        let [rule, track, name] =
            ["rule", "track", "serial"].map(|field| it[field].as_str().unwrap_or_default());
        format!("{rule} on the {track} chart, at point {} ({name})", it["subgroup"])
    });
    let excluded = sample
        .trials
        .iter()
        .filter_map(|it| Some(format!("{}: {}", it.place, it.excluded.as_ref()?)));
    let lines = [
        ("Chart", chart["kind"].as_str().map(String::from).into_iter().collect()),
        ("Signal", signals.collect()),
        ("Excluded", excluded.collect()),
        ("Note", own.notes.clone()),
        ("Finding", Vec::from_iter(own.conclusion.clone())),
        ("No result", Vec::from_iter(own.reason.clone())),
    ];
    for (word, texts) in lines {
        texts
            .iter()
            .take(MAX_LISTED)
            .try_for_each(|text| writeln!(out, "{word}: {}", printable(text)))?;
        if texts.len() > MAX_LISTED {
            writeln!(out, "{word}: and more, which --format json lists")?;
        }
    }
    Ok(())
}

pub fn write_study(study: &Study, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "Study: {}", study.kind.name())?;
    study.samples.iter().try_for_each(|own| write_sample(own, out))?;
    writeln!(out)?;
    if !study.rulings.is_empty() {
        let rows = study
            .rulings
            .iter()
            .map(|it| [it.status.name().to_owned(), it.criterion.clone(), it.reason.clone()]);
        Table { headings: ["Verdict", "Criterion", "Because"], rows: rows.collect() }.write(out)?;
    }
    study.notes.iter().try_for_each(|note| writeln!(out, "Note: {}", printable(note)))?;
    writeln!(out, "Status: {}", study.status().name())
}
