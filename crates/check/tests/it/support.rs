//! Helpers that check a text, and that write small models.

use std::path::Path;

use hextag_check::{CheckSettings, CheckableModel, CheckedFile, LintContext, run_rules};
use hextag_diagnostic::Diagnostic;
use hextag_ledger::Ledger;
use hextag_model::{DataSet, DesignDocumentation, Model};
use hextag_samples::QifSketch;
use hextag_step::StepFile;
use hextag_xsd::SchemaCache;

pub use crate::finding::Finding;
use crate::snapshot;

pub struct CheckableStepFile(pub StepFile);

impl CheckableModel for CheckableStepFile {
    fn text(&self) -> &str {
        self.0.text()
    }

    fn read_model(&self) -> Result<Model, Diagnostic> {
        hextag_step::read_model(&self.0)
    }

    fn read_data_set(&self) -> DataSet {
        hextag_step::read_data_set(&self.0)
    }

    fn read_documentation(&self) -> DesignDocumentation {
        hextag_step::read_documentation(&self.0)
    }
}

pub fn findings_in(file: CheckedFile, settings: &CheckSettings, link_depth: usize) -> Vec<Finding> {
    let cache = SchemaCache::new(Path::new(env!("CARGO_TARGET_TMPDIR")).join("check-schemas"));
    let schemas = settings.schema_path.as_ref().map(|path| cache.open(path).unwrap());
    let mut context = LintContext::new(file, settings, link_depth);
    if let Some(schemas) = &schemas {
        assert!(context.validate_against_schemas(schemas));
    }
    run_rules(&context).into_iter().map(Finding::from).collect()
}

/// The findings in a QIF file, a STEP file or a ledger.
pub fn findings_with_settings(text: &str, settings: &CheckSettings) -> Vec<Finding> {
    let check_file = |file| findings_in(file, settings, 0);
    if text.starts_with('{') {
        check_file(CheckedFile::Ledger(&Ledger::from_json_unchecked(text).unwrap(), text))
    } else if hextag_step::is_step(text.as_bytes()) {
        check_file(CheckedFile::NonQifModel(&CheckableStepFile(
            StepFile::from_bytes(text.into()).unwrap(),
        )))
    } else {
        check_file(CheckedFile::Qif(
            &hextag_qif::QifSource::open_with_loader(Path::new("m.qif"), text.into(), &|path| {
                std::fs::read(path)
            })
            .unwrap(),
        ))
    }
}

/// The findings whose codes begin with `prefix`.
pub fn findings(text: &str, prefix: &str) -> Vec<Finding> {
    let settings =
        CheckSettings { selected_codes: vec![prefix.to_owned()], ..CheckSettings::default() };
    assert_eq!(settings.find_unknown_code(), None);
    findings_with_settings(text, &settings)
}

/// Asserts that `bad` has exactly one finding of `code` and `good` has none. Returns the finding.
#[track_caller]
pub fn expect_finding(code: &str, bad: &str, good: &str) -> Finding {
    assert_eq!(findings(good, code), []);
    single_finding(findings(bad, code))
}

/// Asserts that there is exactly one finding, records it for the snapshot, and returns it.
#[track_caller]
pub fn single_finding(mut reported_findings: Vec<Finding>) -> Finding {
    assert_eq!(reported_findings.len(), 1, "{reported_findings:#?}");
    snapshot::record(&reported_findings[0]);
    reported_findings.remove(0)
}

/// `text` with the first `from` replaced.
#[track_caller]
pub fn replace_first(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "{from}");
    text.replacen(from, to, 1)
}

/// Adds a characteristic to a sketch: its definition has the id `id - 1`, and its nominal `id`.
pub fn with_characteristic(
    mut sketch: QifSketch,
    kind: &str,
    id: u32,
    definition: &str,
    features: &[u32],
    nominal: &str,
) -> QifSketch {
    let name = format!("{kind}Characteristic");
    let definition_id = id - 1;
    let ids: String = features.iter().map(|id| format!("<Id>{id}</Id>")).collect();
    let features = if ids.is_empty() {
        ids
    } else {
        format!("<FeatureNominalIds n=\"{}\">{ids}</FeatureNominalIds>", features.len())
    };
    sketch.characteristic_definitions +=
        &format!("<{name}Definition id=\"{definition_id}\">{definition}</{name}Definition>\n");
    sketch.characteristic_nominals += &format!(
        "<{name}Nominal id=\"{id}\"><CharacteristicDefinitionId>{definition_id}</CharacteristicDefinitionId>{features}{nominal}</{name}Nominal>\n"
    );
    sketch
}

/// The default sketch with one characteristic.
pub fn single_characteristic_qif(
    kind: &str,
    definition: &str,
    features: &[u32],
    nominal: &str,
) -> String {
    with_characteristic(QifSketch::default(), kind, 101, definition, features, nominal).to_qif()
}

/// The body of a geometric tolerance's definition.
pub fn zone_definition(size: &str, frame: Option<u32>, extra_xml: &str) -> String {
    let frame = frame
        .map_or(String::new(), |id| format!("<DatumReferenceFrameId>{id}</DatumReferenceFrameId>"));
    format!("<ToleranceValue>{size}</ToleranceValue>{frame}{extra_xml}")
}
