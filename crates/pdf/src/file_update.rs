//! Adds and replaces objects of a PDF file by an incremental update (ISO 32000-1 §7.5.6).
//!
//! Where the file's cross-reference table is damaged, the update holds every object again and a
//! whole new table. An encrypted file is written anew without its encryption.

use std::collections::BTreeMap;

use hayro_interpret::hayro_syntax::Pdf;
use hayro_interpret::hayro_syntax::object::{Dict, MaybeRef, Name, ObjRef, Object};

use crate::cross_reference::{CrossReference, read_cross_reference};
use crate::errors::{Result, damaged};
use crate::file_structure::mentions_encryption;
use crate::object_syntax::{dict_syntax, object_syntax};

/// The most objects that a file may have (ISO 32000-1 Annex C).
const MAX_OBJECT_NUMBER: u32 = 8_388_607;

pub(crate) struct FileUpdate<'a> {
    kept_bytes: &'a [u8],
    /// The section that the update is chained to.
    previous: Option<CrossReference<'a>>,
    /// Without the entries that describe the table itself.
    trailer_entries: String,
    /// Each object's generation and syntax, by its number.
    objects: BTreeMap<u32, (i32, Vec<u8>)>,
    unused_object_number: u32,
}

impl<'a> FileUpdate<'a> {
    pub fn new(pdf: &'a Pdf) -> Result<Self> {
        let bytes: &[u8] = pdf.data().as_ref();
        let cross_reference = read_cross_reference(bytes);
        let trailer = cross_reference.as_ref().map(|table| table.trailer.clone());
        let is_encrypted = match &trailer {
            Some(trailer) => trailer.contains_key("Encrypt"),
            None => mentions_encryption(bytes),
        };
        let trailer = trailer.unwrap_or_default();
        let root = ObjRef::from(pdf.xref().root_id());
        let mut update = Self {
            kept_bytes: bytes,
            previous: cross_reference.filter(|_| !is_encrypted),
            trailer_entries: format!("/Root {root}"),
            objects: BTreeMap::new(),
            unused_object_number: 1,
        };
        for key in ["Info", "ID"] {
            if let Some(value) = trailer.get_raw::<Object<'_>>(key) {
                update.trailer_entries += &format!(" /{key} {}", object_syntax(&value));
            }
        }

        if let Some(previous) = &update.previous {
            update.unused_object_number = previous.unused_object_number.max(1);
        } else {
            if is_encrypted || !bytes.starts_with(b"%PDF-") {
                update.kept_bytes = b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n";
            }
            let starts = [Some(root), trailer.get_ref("Info"), trailer.get_ref("ID")];
            update.copy_objects(pdf, starts.into_iter().flatten().collect(), is_encrypted);
        }
        if root.obj_number == 0 || update.unused_object_number > MAX_OBJECT_NUMBER {
            return Err(damaged("its objects have numbers beyond those that PDF allows"));
        }
        Ok(update)
    }

    pub fn add(&mut self, syntax: impl Into<Vec<u8>>) -> ObjRef {
        let reference = ObjRef::new(self.unused_object_number, 0);
        self.unused_object_number += 1;
        self.replace(reference, syntax);
        reference
    }

    pub fn replace(&mut self, reference: ObjRef, syntax: impl Into<Vec<u8>>) {
        self.objects.insert(reference.obj_number, (reference.gen_number, syntax.into()));
    }

    pub fn into_bytes(self) -> Vec<u8> {
        let mut bytes = self.kept_bytes.to_vec();
        bytes.push(b'\n');
        let mut entries = Vec::new();
        for (&number, (generation, syntax)) in &self.objects {
            entries.push(Entry { number, generation: *generation, offset: bytes.len() });
            push_object(&mut bytes, number, *generation, syntax);
        }
        let mut trailer = self.trailer_entries;
        if let Some(previous) = &self.previous {
            trailer += &format!(" /Prev {}", previous.offset);
        }

        let offset = bytes.len();
        let number = self.unused_object_number;
        // Some viewers refuse a table that is chained to a cross-reference stream.
        if self.previous.is_some_and(|previous| previous.is_stream) {
            entries.push(Entry { number, generation: 0, offset });
            let trailer = format!("{trailer} /Size {}", number + 1);
            push_object(&mut bytes, number, 0, &cross_reference_stream(&entries, &trailer));
        } else {
            bytes.extend(cross_reference_table(&entries).bytes());
            bytes.extend(format!("trailer\n<<{trailer} /Size {number}>>\n").bytes());
        }
        bytes.extend(format!("startxref\n{offset}\n%%EOF\n").bytes());
        bytes
    }

    /// Copies every object that `pending` leads to. `hayro` gives strings and streams decrypted.
    fn copy_objects(&mut self, pdf: &Pdf, mut pending: Vec<ObjRef>, is_encrypted: bool) {
        while let Some(reference) = pending.pop() {
            if reference.obj_number == 0 || self.objects.contains_key(&reference.obj_number) {
                continue;
            }
            let next_number = reference.obj_number.saturating_add(1);
            self.unused_object_number = self.unused_object_number.max(next_number);
            let Some(object) = pdf.xref().get::<Object<'_>>(reference.into()) else {
                continue;
            };
            push_references(&object, &mut pending);
            let Object::Stream(stream) = &object else {
                self.replace(reference, object_syntax(&MaybeRef::NotRef(object)));
                continue;
            };
            // Metadata may be exempt from encryption, and `hayro` would then garble it.
            let stream_type = stream.dict().get::<Name<'_>>("Type");
            if is_encrypted && stream_type.is_some_and(|name| name.as_str() == "Metadata") {
                self.replace(reference, "null");
                continue;
            }
            let data = stream.raw_data();
            let dict = dict_syntax(stream.dict(), &[("Length", data.len().to_string())]);
            self.replace(
                reference,
                [dict.as_bytes(), b"\nstream\n", &data, b"\nendstream"].concat(),
            );
        }
    }
}

/// `entries` are those of the stream's dictionary, apart from its length.
pub(crate) fn stream_syntax(entries: &str, data: &[u8]) -> Vec<u8> {
    let dict = format!("<<{entries} /Length {}>>\nstream\n", data.len());
    [dict.as_bytes(), data, b"\nendstream"].concat()
}

struct Entry {
    number: u32,
    generation: i32,
    offset: usize,
}

fn push_object(bytes: &mut Vec<u8>, number: u32, generation: i32, syntax: &[u8]) {
    bytes.extend(format!("{number} {generation} obj\n").bytes());
    bytes.extend(syntax);
    bytes.extend(b"\nendobj\n");
}

fn subsections(entries: &[Entry]) -> impl Iterator<Item = &[Entry]> {
    entries.chunk_by(|first, second| first.number + 1 == second.number)
}

fn cross_reference_table(entries: &[Entry]) -> String {
    let mut table = "xref\n0 1\n0000000000 65535 f \n".to_owned();
    for subsection in subsections(entries) {
        table += &format!("{} {}\n", subsection[0].number, subsection.len());
        for entry in subsection {
            table += &format!("{:010} {:05} n \n", entry.offset, entry.generation as u16);
        }
    }
    table
}

fn cross_reference_stream(entries: &[Entry], trailer: &str) -> Vec<u8> {
    let mut index = String::new();
    let mut data = Vec::new();
    for subsection in subsections(entries) {
        index += &format!("{} {} ", subsection[0].number, subsection.len());
        for entry in subsection {
            data.push(1);
            data.extend((entry.offset as u32).to_be_bytes());
            data.extend((entry.generation as u16).to_be_bytes());
        }
    }
    stream_syntax(&format!("/Type /XRef /W [1 4 2] /Index [{index}] {trailer}"), &data)
}

fn push_references(object: &Object<'_>, references: &mut Vec<ObjRef>) {
    let values = |dict: &Dict<'_>, references: &mut Vec<ObjRef>| {
        for (_, value) in dict.entries() {
            push_reference(&value, references);
        }
    };
    match object {
        Object::Dict(dict) => values(dict, references),
        Object::Stream(stream) => values(stream.dict(), references),
        Object::Array(array) => array.raw_iter().for_each(|item| push_reference(&item, references)),
        _ => {}
    }
}

fn push_reference(value: &MaybeRef<Object<'_>>, references: &mut Vec<ObjRef>) {
    match value {
        MaybeRef::Ref(reference) => references.push(*reference),
        MaybeRef::NotRef(object) => push_references(object, references),
    }
}
