//! Checks that text is well-formed XML, and records where each element lies in it.

use hextag_diagnostic::{Code, Diagnostic};
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::error_at_offset;
use crate::span::Span;
use crate::{TextPosition, codes};

/// How deep elements may nest.
pub const MAX_DEPTH: usize = 256;

pub(crate) fn parse(text: &str) -> Result<Vec<Span>, Diagnostic> {
    if u32::try_from(text.len()).is_err() {
        return Err(error_at_offset(
            codes::FILE_TOO_COMPLEX,
            "the text is larger than 4 GiB",
            text,
            0,
        ));
    }
    let mut parser = Parser { text, spans: Vec::new(), open_element_indexes: Vec::new() };
    let mut reader = Reader::from_str(text);
    loop {
        let start = reader.buffer_position() as usize;
        let event = reader.read_event();
        let end = reader.buffer_position() as usize;
        let result = match event {
            Ok(Event::Start(tag)) => parser.open_element(&tag, start, end),
            Ok(Event::Empty(tag)) => {
                parser.open_element(&tag, start, end).map(|()| parser.close_element(end, end))
            }
            Ok(Event::End(_)) => {
                parser.close_element(start, end);
                Ok(())
            }
            Ok(Event::Text(_) | Event::CData(_) | Event::GeneralRef(_))
                if parser.open_element_indexes.is_empty() =>
            {
                parser.check_outside_root(start, end)
            }
            Ok(Event::GeneralRef(reference)) => check_reference(&reference)
                .map_err(|message| parser.error(codes::SYNTAX_ERROR, message, start)),
            Ok(Event::DocType(_)) => {
                Err(parser.error(codes::DTD_REFUSED, DTD_REFUSED_MESSAGE, start))
            }
            Ok(Event::Eof) => return parser.finish(),
            Ok(_) => Ok(()),
            Err(_) if text[start..].starts_with("<!DOCTYPE") => {
                Err(parser.error(codes::DTD_REFUSED, DTD_REFUSED_MESSAGE, start))
            }
            // quick-xml gives a syntax error only for markup that is unclosed when the text ends.
            Err(quick_xml::Error::Syntax(_))
                if end >= text.len() && !parser.open_element_indexes.is_empty() =>
            {
                return parser.finish();
            }
            Err(error) => Err(parser.error(codes::SYNTAX_ERROR, &error.to_string(), start)),
        };
        result?;
    }
}

const DTD_REFUSED_MESSAGE: &str = "the file has a document type declaration (DTD), which is refused because \
                   its entities can read other files or grow without bound";

struct Parser<'a> {
    text: &'a str,
    spans: Vec<Span>,
    open_element_indexes: Vec<u32>,
}

impl Parser<'_> {
    fn error(&self, code: Code, message: &str, offset: usize) -> Diagnostic {
        error_at_offset(code, message, self.text, offset)
    }

    fn open_element(
        &mut self,
        tag: &BytesStart,
        start: usize,
        end: usize,
    ) -> Result<(), Diagnostic> {
        if self.open_element_indexes.len() == MAX_DEPTH {
            let message = format!("elements are nested deeper than the limit of {MAX_DEPTH}");
            return Err(self.error(codes::FILE_TOO_COMPLEX, &message, start));
        }
        if self.open_element_indexes.is_empty() && !self.spans.is_empty() {
            return Err(self.error(codes::SYNTAX_ERROR, "there is a second root element", start));
        }
        let name = &self.text[start + 1..end - 1][..tag.len() - tag.attributes_raw().len()];
        let is_valid_name = name
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"_:.-".contains(&byte) || byte > 127)
            && name.bytes().next().is_some_and(|byte| !byte.is_ascii_digit());
        let (true, Ok(name_length)) = (is_valid_name, u16::try_from(name.len())) else {
            let message = "this is not a valid element name; a `<` in text must be written `&lt;`";
            return Err(self.error(codes::SYNTAX_ERROR, message, start));
        };
        if !tag.attributes_raw().is_empty() {
            check_attributes(tag).map_err(|cause| {
                let message = format!("<{name}> has an invalid attribute: {cause}");
                self.error(codes::SYNTAX_ERROR, &message, start)
            })?;
        }
        let index = self.spans.len() as u32;
        self.spans.push(Span {
            start: start as u32,
            content_start: end as u32,
            content_end: 0,
            end: 0,
            parent_index: self.open_element_indexes.last().copied().unwrap_or(0),
            subtree_end: 0,
            name_length,
            prefix_length: name
                .bytes()
                .position(|byte| byte == b':')
                .map_or(0, |offset| offset as u16 + 1),
        });
        self.open_element_indexes.push(index);
        Ok(())
    }

    fn close_element(&mut self, start: usize, end: usize) {
        let subtree_end = self.spans.len() as u32;
        if let Some(index) = self.open_element_indexes.pop() {
            let span = &mut self.spans[index as usize];
            span.content_end = start as u32;
            span.end = end as u32;
            span.subtree_end = subtree_end;
        }
    }

    fn check_outside_root(&self, start: usize, end: usize) -> Result<(), Diagnostic> {
        match (self.text[start..end].trim_ascii().is_empty(), self.spans.is_empty()) {
            (true, _) => Ok(()),
            (false, true) => Err(self.error(codes::NOT_XML, "the file is not XML", start)),
            (false, false) => {
                Err(self.error(codes::SYNTAX_ERROR, "there is text after the root element", start))
            }
        }
    }

    fn finish(self) -> Result<Vec<Span>, Diagnostic> {
        if let Some(&index) = self.open_element_indexes.last() {
            let span = &self.spans[index as usize];
            let line = TextPosition::from_offset(self.text, span.start as usize).line_number;
            let name = span.name(self.text);
            let message =
                format!("the file is incomplete: it ends inside <{name}>, opened on line {line}");
            return Err(self.error(codes::TRUNCATED, &message, self.text.trim_end().len()));
        }
        if self.spans.is_empty() {
            return Err(self.error(codes::NOT_XML, "the file has no XML element", self.text.len()));
        }
        match find_control_character(self.text.as_bytes()) {
            Some(offset) => Err(self.error(
                codes::SYNTAX_ERROR,
                "XML does not allow this control character",
                offset,
            )),
            None => Ok(self.spans),
        }
    }
}

fn check_attributes(tag: &BytesStart) -> Result<(), String> {
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(|error| error.to_string())?;
        if attribute.value.contains('&') {
            attribute
                .normalized_value(XmlVersion::Explicit1_0)
                .map_err(|error| error.to_string())?;
        }
    }
    Ok(())
}

fn check_reference(reference: &BytesRef) -> Result<(), &'static str> {
    match reference.resolve_char_ref() {
        Ok(Some(_)) => Ok(()),
        Ok(None) if resolve_predefined_entity(reference).is_some() => Ok(()),
        _ => Err("this is not a known entity; a `&` in text must be written `&amp;`"),
    }
}

fn find_control_character(bytes: &[u8]) -> Option<usize> {
    let is_control =
        |&byte: &u8| (byte < 0x20) & (byte != b'\t') & (byte != b'\n') & (byte != b'\r');
    // Folding a block with no early exit lets the compiler vectorize it.
    let block_index = bytes.chunks(256).position(|block| {
        block.iter().fold(false, |has_control, byte| has_control | is_control(byte))
    })?;
    bytes[block_index * 256..].iter().position(is_control).map(|offset| block_index * 256 + offset)
}
