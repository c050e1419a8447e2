//! The HTML around each script, with a policy that lets it run and do little else.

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

/// Why this build has no page, if it has none.
pub fn missing_script() -> Option<&'static str> {
    PAGE_SCRIPT.is_empty().then_some(env!("PAGE_FAILURE"))
}

struct Document<'a> {
    title: &'a str,
    script: &'a str,
    style: &'a str,
    /// What its policy allows beyond its own script and style.
    allowed: &'a str,
    /// The elements that the script reads.
    data: String,
}

fn embedded(id: &str, data: &Value) -> String {
    // With no `<` in it, no text of the model's can end its element.
    let text = data.to_string().replace('<', "\\u003c");
    format!(r#"<script type="application/json" id="{id}">{text}</script>"#)
}

impl Document<'_> {
    fn text(&self) -> String {
        let Self { allowed, data, .. } = self;
        // A browser hashes the text after it has made every line ending a line feed.
        let [script, style] = [self.script, self.style].map(|text| text.replace('\r', ""));
        let [script_hash, style_hash] =
            [&script, &style].map(|text| BASE64_STANDARD.encode(Sha256::digest(text)));
        let title = self.title.replace('&', "&amp;").replace('<', "&lt;");
        let glyph = |Glyph { symbol, width, path, inner_text: letters }: &Glyph| {
            (symbol.to_string(), json!({ "width": width, "path": path, "letters": letters }))
        };
        let glyphs = embedded("glyphs", &GLYPHS.iter().map(glyph).collect::<Map<_, _>>().into());
        format!(
            r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-{script_hash}'; style-src 'sha256-{style_hash}'; img-src data:; base-uri 'none'; form-action 'none'{allowed}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>{style}</style>
</head>
<body>
<noscript>This page needs JavaScript. It uses no network.</noscript>
{glyphs}
{data}
<script>{script}</script>
</body>
</html>
"#
        )
    }
}

impl Page<'_> {
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        let mut packed = GzEncoder::new(Vec::new(), Compression::default());
        packed.write_all(scene::scene(self).to_string().as_bytes())?;
        let (contents, scene) =
            (embedded("contents", &self.contents()), BASE64_STANDARD.encode(packed.finish()?));
        let document = Document {
            title: &contents::title(self),
            script: PAGE_SCRIPT,
            style: PAGE_STYLE,
            allowed: "",
            data: format!(
                r#"{contents}<script type="application/gzip" id="scene">{scene}</script>"#
            ),
        };
        out.write_all(document.text().as_bytes())
    }

    /// All but the shape and the pictures: what an open page needs after an edit.
    pub fn contents(&self) -> Value {
        contents::contents(self)
    }
}

/// The workbench, as `web/src/workbench/api.ts` reads its `settings`.
pub(crate) fn workbench(settings: &Value) -> String {
    let document = Document {
        title: "hextag",
        script: WORKBENCH_SCRIPT,
        style: &[PAGE_STYLE, WORKBENCH_STYLE].concat(),
        allowed: "; connect-src 'self'; frame-src 'self'",
        data: embedded("settings", settings),
    };
    document.text()
}
