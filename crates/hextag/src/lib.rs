//! Lasting tags and UUIDs for every requirement of a part's model or drawing, after DMSC's
//! Model-Based Characteristics (MBC 1.0).
//!
//! [`Project`] has one method for each of hextag's commands.
//!
//! ```
//! # let folder = hextag_samples::example_folder();
//! let project = hextag::Project::in_folder(&folder)?;
//! let tagged = project.tag("flange.qif", &hextag::TagOptions::new())?;
//! let last = tagged.bill().characteristics().last().unwrap();
//! assert_eq!(last.requirement(), "4X ⌖ | ⌀1.4 Ⓜ | A | B Ⓜ");
//!
//! project.set_augmentations("flange.hextag.json", "<PC005> >CR:S> /CMM:100%/", &Default::default())?;
//! project.open_bill("flange.hextag.json")?.save("flange.xlsx")?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! With `default-features = false` it tags, compares, revises, edits and exports, and compiles no
//! database, server or report writer.
//!
//! | Feature | Adds |
//! |---|---|
//! | `check` | Checking files against the standards and the QIF schemas |
//! | `inspection` | Plans, results, reports, statistics, studies and lots, with SQLite and PDF |
//! | `parquet` | Saving results as Parquet |
//! | `view` | The 3D page. Building it needs Node.js |
//! | `cli` (default) | All of these, and the `hextag` binary with its workbench |

mod shorthand;

/// The `hextag` binary's whole `main`. Not part of the API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use hextag_cli::run as run_command_line;
#[doc(inline)]
pub use hextag_project::api::*;
pub use shorthand::{diff, export, revise, set, tag};
