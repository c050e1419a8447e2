//! Sorts everything on a sheet into the border, tables, notes, views and callouts.
//!
//! Text is kept from the search for callouts only where it surely is something else, because a
//! region that is claimed wrongly would hide a dimension.

mod border;
mod disjoint_sets;
mod enclosures;
mod grids;
mod item_lists;
mod line_work;
mod notes;
mod outlines;
mod phrases;
mod polylines;
mod rects;
mod sheet_reader;
mod sheet_text;
mod straight_lines;
mod text_blocks;
mod text_lines;
mod title_block;
mod title_facts;
mod title_labels;
mod tolerance_text;
mod unreadable;
mod value_tables;
mod view_labels;
mod views;

pub(crate) use phrases::export_marking;
pub(crate) use sheet_reader::{SheetLayout, read_layout};
pub(crate) use text_lines::text_in_reading_order;
pub(crate) use view_labels::parse_scale;
pub(crate) use views::nearest_view;
