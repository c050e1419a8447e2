//! Checks public results files against another parser, and hextag's own against the official
//! schema.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use super::written::{bill_from, inspected_part, models, round_trip, write};
use super::*;

fn corpus() -> PathBuf {
    env::var_os("HEXTAG_CORPUS").expect("HEXTAG_CORPUS must name the corpus").into()
}

fn qif_files_in(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(_) if path.ends_with("invalid") => Vec::new(),
        Ok(entries) => entries.flat_map(|entry| qif_files_in(entry.unwrap().path())).collect(),
        _ => Vec::from_iter(
            path.extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case("qif"))
                .then_some(path),
        ),
    }
}

fn load(path: &Path) -> QifSource {
    QifSource::open_with_loader(path, fs::read(path).unwrap(), &|path| fs::read(path)).unwrap()
}

#[test]
#[ignore = "needs the corpus"]
fn every_measurement_is_read_once_with_its_value() {
    let (mut file_count, mut measurement_count) = (0, 0);
    for path in qif_files_in(corpus().join("qif")) {
        let text = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
        let document = roxmltree::Document::parse(&text).unwrap();
        let measurements = document.descendants().filter(|node| {
            let name = node.tag_name().name();
            (name.contains("Characteristic") || name.contains("CompositeSegment"))
                && (name.ends_with("Measurement") || name.ends_with("Actual"))
        });
        let values =
            measurements.map(|node| node.children().find(|child| child.has_tag_name("Value")));
        let values: Vec<_> = values.map(|value| Some(value?.text()?.trim().to_owned())).collect();

        let results = hextag_qif::read_results(&load(&path)).unwrap();
        let reported_measurements: Vec<_> =
            results.inspections.iter().flat_map(|inspection| &inspection.measurements).collect();
        assert_eq!(reported_measurements.len(), values.len(), "{}", path.display());
        for (reported, value) in reported_measurements.iter().zip(&values) {
            let (location, details) =
                (format!("{} {}", path.display(), reported.source_location), details(reported));
            assert_eq!(details.read_error, None, "{location}");
            match details.text_result {
                Some(words) => assert_eq!(Some(words), *value, "{location}"),
                None => assert_eq!(reported.value, value.as_deref().and_then(number), "{location}"),
            }
        }
        let runs = document.descendants().filter(|node| node.has_tag_name("MeasurementResults"));
        assert_eq!(results.inspections.len(), runs.count(), "{}", path.display());
        file_count += usize::from(!values.is_empty());
        measurement_count += values.len();
    }
    println!("{measurement_count} measurements in {file_count} files");
    assert!(measurement_count > 5000);
}

#[test]
#[ignore = "needs the corpus"]
fn checkmate_has_one_instance_for_each_measurement_of_a_part() {
    for (name, part_count, count_per_part) in
        [("PlateResults_20_samples", 20, 31), ("BoxResults_19_samples", 19, 47)]
    {
        let source = load(&corpus().join(format!("qif/nist-inspection/{name}.QIF")));
        let results = hextag_qif::read_results(&source).unwrap();
        let counts =
            (results.inspections.len(), results.items.len(), bill_from(&source).instance_count());
        assert_eq!(counts, (part_count, count_per_part, count_per_part), "{name}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn written_results_are_valid_against_the_schema() {
    let folder = tempfile::tempdir().unwrap();
    let public = qif_files_in(corpus().join("qif")).into_iter();
    let public = public.map(|path| (path.display().to_string(), bill_from(&load(&path))));
    let samples =
        models().into_iter().map(|(name, model)| (name.to_owned(), bill_from(&open(&model))));
    let mut documents =
        vec![hextag_samples::flange_results(1001..1004), write(&Default::default(), &[])];
    for (name, bill) in samples.chain(public).filter(|(_, bill)| bill.instance_count() > 0) {
        let mut part = inspected_part(&bill);
        part.traceability.time = Some("2025-03-04T05:06:07.5Z".into());
        documents.push(round_trip(&name, &part));
    }
    let mut command = Command::new("xmllint");
    command.args(["--nonet", "--noout", "--schema"]);
    command.arg(corpus().join("schema/qif-3.0/QIFApplications/QIFDocument.xsd"));
    for (index, document) in documents.iter().enumerate() {
        let path = folder.path().join(format!("{index}.qif"));
        fs::write(&path, document).unwrap();
        command.arg(path);
    }
    let output = command.output().expect("xmllint");
    let stderr = String::from_utf8_lossy(&output.stderr);
    let faults: Vec<_> = stderr.lines().filter(|line| !line.ends_with(" validates")).collect();
    assert!(output.status.success(), "{}", faults.join("\n"));
    println!("{} documents", documents.len());
}
