//! Writes one document for each characteristic type: `--example every_kind -- DIR`.

use std::path::PathBuf;
use std::{env, error::Error, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::args_os().nth(1).ok_or("usage: every_kind DIR")?);
    fs::create_dir_all(&folder)?;
    for (kind, document) in hextag_samples::document_per_characteristic_type() {
        fs::write(folder.join(format!("{kind}.qif")), document)?;
    }
    Ok(())
}
