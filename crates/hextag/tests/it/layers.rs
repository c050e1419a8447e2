//! The rules of ARCHITECTURE.md that the compiler does not enforce.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use crate::sources::{repository_root, rust_sources};

const FRONTS: [&str; 2] = ["cli", "workbench"];

/// `Changes::to_json` has promised the flag `--same` in its field `flag` since release 1.
const PROMISED_FLAG: (&str, &str) = ("crates/hextag/src/shorthand.rs", "--same");

/// This file gives flags to another program.
const TESSERACT_CALLER: &str = "crates/pdf/src/tesseract.rs";

/// The packages that `cargo tree` lists as needed to build with these arguments.
fn dependencies(arguments: &[&str]) -> BTreeSet<String> {
    let output = Command::new(env!("CARGO"))
        .args(["tree", "--offline", "--edges", "normal,build", "--prefix", "none"])
        .args(arguments)
        .env_remove("CARGO_RESOLVER_FEATURE_UNIFICATION")
        .current_dir(repository_root())
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let tree = String::from_utf8(output.stdout).unwrap();
    tree.lines().filter_map(|line| line.split(' ').next()).map(str::to_owned).collect()
}

#[test]
fn a_program_that_only_tags_compiles_no_database_server_parquet_or_forms() {
    let everything = dependencies(&["--package", "hextag"]);
    let tagging = dependencies(&["--package", "hextag", "--no-default-features"]);
    for package in ["libsqlite3-sys", "tokio", "hyper", "parquet", "subsetter", "clap"] {
        assert!(everything.contains(package), "{package} is no longer used, so update this list");
        assert!(!tagging.contains(package), "{package}");
    }
}

#[test]
fn report_depends_on_no_reader() {
    let needed = dependencies(&["--package", "hextag-report", "--all-features"]);
    assert!(needed.contains("hextag-model"));
    for reader in ["qif", "step", "table", "qdas", "reqif"] {
        assert!(!needed.contains(&format!("hextag-{reader}")), "{reader}");
    }
}

#[test]
fn the_fronts_call_only_the_library() {
    // The command line starts the workbench, and the workbench serves the viewer's script.
    for (front, other_crate) in
        [("hextag-cli", "hextag-workbench"), ("hextag-workbench", "hextag-viewer")]
    {
        let mut direct = dependencies(&["--package", front, "--depth", "1"]);
        direct.retain(|name| name.starts_with("hextag") && name != front && name != other_crate);
        assert_eq!(Vec::from_iter(direct), ["hextag-project"], "{front}");
    }
}

/// The flags, commands and buttons that `line` names. A comment may speak of buttons in general.
fn front_words(line: &str, commands: &BTreeSet<String>) -> Vec<String> {
    let is_word_part = |c: char| c.is_ascii_alphanumeric() || c == '-';
    let is_flag = |word: &str| {
        word.strip_prefix("--")
            .is_some_and(|name| name.starts_with(|c: char| c.is_ascii_lowercase()))
    };
    let is_comment = line.trim_start().starts_with("//");
    let is_about_a_page =
        |word: &str| !is_comment && ["button", "click"].contains(&word.to_lowercase().as_str());
    let words = line.split(|c| !is_word_part(c));
    let mut named: Vec<_> =
        words.filter(|word| is_flag(word) || is_about_a_page(word)).map(str::to_owned).collect();
    for after_program in line.split("`hextag ").skip(1) {
        let command = after_program.split(|c| !is_word_part(c)).next().unwrap_or_default();
        if commands.contains(command) {
            named.push(format!("hextag {command}"));
        }
    }
    named
}

#[test]
fn no_source_outside_a_front_names_a_flag_a_command_or_a_button() {
    let command_files = fs::read_dir(repository_root().join("crates/cli/src/commands")).unwrap();
    let commands: BTreeSet<_> = command_files
        .map(|entry| entry.unwrap().path().file_stem().unwrap().to_str().unwrap().to_owned())
        .collect();
    let sample = "run `hextag retire` with --reason, or click <!--Retire-- >";
    assert!(front_words(sample, &commands).ends_with(&["hextag retire".to_owned()]));
    assert_eq!(front_words(sample, &commands).len(), 3);

    let mut offenses = Vec::new();
    for source in rust_sources() {
        if FRONTS.contains(&source.crate_name.as_str()) {
            continue;
        }
        for (index, line) in source.text.lines().enumerate() {
            for word in front_words(line, &commands) {
                let is_for_tesseract =
                    source.path == TESSERACT_CALLER && ["--psm", "--dpi"].contains(&word.as_str());
                if (source.path.as_str(), word.as_str()) != PROMISED_FLAG && !is_for_tesseract {
                    offenses.push(format!("{}:{}: {word}", source.path, index + 1));
                }
            }
        }
    }
    assert!(offenses.is_empty(), "{offenses:#?}");
}
