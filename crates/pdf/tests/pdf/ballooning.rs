//! Balloons are added to a file, and nothing else in it changes.

use hextag_balloons::Balloon;
use hextag_pdf::PdfFile;
use hextag_sheet::Sheet;

use crate::test_file::{TestFile, first_sheet, page, replaced, seen_text, text};

/// Made by qpdf from a page that shows `12.5` and has a comment.
pub const OBJECT_STREAMS: &[u8] = include_bytes!("../fixtures/object-streams.pdf");
pub const ENCRYPTED: [&[u8]; 2] = [
    include_bytes!("../fixtures/empty-password-rc4.pdf"),
    include_bytes!("../fixtures/empty-password-aes.pdf"),
];

pub fn balloon(label: &str) -> Balloon {
    Balloon {
        sheet_number: 1,
        center: (120.0, 80.0).into(),
        text_height: 8.0,
        label: label.into(),
        ..Balloon::default()
    }
}

fn ballooned(bytes: &[u8], label: &str) -> Vec<u8> {
    PdfFile::from_bytes(bytes.to_vec()).unwrap().with_balloons(&[balloon(label)]).unwrap()
}

/// The sheet as a viewer shows it. With the last letter of our two marks changed, the balloons are
/// content like any other.
fn sheet_with_balloons(bytes: &[u8]) -> Sheet {
    let mut bytes = replaced(bytes, "2868657874616729>", "286865787461672a>");
    for _ in 0..2 {
        bytes = replaced(&bytes, "/HextagBalloons true", "/HextagBalloonz true");
    }
    first_sheet(bytes)
}

/// Files that are hard to add to in one way each.
pub fn awkward_files() -> Vec<Vec<u8>> {
    let shown = text(100, 100, "12.5");
    let plain = page(&shown).bytes();
    let mut files = vec![
        page(&format!("{shown} q 2 0 0 2 0 0 cm q 0 0 1 1 re W n /Span BMC BT")).bytes(),
        page(&format!("{shown} 3 Tr 50 Tz [3] 0 d 0.5 0 0 0.5 0 0 cm")).bytes(),
        // Every object is later than the table says.
        replaced(&plain, "1 0 obj", "% moved\n1 0 obj"),
        replaced(&plain, "startxref\n", "startxref\n1"),
        [b"From a mail program\n", &plain[..]].concat(),
        OBJECT_STREAMS.to_vec(),
    ];
    files.extend(ENCRYPTED.map(<[u8]>::to_vec));
    for entries in [
        "/Rotate 90",
        "/Rotate 180 /CropBox [50 30 350 230]",
        "/Rotate 270 /CropBox [50 30 350 230]",
    ] {
        files.push(TestFile { page: entries, ..page(&shown) }.bytes());
    }
    files
}

#[test]
fn a_balloon_is_upright_text_at_its_place_whatever_the_page_does() {
    let mut files = awkward_files();
    files.push(page(&format!("{} Q Q 2 0 0 2 0 0 cm", text(100, 100, "12.5"))).bytes());
    files.push(TestFile { page: "/UserUnit 2.5", ..page(&text(100, 100, "12.5")) }.bytes());
    for (index, original) in files.iter().enumerate() {
        let sheet = sheet_with_balloons(&ballooned(original, "PC001"));
        assert_eq!(seen_text(&sheet), "12.5PC001", "file {index}");
        let label = sheet.glyphs[4].bounds.union(sheet.glyphs[8].bounds);
        assert!(label.center().distance((120.0, 80.0).into()) < 0.2, "file {index}: {label}");
        assert!(
            sheet.glyphs[4].direction.x > 0.999 && !sheet.glyphs[4].is_uncertain,
            "file {index}"
        );
        assert_eq!(sheet.markups, first_sheet(original.clone()).markups, "file {index}");
    }
}

#[test]
fn the_originals_bytes_are_kept_and_a_sound_table_is_built_on() {
    let classic = page(&text(100, 100, "12.5")).bytes();
    let damaged = replaced(&classic, "1 0 obj", "% moved\n1 0 obj");
    for (original, is_chained, is_stream) in
        [(&classic[..], true, false), (OBJECT_STREAMS, true, true), (&damaged, false, false)]
    {
        let bytes = ballooned(original, "1");
        let update = String::from_utf8_lossy(bytes.strip_prefix(original).unwrap());
        assert_eq!((update.contains("/Prev"), update.contains("/XRef")), (is_chained, is_stream));
    }
}

#[test]
fn our_own_balloons_are_no_content_and_are_replaced() {
    let original = page(&text(100, 100, "12.5"));
    let once = ballooned(&original.bytes(), "PC001");
    let sheet = first_sheet(once.clone());
    assert_eq!((seen_text(&sheet), sheet.paths.len()), ("12.5".into(), 0));
    let svg = PdfFile::from_bytes(once.clone()).unwrap().sheet_svg(1).unwrap();
    assert_eq!(svg.matches("<use").count(), 4);

    let twice = ballooned(&once, "PC777");
    let update = String::from_utf8_lossy(&twice[once.len()..]);
    let contents = update.split("/Contents [").nth(1).unwrap().split(']').next().unwrap();
    assert_eq!(contents.matches('R').count(), 3);
    assert_eq!(seen_text(&sheet_with_balloons(&twice)), "12.5PC777");
}

#[test]
fn balloons_that_another_program_has_merged_into_the_page_are_turned_off() {
    let merged = TestFile {
        catalog: "/OCProperties <</OCGs [5 0 R 6 0 R] /D <</Order [5 0 R 6 0 R] /OFF [6 0 R]>> >>",
        resources: "/Properties <</Ours 5 0 R /Theirs 6 0 R>>",
        objects: vec![
            r"<</Type /OCG /Name (Balloons \(hextag\))>>".into(),
            "<</Type /OCG /Name (Old)>>".into(),
        ],
        ..page(&format!(
            "{} /OC /Ours BDC {} EMC /OC /Theirs BDC {} EMC",
            text(9, 9, "4"),
            text(9, 50, "5"),
            text(9, 90, "6")
        ))
    };
    assert_eq!(seen_text(&merged.sheet()), "4");
    let bytes = replaced(&ballooned(&merged.bytes(), "PC002"), "(Balloons", "(Balloonz");
    assert_eq!(seen_text(&sheet_with_balloons(&bytes)), "4PC002");
}
