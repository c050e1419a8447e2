//! Writes the HTML around each script. Its content security policy allows that script and little else.

use std::io::{self, Write};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use flate2::Compression;
use flate2::write::GzEncoder;
use hextag_report::{GLYPHS, Glyph};
use serde_json::{Map, Value, json};
use sha2::{Digest, Sha256};

use crate::{Page, contents, scene};

const PAGE_SCRIPT: &str = include_str!(concat!(env!("OUT_DIR"), "/page.js"));
const PAGE_STYLE: &str = include_str!("../web/page.css");
const WORKBENCH_SCRIPT: &str = include_str!(concat!(env!("OUT_DIR"), "/workbench.js"));
const WORKBENCH_STYLE: &str = include_str!("../web/workbench.css");

/// Why this build has no 3D page. It is `None` if the page was bundled.
pub fn missing_script() -> Option<&'static str> {
    PAGE_SCRIPT.is_empty().then_some(env!("PAGE_FAILURE"))
}

struct Document<'a> {
    title: &'a str,
    script: &'a str,
    style: &'a str,
    /// The policy directives that it needs besides those for its own script and style.
    extra_directives: &'a str,
    /// The HTML elements that hold the script's data.
    data_elements: String,
}

fn json_element(id: &str, data: &Value) -> String {
    // Escaping `<` keeps a text such as `</script>` in the model from ending the element.
    let text = data.to_string().replace('<', "\\u003c");
    format!(r#"<script type="application/json" id="{id}">{text}</script>"#)
}

impl Document<'_> {
    fn to_html(&self) -> String {
        let Self { extra_directives, data_elements, .. } = self;
        // A browser converts every line ending to a line feed before it hashes the text.
        let [script, style] = [self.script, self.style].map(|text| text.replace('\r', ""));
        let [script_hash, style_hash] =
            [&script, &style].map(|text| BASE64_STANDARD.encode(Sha256::digest(text)));
        let title = self.title.replace('&', "&amp;").replace('<', "&lt;");
        let glyph_entry = |Glyph { symbol, width, path, inner_text: letters }: &Glyph| {
            (symbol.to_string(), json!({ "width": width, "path": path, "letters": letters }))
        };
        let glyphs =
            json_element("glyphs", &GLYPHS.iter().map(glyph_entry).collect::<Map<_, _>>().into());
        format!(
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
{glyphs}
{data_elements}
<script>{script}</script>
</body>
</html>
"#
        )
    }
}

impl Page<'_> {
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        let mut gzip = GzEncoder::new(Vec::new(), Compression::default());
        gzip.write_all(scene::scene(self).to_string().as_bytes())?;
        let contents = json_element("contents", &self.contents());
        let scene = BASE64_STANDARD.encode(gzip.finish()?);
        let document = Document {
            title: &contents::title(self),
            script: PAGE_SCRIPT,
            style: PAGE_STYLE,
            extra_directives: "",
            data_elements: format!(
                r#"{contents}<script type="application/gzip" id="scene">{scene}</script>"#
            ),
        };
        out.write_all(document.to_html().as_bytes())
    }

    /// What an open page needs after an edit: everything except the shape and the annotations'
    /// graphics.
    pub fn contents(&self) -> Value {
        contents::contents(self)
    }
}

/// The workbench's HTML. `settings` is `Settings` in `web/src/workbench/wireTypes.ts`.
pub(crate) fn workbench(settings: &Value) -> String {
    let document = Document {
        title: "hextag",
        script: WORKBENCH_SCRIPT,
        style: &[PAGE_STYLE, WORKBENCH_STYLE].concat(),
        extra_directives: "; connect-src 'self'; frame-src 'self'",
        data_elements: json_element("settings", settings),
    };
    document.to_html()
}
