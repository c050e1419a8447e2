//! For each rule, a file that violates it and a file that does not.

mod datum;
mod gdt;
mod iso16792;
mod mbc;
mod qif;
mod support;
