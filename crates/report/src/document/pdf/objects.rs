//! The numbered objects of a PDF that is being written.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::{Filter, Name, Pdf, Ref};

pub(super) struct PdfObjects {
    pub pdf: Pdf,
    next_id: Ref,
}

impl PdfObjects {
    pub fn new() -> Self {
        Self { pdf: Pdf::new(), next_id: Ref::new(1) }
    }

    pub fn next_id(&mut self) -> Ref {
        self.next_id.bump()
    }

    /// Adds `bytes` as a compressed stream, with further `dictionary_entries` in its dictionary.
    pub fn add_stream(
        &mut self,
        bytes: &[u8],
        dictionary_entries: &[(Name, i32)],
    ) -> io::Result<Ref> {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(bytes)?;
        let compressed_bytes = encoder.finish()?;
        let id = self.next_id();
        self.pdf
            .stream(id, &compressed_bytes)
            .filter(Filter::FlateDecode)
            .pairs(dictionary_entries.iter().copied());
        Ok(id)
    }
}
