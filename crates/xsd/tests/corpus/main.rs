//! Compares the validator's verdicts with xmllint's, on the corpus and on mutated copies of its
//! files.

mod mutate;

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use hextag_xml::{Document, decode_bytes};
use hextag_xsd::{SchemaCache, SchemaSets};
use tempfile::{TempDir, tempdir};
use walkdir::WalkDir;

const VERSIONS: [&str; 2] = ["3.0", "2.0"];

fn corpus_folder() -> PathBuf {
    let folder =
        PathBuf::from(std::env::var_os("HEXTAG_CORPUS").expect("HEXTAG_CORPUS is not set"));
    assert!(folder.join("schema").is_dir(), "there is no corpus at {}", folder.display());
    folder
}

fn load_schemas(cache: &TempDir) -> SchemaSets {
    SchemaCache::new(cache.path().to_owned()).open(&corpus_folder().join("schema")).unwrap()
}

/// The files that claim a version, with their text.
fn sample_documents(version: &str) -> Vec<(PathBuf, String)> {
    let entries = WalkDir::new(corpus_folder().join("qif")).sort_by_file_name().into_iter();
    let paths = entries.map(|entry| entry.unwrap().into_path());
    paths
        .filter(|path| {
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("qif"))
        })
        .map(|path| (decode_bytes(fs::read(&path).unwrap()).unwrap().text, path))
        .filter(|(text, _)| text.contains(&format!("versionQIF=\"{version}.")))
        .map(|(text, path)| (path, text))
        .collect()
}

/// Whether xmllint accepts each file.
fn xmllint_verdicts(version: &str, files: &[PathBuf]) -> Vec<bool> {
    let schema =
        corpus_folder().join(format!("schema/qif-{version}/QIFApplications/QIFDocument.xsd"));
    let run_xmllint = |files: &[PathBuf]| -> Vec<bool> {
        let mut command = Command::new("xmllint");
        let output =
            command.args(["--nonet", "--noout", "--schema"]).arg(&schema).args(files).output();
        let report =
            String::from_utf8_lossy(&output.expect("xmllint is needed").stderr).into_owned();
        assert!(!report.contains("failed to compile"), "{report}");
        let valid_paths: HashSet<_> =
            report.lines().filter_map(|line| line.strip_suffix(" validates")).collect();
        files.iter().map(|file| valid_paths.contains(file.to_str().unwrap())).collect()
    };
    std::thread::scope(|scope| {
        let halves = files
            .chunks(files.len().div_ceil(2))
            .map(|half| scope.spawn(|| half.chunks(300).flat_map(run_xmllint).collect::<Vec<_>>()));
        halves.collect::<Vec<_>>().into_iter().flat_map(|half| half.join().unwrap()).collect()
    })
}

fn validation_errors(schemas: &SchemaSets, file: &Path) -> Vec<String> {
    let document = match decode_bytes(fs::read(file).unwrap()).and_then(Document::parse) {
        Ok(document) => document,
        Err(error) => return vec![error.to_string()],
    };
    let violations = schemas.validate(&document).expect("there is a schema for it");
    violations
        .iter()
        .filter(|violation| violation.kind.is_error())
        .map(|violation| format!("{violation:?}"))
        .collect()
}

#[test]
#[ignore = "needs the corpus"]
fn verdicts_on_the_corpus_equal_xmllints() {
    let schemas = load_schemas(&tempdir().unwrap());
    for version in VERSIONS {
        let files: Vec<_> = sample_documents(version).into_iter().map(|(path, _)| path).collect();
        let verdicts = xmllint_verdicts(version, &files);
        assert!(verdicts.contains(&true) && verdicts.contains(&false));
        for (file, &is_valid) in files.iter().zip(&verdicts) {
            let errors = validation_errors(&schemas, file);
            assert_eq!(errors.is_empty(), is_valid, "{}: {errors:#?}", file.display());
        }
        let valid_count = verdicts.iter().filter(|&&is_valid| is_valid).count();
        println!("QIF {version}: {} files, {valid_count} valid", files.len());
    }
}

#[test]
#[ignore = "needs the corpus"]
fn qif_2_1_is_not_judged_by_the_schema_of_2_0() {
    let (schemas, samples) = (load_schemas(&tempdir().unwrap()), sample_documents("2.1"));
    assert!(!samples.is_empty());
    for (path, text) in samples {
        let document = Document::parse(decode_bytes(text.into_bytes()).unwrap()).unwrap();
        assert!(schemas.validate(&document).is_none(), "{}", path.display());
    }
}

#[test]
#[ignore = "needs the corpus"]
fn verdicts_on_mutants_equal_xmllints() {
    let schemas = load_schemas(&tempdir().unwrap());
    let seed = std::env::var("HEXTAG_SEED").map_or(1, |seed| seed.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(seed);
    // Each row counts the mutants that are valid, that have one error, and that have several.
    let mut counts_by_mutation = BTreeMap::<&str, [usize; 3]>::new();
    let mut disagreements = Vec::new();
    for version in VERSIONS {
        let folder = tempdir().unwrap();
        let (mut files, mut descriptions) = (Vec::new(), Vec::new());
        for (path, text) in sample_documents(version)
            .iter()
            .filter(|(path, _)| validation_errors(&schemas, path).is_empty())
        {
            let document = roxmltree::Document::parse(text).unwrap();
            // xmllint takes up to a second for a large file.
            for _ in 0..if text.len() < 200_000 { 24 } else { 3 } {
                let mutant = mutate::mutate(&document, &mut random);
                files.push(folder.path().join(format!("{}.qif", files.len())));
                fs::write(files.last().unwrap(), &mutant.text).unwrap();
                descriptions
                    .push((mutant.kind, format!("{}: {}", path.display(), mutant.description)));
            }
        }
        for ((file, is_valid), (kind, description)) in
            files.iter().zip(xmllint_verdicts(version, &files)).zip(descriptions)
        {
            let errors = validation_errors(&schemas, file);
            counts_by_mutation.entry(kind).or_default()[errors.len().min(2)] += 1;
            if errors.is_empty() != is_valid {
                disagreements.push(format!("{description}: {errors:?}"));
            }
        }
    }
    let [valid_count, one_error_count, several_errors_count] =
        [0, 1, 2].map(|column| counts_by_mutation.values().map(|row| row[column]).sum::<usize>());
    println!(
        "{counts_by_mutation:?}\n{valid_count} valid, {one_error_count} with one finding, {several_errors_count} with more"
    );
    assert!(disagreements.is_empty(), "{disagreements:#?}");
    let total = valid_count + one_error_count + several_errors_count;
    assert!(
        total >= 2000
            && valid_count >= total / 5
            && one_error_count + several_errors_count >= total / 5
    );
}
