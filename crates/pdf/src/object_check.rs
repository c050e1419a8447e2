//! Unpacks the streams that `hayro` is about to unpack, to hold them to the limits and find damage.

use hayro_interpret::hayro_syntax::object::{Dict, MaybeRef, ObjRef, Object, Stream};
use hayro_interpret::hayro_syntax::xref::XRef;
use rustc_hash::FxHashMap;

use crate::errors::Result;
use crate::limits;
use crate::stream_data::{StreamData, unpack_stream};

/// Keys that lead to nothing that is drawn, or to content that is checked as it is used.
const SKIPPED_KEYS: [&str; 7] =
    ["Resources", "Metadata", "PieceInfo", "Parent", "CIDSet", "Alternates", "OC"];

pub(crate) struct ObjectChecker<'a> {
    xref: &'a XRef,
    unpacked_bytes: u64,
    /// Whether each object that has been visited is intact.
    checked: FxHashMap<ObjRef, bool>,
    depth: u64,
}

impl<'a> ObjectChecker<'a> {
    pub fn new(xref: &'a XRef) -> Self {
        Self { xref, unpacked_bytes: 0, checked: FxHashMap::default(), depth: 0 }
    }

    pub fn unpack(&mut self, stream: &Stream<'_>) -> Result<StreamData> {
        let data = unpack_stream(stream)?;
        self.unpacked_bytes += data.bytes.len() as u64;
        limits::UNPACKED_BYTES.check(self.unpacked_bytes)?;
        Ok(data)
    }

    /// Whether every stream that the entry leads to is intact.
    pub fn check_entry(&mut self, dict: &Dict<'_>, key: impl AsRef<[u8]>) -> Result<bool> {
        match dict.get_raw::<Object<'_>>(key) {
            Some(value) => self.check_value(&value),
            None => Ok(true),
        }
    }

    /// Whether an image and its masks are intact, as far as that shows without decoding its pixels.
    pub fn check_image(&mut self, image: &Stream<'_>) -> Result<bool> {
        Ok(!self.unpack(image)?.is_damaged & self.check_dict(image.dict())?)
    }

    fn check_value(&mut self, value: &MaybeRef<Object<'_>>) -> Result<bool> {
        let reference = match value {
            MaybeRef::NotRef(object) => return self.check_object(object),
            MaybeRef::Ref(reference) => *reference,
        };
        if let Some(&is_intact) = self.checked.get(&reference) {
            return Ok(is_intact);
        }
        self.checked.insert(reference, true);
        let Some(object) = self.xref.get::<Object<'_>>(reference.into()) else { return Ok(true) };
        let is_intact = self.check_object(&object)?;
        self.checked.insert(reference, is_intact);
        Ok(is_intact)
    }

    fn check_object(&mut self, object: &Object<'_>) -> Result<bool> {
        self.depth += 1;
        limits::NESTED_OBJECTS.check(self.depth)?;
        let mut is_intact = true;
        match object {
            Object::Dict(dict) => is_intact = self.check_dict(dict)?,
            Object::Stream(stream) => is_intact = self.check_image(stream)?,
            Object::Array(array) => {
                for item in array.raw_iter() {
                    is_intact &= self.check_value(&item)?;
                }
            }
            _ => {}
        }
        self.depth -= 1;
        Ok(is_intact)
    }

    fn check_dict(&mut self, dict: &Dict<'_>) -> Result<bool> {
        check_pixel_count(dict)?;
        let mut is_intact = true;
        for (key, value) in dict.entries() {
            if !SKIPPED_KEYS.contains(&key.as_str()) {
                is_intact &= self.check_value(&value)?;
            }
        }
        Ok(is_intact)
    }
}

/// Also takes the dictionary of a fax filter, and the short keys of an inline image.
pub(crate) fn check_pixel_count(image: &Dict<'_>) -> Result<()> {
    let size = |keys: [&str; 3]| keys.iter().find_map(|key| image.get::<u32>(key)).unwrap_or(0);
    let (width, height) = (size(["Width", "W", "Columns"]), size(["Height", "H", "Rows"]));
    limits::PICTURE_PIXELS.check(u64::from(width) * u64::from(height))
}
