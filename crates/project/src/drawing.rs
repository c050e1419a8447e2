//! Drawings: their sheets, their callouts and balloons, and the edits that need a sheet.

pub(crate) mod add_callout;
pub(crate) mod area;
mod attach_model;
pub(crate) mod ballooned_pdf;
pub(crate) mod balloons;
pub(crate) mod cache;
pub(crate) mod callouts;
pub(crate) mod edited;
pub(crate) mod marked_sheets;
pub(crate) mod open;
mod reading_order;
mod regroup;
mod renumber;
mod reread;
