//! `check` on public files.

use std::collections::BTreeMap;

use serde_json::Value;

use super::{corpus, files};
use crate::support::*;

fn findings(paths: &[&str], flags: &[&str]) -> Vec<Value> {
    let paths: Vec<_> =
        paths.iter().map(|path| corpus().join(path).to_str().unwrap().to_owned()).collect();
    let (_, report) = Folder::new()
        .check(&[&paths.iter().map(String::as_str).collect::<Vec<_>>(), flags].concat());
    assert_eq!(list(&report["failures"]).len(), 0);
    list(&report["findings"]).to_vec()
}

fn file_name(finding: &Value) -> &str {
    finding["file"].as_str().unwrap().rsplit(['/', '\\']).next().unwrap()
}

#[test]
#[ignore = "needs the corpus"]
fn the_findings_of_dmscs_xslt_are_reproduced_and_no_others() {
    let codes = [
        ("document was not found", "qif/link-missing"),
        ("different QPId", "qif/link-qpid"),
        ("number of array elements", "qif/list-count"),
        ("G-CU-FG", "qif/fragmented-curve"),
        ("greater than idMax", "qif/id-max"),
        ("Unit vector", "qif/unit-vector"),
        ("ToleranceValue=0", "qif/zero-position"),
        ("Nurbs13Core", "qif/nurbs-curve"),
        ("Nurbs23Core", "qif/nurbs-surface"),
        ("G-SH-FR", "qif/free-edge"),
        ("G-SH-NM", "qif/overused-edge"),
    ];
    let (folder, mut total) = (corpus().join("qif/3.0/SampleXSLTCheckInstanceFiles"), 0);
    for report in files(&folder, "xml") {
        let stem = report.file_name().unwrap().to_str().unwrap().replace("_XSL_output.xml", "");
        let sample = files(&folder, "qif")
            .into_iter()
            .find(|path| path.file_name().unwrap().to_str().unwrap().starts_with(&stem))
            .unwrap();
        let text = std::fs::read_to_string(&report).unwrap();
        let report = roxmltree::Document::parse(&text).unwrap();
        let expected =
            report.descendants().filter(|node| node.has_tag_name("Error")).map(|error| {
                let [message, path] = ["Report", "Node"].map(|name| {
                    error.children().find(|child| child.has_tag_name(name)).unwrap().text().unwrap()
                });
                let linked = error.ancestors().find_map(|outer| outer.attribute("uri"));
                let file = linked.map_or(sample.clone(), |uri| folder.join(uri));
                let code = codes.iter().find(|(words, _)| message.contains(words)).unwrap().1;
                (
                    file.file_name().unwrap().to_str().unwrap().to_owned(),
                    line_at(&std::fs::read_to_string(file).unwrap(), path),
                    code.to_owned(),
                )
            });
        let reported_findings = findings(&[sample.to_str().unwrap()], &["--only", "qif/"]);
        let reported_findings = reported_findings.iter().map(|finding| {
            (
                file_name(finding).to_owned(),
                finding["line"].as_u64().unwrap(),
                finding["code"].as_str().unwrap().to_owned(),
            )
        });
        let (mut expected, mut reported_findings): (Vec<_>, Vec<_>) =
            (expected.collect(), reported_findings.collect());
        expected.sort();
        reported_findings.sort();
        assert_eq!(reported_findings, expected);
        total += expected.len();
    }
    assert_eq!(total, 16);
}

/// The line of the element at a path such as `/QIFDocument/Edge[2]`.
fn line_at(text: &str, path: &str) -> u64 {
    let document = roxmltree::Document::parse(text).unwrap();
    let node = path.split('/').skip(1).fold(document.root(), |node, step| {
        let (name, nth) = step
            .split_once('[')
            .map_or((step, 1), |(name, nth)| (name, nth.trim_end_matches(']').parse().unwrap()));
        node.children().filter(|child| child.tag_name().name() == name).nth(nth - 1).unwrap()
    });
    document.text_pos_at(node.range().start).row.into()
}

#[test]
#[ignore = "needs the corpus"]
fn the_findings_in_nists_models_are_the_known_defects() {
    let reported_findings = findings(
        &["qif/3.0/NISTmodels", "step/nist", "step/nist-older"],
        // `corpus::faces` compares the findings of `gdt/equal-features` with the drawings.
        &["--only", "qif/,gdt/,mbc/", "--ignore", "mbc/unread,mbc/missing-uuid,gdt/equal-features"],
    );
    let mut counts = BTreeMap::new();
    for finding in reported_findings.iter().filter(|finding| finding["severity"] != "note") {
        *counts.entry((file_name(finding), finding["code"].as_str().unwrap())).or_insert(0) += 1;
    }
    assert_eq!(
        counts.into_iter().collect::<Vec<_>>(),
        [
            // Two frames of holes cite a circular edge and no face.
            (("nist_ctc_02_asme1_ap242-1.stp", "gdt/edge-only"), 2),
            // The drawing has all 13 frames in inches.
            (("nist_ctc_03_asme1_ap242.qif", "gdt/unit-mix"), 13),
        ]
    );
}

#[test]
#[ignore = "needs the corpus"]
fn tagging_adds_no_error_to_any_file() {
    let (folder, mut tagged, mut added) = (Folder::new(), 0, Vec::new());
    let errors = |path: &str| {
        let (_, report) = folder.check(&[path, "--only", "qif/,mbc/,datum/,gdt/"]);
        let errors = list(&report["findings"]).iter().filter(|finding| {
            let is_semantic = ["datum/", "gdt/"]
                .iter()
                .any(|start| finding["code"].as_str().unwrap().starts_with(start));
            finding["severity"] == "error" || finding["severity"] == "warning" && is_semantic
        });
        errors
            .map(|finding| finding["code"].as_str().unwrap().to_owned())
            .collect::<std::collections::BTreeSet<_>>()
    };
    for (index, model) in
        [files(&corpus().join("qif"), "qif"), files(&corpus().join("step"), "stp")]
            .concat()
            .iter()
            .enumerate()
    {
        let (model, out) = (model.to_str().unwrap(), index.to_string());
        folder.run(&["tag", model, "--out-dir", &out]);
        if folder.path(&out).is_dir() && !files(&folder.path(&out), "qif").is_empty() {
            let (before, after) = (errors(model), errors(&out));
            // QIF's check rejects ⌀0 Ⓛ, which ftc_10 has in STEP.
            let is_inherited = |code: &String| {
                !code.starts_with("mbc/") && before.contains(code) || code == "qif/zero-position"
                    // The same defect has this code in the ledger.
                    || code == "gdt/zero-tolerance" && before.contains("qif/zero-position")
            };
            let new = after.iter().filter(|code| !is_inherited(code));
            added.extend(new.map(|code| format!("{model}: {code}")));
            tagged += 1;
        }
    }
    assert!(added.is_empty(), "{added:#?}");
    assert!(tagged > 150, "{tagged}");
}

#[test]
#[ignore = "needs the corpus"]
fn schema_validation_agrees_with_xmllint() {
    let (folder, schemas) = (Folder::new(), corpus().join("schema"));
    folder.ok(&["schema", "install", schemas.to_str().unwrap()]);
    let (_, report) = folder.check(&[corpus().join("qif").to_str().unwrap(), "--only", "xsd/"]);
    let errors = list(&report["findings"]).iter().filter(|finding| finding["severity"] == "error");
    let (invalid, skipped): (Vec<_>, _) = (
        errors.map(|finding| finding["file"].as_str().unwrap()).collect(),
        list(&report["unvalidated"]),
    );
    let mut by_version: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for path in files(&corpus().join("qif"), "qif") {
        let text = String::from_utf8_lossy(&std::fs::read(&path).unwrap()).into_owned();
        let version = if text.contains("xsd/qif3") {
            "3.0"
        } else if text.contains("versionQIF=\"2.0") {
            "2.0"
        } else {
            "2.1"
        };
        assert_eq!(
            skipped.contains(&path.to_str().unwrap().into()),
            version == "2.1",
            "{}",
            path.display()
        );
        by_version.entry(version).or_default().push(path);
    }
    for version in ["3.0", "2.0"] {
        let schema = schemas.join(format!("qif-{version}/QIFApplications/QIFDocument.xsd"));
        let stderr = std::process::Command::new("xmllint")
            .args(["--nonet", "--noout", "--schema"])
            .arg(schema)
            .args(&by_version[version])
            .output()
            .unwrap()
            .stderr;
        for path in by_version[version].iter().map(|path| path.to_str().unwrap()) {
            assert_eq!(
                String::from_utf8_lossy(&stderr).contains(&format!("{path} validates")),
                !invalid.contains(&path),
                "{path}"
            );
        }
    }
}
