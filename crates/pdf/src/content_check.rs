//! Walks content before `hayro` interprets it.
//!
//! `hayro` has no limits, stops at the first damage, and skips what is missing, all in silence.
//! This walk holds the content to the limits, and notes what will not be drawn.

use std::rc::Rc;

use hayro_interpret::hayro_syntax::content::TypedIter;
use hayro_interpret::hayro_syntax::content::ops::TypedInstruction as Instruction;
use hayro_interpret::hayro_syntax::object::{Dict, Name, Object, ObjectIdentifier, Stream};
use hayro_interpret::hayro_syntax::page::Resources;
use hayro_interpret::hayro_syntax::xref::XRef;
use hextag_sheet::UnreadContentReason::{DamagedContent, MissingObject, UnreadableFont};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::content_summary::ContentSummary;
use crate::errors::{Result, damaged};
use crate::layers::{BALLOON_LAYER_NAME, layer_name};
use crate::limits;
use crate::object_check::{ObjectChecker, check_pixel_count};
use crate::stream_data::StreamData;
use crate::used_fonts::UsedFonts;

/// An operator that is put after the content, to see whether the parser gets there.
const END_OPERATOR: &[u8] = b"hextagEnd";

/// If one of these has the wrong operands, nothing is lost or moved.
const STYLE_OPERATORS: [&[u8]; 20] = [
    b"w", b"J", b"j", b"M", b"d", b"ri", b"i", b"g", b"G", b"rg", b"RG", b"k", b"K", b"sc", b"SC",
    b"scn", b"SCN", b"MP", b"DP", b"BDC",
];

pub(crate) struct ContentChecker<'a> {
    pub objects: ObjectChecker<'a>,
    pub used_fonts: UsedFonts<'a>,
    /// Each form, pattern and glyph that has been checked, with the address of the resources that
    /// it was given.
    summaries: FxHashMap<(ObjectIdentifier, usize), Rc<ContentSummary>>,
    open_streams: Vec<ObjectIdentifier>,
    /// Each operation that has been walked, whether or not it is drawn.
    walked_count: u64,
}

/// The state of the walk through one stream.
struct Walk<'r, 'a> {
    resources: &'r Resources<'a>,
    summary: ContentSummary,
    font: FontChoice,
    saved_fonts: Vec<FontChoice>,
    fonts_by_name: FxHashMap<Vec<u8>, FontChoice>,
    checked_names: FxHashSet<(u8, Vec<u8>)>,
    /// Between `BX` and `EX`, unknown operators are allowed (ISO 32000-1 §7.8.2).
    allows_unknown_operators: bool,
    has_reached_end: bool,
}

#[derive(Clone, Copy)]
enum FontChoice {
    Inherited,
    Missing,
    Used(usize),
}

impl<'a> ContentChecker<'a> {
    pub fn new(xref: &'a XRef) -> Self {
        Self {
            objects: ObjectChecker::new(xref),
            used_fonts: UsedFonts::default(),
            summaries: FxHashMap::default(),
            open_streams: Vec::new(),
            walked_count: 0,
        }
    }

    /// Leaves `content` as it was.
    pub fn check(
        &mut self,
        content: &mut StreamData,
        resources: &Resources<'a>,
    ) -> Result<ContentSummary> {
        let mut walk = Walk {
            resources,
            summary: ContentSummary::default(),
            font: FontChoice::Inherited,
            saved_fonts: Vec::new(),
            fonts_by_name: FxHashMap::default(),
            checked_names: FxHashSet::default(),
            allows_unknown_operators: false,
            has_reached_end: false,
        };
        let length = content.bytes.len();
        content.bytes.push(b'\n');
        content.bytes.extend(END_OPERATOR);
        let mut instructions = TypedIter::new(&content.bytes);
        while let Some(instruction) = instructions.next() {
            self.walked_count += 1;
            walk.summary.operation_count += 1;
            self.check_instruction(&instruction, &mut walk)?;
            if self.walked_count.is_multiple_of(1024) {
                walk.summary.check_limits()?;
                limits::FILE_OPERATIONS.check(self.walked_count)?;
            }
        }
        drop(instructions);
        content.bytes.truncate(length);
        if content.is_damaged || !walk.has_reached_end {
            walk.summary.add_fault(DamagedContent);
        }
        walk.summary.check_limits()?;
        Ok(walk.summary)
    }

    fn check_instruction(
        &mut self,
        instruction: &Instruction<'_, '_>,
        walk: &mut Walk<'_, 'a>,
    ) -> Result<()> {
        let nesting = &mut walk.summary.nesting;
        match instruction {
            Instruction::LineTo(_) | Instruction::CubicTo(_) => walk.summary.line_count += 1,
            Instruction::StrokePath(_)
            | Instruction::CloseAndStrokePath(_)
            | Instruction::FillPathNonZero(_)
            | Instruction::FillPathNonZeroCompatibility(_)
            | Instruction::FillPathEvenOdd(_)
            | Instruction::FillAndStrokeNonZero(_)
            | Instruction::FillAndStrokeEvenOdd(_)
            | Instruction::CloseFillAndStrokeNonZero(_)
            | Instruction::CloseFillAndStrokeEvenOdd(_) => walk.summary.path_count += 1,
            Instruction::SaveState(_) => {
                walk.saved_fonts.push(walk.font);
                nesting.open_states += 1;
            }
            Instruction::RestoreState(_) => match walk.saved_fonts.pop() {
                Some(font) => {
                    walk.font = font;
                    nesting.open_states -= 1;
                }
                None => nesting.excess_restores += 1,
            },
            Instruction::BeginText(_) => nesting.is_in_text = true,
            Instruction::EndText(_) => nesting.is_in_text = false,
            Instruction::BeginMarkedContent(_) => nesting.open_marks += 1,
            Instruction::BeginMarkedContentWithProperties(mark) => {
                nesting.open_marks += 1;
                if let Object::Name(name) = mark.1
                    && walk.checked_names.insert((b'p', name.to_vec()))
                    && let Some(properties) = walk.resources.properties.get::<Dict<'_>>(name)
                {
                    walk.summary.has_balloon_layer |=
                        layer_name(&properties).as_deref() == Some(BALLOON_LAYER_NAME);
                }
            }
            Instruction::EndMarkedContent(_) => {
                nesting.open_marks = nesting.open_marks.saturating_sub(1);
            }
            Instruction::BeginCompatibility(_) => walk.allows_unknown_operators = true,
            Instruction::EndCompatibility(_) => walk.allows_unknown_operators = false,
            Instruction::Fallback(operator) => {
                let operator: &[u8] = operator;
                if operator == END_OPERATOR {
                    walk.has_reached_end = true;
                } else if !walk.allows_unknown_operators && !STYLE_OPERATORS.contains(&operator) {
                    walk.summary.add_fault(DamagedContent);
                }
            }
            Instruction::TextFont(font) => walk.font = self.choose_font(font.0, walk)?,
            Instruction::ShowText(text) => self.show_text(text.0, walk),
            Instruction::NextLineAndShowText(text) => self.show_text(text.0, walk),
            Instruction::ShowTextWithParameters(text) => self.show_text(text.2, walk),
            Instruction::ShowTexts(texts) => {
                for item in texts.0.iter::<Object<'_>>() {
                    if let Object::String(text) = item {
                        self.show_text(&text, walk);
                    }
                }
            }
            Instruction::XObject(object) => self.check_external_object(object.0, walk)?,
            Instruction::InlineImage(image) => self.check_image(image.0, walk)?,
            Instruction::SetGraphicsState(state) => self.check_graphics_state(state.0, walk)?,
            Instruction::ColorSpaceStroke(space) => self.check_color_space(space.0, walk)?,
            Instruction::ColorSpaceNonStroke(space) => self.check_color_space(space.0, walk)?,
            Instruction::StrokeColorNamed(color) => self.check_pattern(color.1, walk)?,
            Instruction::NonStrokeColorNamed(color) => self.check_pattern(color.1, walk)?,
            Instruction::Shading(shading) => {
                walk.summary.path_count += 1;
                self.objects.check_entry(&walk.resources.shadings, shading.0)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Checks a form, a pattern or a glyph. It uses `outer` unless it has resources of its own.
    fn check_stream(
        &mut self,
        stream: &Stream<'a>,
        outer: &Resources<'a>,
    ) -> Result<Rc<ContentSummary>> {
        let resources = stream.dict().get::<Dict<'a>>("Resources");
        let address = match &resources {
            Some(_) => 0,
            None => outer.x_objects.data().as_ptr().addr() ^ outer.fonts.data().as_ptr().addr(),
        };
        let id = stream.obj_id();
        if let Some(summary) = self.summaries.get(&(id, address)) {
            return Ok(Rc::clone(summary));
        }
        self.refuse_recursion(id)?;
        self.open_streams.push(id);
        limits::NESTED_OBJECTS.check(self.open_streams.len() as u64)?;
        let resources = resources.map(Resources::new);
        let mut content = self.objects.unpack(stream)?;
        let mut summary = self.check(&mut content, resources.as_ref().unwrap_or(outer))?;
        // A form is unpacked again each time that it is drawn, even if it is all white space.
        summary.operation_count += content.bytes.len() as u64 / 256;
        self.open_streams.pop();
        let summary = Rc::new(summary);
        self.summaries.insert((id, address), Rc::clone(&summary));
        Ok(summary)
    }

    fn refuse_recursion(&self, id: ObjectIdentifier) -> Result<()> {
        if self.open_streams.contains(&id) {
            return Err(damaged("a part of a sheet contains itself without end"));
        }
        Ok(())
    }

    fn check_external_object(&mut self, name: &Name<'_>, walk: &mut Walk<'_, 'a>) -> Result<()> {
        if let Some(reference) = walk.resources.x_objects.get_ref(name) {
            self.refuse_recursion(reference.into())?;
        }
        let Some(stream) = walk.resources.get_x_object(name) else {
            walk.summary.add_fault(MissingObject);
            return Ok(());
        };
        match stream.dict().get::<Name<'_>>("Subtype").as_ref().map(Name::as_str) {
            Some("Image") => self.check_image(&stream, walk)?,
            Some("Form") if stream.dict().get::<[f32; 4]>("BBox").is_some() => {
                walk.summary.include(&*self.check_stream(&stream, walk.resources)?)?;
            }
            _ => walk.summary.add_fault(DamagedContent),
        }
        Ok(())
    }

    /// An image's data is checked only if it comes to be decoded.
    fn check_image(&mut self, image: &Stream<'_>, walk: &mut Walk<'_, 'a>) -> Result<()> {
        walk.summary.image_count += 1;
        check_pixel_count(image.dict())?;
        for keys in [["Width", "W"], ["Height", "H"]] {
            if keys.iter().all(|key| image.dict().get::<u32>(key).is_none()) {
                walk.summary.add_fault(DamagedContent);
            }
        }
        for key in ["ColorSpace", "CS"] {
            self.objects.check_entry(image.dict(), key)?;
            if let Some(name) = image.dict().get::<Name<'_>>(key) {
                self.check_color_space(&name, walk)?;
            }
        }
        Ok(())
    }

    fn check_color_space(&mut self, name: &Name<'_>, walk: &mut Walk<'_, 'a>) -> Result<()> {
        if walk.checked_names.insert((b'c', name.to_vec())) {
            self.objects.check_entry(&walk.resources.color_spaces, name)?;
        }
        Ok(())
    }

    fn check_pattern(&mut self, name: Option<&Name<'_>>, walk: &mut Walk<'_, 'a>) -> Result<()> {
        let Some(name) = name else { return Ok(()) };
        match walk.resources.get_pattern(name) {
            Some(Object::Stream(tile)) => {
                walk.summary.include(&*self.check_stream(&tile, walk.resources)?)?;
            }
            Some(_) => _ = self.objects.check_entry(&walk.resources.patterns, name)?,
            None => walk.summary.add_fault(MissingObject),
        }
        Ok(())
    }

    fn check_graphics_state(&mut self, name: &Name<'_>, walk: &mut Walk<'_, 'a>) -> Result<()> {
        let Some(state) = walk.resources.get_ext_g_state(name) else { return Ok(()) };
        if walk.checked_names.insert((b'g', name.to_vec())) {
            self.objects.check_entry(&walk.resources.ext_g_states, name)?;
        }
        let soft_mask = state.get::<Dict<'a>>("SMask").and_then(|mask| mask.get::<Stream<'a>>("G"));
        if let Some(soft_mask) = soft_mask {
            walk.summary.include(&*self.check_stream(&soft_mask, walk.resources)?)?;
        }
        Ok(())
    }

    fn choose_font(&mut self, name: &Name<'_>, walk: &mut Walk<'_, 'a>) -> Result<FontChoice> {
        if let Some(&font) = walk.fonts_by_name.get::<[u8]>(name) {
            return Ok(font);
        }
        let font = match walk.resources.get_font(name) {
            None => FontChoice::Missing,
            Some(dict) => FontChoice::Used(match self.used_fonts.index_of(&dict) {
                Some(index) => index,
                None => self.check_font(&dict, name, walk)?,
            }),
        };
        walk.fonts_by_name.insert(name.to_vec(), font);
        Ok(font)
    }

    fn check_font(
        &mut self,
        font: &Dict<'a>,
        name: &Name<'_>,
        walk: &mut Walk<'_, 'a>,
    ) -> Result<usize> {
        let index = self.used_fonts.add(font, walk.resources, name);
        let mut is_intact = self.objects.check_entry(&walk.resources.fonts, name)?;
        // Only a Type 3 font has these.
        let procedures = font.get::<Dict<'a>>("CharProcs").unwrap_or_default();
        let resources = font.get::<Dict<'a>>("Resources").map(Resources::new);
        for glyph_name in procedures.keys() {
            let Some(procedure) = procedures.get::<Stream<'a>>(&glyph_name) else {
                is_intact = false;
                continue;
            };
            let glyph =
                self.check_stream(&procedure, resources.as_ref().unwrap_or(walk.resources))?;
            is_intact &= glyph.faults.is_empty();
            walk.summary.operation_count += glyph.operation_count;
        }
        self.used_fonts.fonts[index].is_intact = is_intact;
        Ok(index)
    }

    fn show_text(&mut self, text: &[u8], walk: &mut Walk<'_, 'a>) {
        walk.summary.text_byte_count += text.len() as u64;
        let is_readable = match walk.font {
            FontChoice::Inherited => !self.open_streams.is_empty(),
            FontChoice::Missing => false,
            FontChoice::Used(index) => {
                self.used_fonts.fonts[index].add_text(text);
                self.used_fonts.fonts[index].is_intact
            }
        };
        if !is_readable && !text.trim_ascii().is_empty() {
            walk.summary.add_fault(UnreadableFont);
        }
    }
}
