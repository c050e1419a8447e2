//! Prints the results of some flanges: `--example flange_results -- 1001 500 > results.qif`.

use std::io::{self, Write};
use std::{env, error::Error};

fn main() -> Result<(), Box<dyn Error>> {
    let argument = |index| env::args().nth(index).ok_or("usage: flange_results FIRST COUNT");
    let first_serial: u32 = argument(1)?.parse()?;
    let count: u32 = argument(2)?.parse()?;
    let end = first_serial.checked_add(count).ok_or("the last serial number is too large")?;
    Ok(io::stdout().write_all(hextag_samples::flange_results(first_serial..end).as_bytes())?)
}
