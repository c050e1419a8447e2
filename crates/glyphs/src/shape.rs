//! What a shape may be, by its likeness to the templates and its place on a line of text.

use kurbo::Rect;

use crate::pattern::Pattern;
use crate::templates::{Label, STROKE_TEMPLATES, Template};

// A cost is about the distance between a shape and a template, in units of their size.
/// The cost of a letter in a font much like a template's.
pub(crate) const GOOD_COST: f32 = 0.075;
/// A reading that costs more is a guess.
pub(crate) const FAIR_COST: f32 = 0.105;
/// A shape that costs more is not that character.
pub(crate) const MAX_COST: f32 = 0.135;

const RARE_CHARACTERS: &str = "ß&";
const SHORTLIST_LENGTH: usize = 14;
const MAX_ROUGH_DISTANCE: f32 = 0.26;

/// The symbols of ISO 1101 that begin a feature control frame.
pub(crate) const FRAME_SYMBOLS: &str = "⏤⏥○⌭⌒⌓∥⟂∠⌖◎⌯↗⌰";
/// The symbols of ISO 129-1 and ASME Y14.5 that stand before a size.
pub(crate) const SIZE_SYMBOLS: &str = "⌀↧⌴⌵□⌒⌲⌳";

#[derive(Debug, Clone, Copy)]
pub(crate) struct Candidate {
    pub character: char,
    pub cost: f32,
}

pub(crate) struct Shape {
    pub pattern: Pattern,
    /// The nearest templates with their costs, best first.
    pub matches: Vec<(Label, f32)>,
}

impl Shape {
    pub fn new<'a>(pattern: Pattern, templates: impl Iterator<Item = &'a Template>) -> Self {
        let mut shortlist = Vec::new();
        for template in templates {
            let distance = pattern.rough_distance(&template.pattern);
            if distance < MAX_ROUGH_DISTANCE {
                shortlist.push((template, distance));
            }
        }
        shortlist.sort_by(|a, b| a.1.total_cmp(&b.1));
        let limit = shortlist.first().map_or(0.0, |best| best.1 + 0.11);
        let mut matches: Vec<(Label, f32)> = Vec::new();
        for (template, distance) in shortlist {
            if matches.len() == SHORTLIST_LENGTH || distance > limit {
                break;
            }
            if matches.iter().filter(|other| other.0.character == template.label.character).count()
                < 3
            {
                let rarity =
                    if RARE_CHARACTERS.contains(template.label.character) { 0.02 } else { 0.0 };
                matches.push((template.label, pattern.distance(&template.pattern) + rarity));
            }
        }
        matches.sort_by(|a, b| a.1.total_cmp(&b.1));
        Self { pattern, matches }
    }

    /// The same shape, compared only with some characters, of which it must be one.
    pub fn among(&self, characters: &str) -> Self {
        let templates = STROKE_TEMPLATES
            .iter()
            .filter(|template| characters.contains(template.label.character));
        Self::new(self.pattern.clone(), templates)
    }

    /// The best match among some characters, wherever the shape stands.
    pub fn best_of(&self, is_allowed: impl Fn(char) -> bool) -> Option<Candidate> {
        let (template, cost) = self.matches.iter().find(|found| is_allowed(found.0.character))?;
        Some(Candidate { character: template.character, cost: *cost })
    }

    /// What the shape may be if its ink has these local bounds, best first.
    pub fn candidates(&self, bounds: Rect) -> Vec<Candidate> {
        let mut all = Vec::new();
        for (template, cost) in &self.matches {
            let cost = cost + 0.45 * misplacement(template, bounds) as f32;
            all.push(Candidate { character: template.character, cost });
        }
        all.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let mut candidates: Vec<Candidate> = Vec::new();
        for candidate in all {
            if candidates.iter().all(|better| better.character != candidate.character) {
                candidates.push(candidate);
            }
        }
        candidates
    }
}

pub(crate) fn is_symbol(character: char) -> bool {
    character >= '←'
}

/// How far, in cap heights, the ink lies outside of where fonts put this character.
fn misplacement(template: &Label, bounds: Rect) -> f64 {
    let outside = |value: f64, low: f64, high: f64| (low - value).max(value - high).max(0.0);
    let (middle, height, width) = (bounds.center().y, bounds.height(), bounds.width());
    match template.character {
        '⏤' | '↔' | '⌒' | '⌓' => outside(middle, 0.1, 1.0) + outside(width, 0.8, 3.2),
        '-' | '~' => outside(middle, 0.28, 0.64) + outside(width, 0.15, 1.45),
        '_' => outside(middle, -0.35, 0.05) + outside(width, 0.3, 1.1),
        '+' | '=' | '<' | '>' => outside(middle, 0.33, 0.62) + outside(width, 0.3, 1.05),
        '±' => outside(middle, 0.3, 0.65) + outside(height, 0.5, 1.35),
        // A small 0 that is raised is a deviation.
        '°' => {
            outside(bounds.y1, 0.88, 1.25)
                + outside(height, 0.15, 0.55)
                + 1.5 * outside(width / height, 0.8, 2.0)
        }
        '\'' | '"' => outside(bounds.y1, 0.88, 1.25) + outside(height, 0.15, 0.55),
        '*' => outside(middle, 0.45, 0.9) + outside(height, 0.3, 0.8),
        '/' | '\\' => outside(middle, 0.3, 0.6) + outside(height, 0.9, 1.6),
        '(' | ')' | '[' | ']' => outside(middle, 0.25, 0.65) + outside(height, 0.95, 2.2),
        'Q' | 'J' => outside(bounds.y0, -0.3, 0.05) + outside(bounds.y1, 0.93, 1.08),
        't' => outside(bounds.y0, -0.06, 0.06) + outside(bounds.y1, 0.82, 1.08),
        character if is_symbol(character) => outside(middle, 0.2, 0.8) + outside(height, 0.6, 2.2),
        character => {
            let (bottom, top) = (template.bottom, template.top);
            let bottom_slack = if bottom < -0.1 { 0.13 } else { 0.055 };
            let top_slack = if character.is_lowercase() { 0.1 } else { 0.065 };
            outside(bounds.y0, bottom - bottom_slack, bottom + bottom_slack)
                + outside(bounds.y1, top - top_slack, top + top_slack)
        }
    }
}
