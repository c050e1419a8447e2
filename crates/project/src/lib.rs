//! hextag's library: one typed call for each command, as a method of [`Project`].
//!
//! It opens the files, runs the readers and services, and writes the outputs. The command line and
//! the workbench call only this crate.
//!
//! Depend on the `hextag` package, which exports [`api`]. The rest of this crate is internal.

pub mod api;
mod assembly;
mod batch;
mod bill;
mod changes;
mod characteristic;
#[cfg(feature = "check")]
mod check;
mod codes;
mod designator;
mod diff;
mod doubts;
mod drawing;
mod edit;
mod error;
mod export;
mod face_list;
mod faces;
mod formats;
pub mod front;
mod general_tolerances;
mod history;
mod import;
mod input;
#[cfg(feature = "inspection")]
mod inspection;
mod ledger_guard;
mod ledger_model;
mod length_unit;
mod merge;
mod mesh;
mod model_file;
mod model_notes;
mod note_limits;
mod output;
mod paths;
mod project;
mod proposals;
mod query;
mod read_history;
mod release;
mod render;
mod revise;
#[cfg(feature = "view")]
mod scene;
mod table_layout;
mod tag;
mod tagged_qif;
#[cfg(any(feature = "check", feature = "inspection"))]
mod toml_file;
mod trace;
mod values;
#[cfg(feature = "view")]
mod view;

pub use api::*;
