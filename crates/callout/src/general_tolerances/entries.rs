//! Joins items into rules. An entry is a subject, a condition or both, and then its tolerance.

use std::mem::{Discriminant, discriminant, take};

use hextag_model::{
    GeneralRule, GeneralRules, QuantityKind, RuleCondition, RuleSubject, RuleTolerance, Unit,
};

use super::items::{Item, Token, TypedCondition, parse_profile};
use super::standards::Citation;
use super::values::TypedTolerance;

#[derive(Default)]
pub(super) struct RulesAndProblems {
    pub rules: GeneralRules,
    pub not_understood: Vec<String>,
    pub blank_entries: Vec<String>,
    pub unsigned_entries: Vec<String>,
}

/// The subjects that stay in force for further conditions of one kind, as in
/// `HOLES: UP TO 6 ±0.05, OVER 6 ±0.1`.
struct Heading {
    subjects: Vec<RuleSubject>,
    text: String,
    condition_kind: Discriminant<RuleCondition>,
}

#[derive(Default)]
struct EntryJoiner {
    entries: RulesAndProblems,
    subjects: Vec<RuleSubject>,
    subject_text: String,
    condition: Option<(TypedCondition, String)>,
    heading: Option<Heading>,
    /// The unit that the text has last declared.
    declared_unit: Option<Unit>,
    has_rule_in_declared_unit: bool,
    follows_conjunction: bool,
    follows_separator: bool,
    follows_tolerance_word: bool,
    /// Whether a general word has come, so that even a bare number is a tolerance.
    has_seen_general_word: bool,
    is_for_bends: bool,
    /// The first tolerance that has no subject and no condition.
    bare_tolerance_text: Option<String>,
    profile_text: Option<(String, Option<Unit>)>,
    cites_iso_22081: bool,
}

pub(super) fn join_into_rules(tokens: Vec<Token>, default_unit: Option<&Unit>) -> RulesAndProblems {
    let mut declared_units = Vec::new();
    for token in &tokens {
        if let Item::Unit(unit) = &token.item
            && !declared_units.contains(unit)
        {
            declared_units.push(unit.clone());
        }
    }
    let mut joiner = EntryJoiner::default();
    for token in interleave_columns(tokens) {
        joiner.add(token);
    }
    joiner.close_entry_without_tolerance();
    // With two units, an entry before both may belong to either.
    let fallback_unit = match &declared_units[..] {
        [] => default_unit,
        [unit] => Some(unit),
        _ => None,
    };
    joiner.finish(fallback_unit, declared_units.len() > 1)
}

/// Turns a line of labels above a line of as many tolerances into one entry after another.
fn interleave_columns(tokens: Vec<Token>) -> Vec<Token> {
    let lines = tokens.split_inclusive(|token| matches!(token.item, Item::Pause));
    let mut interleaved = Vec::new();
    let mut lines = lines.peekable();
    let cells = |line: &[Token]| -> Vec<Token> {
        let is_cell = |token: &&Token| !matches!(token.item, Item::Filler | Item::Pause);
        line.iter().filter(is_cell).cloned().collect()
    };
    while let Some(line) = lines.next() {
        let (labels, tolerances) =
            (cells(line), lines.peek().map_or(Vec::new(), |next| cells(next)));
        let is_table = labels.len() > 1
            && labels.len() == tolerances.len()
            && labels
                .iter()
                .all(|token| matches!(token.item, Item::Subject(_) | Item::Condition(_)))
            && tolerances.iter().all(|token| matches!(token.item, Item::Tolerance(_)));
        if is_table {
            lines.next();
            interleaved.extend(labels.into_iter().zip(tolerances).flat_map(<[Token; 2]>::from));
        } else {
            interleaved.extend_from_slice(line);
        }
    }
    interleaved
}

impl EntryJoiner {
    fn add(&mut self, Token { item, text }: Token) {
        match item {
            Item::Filler | Item::Unknown => return,
            Item::And | Item::Comma => {
                self.follows_conjunction = true;
                return;
            }
            Item::Pause => {
                self.follows_separator = true;
                return;
            }
            Item::ToleranceWord => {
                self.follows_tolerance_word = true;
                return;
            }
            Item::GeneralWord => {
                self.has_seen_general_word = true;
                return;
            }
            Item::Unit(unit) => {
                // In `INCHES [MM]`, the first is the unit of the tolerances.
                if self.declared_unit.is_none() || take(&mut self.has_rule_in_declared_unit) {
                    self.declared_unit = Some(unit);
                }
                return;
            }
            Item::End => self.close_entry_without_tolerance(),
            Item::Subject(subject) => self.add_subject(subject, &text),
            Item::Machined | Item::Bend => self.add_process(matches!(item, Item::Bend), text),
            Item::Condition(condition) => self.add_condition(condition, text),
            Item::Tolerance(tolerance) => self.add_tolerance(&tolerance, &text),
            Item::Standard(citation) => self.add_standard(citation, text),
            Item::Profile => {
                self.close_entry_without_tolerance();
                if self.profile_text.is_some() {
                    self.entries.not_understood.push(text);
                } else {
                    self.profile_text = Some((text, self.declared_unit.clone()));
                }
            }
        }
        (self.follows_conjunction, self.follows_separator) = (false, false);
        self.follows_tolerance_word = false;
    }

    fn has_angle_rule(&self) -> bool {
        self.entries.rules.rules.iter().any(|rule| rule.subject.is_angle())
    }

    /// Ends an entry that has had no tolerance. Title blocks leave some usual fields empty. Any other
    /// label without a tolerance may belong to the tolerance before it.
    fn close_entry_without_tolerance(&mut self) {
        let (subjects, condition) = (take(&mut self.subjects), self.condition.take());
        let may_be_left_blank = subjects
            .iter()
            .all(|subject| matches!(subject, RuleSubject::Length | RuleSubject::Angle))
            && !condition.as_ref().is_some_and(|(written_condition, _)| {
                matches!(written_condition.condition, RuleCondition::Range { .. })
            });
        let text = entry_text(&[
            &take(&mut self.subject_text),
            condition.as_ref().map_or("", |(_, text)| text),
        ]);
        let is_for_bends = take(&mut self.is_for_bends);
        if !may_be_left_blank {
            self.entries.not_understood.push(text);
        } else if !(text.is_empty() || is_for_bends && self.has_angle_rule()) {
            self.entries.blank_entries.push(text);
        }
    }

    fn add_subject(&mut self, subject: RuleSubject, text: &str) {
        let has_pending_condition =
            (self.condition.as_ref()).is_some_and(|(written_condition, _)| {
                !written_condition.is_in_words && !self.follows_separator
            });
        if has_pending_condition {
            self.entries.not_understood.push(text.to_owned());
        }
        if self.follows_conjunction && self.condition.is_none() && !self.subjects.is_empty() {
            self.subject_text += " AND ";
        } else {
            self.close_entry_without_tolerance();
        }
        self.heading = None;
        self.subjects.push(subject);
        self.subject_text += text;
    }

    fn add_process(&mut self, is_bend: bool, text: String) {
        if self.subjects == [RuleSubject::Angle] {
            self.subject_text = entry_text(&[&self.subject_text, &text]);
        } else if is_bend {
            self.add_subject(RuleSubject::Angle, &text);
        } else {
            self.entries.not_understood.push(text);
        }
        self.is_for_bends = is_bend;
    }

    fn add_condition(&mut self, condition: TypedCondition, text: String) {
        let follows_angles = self.subjects.iter().any(|subject| subject.is_angle());
        if self.condition.is_some() || condition.is_in_words && follows_angles {
            self.close_entry_without_tolerance();
        }
        self.condition = Some((condition, text));
    }

    fn add_tolerance(&mut self, tolerance: &TypedTolerance, tolerance_text: &str) {
        let (condition, condition_text) = self.condition.take().unzip();
        let (mut subjects, mut subject_text) =
            (take(&mut self.subjects), take(&mut self.subject_text));
        let rule_condition = condition
            .as_ref()
            .map_or(RuleCondition::Always, |written_condition| written_condition.condition.clone());
        let condition_unit = condition.and_then(|written_condition| written_condition.unit);
        let is_angle = tolerance.measures(QuantityKind::Angle)
            || condition_unit
                .as_ref()
                .is_some_and(|unit| unit.quantity_kind() == QuantityKind::Angle);
        if subjects.is_empty()
            && let Some(heading) = self.heading.take()
            && heading.condition_kind == discriminant(&rule_condition)
            && heading.subjects[0].is_angle() == is_angle
        {
            (subjects, subject_text) = (heading.subjects, heading.text);
        }
        let text =
            entry_text(&[&subject_text, &condition_text.unwrap_or_default(), tolerance_text]);
        let is_bare = subjects.is_empty() && rule_condition == RuleCondition::Always;
        if subjects.is_empty() {
            subjects.push(if is_angle { RuleSubject::Angle } else { RuleSubject::Length });
        }
        // A tolerance for bends alone says nothing of the other angles.
        let is_only_for_bends = take(&mut self.is_for_bends) && !self.has_angle_rule();
        let fits_subjects = subjects.iter().all(|subject| match rule_condition {
            _ if !subject.is_angle() => !is_angle,
            _ if matches!(tolerance.tolerance, RuleTolerance::Class(_)) => false,
            RuleCondition::Always => !tolerance.measures(QuantityKind::Length),
            RuleCondition::DecimalPlaces(_) => {
                is_angle && !tolerance.measures(QuantityKind::Length)
            }
            _ => false,
        });
        // `ALL RADII .03` gives the radii their size.
        let may_be_size = !tolerance.is_signed
            && rule_condition == RuleCondition::Always
            && subjects.iter().any(|subject| {
                matches!(
                    subject,
                    RuleSubject::Radius
                        | RuleSubject::Chamfer
                        | RuleSubject::Hole
                        | RuleSubject::Diameter
                )
            });
        if !fits_subjects
            || may_be_size
            || is_only_for_bends
            || is_bare && !self.allows_bare_tolerance(tolerance)
        {
            self.entries.not_understood.push(text);
            return;
        }
        if is_bare {
            self.bare_tolerance_text.get_or_insert(text.clone());
        }
        if !tolerance.is_signed {
            self.entries.unsigned_entries.push(text.clone());
        }
        let tolerance_length_unit =
            tolerance.unit().filter(|unit| matches!(unit.name(), "mm" | "in"));
        let length_unit =
            condition_unit.or(self.declared_unit.clone()).or(tolerance_length_unit.cloned());
        self.has_rule_in_declared_unit = self.declared_unit.is_some();
        for &subject in &subjects {
            self.entries.rules.rules.push(GeneralRule {
                subject,
                condition: rule_condition.clone(),
                tolerance: tolerance.tolerance.clone(),
                unit: if subject.is_angle() { Unit::from_name("deg") } else { length_unit.clone() },
                text: text.clone(),
            });
        }
        self.heading =
            (rule_condition != RuleCondition::Always && !subject_text.is_empty()).then(|| {
                Heading {
                    subjects,
                    text: subject_text,
                    condition_kind: discriminant(&rule_condition),
                }
            });
    }

    /// After other entries, a bare tolerance may be one of theirs in a second unit or column.
    fn allows_bare_tolerance(&self, tolerance: &TypedTolerance) -> bool {
        if self.follows_tolerance_word {
            return true;
        } else if tolerance.measures(QuantityKind::Angle) {
            return tolerance.is_signed && !self.has_angle_rule();
        }
        let is_first = self.entries.rules.rules.is_empty() && self.profile_text.is_none();
        is_first && (tolerance.is_signed || self.has_seen_general_word)
    }

    fn add_standard(&mut self, citation: Citation, text: String) {
        let (table, geometric_class) = match citation {
            Citation::Classes(table, geometric_class) => (table, geometric_class),
            Citation::Iso22081 => {
                self.cites_iso_22081 = true;
                return;
            }
            Citation::Unsupported => {
                self.entries.not_understood.push(text);
                return;
            }
        };
        if self.follows_separator || self.condition.is_some() || table.is_none() {
            self.close_entry_without_tolerance();
        }
        if let Some(class) = geometric_class
            && *self.entries.rules.geometric_class.get_or_insert(class) != class
        {
            self.entries.not_understood.push(text);
        }
        let Some(table) = table else { return };
        let mut subjects = take(&mut self.subjects);
        self.subject_text.clear();
        if subjects.is_empty() {
            subjects = vec![RuleSubject::Length, RuleSubject::Angle];
        }
        for subject in subjects {
            let rule = GeneralRule {
                subject,
                condition: RuleCondition::Always,
                tolerance: RuleTolerance::Table(table),
                unit: Unit::from_name(if subject.is_angle() { "deg" } else { "mm" }),
                text: table.name().to_owned(),
            };
            // A title block in two languages cites its standard twice.
            if !self.entries.rules.rules.contains(&rule) {
                self.entries.rules.rules.push(rule);
            }
        }
    }

    fn finish(self, fallback_unit: Option<&Unit>, has_several_units: bool) -> RulesAndProblems {
        let mut entries = self.entries;
        for rule in entries.rules.rules.iter_mut().filter(|rule| rule.unit.is_none()) {
            rule.unit = fallback_unit.cloned();
            if has_several_units {
                entries.not_understood.push(rule.text.clone());
            }
        }
        if let Some((text, unit)) = self.profile_text {
            let unit = unit.as_ref().or(fallback_unit);
            entries.rules.profile = unit.and_then(|unit| parse_profile(&text, unit));
            if entries.rules.profile.is_none() {
                entries.not_understood.push(text);
            }
        }
        // In `±.01 .XX ±.005 .XXX`, each label follows its tolerance.
        if !entries.blank_entries.is_empty() {
            entries.not_understood.extend(self.bare_tolerance_text);
        }
        if self.cites_iso_22081 && entries.rules == GeneralRules::default() {
            entries.not_understood.push("ISO 22081".to_owned());
        }
        entries
    }
}

fn entry_text(parts: &[&str]) -> String {
    parts.iter().filter(|part| !part.is_empty()).copied().collect::<Vec<_>>().join(" ")
}
