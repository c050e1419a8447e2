//! DXF files that are written here group by group, read to their callouts.

use hextag_drawing::{DrawingOptions, read_drawing};
use hextag_dxf::{codes, is_dxf, plot_dxf};
use hextag_model::Model;

/// `groups` has `code=value` pairs, with ` ¦ ` between them.
fn to_lines(groups: &str) -> String {
    let pairs = groups.split(" ¦ ").filter_map(|group| group.split_once('='));
    pairs.map(|(code, value)| format!("{:>3}\r\n{value}\r\n", code.trim())).collect()
}

fn file(tables: &str, blocks: &str, entities: &str) -> Vec<u8> {
    let header = "9=$INSUNITS ¦ 70=4";
    let style = "0=DIMSTYLE ¦ 2=Standard ¦ 140=3 ¦ 41=3 ¦ 271=2 ¦ 78=8";
    let sections = [
        ("HEADER", header),
        ("TABLES", &format!("{style} ¦ {tables}")),
        ("BLOCKS", blocks),
        ("ENTITIES", entities),
    ];
    let sections =
        sections.map(|(name, content)| format!("0=SECTION ¦ 2={name} ¦ {content} ¦ 0=ENDSEC"));
    to_lines(&format!("{} ¦ 0=EOF", sections.join(" ¦ "))).into_bytes()
}

/// A horizontal dimension from x = 0 to x = 40, at this height. The first of equal groups counts.
fn dimension(y: f64, groups: &str) -> String {
    format!(
        "0=DIMENSION ¦ 10=40 ¦ 20={y} ¦ 11=20 ¦ 21={} ¦ 13=0 ¦ 23=0 ¦ 14=40 ¦ 24=-7 ¦ {groups}",
        y + 3.0
    )
}

fn overrides(settings: &[(i32, &str)]) -> String {
    let pairs: Vec<_> =
        settings.iter().map(|(code, value)| format!("1070={code} ¦ 1040={value}")).collect();
    format!("1001=ACAD ¦ 1000=DSTYLE ¦ 1002={{ ¦ {} ¦ 1002=}}", pairs.join(" ¦ "))
}

fn read(bytes: &[u8]) -> Model {
    assert!(is_dxf(bytes));
    read_drawing(plot_dxf(bytes).unwrap().sheets, &DrawingOptions::default()).model
}

/// Each callout with its count, and `?` if it needs a review.
fn callouts(bytes: &[u8]) -> Vec<String> {
    let mut texts = Vec::new();
    for annotation in read(bytes).annotations {
        let facets: Vec<_> = annotation.facets.iter().map(ToString::to_string).collect();
        let review = if annotation.sheet_callout.unwrap().review.is_some() { "?" } else { "" };
        texts.push(format!("{}X {}{review}", annotation.sites.len(), facets.join("; ")));
    }
    texts
}

#[test]
fn a_dimension_without_a_picture_is_formatted_by_its_style() {
    let cases = [
        (String::new(), "1X 40"),
        ("70=1.0".into(), "1X 40.61"), // Aligned: the root of 40² + 7².
        ("50=90".into(), "1X 7"),
        (overrides(&[(144, "0.5")]), "1X 20"),
        (overrides(&[(144, "-0.5")]), "1X 40"),
        (overrides(&[(71, "1"), (47, "0.1"), (48, "0.1")]), "1X 40 ±0.1"),
        (overrides(&[(71, "1"), (47, "0.2"), (48, "-0.05")]), "1X 40 +0.20/+0.05"),
        (overrides(&[(147, "-1")]), "1X [40]"),
        ("1=4X %%c<> H7".into(), "4X ⌀40 H7"),
        ("1=<>{\\H0.7x;\\S+0.1^ -0.2;}".into(), "1X 40 +0.1/-0.2"),
        ("1=38.5".into(), "1X 38.5"),
        ("1=(<>)".into(), "1X (40)"),
        ("1={\\K38}".into(), "1X 38?"),
    ];
    for (groups, expected) in cases {
        assert_eq!(callouts(&file("", "", &dimension(10.0, &groups))), [expected], "{groups}");
    }
    let limits = dimension(10.0, &overrides(&[(72, "1"), (47, "0.2"), (48, "0.1")]));
    let (lower, upper) =
        read(&file("", "", &limits)).annotations[0].facets[0].dimension().unwrap().limits();
    assert_eq!([lower, upper].map(|limit| limit.unwrap().to_string()), ["39.9", "40.2"]);
}

#[test]
fn each_type_of_dimension_measures_its_own_points() {
    let cases = [
        ("70=3 ¦ 10=0 ¦ 20=0 ¦ 15=6 ¦ 25=8", "1X ⌀10"),
        ("70=4 ¦ 10=0 ¦ 20=0 ¦ 15=3 ¦ 25=4", "1X R5"),
        ("70=5 ¦ 15=0 ¦ 25=0 ¦ 13=9 ¦ 23=0 ¦ 14=9 ¦ 24=9 ¦ 10=20 ¦ 20=5", "1X 45°"),
        ("70=5 ¦ 15=0 ¦ 25=0 ¦ 13=9 ¦ 23=0 ¦ 14=9 ¦ 24=9 ¦ 10=-20 ¦ 20=5", "1X 315°"),
        ("70=2 ¦ 13=0 ¦ 23=0 ¦ 14=9 ¦ 24=0 ¦ 15=0 ¦ 25=0 ¦ 10=9 ¦ 20=9 ¦ 16=-20 ¦ 26=5", "1X 135°"),
        ("70=70 ¦ 10=5 ¦ 20=1 ¦ 13=17 ¦ 23=9 ¦ 14=17 ¦ 24=25", "1X 12"),
        ("70=6 ¦ 10=5 ¦ 20=1 ¦ 13=17 ¦ 23=9 ¦ 14=25 ¦ 24=9", "1X 8"),
    ];
    for (groups, expected) in cases {
        let entity = format!("0=DIMENSION ¦ 11=30 ¦ 21=30 ¦ {groups}");
        assert_eq!(callouts(&file("", "", &entity)), [expected], "{groups}");
    }
}

#[test]
fn the_text_in_a_dimensions_picture_wins_over_its_points() {
    let read_with_texts = |texts: &[&str]| {
        let entities = texts
            .iter()
            .zip(0..)
            .map(|(text, index)| format!("0=TEXT ¦ 10={} ¦ 20=12 ¦ 40=3 ¦ 1={text}", 9 * index));
        let block =
            format!("0=BLOCK ¦ 2=*D1 ¦ {} ¦ 0=ENDBLK", entities.collect::<Vec<_>>().join(" ¦ "));
        let groups = format!("2=*D1 ¦ {}", overrides(&[(71, "1"), (47, "0.1"), (48, "0.1")]));
        callouts(&file("", &block, &dimension(10.0, &groups)))
    };
    assert_eq!(read_with_texts(&["80%%p0.3"]), ["1X 80 ±0.3"]);
    assert_eq!(read_with_texts(&["40.0 0.1"]), ["1X 40.0 ±0.1"]);
    // Creo draws the ± between two texts as a shape.
    assert_eq!(read_with_texts(&["40", "0.1"]), ["1X 40 ±0.1"]);
    assert_eq!(read_with_texts(&["41", "%%p0.1"]), ["1X 41 ±0.1?"]);
}

#[test]
fn a_frame_under_a_size_takes_its_count_and_equal_symbols_are_one_composite() {
    let row =
        |zone, datums| format!("{{\\Fgdt;j}}%%v{{\\Fgdt;n}}{zone}{{\\Fgdt;m}}%%v%%v{datums}%%v%%v");
    let frame =
        format!("0=TOLERANCE ¦ 10=8 ¦ 20=27 ¦ 1={}^J{}", row("0.5", "A%%vB"), row("0.1", "A"));
    let bytes = file("", "", &format!("{} ¦ {frame}", dimension(30.0, "1=3X %%c<> %%p0.1")));
    assert_eq!(
        callouts(&bytes),
        ["3X ⌀40 ±0.1", "3X ⌖ | ⌀0.5 Ⓜ | A | B", "3X ⌖ | ⌀0.1 Ⓜ | A (composite segment 2)"]
    );
}

#[test]
fn a_tolerance_that_is_typed_beside_a_dimension_asks_for_a_review() {
    let entities = format!("{} ¦ 0=TEXT ¦ 10=23 ¦ 20=11.5 ¦ 40=3 ¦ 1=%%p0.05", dimension(10.0, ""));
    assert!(callouts(&file("", "", &entities)).contains(&"1X 40?".to_owned()));
}

#[test]
fn hidden_layers_are_left_out_and_inserted_blocks_are_read() {
    let layers = "0=LAYER ¦ 2=Old ¦ 62=-7 ¦ 0=LAYER ¦ 2=Frozen ¦ 70=1";
    let block = format!("0=BLOCK ¦ 2=View ¦ {} ¦ 0=ENDBLK", dimension(10.0, ""));
    let entities = format!(
        "{} ¦ {} ¦ 0=INSERT ¦ 2=VIEW ¦ 41=2 ¦ 42=2",
        dimension(20.0, "8=OLD ¦ 1=1"),
        dimension(30.0, "8=Frozen ¦ 1=2")
    );
    assert_eq!(callouts(&file(layers, &block, &entities)), ["1X 40"]);
}

#[test]
fn each_dimension_is_listed_once_whichever_viewports_show_it() {
    let viewport = |id, x| {
        format!(
            "0=VIEWPORT ¦ 67=1 ¦ 69={id} ¦ 10={x} ¦ 20=50 ¦ 40=80 ¦ 41=60 ¦ 12=20 ¦ 22=0 ¦ 45=60"
        )
    };
    let border = "0=LWPOLYLINE ¦ 67=1 ¦ 70=1 ¦ 10=0 ¦ 20=0 ¦ 10=297 ¦ 20=0 ¦ 10=297 ¦ 20=210 ¦ 10=0 ¦ 20=210";
    let entities = [
        border.into(),
        viewport(2, 60),
        viewport(3, 200),
        dimension(10.0, ""),
        dimension(100.0, "1=77"),
    ];
    let model = read(&file("", "", &entities.join(" ¦ ")));
    let places =
        model.annotations.iter().map(|annotation| annotation.sheet_callout.as_ref().unwrap());
    let places: Vec<_> = places.map(|place| (place.sheet_number, place.text.as_str())).collect();
    assert_eq!(places, [(1, "40"), (2, "77")]);
}

#[test]
fn what_cannot_be_drawn_is_unread() {
    for entity in ["0=ACAD_PROXY_ENTITY ¦ 90=498", "0=OLE2FRAME", "0=INSERT ¦ 2=Missing"] {
        let model = read(&file("", "", &format!("{} ¦ {entity}", dimension(10.0, ""))));
        assert_eq!((model.annotations.len(), model.unread_annotations.len()), (1, 1), "{entity}");
    }
}

#[test]
fn other_line_ends_code_pages_and_the_binary_form_read_alike() {
    let text = String::from_utf8(file("", "", &dimension(10.0, "1=Ø<> ±0.1"))).unwrap();
    let latin_1: Vec<u8> = text.chars().map(|character| character as u8).collect();
    let mut binary = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
    for pair in text.lines().collect::<Vec<_>>().chunks(2) {
        let code: u16 = pair[0].trim().parse().unwrap();
        binary.extend(code.to_le_bytes());
        match code {
            0..10 => binary.extend(pair[1].bytes().chain([0])),
            70..80 | 271 => binary.extend(pair[1].parse::<i16>().unwrap().to_le_bytes()),
            _ => binary.extend(pair[1].parse::<f64>().unwrap().to_le_bytes()),
        }
    }
    let commented = format!("\u{feff}999\nexported\n{}", text.replace('\r', ""));
    for bytes in [latin_1, binary, commented.into_bytes(), text.replace('\n', "").into_bytes()] {
        assert_eq!(callouts(&bytes), ["1X ⌀40 ±0.1"]);
    }
}

#[test]
fn damage_is_an_error_with_its_line() {
    let bytes = file("", "", &dimension(10.0, ""));
    let error_of = |bytes: &[u8]| plot_dxf(bytes).err().unwrap();
    assert!(error_of(&bytes[..bytes.len() - 40]).has_code(codes::TRUNCATED));
    let error = error_of(String::from_utf8_lossy(&bytes).replacen("  9\r\n", "", 1).as_bytes());
    assert!(error.has_code(codes::DAMAGED) && error.line() == Some(5), "{error:?}");
    let own_insert = "0=BLOCK ¦ 2=A ¦ 0=INSERT ¦ 2=A ¦ 0=ENDBLK";
    assert!(error_of(&file("", own_insert, "0=INSERT ¦ 2=A")).has_code(codes::FILE_TOO_COMPLEX));
    assert!(error_of(&file("", "", "")).has_code(codes::EMPTY));
}

#[test]
fn any_values_give_a_pdf_that_opens_or_an_error() {
    let entities = [
        dimension(10.0, &overrides(&[(277, "5"), (271, "3"), (45, "0.5")])),
        "0=MTEXT ¦ 10=0 ¦ 20=40 ¦ 40=3 ¦ 41=20 ¦ 71=5 ¦ 1=1. BREAK\\PALL {\\H2x;\\S1/2;} EDGES".into(),
        "0=SPLINE ¦ 71=2 ¦ 40=0 ¦ 40=0 ¦ 40=0 ¦ 40=1 ¦ 40=1 ¦ 40=1 ¦ 10=0 ¦ 20=0 ¦ 10=5 ¦ 20=9 ¦ 10=9 ¦ 20=0".into(),
        "0=LWPOLYLINE ¦ 10=0 ¦ 20=0 ¦ 42=1 ¦ 10=9 ¦ 20=0 ¦ 0=ARC ¦ 40=4 ¦ 50=10 ¦ 51=80 ¦ 230=-1".into(),
    ];
    let text = String::from_utf8(file("", "", &entities.join(" ¦ "))).unwrap();
    let values =
        ["0", "-1", "1e308", "-1e308", "1e-308", "NaN", "", "\\U+é", "%%é", "\\S", "2", "6"];
    let mut random = fastrand::Rng::with_seed(17);
    for _ in 0..150 {
        let mut lines: Vec<_> = text.lines().collect();
        for _ in 0..4 {
            let value_index = random.usize(..lines.len()) | 1;
            lines[value_index] = values[random.usize(..values.len())];
        }
        if let Ok(drawing) = plot_dxf(lines.join("\n").as_bytes()) {
            let pdf = hextag_pdf::PdfFile::from_bytes(drawing.pdf_bytes).unwrap();
            assert_eq!(pdf.sheet_count() as usize, drawing.sheets.len());
        }
    }
}
