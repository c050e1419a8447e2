//! The list of codes in `docs/diagnostics.md`, which is generated from each crate's `codes.rs`.

use std::collections::BTreeMap;
use std::fs;

use crate::sources::{RustSource, assert_up_to_date, repository_root, rust_sources};

const MANUAL_PAGE: &str = "docs/diagnostics.md";
const TABLE_HEAD: &str = "| Code | Meaning |\n|---|---|\n";

struct DeclaredCode {
    code: String,
    /// The constant's doc comment.
    meaning: String,
}

fn declared_codes(source: &RustSource) -> Vec<DeclaredCode> {
    let mut codes = Vec::new();
    let mut comment_lines = Vec::new();
    for line in source.text.lines().map(str::trim) {
        if let Some(comment) = line.strip_prefix("/// ") {
            comment_lines.push(comment);
        } else if let Some((_, after_quote)) = line.split_once("Code::new(\"") {
            let code = after_quote.split('"').next().unwrap().to_owned();
            codes.push(DeclaredCode { code, meaning: comment_lines.join(" ") });
            comment_lines.clear();
        }
    }
    codes
}

#[test]
fn each_code_is_declared_once_and_listed_in_the_manual() {
    let mut meanings = BTreeMap::new();
    for source in rust_sources().iter().filter(|source| source.path.ends_with("/src/codes.rs")) {
        for DeclaredCode { code, meaning } in declared_codes(source) {
            let is_code_part = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-';
            let parts: Vec<_> = code.split('/').collect();
            assert!(parts.len() == 2 && parts.concat().chars().all(is_code_part), "{code}");
            assert!(meaning.ends_with('.'), "{code} needs a sentence that says what it means");
            assert_eq!(meanings.insert(code.clone(), meaning), None, "{code} is declared twice");
        }
    }
    assert!(meanings.contains_key("annotation/graphics-only"));

    let page =
        fs::read_to_string(repository_root().join(MANUAL_PAGE)).unwrap().replace("\r\n", "\n");
    let (introduction, _) = page.split_once(TABLE_HEAD).unwrap();
    let rows: String = meanings
        .iter()
        .map(|(code, meaning)| format!("| `{code}` | {} |\n", meaning.replace('|', "\\|")))
        .collect();
    assert_up_to_date(MANUAL_PAGE, &format!("{introduction}{TABLE_HEAD}{rows}"));
}
