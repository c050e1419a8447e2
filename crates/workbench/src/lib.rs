//! The workbench's server: a thin front over `hextag-project`. Its page is in `crates/viewer/web`.
//!
//! To add a call, write a function in `calls/`, list it in `calls.rs`, and run this crate's tests
//! with `HEXTAG_UPDATE=1` to generate its TypeScript types.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod actions;
mod calls;
mod codes;
mod context;
mod copied_uploads;
mod diagnostics;
mod document_cache;
mod folder_layout;
mod folder_path;
mod guard;
mod library_json;
mod progress;
mod routes;
mod server;
mod settings;
#[cfg(test)]
#[path = "../../viewer/src/typescript.rs"]
mod typescript;
mod undo_copies;
mod uploads;
mod versions;

pub use server::WorkbenchServer;

type Result<T, E = hextag_project::Diagnostic> = std::result::Result<T, E>;

#[test]
fn the_typescript_types_are_up_to_date() {
    let mut file = typescript::TypeScriptFile::new(
        "// The JSON that the workbench exchanges with its server. `api/client.ts` makes the calls.\n\n\
         import type { Contents, DesignatorSymbol } from \"../shared/pageTypes\";\n",
    );
    calls::declare_types(&mut file);
    file.add::<diagnostics::Diagnostic>();
    file.add::<progress::JobProgress>();
    file.add::<settings::Settings>();
    file.add::<uploads::UploadRequest>();
    file.add::<uploads::UploadResponse>();
    file.add::<versions::VersionedRequest>();
    file.assert_matches("../viewer/web/src/workbench/wireTypes.ts");
}
