//! Writes a 3D page as one HTML file.

use std::io::{self, Write};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::contents::Contents;
use crate::html::{json_element, page_html};
use crate::page::ViewerPage;
use crate::scene::Scene;

impl ViewerPage<'_> {
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        let mut gzip = GzEncoder::new(Vec::new(), Compression::default());
        gzip.write_all(&serde_json::to_vec(&Scene::new(self))?)?;
        let scene = BASE64_STANDARD.encode(gzip.finish()?);
        let contents = json_element("contents", &Contents::new(self))?;
        let data_elements =
            format!(r#"{contents}<script type="application/gzip" id="scene">{scene}</script>"#);
        out.write_all(page_html(&self.title(), data_elements)?.as_bytes())
    }
}
