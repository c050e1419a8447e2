//! For each rule, a file that violates it and a file that does not.

mod case_files;
mod datum;
mod finding;
mod gdt;
mod iso16792;
mod mbc;
mod qif;
mod snapshot;
mod support;
mod xsd;
