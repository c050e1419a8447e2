//! What Windows does differently, as far as it can be tested on any system.

use hextag_samples::{flange, flange_results, flange_step};

use crate::support::*;

/// `text` as Windows PowerShell's `>` saves it: UTF-16 with a byte order mark and CRLF.
fn as_saved_by_powershell(text: &str) -> Vec<u8> {
    let text = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn files_that_powershell_saved_are_the_same_files() {
    for model in [flange(), flange_step()] {
        let folder = Folder::tagged(&model);
        folder.edit("add", &["Ø10 ±0.1"]);
        let bill = folder.bill();
        folder.write("m.hextag.json", as_saved_by_powershell(&folder.read("m.hextag.json")));
        folder.write("m.qif", as_saved_by_powershell(&model));
        assert_eq!(folder.bill(), bill);
        folder.edit("export", &["-o", "again.qif"]);

        folder.write("r.csv", as_saved_by_powershell("serial,tag,value\n1,PC002,⌀88.1\n"));
        let added = folder.run(&["results", "add", "m.hextag.json", "r.csv"]);
        assert!(added.code == 0 && added.err.contains("Added 1 "), "{}", added.err);
    }
}

#[test]
fn a_checkout_with_carriage_returns_changes_nothing() {
    let folder = Folder::tagged(flange());
    let bill = folder.bill();
    for name in ["m.qif", "m.hextag.json"] {
        folder.write(name, folder.read(name).replace('\n', "\r\n"));
    }
    assert_eq!(folder.json(&["tag", "m.qif"]), bill);
}

#[test]
fn a_ledger_named_in_capitals_has_the_same_store() {
    let folder = Folder::tagged(flange());
    std::fs::rename(folder.path("m.hextag.json"), folder.path("m.HEXTAG.JSON")).unwrap();
    folder.write("r.qif", flange_results(1001..1002));
    folder.ok(&["results", "add", "m.HEXTAG.JSON", "r.qif"]);
    assert!(folder.path("m.results.db").exists(), "{:?}", folder.files());
}

#[test]
fn the_path_to_the_model_is_relative_though_the_folder_is_new() {
    let folder = Folder::new();
    folder.write("cad/m.qif", flange());
    let mut command = folder.command(&["tag", "m.qif", "--out-dir", "../quality/new"]);
    assert!(command.current_dir(folder.path("cad")).output().unwrap().status.success());
    assert!(folder.read("quality/new/m.hextag.json").contains(r#""path": "../../cad/m.qif""#));
}

/// A release build moves the work to another thread only on Windows, whose main thread has a 1 MB
/// stack.
#[cfg(all(unix, debug_assertions))]
#[test]
fn the_work_does_not_depend_on_the_stack_of_the_main_thread() {
    let folder = Folder::with_model(flange());
    let output = std::process::Command::new("sh")
        .args(["-c", r#"ulimit -s 128; exec "$0" tag m.qif"#, env!("CARGO_BIN_EXE_hextag")])
        .current_dir(folder.path("."))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
