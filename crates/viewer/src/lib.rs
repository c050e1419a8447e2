//! The 3D page, which is one HTML file, and the HTML around the workbench's script. Both scripts
//! are in `web/`.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod contents;
mod coordinates;
mod document;
mod html;
mod page;
mod scene;
mod shading;
#[cfg(test)]
mod typescript;

pub use contents::Contents;
pub use html::{missing_script_reason, workbench_html};
pub use page::ViewerPage;
pub use shading::Shading;

#[test]
fn the_typescript_types_are_up_to_date() {
    let mut file = typescript::TypeScriptFile::new(
        "// The JSON that is embedded in the 3D page. Lengths are in millimeters.\n",
    );
    file.add::<Contents>();
    file.add::<scene::Scene>();
    file.add::<html::Glyph>();
    file.assert_matches("web/src/shared/pageTypes.ts");
}
