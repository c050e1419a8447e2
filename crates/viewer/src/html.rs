//! The HTML around each script. Its content security policy allows that script and little else.

use std::collections::BTreeMap;
use std::io;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use hextag_presentation::TOLERANCING_GLYPHS;
use serde::Serialize;
use sha2::{Digest, Sha256};

const PAGE_SCRIPT: &str = include_str!(concat!(env!("OUT_DIR"), "/page.js"));
const PAGE_STYLE: &str = include_str!("../web/page.css");
const WORKBENCH_SCRIPT: &str = include_str!(concat!(env!("OUT_DIR"), "/workbench.js"));
const WORKBENCH_STYLE: &str = include_str!("../web/workbench.css");
const SHEET_STYLE: &str = include_str!("../web/sheet.css");

/// Returns the reason why this build has no 3D page, or `None` if the page was bundled.
pub fn missing_script_reason() -> Option<&'static str> {
    PAGE_SCRIPT.is_empty().then_some(env!("PAGE_FAILURE"))
}

pub(crate) fn page_html(title: &str, data_elements: String) -> io::Result<String> {
    HtmlDocument {
        title,
        script: PAGE_SCRIPT,
        style: PAGE_STYLE,
        extra_directives: "",
        data_elements,
    }
    .render()
}

/// The workbench's page, with `settings` embedded as JSON.
pub fn workbench_html(settings: &impl Serialize) -> io::Result<String> {
    let html = HtmlDocument {
        title: "hextag",
        script: WORKBENCH_SCRIPT,
        style: &[PAGE_STYLE, WORKBENCH_STYLE, SHEET_STYLE].concat(),
        extra_directives: "; connect-src 'self'; frame-src 'self'",
        data_elements: json_element("settings", settings)?,
    };
    html.render()
}

pub(crate) fn json_element(id: &str, data: &impl Serialize) -> io::Result<String> {
    // Escaping `<` keeps a text such as `</script>` in the model from ending the element.
    let text = serde_json::to_string(data)?.replace('<', "\\u003c");
    Ok(format!(r#"<script type="application/json" id="{id}">{text}</script>"#))
}

/// A tolerancing symbol, as an SVG path with the letters that go inside it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Glyph {
    width: u8,
    path: &'static str,
    letters: &'static str,
}

struct HtmlDocument<'a> {
    title: &'a str,
    script: &'a str,
    style: &'a str,
    /// The policy directives that it needs besides those for its own script and style.
    extra_directives: &'a str,
    /// The HTML elements that hold the script's data.
    data_elements: String,
}

impl HtmlDocument<'_> {
    fn render(&self) -> io::Result<String> {
        let Self { extra_directives, data_elements, .. } = self;
        // A browser converts every line ending to a line feed before it hashes the text.
        let [script, style] = [self.script, self.style].map(|text| text.replace('\r', ""));
        let [script_hash, style_hash] =
            [&script, &style].map(|text| BASE64_STANDARD.encode(Sha256::digest(text)));
        let title = self.title.replace('&', "&amp;").replace('<', "&lt;");
        let mut glyph_by_symbol = BTreeMap::new();
        for glyph in TOLERANCING_GLYPHS.iter() {
            glyph_by_symbol.insert(
                glyph.symbol,
                Glyph { width: glyph.width, path: glyph.svg_path, letters: glyph.inner_text },
            );
        }
        let glyphs_element = json_element("glyphs", &glyph_by_symbol)?;
        Ok(format!(
            r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-{script_hash}'; style-src 'sha256-{style_hash}'; img-src data:; base-uri 'none'; form-action 'none'{extra_directives}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{style}</style>
</head>
<body>
<noscript>This page needs JavaScript. It uses no network.</noscript>
{glyphs_element}
{data_elements}
<script>{script}</script>
</body>
</html>
"#
        ))
    }
}
