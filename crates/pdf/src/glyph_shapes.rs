//! The outline of each glyph that `hayro` shows, worked out once.

use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use hayro_interpret::font::Glyph as PdfGlyph;
use hayro_interpret::hayro_syntax::xref::XRef;
use hayro_interpret::{CacheKey, Paint};
use kurbo::{Affine, BezPath};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::object_check::ObjectChecker;
use crate::shape_tracer::ShapeTracer;

#[derive(Clone)]
pub(crate) struct GlyphShape {
    /// The same wherever the glyph is shown.
    pub id: u128,
    /// 1,000 units to the em. For a font that is not in the file, that of a substitute.
    pub outline: Arc<BezPath>,
    /// Whether a Type 3 glyph draws text or a picture, which its outline lacks.
    pub is_incomplete: bool,
}

pub(crate) struct GlyphShapes<'a> {
    shapes: FxHashMap<u128, GlyphShape>,
    checker: ObjectChecker<'a>,
}

impl<'a> GlyphShapes<'a> {
    pub fn new(xref: &'a XRef) -> Self {
        Self { shapes: FxHashMap::default(), checker: ObjectChecker::new(xref) }
    }

    pub fn shape(&mut self, glyph: &PdfGlyph<'a>, paint: &Paint<'a>) -> &GlyphShape {
        match glyph {
            PdfGlyph::Outline(glyph) => {
                let id = glyph.identifier().cache_key();
                self.shapes.entry(id).or_insert_with(|| GlyphShape {
                    id,
                    outline: Arc::new(glyph.outline()),
                    is_incomplete: false,
                })
            }
            // The key of a Type 3 glyph changes with the clipping, so its id comes from its shape.
            PdfGlyph::Type3(glyph) => self.shapes.entry(glyph.cache_key()).or_insert_with(|| {
                let mut tracer = ShapeTracer::new(&mut self.checker);
                glyph.interpret(&mut tracer, Affine::IDENTITY, Affine::IDENTITY, paint);
                GlyphShape {
                    id: hash_of(tracer.shape.to_svg()).into(),
                    is_incomplete: tracer.has_text || tracer.has_picture,
                    outline: Arc::new(tracer.shape),
                }
            }),
        }
    }
}

pub(crate) fn hash_of(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}
