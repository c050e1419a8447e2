//! Tests on PDF files that are written out in code.

mod bad_input;
mod ballooning;
mod corpus;
mod fonts;
mod pictures;
mod seen_content;
mod svg;
mod test_file;
