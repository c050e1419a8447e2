//! Lasting tags and UUIDs for every requirement of a part's model, after DMSC's
//! Model-Based Characteristics (MBC 1.0).
//!
//! ```
//! # let folder = tempfile::tempdir()?;
//! # let (model, out) = (folder.path().join("flange.qif"), folder.path().join("out"));
//! # std::fs::write(&model, hextag_samples::flange())?;
//! let tagged = hextag::tag(&model, &hextag::TagOptions::new().out_dir(&out))?;
//! let last = tagged.bill().characteristics().last().unwrap();
//! assert_eq!(last.requirement(), "4X ⌖ | ⌀1.4 Ⓜ | A | B Ⓜ");
//!
//! let ledger = tagged.ledger().unwrap();
//! hextag::set(ledger, "<PC005> >CR:S> /CMM:100%/")?;
//! hextag::Bill::open(ledger)?.save(out.join("flange.xlsx"))?;
//! hextag::export(ledger, out.join("flange.tagged.qif"))?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(missing_docs)]

mod add;
mod assembly;
mod batch;
mod bill;
mod changes;
mod check;
mod cli;
mod config;
mod designator;
mod diff;
mod edit;
mod equipment;
mod error;
mod export;
mod faces;
mod fence;
mod import;
mod input;
mod meshing;
mod output;
mod plan;
mod relative;
mod release;
mod report;
mod results;
mod revise;
mod scenery;
mod schemas;
mod set;
mod statistics;
mod tag;
mod view;
mod workbench;

pub use bill::{Bill, Characteristic};
pub use changes::Changes;
/// The `hextag` binary's whole `main`. Not part of the API.
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use diff::diff;
pub use error::Error;
pub use export::export;
pub use revise::{ReviseOptions, revise};
pub use set::set;
pub use tag::{TagOptions, Tagged, tag};
