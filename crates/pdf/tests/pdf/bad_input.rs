//! Damage gives an error or is listed on its sheet, and limits are kept.

use hextag_diagnostic::Diagnostic;
use hextag_pdf::PdfFile;
use hextag_sheet::UnreadContentReason::{DamagedContent, MissingObject, UnreadableFont};

use crate::test_file::{
    TestFile, deflate, first_sheet, form, page, replaced, seen_text, stream, text,
};

fn error(bytes: Vec<u8>) -> Diagnostic {
    PdfFile::from_bytes(bytes)
        .and_then(|file| file.read_sheets())
        .map(drop)
        .expect_err("it was read")
}

#[test]
fn a_password_is_named() {
    assert_eq!(error(include_bytes!("../fixtures/password.pdf").to_vec()).code(), "pdf/password");
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused() {
    let bytes = page(&text(20, 20, "12")).bytes();
    for length in 5..bytes.len() - "%%EOF\n".len() {
        assert_eq!(error(bytes[..length].to_vec()).code(), "pdf/cut-off", "{length}");
    }
    let padded = [&bytes[..], &[0; 3000]].concat();
    assert_eq!(seen_text(&first_sheet(padded)), "12");
}

#[test]
fn a_file_that_is_cut_within_an_update_does_not_pass_for_the_earlier_drawing() {
    let original = page(&text(20, 20, "12"));
    let updated = original.open().with_balloons(&[]).unwrap();
    let first_object_end = original.bytes().len() + "\n5 0 obj".len();
    for length in first_object_end..updated.len() - "%%EOF\n".len() {
        assert_eq!(error(updated[..length].to_vec()).code(), "pdf/cut-off", "{length}");
    }
}

#[test]
fn a_damaged_list_of_pages_is_refused() {
    let bytes = page("").bytes();
    for (old, new) in [
        ("[3 0 R] /Count 1", "[3 0 R 9 0 R] /Count 2"),
        ("[3 0 R] /Count 1", "[3 0 R 2 0 R] /Count 2"),
        ("[3 0 R] /Count 1", "[3 0 R 1 0 R] /Count 2"),
        ("[3 0 R] /Count 1", "[] /Count 0"),
        ("/Kids", "/Kidz"),
    ] {
        assert_eq!(error(replaced(&bytes, old, new)).code(), "pdf/damaged", "{new}");
    }
    let portfolio = TestFile { catalog: "/Collection <<>>", ..page("") };
    assert_eq!(error(portfolio.bytes()).code(), "pdf/portfolio");
}

#[test]
fn content_that_is_not_interpreted_is_listed() {
    let whole = deflate(text(20, 20, "1234567890").as_bytes());
    let mut wrong_checksum = whole.clone();
    wrong_checksum[whole.len() - 1] ^= 1;
    let flate = |data: &[u8]| stream("/Filter /FlateDecode", data);
    let cases = [
        (stream("", "10 m 20 20 l S"), Some(DamagedContent)),
        (stream("", ") 0 0 m 20 20 l S"), Some(DamagedContent)),
        (stream("", "BT /F 10 Tf (12 Tj ET"), Some(DamagedContent)),
        (stream("", "BT /F 10 Tf 12 Tj ET"), Some(DamagedContent)),
        (stream("", "0 0 m 20 20 k9 S"), Some(DamagedContent)),
        (stream("", "BX 1 future EX 0 0 m 20 20 l S"), None),
        (flate(&whole[..whole.len() / 2]), Some(DamagedContent)),
        (flate(&wrong_checksum), Some(DamagedContent)),
        (flate(&whole[..whole.len() - 4]), None),
        (stream("", "BT /F 10 Tf 20000 Tz -600 9 Td (M) Tj ET"), Some(DamagedContent)),
        (stream("", "/Gone Do"), Some(MissingObject)),
        (stream("", "/Broken Do"), Some(DamagedContent)),
        (b"17".to_vec(), Some(MissingObject)),
        (stream("", "BT /Gone 10 Tf (12) Tj ET"), Some(UnreadableFont)),
        (stream("", "BT /Odd 10 Tf (12) Tj ET"), Some(UnreadableFont)),
    ];
    for (index, (content, reason)) in cases.into_iter().enumerate() {
        let sheet = TestFile {
            resources: "/XObject <</Broken 5 0 R>>",
            fonts: "/Odd <</Subtype /Type9>>",
            objects: vec![form("", "0 0 m l S")],
            content,
            ..TestFile::default()
        }
        .sheet();
        let reasons: Vec<_> = sheet.unread_contents.iter().map(|unread| unread.reason).collect();
        assert_eq!(reasons, Vec::from_iter(reason), "case {index}");
    }
}

#[test]
fn what_follows_damage_is_still_read() {
    let content =
        [&text(9, 9, "1"), "0 0 m 1.#QNAN 5 l S ", &text(9, 50, "2"), "7 ) } ", &text(9, 90, "3")];
    let sheet = page(&content.concat()).sheet();
    assert_eq!(seen_text(&sheet), "123");
    assert_eq!(sheet.unread_contents[0].reason, DamagedContent);
}

#[test]
fn older_filters_are_unpacked() {
    // The example of ISO 32000-1 §7.4.4.2 unpacks to `-----A---B`, here within a string.
    let sheet = TestFile {
        objects: vec![
            stream("/Filter [/ASCIIHexDecode /LZWDecode]", "800B6050220C0C8501>"),
            stream("/Filter /RunLengthDecode", b"\xfe7\x03) Tj\x80"),
        ],
        ..page("BT /F 10 Tf 20 20 Td (")
    };
    let bytes = replaced(&sheet.bytes(), "4 0 R", "[4 0 R 5 0 R 6 0 R]");
    assert!(seen_text(&first_sheet(bytes)).contains("-----A---B"));
}

#[test]
fn a_form_that_draws_itself_is_refused() {
    for entries in ["", "/Resources <</XObject <</A 5 0 R>> >>"] {
        let objects = vec![form(entries, "/A Do /A Do")];
        let file = TestFile { resources: "/XObject <</A 5 0 R>>", objects, ..page("/A Do") };
        assert_eq!(error(file.bytes()).code(), "pdf/damaged");
    }
}

#[test]
fn forms_that_multiply_or_nest_beyond_the_limits_are_refused() {
    // 10 to the power of 9 lines, and one line that is 45 forms deep.
    for (depth, repeats) in [(9, 10), (45, 1)] {
        let mut objects = Vec::new();
        for level in 0..depth {
            let resources = format!("/Resources <</XObject <</A {} 0 R>> >>", level + 6);
            objects.push(form(&resources, &"/A Do ".repeat(repeats)));
        }
        objects.push(form("", "0 0 m 9 9 l S"));
        let file = TestFile { resources: "/XObject <</A 5 0 R>>", objects, ..page("/A Do") };
        assert_eq!(error(file.bytes()).code(), "pdf/too-large", "{depth}");
    }
}

#[test]
fn a_small_stream_that_unpacks_beyond_the_limit_is_refused_wherever_it_is() {
    // Each two bytes stand for 128, which makes 154 MB.
    let data = deflate(&[129, b' '].repeat(1_200_000));
    let bomb = |entries: &str| {
        stream(&format!("/Filter [/FlateDecode /RunLengthDecode] {entries}"), &data)
    };
    let files = [
        TestFile { content: bomb(""), ..TestFile::default() },
        TestFile { objects: vec![bomb("/Type /ObjStm /N 1 /First 4")], ..page("") },
        TestFile {
            fonts: "/G <</Subtype /TrueType /FontDescriptor <</FontFile2 5 0 R>> >>",
            objects: vec![bomb("")],
            ..page("/G 9 Tf")
        },
    ];
    for file in files {
        assert_eq!(error(file.bytes()).code(), "pdf/too-large");
    }
}

#[test]
fn too_many_pages_pixels_and_letters_are_refused() {
    let pages = TestFile { objects: vec!["<</Type /Page>>".into(); 1000], ..page("") };
    let kids: Vec<String> = (5..1005).map(|number| format!("{number} 0 R")).collect();
    let kids = format!("[3 0 R {}] /Count 1001", kids.join(" "));
    for bytes in [
        replaced(&pages.bytes(), "[3 0 R] /Count 1", &kids),
        page("BI /W 20000 /H 20000 /IM true ID 0 EI").bytes(),
        page(&text(0, 0, &"7".repeat(500_001))).bytes(),
        TestFile { page: "/UserUnit 1000", ..page("") }.bytes(),
    ] {
        assert_eq!(error(bytes).code(), "pdf/too-large");
    }
}

#[test]
fn a_sheet_that_is_not_there_is_named() {
    let file = page("").open();
    for number in [0, 2] {
        assert_eq!(file.sheet_svg(number).unwrap_err().code(), "pdf/no-such-sheet");
    }
}
