//! A page whose content has been checked, and is ready to be drawn on a device.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hayro_interpret::hayro_syntax::content::TypedIter;
use hayro_interpret::hayro_syntax::object::{Array, MaybeRef, ObjRef, Object};
use hayro_interpret::hayro_syntax::page::{Page, Resources};
use hayro_interpret::{
    Context, Device, InterpreterCache, InterpreterSettings, InterpreterWarning, TransformExt,
    interpret,
};
use hextag_sheet::UnreadContentReason;
use kurbo::{Affine, Size};

use crate::annotations::{Annotation, read_annotations};
use crate::content_check::ContentChecker;
use crate::content_repair::blank_out_damage;
use crate::content_summary::ContentSummary;
use crate::errors::Result;
use crate::layers::{BALLOON_STREAM_KEY, HiddenLayers};
use crate::limits;
use crate::stream_data::StreamData;

pub(crate) struct PageContent<'a> {
    pub page: &'a Page<'a>,
    /// As displayed, in points.
    pub size: Size,
    /// From the page's space to the sheet's.
    pub transform: Affine,
    /// The page's content streams, without those that earlier ballooning added.
    pub streams: Vec<ObjRef>,
    pub has_balloon_streams: bool,
    pub summary: ContentSummary,
    pub annotations: Vec<Annotation<'a>>,
    content: Vec<u8>,
    has_unsupported_font: Arc<AtomicBool>,
}

impl<'a> PageContent<'a> {
    pub fn new(
        page: &'a Page<'a>,
        hidden_layers: &HiddenLayers,
        checker: &mut ContentChecker<'a>,
    ) -> Result<Self> {
        // A sheet that is longer than 200 inches needs a larger unit (ISO 32000-1 Annex C).
        let unit = page.raw().get::<f64>("UserUnit").filter(|unit| *unit >= 0.001).unwrap_or(1.0);
        let (width, height) = page.render_dimensions();
        let size = Size::new(width.into(), height.into()) * unit;
        limits::SHEET_POINTS.check(size.max_side() as u64)?;
        let transform = Affine::scale(unit) * page.initial_transform(true).to_kurbo();

        let mut streams = Vec::new();
        let mut content = StreamData::default();
        let mut has_balloon_streams = false;
        let mut lacks_stream = false;
        for reference in content_references(page) {
            let stream = match page.xref().get::<Object<'a>>(reference.into()) {
                Some(Object::Stream(stream)) => stream,
                _ => {
                    lacks_stream = true;
                    continue;
                }
            };
            let data = checker.objects.unpack(&stream)?;
            if stream.dict().contains_key(BALLOON_STREAM_KEY) && is_balloon_content(&data.bytes) {
                has_balloon_streams = true;
                continue;
            }
            streams.push(reference);
            content.bytes.extend(data.bytes);
            content.bytes.push(b'\n');
            content.is_damaged |= data.is_damaged;
        }
        let mut summary = checker.check(&mut content, page.resources())?;
        if summary.faults.contains(&UnreadContentReason::DamagedContent) {
            blank_out_damage(&mut content.bytes);
            summary = checker.check(&mut content, page.resources())?;
            summary.add_fault(UnreadContentReason::DamagedContent);
        }
        if lacks_stream {
            summary.add_fault(UnreadContentReason::MissingObject);
        }
        let annotations = read_annotations(page, transform, hidden_layers, checker, &mut summary)?;
        Ok(Self {
            page,
            size,
            transform,
            streams,
            has_balloon_streams,
            summary,
            annotations,
            content: content.bytes,
            has_unsupported_font: Arc::default(),
        })
    }

    /// Draws the page without its annotations.
    pub fn draw(&self, cache: &InterpreterCache<'a>, device: &mut impl Device<'a>) {
        self.draw_content(&self.content, self.page.resources(), self.transform, cache, device);
    }

    pub fn draw_annotation(
        &self,
        annotation: &Annotation<'a>,
        cache: &InterpreterCache<'a>,
        device: &mut impl Device<'a>,
    ) {
        let Some(appearance) = &annotation.appearance else { return };
        device.push_clip_rect(&annotation.bounds);
        self.draw_content(
            &appearance.content,
            &appearance.resources,
            appearance.transform,
            cache,
            device,
        );
        device.pop_clip();
    }

    /// Whether drawing has met a font that `hayro` could not load. It then leaves text out.
    pub fn has_unsupported_font(&self) -> bool {
        self.has_unsupported_font.load(Ordering::Relaxed)
    }

    fn draw_content(
        &self,
        content: &[u8],
        resources: &Resources<'a>,
        transform: Affine,
        cache: &InterpreterCache<'a>,
        device: &mut impl Device<'a>,
    ) {
        let has_unsupported_font = Arc::clone(&self.has_unsupported_font);
        let settings = InterpreterSettings {
            warning_sink: Arc::new(move |warning| {
                if matches!(warning, InterpreterWarning::UnsupportedFont) {
                    has_unsupported_font.store(true, Ordering::Relaxed);
                }
            }),
            ..InterpreterSettings::default()
        };
        let mut context =
            Context::new(transform, self.size.to_rect(), cache, self.page.xref(), settings);
        interpret(TypedIter::new(content), resources, &mut context, device);
    }
}

fn content_references(page: &Page<'_>) -> Vec<ObjRef> {
    match page.raw().get::<Array<'_>>("Contents") {
        Some(array) => array.raw_iter().filter_map(|item: MaybeRef<_>| item.as_obj_ref()).collect(),
        None => page.raw().get_ref("Contents").into_iter().collect(),
    }
}

/// An editor may have put content of its own into one of our streams, and left our mark on it.
fn is_balloon_content(content: &[u8]) -> bool {
    let form_name = format!("/{BALLOON_STREAM_KEY}");
    content.split(u8::is_ascii_whitespace).all(|word| {
        matches!(word, b"" | b"q" | b"Q" | b"ET" | b"EMC" | b"Do")
            || word.starts_with(form_name.as_bytes())
    })
}
