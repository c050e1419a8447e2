//! Reading XML in the forms that people save it in, and editing it without disturbing it.

use hextag_diagnostic::Diagnostic;
use hextag_xml::{Document, Element, MAX_DEPTH, XmlEditor, decode_bytes};

fn parse(bytes: impl Into<Vec<u8>>) -> Result<Document, Diagnostic> {
    Document::parse(decode_bytes(bytes.into())?)
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn each_encoding_is_read_and_written_back_byte_for_byte() {
    let text = |label: &str| format!("<?xml version='1.0' encoding='{label}'?>\r\n<a>Ø8 ±1</a>");
    for bytes in [
        text("utf-8").into_bytes(),
        format!("\u{FEFF}{}", text("UTF-8")).into_bytes(),
        utf16(&format!("\u{FEFF}{}", text("UTF-16")), u16::to_le_bytes),
        utf16(&format!("\u{FEFF}{}", text("UTF-16")), u16::to_be_bytes),
        utf16(&text("UTF-16LE"), u16::to_le_bytes),
        text("windows-1252").chars().map(|c| c as u8).collect(),
    ] {
        let document = parse(bytes.clone()).unwrap();
        assert_eq!(document.root().text(), "Ø8 ±1");
        assert_eq!(document.decoded_text().encoding_warning, None);
        assert_eq!(XmlEditor::new(&document).into_bytes(), bytes);
    }
}

#[test]
fn a_file_that_contradicts_its_declaration_is_written_as_utf8() {
    let text = |label: &str| format!("<?xml version='1.0' encoding='{label}'?>\n<a>Ø8</a>");
    for (bytes, warning_line) in [
        (text("UTF-8").chars().map(|c| c as u8).collect(), Some(2)),
        (text("utf-16").into_bytes(), None),
        (utf16(&format!("\u{FEFF}{}", text("utf-8")), u16::to_le_bytes), None),
    ] {
        let document = parse(bytes).unwrap();
        assert_eq!(
            document.decoded_text().encoding_warning.as_ref().and_then(Diagnostic::line),
            warning_line
        );
        assert_eq!(XmlEditor::new(&document).into_bytes(), text("UTF-8").into_bytes());
    }
}

#[test]
fn text_is_unescaped_and_names_lose_their_prefix() {
    let document =
        parse("<q:a xmlns:q='urn:x'>\r<q:b k='1 &lt; 2'> x<!-- no -->&amp;<![CDATA[<y>]]>&#xD8;\r\nz </q:b></q:a>").unwrap();
    let child = document.root().child("b").unwrap();
    assert_eq!(child.text(), "x&<y>Ø\nz");
    assert_eq!(child.attribute("k").unwrap(), "1 < 2");
    assert_eq!((child.namespace().unwrap().as_ref(), child.line()), ("urn:x", 2));
}

#[test]
fn errors_have_a_cause_and_a_line() {
    let too_deep_text = "<a>\n".repeat(MAX_DEPTH + 1);
    for (text, line, cause) in [
        ("<a>\n<b>\n<c>1</c>", 3, "ends inside <b>, opened on line 2"),
        ("<a>\n<b k=\"1", 2, "incomplete"),
        ("<a>\n<b></c></a>", 2, "</b>"),
        ("<a/>\n<b/>", 2, "second root"),
        ("<a>\nR & D</a>", 2, "`;`"),
        ("<a>\n&nbsp;</a>", 2, "not a known entity"),
        ("<a>\n<b k='1' k='2'/></a>", 2, "invalid attribute"),
        ("<a>\n\u{1}</a>", 2, "control character"),
        ("\n<!DOCTYPE a [<!ENTITY x SYSTEM 'other.txt'>]><a>&x;</a>", 2, "DTD"),
        ("", 1, "no XML element"),
        (&too_deep_text, 257, "limit of 256"),
    ] {
        let error = parse(text).err().unwrap();
        assert!(error.message().to_string().contains(cause), "{text}: {error}");
        assert_eq!(error.line(), Some(line), "{text}");
    }
}

#[test]
fn edits_follow_the_documents_own_layout() {
    let source = "<q:a xmlns:q='x' n='1'>\r\n\t<q:b>old</q:b> <!-- kept -->\r\n\t<q:c/>\r\n\t<q:d/>\r\n</q:a>";
    let document = parse(source).unwrap();
    let root = document.root();
    let mut editor = XmlEditor::new(&document);
    editor.set_attribute(root, "n", "2");
    editor.set_text(root.child("b").unwrap(), "Ø<");
    editor.set_attribute(root.child("c").unwrap(), "k", "\"");
    editor.insert(root.child("c").unwrap(), None, [Element::new("e")]);
    editor.remove(root.child("d").unwrap());
    editor.insert(root, root.child("d"), [Element::new("f").child(Element::leaf("g", 1))]);
    assert_eq!(
        String::from_utf8(editor.into_bytes()).unwrap(),
        "<q:a xmlns:q='x' n='2'>\r\n\t<q:b>&#xD8;&lt;</q:b> <!-- kept -->\r\n\t<q:c k=\"&quot;\">\r\n\t\t<q:e/></q:c>\
         \r\n\t<q:f>\r\n\t\t<q:g>1</q:g>\r\n\t</q:f>\r\n</q:a>"
    );
}

#[test]
fn exact_text_and_attributes_keep_their_space() {
    let document = parse("<a k=' 1\n'> x<b> <!-- y -->&#32;</b>\r\nz<c/></a>").unwrap();
    let (root, child) = (document.root(), document.root().child("b").unwrap());
    assert_eq!(root.untrimmed_attributes().collect::<Vec<_>>(), [("k", " 1 ".into())]);
    assert_eq!((root.untrimmed_text(), root.has_text()), (" x\nz".into(), true));
    assert_eq!((child.untrimmed_text(), child.has_text()), ("  ".into(), false));
    assert_eq!(child.following_siblings().map(|node| node.name()).collect::<Vec<_>>(), ["c"]);
}

#[test]
fn an_issue_is_placed_in_its_element_and_does_not_stop_reading() {
    let document = parse("<a><b/><!-- -- --><c><d/>]]></c></a>").unwrap();
    let element_names: Vec<_> =
        document.well_formedness_issues().iter().map(|issue| issue.node.name()).collect();
    assert_eq!(element_names, ["a", "c"]);
}

#[test]
fn markup_that_an_attribute_opens_and_never_closes_is_one_issue() {
    // Searching for the terminator of each opener in turn would read 100 GB.
    let unclosed_markup = "<?<!--<![CDATA[".repeat(70_000);
    let document = parse(format!("<a><b c='{unclosed_markup}'/></a>")).unwrap();
    let issues: Vec<_> = document
        .well_formedness_issues()
        .iter()
        .map(|issue| (issue.node.name(), issue.message))
        .collect();
    assert_eq!(issues, [("b", "a `<` in an attribute must be written `&lt;`")]);
}

#[test]
fn a_repeated_byte_order_mark_shifts_nothing() {
    for marks in ["\u{FEFF}\u{FEFF}", "\u{FEFF}\u{FEFF}\u{FEFF}"] {
        let text = format!("{marks}<Maß>⌀8</Maß>");
        for bytes in [text.clone().into_bytes(), utf16(&text, u16::to_le_bytes)] {
            let document = parse(bytes).unwrap();
            assert_eq!((document.root().name(), document.root().text()), ("Maß", "⌀8".into()));
        }
    }
}
