//! Validates files and nothing else, for profiling: `validate CACHE SCHEMAS FILE...`

use std::error::Error;
use std::path::PathBuf;
use std::time::Instant;

use hextag_xml::{Document, decode_bytes};
use hextag_xsd::SchemaCache;

fn main() -> Result<(), Box<dyn Error>> {
    let mut paths = std::env::args_os().skip(1).map(PathBuf::from);
    let (cache, source) =
        paths.next().zip(paths.next()).ok_or("usage: validate CACHE SCHEMAS FILE...")?;
    let start = Instant::now();
    let schemas = SchemaCache::new(cache).open(&source)?;
    eprintln!("loaded in {:.1?}: {:?}", start.elapsed(), schemas.summaries());
    for path in paths {
        let document = Document::parse(decode_bytes(std::fs::read(&path)?)?)?;
        let start = Instant::now();
        let violations = schemas.validate(&document).ok_or("no schema is for this document")?;
        eprintln!("{}: validated in {:.1?}", path.display(), start.elapsed());
        for violation in violations {
            println!("{violation:?}");
        }
    }
    Ok(())
}
