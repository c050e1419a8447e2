//! Errors and warnings as the terminal shows them, and as JSON.

use std::fmt::Write;

use hextag_samples::flange;
use serde_json::Value;

use crate::support::{Folder, line_of};

const LEDGER: &str = "m.hextag.json";

/// Each command, with its exit status and what it wrote to stderr.
fn transcript(folder: &Folder, commands: &[&[&str]]) -> String {
    let mut transcript = String::new();
    for command in commands {
        let run = folder.run(command);
        let stderr = run.err.replace('\\', "/");
        writeln!(transcript, "$ hextag {}\n{stderr}[exit {}]\n", command.join(" "), run.code)
            .unwrap();
    }
    transcript
}

#[test]
fn models_that_cannot_be_read() {
    let folder = Folder::new();
    folder.write("empty.qif", "");
    folder.write("part.sldprt", b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1\0\0\0\0");
    folder.write("drawing.pdf", "%PDF-1.7\n");
    folder.write("page.qif", "<html><body>Sign in</body></html>");
    folder.write("mismatch.qif", "<QIFDocument>\n  <Header></Heading>\n</QIFDocument>\n");
    folder.write(
        "cut.stp",
        "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('AP242'));\nENDSEC;\nDATA;\n#1=PRODUCT('P",
    );
    folder.write(
        "conflict.hextag.json",
        "{\n<<<<<<< ours\n\"format\": 1\n=======\n>>>>>>> theirs\n}\n",
    );
    let names = [
        "empty.qif",
        "part.sldprt",
        "drawing.pdf",
        "page.qif",
        "mismatch.qif",
        "cut.stp",
        "conflict.hextag.json",
    ];
    let commands = names.map(|name| ["boc", name]);
    insta::assert_snapshot!(transcript(&folder, &commands.each_ref().map(|command| &command[..])));
}

#[test]
fn edits_that_are_refused() {
    let folder = Folder::tagged(flange());
    folder.ok(&["release", LEDGER, "--revision", "A"]);
    let commands: [&[&str]; 7] = [
        &["set", LEDGER, "<PC005> >CR:S> /CMM:110%/"],
        &["set", LEDGER, "<PC077> >CR:S>"],
        &["retire", LEDGER, "PC001"],
        &["renumber", LEDGER, "PC001", "PC002", "--reason", "a clash"],
        &["dismiss", LEDGER, "list-1", "--reason", "a tool radius"],
        &["boc", LEDGER, "-o", "bill.docx"],
        &["export", LEDGER, "-o", "m.qif"],
    ];
    insta::assert_snapshot!(transcript(&folder, &commands));
}

#[test]
fn results_that_need_a_setting_or_a_decision() {
    let folder = Folder::tagged(flange());
    folder.write("no-serial.csv", "Tag,Value\nPC002,88.1\n");
    folder.write("decimal.csv", "Serial;Tag;Value\n1;PC002;88,100\n2;PC002;88.100\n");
    folder.write("dates.csv", "Serial,Date,Tag,Value\n3,03/04/2026,PC002,88.1\n");
    folder.write("names.csv", "Serial,Tag,Value\n4,Bore,88.1\n4,PC004,16.1\n4,PC001,0.0x5\n");
    folder.write("order.csv", "Customer,Order\nAcme,4471\n");
    let commands: [&[&str]; 7] = [
        &["results", "list", LEDGER],
        &["results", "add", LEDGER, "no-serial.csv"],
        &["results", "add", LEDGER, "decimal.csv"],
        &["results", "add", LEDGER, "dates.csv"],
        &["results", "add", LEDGER, "names.csv"],
        &["results", "add", LEDGER, "order.csv"],
        &["report", LEDGER, "--form", "as9102", "--serial", "99", "-o", "fair.pdf"],
    ];
    insta::assert_snapshot!(transcript(&folder, &commands));
}

#[test]
fn an_error_has_its_code_and_place_in_json_and_its_line_in_the_terminal() {
    let model = flange().replacen("</Header>", "</Heading>", 1);
    let folder = Folder::with_model(&model);
    let run = folder.run(&["tag", "m.qif", "--format", "json"]);
    assert_eq!(run.code, 2);
    let json: Value = serde_json::from_str(&run.out).unwrap();
    let diagnostic = &json["diagnostics"][0];
    assert_eq!((&diagnostic["severity"], &diagnostic["file"]), (&"error".into(), &"m.qif".into()));
    assert_eq!(diagnostic["line"], line_of(&model, "</Heading>"));
    assert!(diagnostic["code"].as_str().unwrap().starts_with("xml/"));
    let source_line = model.lines().find(|line| line.contains("</Heading>")).unwrap();
    assert!(run.err.contains(source_line.trim()), "{}", run.err);
}
