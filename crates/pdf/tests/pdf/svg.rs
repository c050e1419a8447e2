//! A sheet as SVG.

use crate::test_file::{TestFile, page, stream, text};

#[test]
fn a_sheet_is_drawn_in_its_own_coordinates_with_nothing_active() {
    let file = TestFile {
        page: "/Rotate 90 /Annots [<</Subtype /Link /Rect [0 0 9 9] /A <</S /URI /URI (script:)>> >>]",
        resources: "/XObject <</I 5 0 R>>",
        objects: vec![stream(
            "/Subtype /Image /Width 2 /Height 1 /ColorSpace /DeviceGray /BitsPerComponent 8",
            [0, 255],
        )],
        ..page(&format!(
            "1 0 0 RG 10 20 m 30 20 l S 10 40 m 30 40 l S {} q 3 Tr {} Q 0 0 99 99 re W n /I Do",
            text(50, 50, "<script>"),
            text(50, 90, "hidden"),
        ))
    };
    let svg = file.open().sheet_svg(1).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert_eq!(document.root_element().attribute("viewBox"), Some("0 0 300 400"));
    let line =
        document.descendants().find(|node| node.attribute("stroke") == Some("#ff0000")).unwrap();
    assert_eq!(line.attribute("d"), Some("M20 10L20 30M40 10L40 30"));
    // Eight letters and the image.
    assert_eq!(document.descendants().filter(|node| node.has_tag_name("use")).count(), 9);
    assert!(svg.contains("href=\"data:image/png;base64,"));
    assert!(!svg.contains("script") && document.descendants().all(|node| !node.is_text()));
}
