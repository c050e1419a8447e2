//! The cache, and installed sets.

use std::fs;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use hextag_xsd::SchemaSets;
use hextag_xsd::ViolationKind::{self, *};

use crate::sources::{document, write_set};
use crate::{TestFolder, schema, violation_kinds};

const PARTS_SCHEMA: &str = "q/Library/Parts List.xsd";

fn files_in(folder: &TestFolder, name: &str) -> Vec<PathBuf> {
    fs::read_dir(folder.path(name))
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
        .collect()
}

fn set_age(folder: &TestFolder, name: &str, hours: u64) {
    let file = fs::File::options().write(true).open(folder.path(name)).unwrap();
    file.set_modified(SystemTime::now() - Duration::from_secs(hours * 3600)).unwrap();
}

/// A set that is old enough to be stamped, and has been opened once.
fn cached_set() -> TestFolder {
    let folder = TestFolder::new();
    write_set(&folder, "q", "urn:q", "3.0.0");
    for name in [PARTS_SCHEMA, "q/Applications/Top.xsd"] {
        set_age(&folder, name, 2);
    }
    folder.open("q").unwrap();
    assert_eq!(
        (files_in(&folder, "cache/stamps").len(), files_in(&folder, "cache/compiled").len()),
        (1, 1)
    );
    folder
}

/// Validates `<Part>word</Part>`, which is invalid until `allow_words` has edited the schema.
fn validate_word_as_part(schemas: &SchemaSets) -> Vec<ViolationKind> {
    violation_kinds(schemas, &document("urn:q", "3.0.0", "<Part>word</Part>")).unwrap()
}

fn allow_words(folder: &TestFolder) {
    let text = fs::read_to_string(folder.path(PARTS_SCHEMA)).unwrap();
    folder.write(PARTS_SCHEMA, text.replace("xs:int'", "xs:ID' "));
}

#[test]
fn a_copy_elsewhere_shares_the_compiled_form() {
    let folder = cached_set();
    let modification_time =
        || fs::metadata(&files_in(&folder, "cache/compiled")[0]).unwrap().modified().unwrap();
    let time_before = modification_time();
    write_set(&folder, "copy", "urn:q", "3.0.0");
    assert_eq!(validate_word_as_part(&folder.open("copy").unwrap()), [InvalidValue]);
    assert_eq!((files_in(&folder, "cache/compiled").len(), modification_time()), (1, time_before));
}

#[test]
fn an_edit_that_keeps_the_size_is_seen() {
    let folder = cached_set();
    allow_words(&folder);
    set_age(&folder, PARTS_SCHEMA, 1);
    assert_eq!(validate_word_as_part(&folder.open("q").unwrap()), []);
}

#[test]
fn a_file_that_appears_is_seen() {
    let folder = cached_set();
    let notes = |source| folder.open(source).unwrap().summaries()[0].notes.len();
    assert_eq!((notes("q"), notes("q/Applications/Top.xsd")), (1, 1));
    folder.write(
        "q/Library/sig-core.xsd",
        schema("targetNamespace='urn:sig'", "<xs:complexType name='Type'/>"),
    );
    assert_eq!((notes("q"), notes("q/Applications/Top.xsd")), (0, 0));
}

#[test]
fn damaged_entries_are_rebuilt() {
    let folder = cached_set();
    for path in [files_in(&folder, "cache/compiled"), files_in(&folder, "cache/stamps")].concat() {
        let intact_bytes = fs::read(&path).unwrap();
        let mut flipped_bytes = intact_bytes.clone();
        flipped_bytes[intact_bytes.len() / 2] ^= 1;
        for damaged_bytes in [&flipped_bytes, &intact_bytes[..intact_bytes.len() / 2], &[]] {
            fs::write(&path, damaged_bytes).unwrap();
            assert_eq!(validate_word_as_part(&folder.open("q").unwrap()), [InvalidValue]);
            assert_eq!(fs::read(&path).unwrap(), intact_bytes);
        }
    }
}

#[test]
fn a_cache_that_cannot_be_written_stops_only_installing() {
    let folder = TestFolder::new();
    write_set(&folder, "q", "urn:q", "3.0.0");
    folder.write("cache", "a file where the folder should be");
    assert_eq!(validate_word_as_part(&folder.open("q").unwrap()), [InvalidValue]);
    assert!(folder.cache().load_installed().unwrap().summaries().is_empty());
    assert!(
        folder
            .cache()
            .install(&folder.path("q"))
            .err()
            .unwrap()
            .has_code(hextag_xsd::codes::UNWRITABLE)
    );
}

#[test]
fn an_installed_set_outlives_its_source_and_its_compiled_form() {
    let folder = cached_set();
    assert!(folder.cache().load_installed().unwrap().summaries().is_empty());
    let list = folder.cache().install(&folder.path("q")).unwrap().summaries();
    for name in ["q", "cache/compiled", "cache/stamps"] {
        fs::remove_dir_all(folder.path(name)).unwrap();
    }
    let installed_sets = folder.cache().load_installed().unwrap();
    assert_eq!(
        (installed_sets.summaries(), validate_word_as_part(&installed_sets)),
        (list, vec![InvalidValue])
    );
}

#[test]
fn installing_replaces_only_the_same_namespace_and_version() {
    let folder = cached_set();
    write_set(&folder, "next", "urn:q", "3.1.0");
    for source in ["q", "next"] {
        folder.cache().install(&folder.path(source)).unwrap();
    }
    assert_eq!(validate_word_as_part(&folder.cache().load_installed().unwrap()), [InvalidValue]);
    allow_words(&folder);
    folder.cache().install(&folder.path("q")).unwrap();
    let installed_sets = folder.cache().load_installed().unwrap();
    assert_eq!(
        (installed_sets.summaries().len(), validate_word_as_part(&installed_sets)),
        (2, vec![])
    );
}

#[test]
fn a_damaged_installation_says_what_to_do() {
    let folder = cached_set();
    folder.cache().install(&folder.path("q")).unwrap();
    fs::write(&files_in(&folder, "cache/installed")[0], "{").unwrap();
    assert!(
        folder.cache().load_installed().err().unwrap().has_code(hextag_xsd::codes::DAMAGED_INSTALL)
    );
}

#[test]
fn several_threads_may_fill_one_cache_at_once() {
    let folder = TestFolder::new();
    write_set(&folder, "q", "urn:q", "3.0.0");
    let install = || {
        folder.cache().install(&folder.path("q")).unwrap();
        folder.cache().load_installed().unwrap()
    };
    std::thread::scope(|scope| {
        for thread in [(); 8].map(|()| scope.spawn(install)) {
            assert_eq!(validate_word_as_part(&thread.join().unwrap()), [InvalidValue]);
        }
    });
    assert_eq!(files_in(&folder, "cache/installed").len(), 1);
}
