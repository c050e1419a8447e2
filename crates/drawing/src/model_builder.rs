//! Turns the items of each sheet into annotations, unread entries and ignored text.

use std::sync::Arc;

use hextag_callout::{
    CalloutDefaults, CalloutError, DecimalMarks, ParsedCallout, parse_general_tolerances,
    states_general_tolerances,
};
use hextag_diagnostic::{Code, Message};
use hextag_model::{
    Annotation, Control, DatumFeature, GeneralStatement, MAX_INSTANCES, MeasurementSite, Model,
    Modifier, Requirement, ReviewReason, SheetCallout, SheetRect, SourceInstance, StatedSize,
    StatementOrigin, UnreadAnnotation,
};
use hextag_notes::asks_for_nothing;
use hextag_sheet::Sheet;
use kurbo::Rect;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::codes;
use crate::found_callout::CalloutRole;
use crate::ignored_text::{IgnoredText, IgnoredTextReason, NumberCounts};
use crate::layout::SheetLayout;
use crate::reading_order::reading_order;
use crate::requirements::{
    is_unread_callout, material_side_of, note, parse_leader_note, parse_requirement,
};
use crate::sheet_item::{ItemContent, NoteKind, SheetItem, UnreadCause};
use crate::units::SheetUnit;
use crate::upright_sheet::PagePlacement;
use crate::words::has_unknown_glyph;

#[derive(Default)]
pub(crate) struct ModelBuilder<'a> {
    pub model: Model,
    pub ignored_texts: Vec<IgnoredText>,
    pub number_counts: NumberCounts,
    decimal_marks: DecimalMarks,
    /// The text of each flag note, by its number.
    flag_notes: FxHashMap<&'a str, &'a str>,
    flag_numbers: FxHashSet<&'a str>,
    /// The numbers of the other notes.
    note_numbers: FxHashSet<&'a str>,
    /// The sheet on which each note was first seen.
    sheet_number_by_note: FxHashMap<&'a str, u32>,
    use_count_by_id: FxHashMap<String, usize>,
    instance_count: usize,
}

/// An item with all that its sheet says about it.
struct PlacedItem<'a, 'b> {
    item: &'a SheetItem,
    callout: SheetCallout,
    unit: &'b SheetUnit,
}

impl<'a> ModelBuilder<'a> {
    pub fn new(layouts: &'a [SheetLayout], decimal_marks: DecimalMarks) -> Self {
        let mut builder = Self { decimal_marks, ..Self::default() };
        for layout in layouts {
            builder.number_counts.total += layout.number_count;
            for item in &layout.items {
                match &item.content {
                    ItemContent::Note(NoteKind::Numbered { number, is_flag_note: true }) => {
                        builder.flag_notes.entry(number).or_insert(&item.text);
                    }
                    ItemContent::Note(NoteKind::Numbered { number, .. }) => {
                        _ = builder.note_numbers.insert(number)
                    }
                    ItemContent::Flag => _ = builder.flag_numbers.insert(&item.text),
                    _ => {}
                }
            }
        }
        builder
    }

    pub fn add_sheet(
        &mut self,
        layout: &'a SheetLayout,
        placement: PagePlacement,
        unit: &SheetUnit,
    ) {
        // For each item, the index of its annotation.
        let mut annotation_indexes = vec![None; layout.items.len()];
        for index in reading_order(layout) {
            let item = &layout.items[index];
            let placed = PlacedItem { item, callout: placement.sheet_callout(layout, item), unit };
            match &item.content {
                ItemContent::Callout { role: CalloutRole::DatumSymbol, .. } => {
                    self.add_datum_feature(placed)
                }
                ItemContent::Callout { role: CalloutRole::DatumTarget, .. } => {
                    self.ignore(placed, IgnoredTextReason::DatumTarget);
                }
                ItemContent::Callout { role, size_above } => {
                    let size = size_above.map(|size| annotation_indexes[size]);
                    let previous = index.checked_sub(1).and_then(|above| annotation_indexes[above]);
                    annotation_indexes[index] = self.add_callout(placed, *role, size, previous);
                }
                ItemContent::Note(kind) => self.add_note(placed, kind),
                ItemContent::Flag => self.add_flag(placed),
                ItemContent::TableValue { name, repeat_count } => {
                    self.add_table_value(placed, name, *repeat_count)
                }
                ItemContent::GeneralTolerances => self.add_general_tolerances(placed),
                ItemContent::Ignored(reason) => self.ignore(placed, *reason),
                ItemContent::Unread(cause) => self.add_unread_item(placed, *cause),
            }
        }
    }

    /// Lists what the file has on a sheet beside its text and lines.
    pub fn add_unread_contents(
        &mut self,
        sheet: &Sheet,
        layout: &SheetLayout,
        placement: PagePlacement,
        unit: &SheetUnit,
    ) {
        let mut add = |Rect { x0, y0, x1, y1 }, text: &str, code, reason: String| {
            let bounds =
                placement.upright_rect(SheetRect { left: x0, top: y0, right: x1, bottom: y1 });
            let item =
                SheetItem::without_text(ItemContent::Unread(UnreadCause::UnexplainedText), bounds);
            let callout =
                SheetCallout { text: text.to_owned(), ..placement.sheet_callout(layout, &item) };
            self.add_unread(PlacedItem { item: &item, callout, unit }, code, reason);
        };
        for content in &sheet.unread_contents {
            let bounds = content.bounds.unwrap_or(sheet.size.to_rect());
            add(bounds, "", codes::CONTENT_NOT_READ, content.reason.description().to_owned());
        }
        for markup in &sheet.markups {
            let text = markup.text.split_whitespace().collect::<Vec<_>>().join(" ");
            let quotation = if text.is_empty() { String::new() } else { format!(": `{text}`") };
            let reason = format!(
                "someone has added this {} to the drawing, and it may change a requirement{quotation}",
                markup.kind.name()
            );
            add(markup.bounds, &text, codes::MARKUP, reason);
        }
    }

    pub fn mark_referenced_datums(&mut self) {
        let facets = self.model.annotations.iter().flat_map(|annotation| &annotation.facets);
        let datums = facets.filter_map(Requirement::zone).flat_map(|zone| zone.datums.iter());
        let letters: FxHashSet<&String> =
            datums.flat_map(|datum| &datum.feature_uses).map(|feature| &feature.letter).collect();
        for datum in &mut self.model.datum_features {
            datum.is_referenced = letters.contains(&datum.letter);
        }
    }

    fn defaults<'u>(&self, unit: &'u SheetUnit) -> CalloutDefaults<'u> {
        CalloutDefaults { unit: &unit.unit, decimal_marks: self.decimal_marks }
    }

    /// An id is made from the place, so that it stays the same if other text is read differently.
    fn new_id(&mut self, callout: &SheetCallout) -> String {
        let center = callout.bounds.center();
        let id = format!("sheet{}-{:.0}-{:.0}", callout.sheet_number, center.x, center.y);
        let use_count = self.use_count_by_id.entry(id.clone()).or_default();
        *use_count += 1;
        if *use_count == 1 { id } else { format!("{id}-{use_count}") }
    }

    /// `size` is present for a frame under a size, and has the index of that size if it was read.
    fn add_callout(
        &mut self,
        mut placed: PlacedItem,
        role: CalloutRole,
        size: Option<Option<usize>>,
        previous: Option<usize>,
    ) -> Option<usize> {
        let parse =
            if role == CalloutRole::LeaderNote { parse_leader_note } else { parse_requirement };
        let mut parsed = match parse(&placed.item.text, self.defaults(placed.unit)) {
            Ok(parsed) => parsed,
            Err(error) => {
                self.add_unparsed(placed, &error);
                return None;
            }
        };
        let upper_row = previous.filter(|_| matches!(role, CalloutRole::CompositeRow(2..)));
        let count_above =
            upper_row.or(size.flatten()).map(|index| self.model.annotations[index].sites.len());
        let lacks_what_is_above = size == Some(None)
            || matches!(role, CalloutRole::CompositeRow(2..)) && upper_row.is_none();
        if parsed.repeat_count.is_none() && lacks_what_is_above {
            placed.callout.review.get_or_insert(ReviewReason::UnexplainedTextNearby);
        }
        parsed.repeat_count = parsed.repeat_count.or(count_above);
        if let (CalloutRole::CompositeRow(row), Control::Zone(zone)) =
            (role, &mut parsed.facets[0].control)
        {
            zone.composite_segment = Some(row);
        }
        let index = self.add_annotation(placed, parsed, None)?;
        if let (CalloutRole::CompositeRow(row), Some(upper_row)) = (role, upper_row) {
            let frame_id =
                self.model.annotations[upper_row].id.split('/').next().unwrap_or_default();
            self.model.annotations[index].id = format!("{frame_id}/{row}");
        }
        if let Some(size) = size {
            self.state_size(index, size);
        }
        Some(index)
    }

    /// A frame under a size applies to that feature of size (ASME Y14.5, 6.5), and has its bonus.
    fn state_size(&mut self, frame_index: usize, size_index: Option<usize>) {
        let frame = &self.model.annotations[frame_index];
        let has_modifier = |modifier| frame.facets[0].has_modifier(modifier);
        if !has_modifier(&Modifier::MaximumMaterial) && !has_modifier(&Modifier::LeastMaterial) {
            return;
        }
        let size = size_index.map(|index| &self.model.annotations[index]);
        self.model.stated_sizes.push(StatedSize {
            tolerance_annotation_ids: vec![frame.id.clone()],
            size_annotation_ids: Vec::from_iter(size.map(|size| size.id.clone())),
            material_side: size.and_then(|size| material_side_of(&size.facets)),
        });
    }

    /// Returns the annotation's index. `place` says more than the zone does, such as `note 4`.
    fn add_annotation(
        &mut self,
        mut placed: PlacedItem,
        parsed: ParsedCallout,
        place: Option<&str>,
    ) -> Option<usize> {
        let site_count = parsed.repeat_count.unwrap_or(1);
        if self.instance_count + site_count * parsed.facets.len() > MAX_INSTANCES {
            self.add_unread(
                placed,
                codes::CALLOUT_NOT_UNDERSTOOD,
                "the drawing has too many instances",
            );
            return None;
        }
        self.instance_count += site_count * parsed.facets.len();
        if parsed.has_used_default_unit && placed.unit.doubt.is_some() {
            placed.callout.review.get_or_insert(ReviewReason::AssumedUnit);
        }

        let instance_of = |facet_index| SourceInstance {
            facet_index,
            drawing_location: place.map(String::from),
            ..SourceInstance::default()
        };
        let source_instances = (0..parsed.facets.len()).map(instance_of).collect();
        let site = MeasurementSite { source_instances, ..MeasurementSite::default() };
        let mut annotation =
            Annotation::new(self.new_id(&placed.callout), 0, parsed.facets, vec![site; site_count]);
        annotation.sheet_callout = Some(Arc::new(placed.callout));
        self.number_counts.in_characteristics += placed.item.number_count;
        self.model.annotations.push(annotation);
        Some(self.model.annotations.len() - 1)
    }

    /// What a note asks for is worked out later, in the same way as for a model's notes.
    fn add_text(
        &mut self,
        placed: PlacedItem,
        text: &str,
        place: Option<&str>,
    ) -> Option<&mut Annotation> {
        let parsed = ParsedCallout {
            repeat_count: None,
            facets: vec![note(text)],
            has_used_default_unit: false,
        };
        let index = self.add_annotation(placed, parsed, place)?;
        let annotation = &mut self.model.annotations[index];
        annotation.is_label_only = asks_for_nothing(text);
        Some(annotation)
    }

    fn add_note(&mut self, placed: PlacedItem<'a, '_>, kind: &NoteKind) {
        let (text, sheet_number) = (placed.item.text.as_str(), placed.callout.sheet_number);
        if *self.sheet_number_by_note.entry(text).or_insert(sheet_number) != sheet_number {
            return self.ignore(placed, IgnoredTextReason::Repeated);
        }
        if states_general_tolerances(text)
            && !parse_general_tolerances(text, Some(&placed.unit.unit)).not_understood.is_empty()
        {
            return self.add_general_tolerances(placed);
        }
        match kind {
            NoteKind::Free if is_unread_callout(text, self.defaults(placed.unit)) => {
                self.add_unparsed(placed, &CalloutError::NotACallout);
            }
            NoteKind::Free => _ = self.add_text(placed, text, None),
            NoteKind::TitleBlock => _ = self.add_text(placed, text, Some("title block")),
            NoteKind::Numbered { number, is_flag_note } => {
                // Each flag is a characteristic, and its note only explains it (MBC §5.6.7).
                let explains_flags = *is_flag_note && self.flag_numbers.contains(number.as_str());
                if let Some(annotation) =
                    self.add_text(placed, text, Some(&format!("note {number}")))
                {
                    annotation.name = Some(format!("Note {number}"));
                    annotation.is_label_only |= explains_flags;
                }
            }
        }
    }

    fn add_flag(&mut self, placed: PlacedItem) {
        let number = placed.item.text.as_str();
        match self.flag_notes.get(number).copied() {
            Some(text) => _ = self.add_text(placed, text, Some(&format!("flag note {number}"))),
            // It marks a revision, or a dimension for the designer's own inspection report.
            None if !self.note_numbers.contains(number) => {
                self.ignore(placed, IgnoredTextReason::NumberedSymbol)
            }
            None => {
                let reason = format!("this symbol may say that note {number} applies here");
                self.add_unread(placed, codes::UNEXPLAINED_TEXT, reason);
            }
        }
    }

    fn add_table_value(&mut self, placed: PlacedItem, name: &str, repeat_count: usize) {
        match parse_requirement(&placed.item.text, self.defaults(placed.unit)) {
            Ok(mut parsed) => {
                parsed
                    .repeat_count
                    .get_or_insert(repeat_count.clamp(1, hextag_callout::MAX_REPEAT_COUNT));
                if let Some(index) = self.add_annotation(placed, parsed, Some(name)) {
                    self.model.annotations[index].name = Some(name.to_owned());
                }
            }
            Err(error) => self.add_unparsed(placed, &error),
        }
    }

    /// Text that is not understood is a statement too, since it may be an exception to the others.
    fn add_general_tolerances(&mut self, placed: PlacedItem) {
        let text = &placed.item.text;
        let sources = &mut self.model.general_tolerances;
        if sources.statements.iter().any(|statement| statement.text == *text) {
            return self.ignore(placed, IgnoredTextReason::Repeated);
        }
        sources
            .statements
            .push(GeneralStatement { text: text.clone(), origin: StatementOrigin::Model });
        sources.length_unit.get_or_insert_with(|| placed.unit.unit.clone());
        let parsed = parse_general_tolerances(text, Some(&placed.unit.unit));
        if let Some(clause) = parsed.not_understood.first() {
            let reason =
                format!("no general tolerance is applied, since `{clause}` is not understood");
            self.add_unread(placed, codes::TOLERANCES_NOT_UNDERSTOOD, reason);
        } else if placed.item.review.is_some() {
            let reason = "some characters of the general tolerances are guesses, so compare them with the sheet";
            self.add_unread(placed, codes::TOLERANCES_NOT_UNDERSTOOD, reason);
        } else {
            self.ignore(placed, IgnoredTextReason::GeneralTolerances);
        }
    }

    fn add_datum_feature(&mut self, placed: PlacedItem) {
        let letter = placed.item.text.trim_matches(['-', '[', ']', ' ']);
        if self.model.datum_features.iter().all(|datum| datum.letter != letter) {
            let id = self.new_id(&placed.callout);
            self.model.datum_features.push(DatumFeature {
                id,
                letter: letter.to_owned(),
                ..DatumFeature::default()
            });
        }
        self.ignore(placed, IgnoredTextReason::DatumSymbol);
    }

    fn ignore(&mut self, PlacedItem { item, callout, .. }: PlacedItem, reason: IgnoredTextReason) {
        self.number_counts.ignored += item.number_count;
        let SheetCallout { sheet_number, bounds, text, .. } = callout;
        self.ignored_texts.push(IgnoredText { sheet_number, bounds, text, reason });
    }

    fn add_unparsed(&mut self, placed: PlacedItem, error: &CalloutError) {
        if has_unknown_glyph(&placed.item.text) {
            return self.add_unread_item(placed, UnreadCause::UnknownCharacters);
        }
        let reason = format!("`{}` looks like a callout, but {error}", placed.callout.text);
        self.add_unread(placed, codes::CALLOUT_NOT_UNDERSTOOD, reason);
    }

    fn add_unread_item(&mut self, placed: PlacedItem, cause: UnreadCause) {
        let text = &placed.callout.text;
        let (code, reason) = match cause {
            UnreadCause::UnexplainedText => {
                (codes::UNEXPLAINED_TEXT, format!("`{text}` belongs to no callout, note or table"))
            }
            UnreadCause::UnknownCharacters => (
                codes::UNKNOWN_CHARACTERS,
                format!("`{text}` has characters that could not be recognized"),
            ),
            UnreadCause::Table => (
                codes::TABLE_NOT_UNDERSTOOD,
                "these values of a table may be requirements, but could not be read as such"
                    .to_owned(),
            ),
            UnreadCause::DimensionWithoutText => (
                codes::DIMENSION_WITHOUT_TEXT,
                "there are dimension lines here, but no text that could be read".to_owned(),
            ),
            UnreadCause::Picture => (
                codes::SHEET_IS_PICTURE,
                "the sheet is a scan or a picture, so its callouts must be added by hand"
                    .to_owned(),
            ),
            UnreadCause::NoCallouts => (
                codes::SHEET_WITHOUT_CALLOUTS,
                "the sheet has views, but no dimension was found on it".to_owned(),
            ),
        };
        self.add_unread(placed, code, reason);
    }

    fn add_unread(&mut self, placed: PlacedItem, code: Code, reason: impl Into<Message>) {
        self.number_counts.unread += placed.item.number_count;
        let mut unread = UnreadAnnotation::new(self.new_id(&placed.callout), None, 0, code, reason);
        unread.sheet_callout = Some(Arc::new(placed.callout));
        self.model.unread_annotations.push(unread);
    }
}
