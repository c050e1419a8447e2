//! The cache, and installed sets.

use std::fs;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use hextag_xsd::Kind::{self, *};
use hextag_xsd::Schemas;

use crate::sources::{document, write_set};
use crate::{Folder, kinds, schema};

const PARTS: &str = "q/Library/Parts List.xsd";

fn files(folder: &Folder, name: &str) -> Vec<PathBuf> {
    fs::read_dir(folder.path(name))
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
        .collect()
}

fn age(folder: &Folder, name: &str, hours: u64) {
    let file = fs::File::options().write(true).open(folder.path(name)).unwrap();
    file.set_modified(SystemTime::now() - Duration::from_secs(hours * 3600)).unwrap();
}

/// A set that is old enough to be stamped, and has been opened once.
fn warm() -> Folder {
    let folder = Folder::new();
    write_set(&folder, "q", "urn:q", "3.0.0");
    [PARTS, "q/Applications/Top.xsd"].iter().for_each(|name| age(&folder, name, 2));
    folder.open("q").unwrap();
    assert_eq!(
        (files(&folder, "cache/stamps").len(), files(&folder, "cache/compiled").len()),
        (1, 1)
    );
    folder
}

fn word(schemas: &Schemas) -> Vec<Kind> {
    kinds(schemas, &document("urn:q", "3.0.0", "<Part>word</Part>")).unwrap()
}

fn allow_words(folder: &Folder) {
    let text = fs::read_to_string(folder.path(PARTS)).unwrap();
    folder.write(PARTS, text.replace("xs:int'", "xs:ID' "));
}

#[test]
fn a_copy_elsewhere_shares_the_compiled_form() {
    let folder = warm();
    let modified =
        || fs::metadata(&files(&folder, "cache/compiled")[0]).unwrap().modified().unwrap();
    let before = modified();
    write_set(&folder, "copy", "urn:q", "3.0.0");
    assert_eq!(word(&folder.open("copy").unwrap()), [InvalidValue]);
    assert_eq!((files(&folder, "cache/compiled").len(), modified()), (1, before));
}

#[test]
fn an_edit_that_keeps_the_size_is_seen() {
    let folder = warm();
    allow_words(&folder);
    age(&folder, PARTS, 1);
    assert_eq!(word(&folder.open("q").unwrap()), []);
}

#[test]
fn a_file_that_appears_is_seen() {
    let folder = warm();
    let notes = |source| folder.open(source).unwrap().list()[0].notes.len();
    assert_eq!((notes("q"), notes("q/Applications/Top.xsd")), (1, 1));
    folder.write(
        "q/Library/sig-core.xsd",
        schema("targetNamespace='urn:sig'", "<xs:complexType name='Type'/>"),
    );
    assert_eq!((notes("q"), notes("q/Applications/Top.xsd")), (0, 0));
}

#[test]
fn damaged_entries_are_rebuilt() {
    let folder = warm();
    for path in [files(&folder, "cache/compiled"), files(&folder, "cache/stamps")].concat() {
        let sound = fs::read(&path).unwrap();
        let mut flipped = sound.clone();
        flipped[sound.len() / 2] ^= 1;
        for damaged in [&flipped, &sound[..sound.len() / 2], &[]] {
            fs::write(&path, damaged).unwrap();
            assert_eq!(word(&folder.open("q").unwrap()), [InvalidValue]);
            assert_eq!(fs::read(&path).unwrap(), sound);
        }
    }
}

#[test]
fn a_cache_that_cannot_be_written_stops_only_installing() {
    let folder = Folder::new();
    write_set(&folder, "q", "urn:q", "3.0.0");
    folder.write("cache", "a file where the folder should be");
    assert_eq!(word(&folder.open("q").unwrap()), [InvalidValue]);
    assert!(folder.cache().installed().unwrap().list().is_empty());
    assert!(
        folder.cache().install(&folder.path("q")).err().unwrap().message.contains("cannot write")
    );
}

#[test]
fn an_installed_set_outlives_its_source_and_its_compiled_form() {
    let folder = warm();
    assert!(folder.cache().installed().unwrap().list().is_empty());
    let list = folder.cache().install(&folder.path("q")).unwrap().list();
    for name in ["q", "cache/compiled", "cache/stamps"] {
        fs::remove_dir_all(folder.path(name)).unwrap();
    }
    let installed = folder.cache().installed().unwrap();
    assert_eq!((installed.list(), word(&installed)), (list, vec![InvalidValue]));
}

#[test]
fn installing_replaces_only_the_same_namespace_and_version() {
    let folder = warm();
    write_set(&folder, "next", "urn:q", "3.1.0");
    for source in ["q", "next"] {
        folder.cache().install(&folder.path(source)).unwrap();
    }
    assert_eq!(word(&folder.cache().installed().unwrap()), [InvalidValue]);
    allow_words(&folder);
    folder.cache().install(&folder.path("q")).unwrap();
    let installed = folder.cache().installed().unwrap();
    assert_eq!((installed.list().len(), word(&installed)), (2, vec![]));
}

#[test]
fn a_damaged_installation_says_what_to_do() {
    let folder = warm();
    folder.cache().install(&folder.path("q")).unwrap();
    fs::write(&files(&folder, "cache/installed")[0], "{").unwrap();
    assert!(
        folder.cache().installed().err().unwrap().message.contains("install the schemas again")
    );
}

#[test]
fn rivals_may_fill_one_cache_at_once() {
    let folder = Folder::new();
    write_set(&folder, "q", "urn:q", "3.0.0");
    let install = || {
        folder.cache().install(&folder.path("q")).unwrap();
        folder.cache().installed().unwrap()
    };
    std::thread::scope(|scope| {
        for thread in [(); 8].map(|()| scope.spawn(install)) {
            assert_eq!(word(&thread.join().unwrap()), [InvalidValue]);
        }
    });
    assert_eq!(files(&folder, "cache/installed").len(), 1);
}
