//! Describes in words the purpose, methods, devices and work instructions of a plan's steps
//! (QIF 3.0 §8.4.6 to §8.4.10).

use hextag_diagnostic::Severity;
use hextag_plan::outline::StepNote;
use hextag_xml::Node;

use super::ProgramBuilder;
use crate::read::name_to_words;

pub(super) fn rule_notes(plan: Node) -> impl Iterator<Item = StepNote> {
    [("RulesUsedQPId", "rules used"), ("RulesToUseQPId", "rules to use")].into_iter().filter_map(
        move |(name, kind)| {
            let node = plan.child(name)?;
            Some(StepNote {
                label: kind,
                text: node.children().next().unwrap_or(node).text().into_owned(),
            })
        },
    )
}

impl<'a> ProgramBuilder<'a, '_> {
    pub(super) fn step_notes(&mut self, step: Node<'a>) -> Vec<StepNote> {
        let mut notes = Vec::new();
        if let Some(function) = step.children_at("MeasureActionGroupFunction").next() {
            let text = function.text();
            let is_enumerated = function.name().ends_with("Enum");
            let text = if is_enumerated { name_to_words(&text) } else { text.into_owned() };
            notes.push(StepNote { label: "purpose", text });
        }
        let preferred_method = step.child("PreferredActionMethodId").map(|id| ("method", id));
        let alternatives =
            step.children_at("AlternativeActionMethodIds").map(|id| ("alternative method", id));
        for (kind, id) in preferred_method.into_iter().chain(alternatives) {
            let text = self.describe_reference(id, "ActionMethods", Self::describe_method);
            notes.push(StepNote { label: kind, text });
        }
        notes.extend(self.resource_notes(step, "PreferredResourceIds"));
        notes
    }

    /// Notes for the devices in `list_name` of a step or method, and for its work instructions.
    fn resource_notes(&mut self, step_or_method: Node<'a>, list_name: &str) -> Vec<StepNote> {
        let mut notes = Vec::new();
        for id in step_or_method.children_at(list_name) {
            let text = self.describe_reference(id, "MeasurementResources", |_, device| {
                device.text_at("Name").map_or_else(|| name_to_words(device.name()), String::from)
            });
            notes.push(StepNote { label: "device", text });
        }
        for id in step_or_method.children_at("WorkInstructionIds") {
            let text = self
                .describe_reference(id, "WorkInstructions", |_, node| describe_instruction(node));
            notes.push(StepNote { label: "instruction", text });
        }
        notes
    }

    fn describe_method(&mut self, method: Node<'a>) -> String {
        let mut parts = vec![name_to_words(method.name().trim_end_matches("MeasureFeatureMethod"))];
        parts.extend(
            method.text_at("NumberOfMeasurementPoints").map(|count| format!("{count} points")),
        );
        parts.extend(method.children_at("ExternalFileReferences").map(describe_file));
        let resources = self.resource_notes(method, "ChosenResourceIds");
        parts.extend(
            resources.into_iter().map(|StepNote { label: kind, text }| format!("{kind} {text}")),
        );
        parts.join(", ")
    }

    /// Describes the object that `id` refers to. The plan can be followed without it, so a missing
    /// one is only a warning.
    fn describe_reference(
        &mut self,
        id: Node<'a>,
        section_name: &str,
        describe: fn(&mut Self, Node<'a>) -> String,
    ) -> String {
        match self.object_finder.resolve(id, section_name) {
            Ok(node) => describe(self, node),
            Err(error) => {
                self.warnings.push(error.with_severity(Severity::Warning));
                "(not found)".to_owned()
            }
        }
    }
}

fn describe_instruction(node: Node) -> String {
    match node.child("ExternalFile") {
        Some(external_file) => {
            format!(
                "{} {}",
                name_to_words(node.name().trim_end_matches("Instruction")),
                describe_file(external_file)
            )
        }
        None => node.text_at("TextInstruction").unwrap_or_default().into_owned(),
    }
}

fn describe_file(node: Node) -> String {
    let uri = node.text_at("URI").unwrap_or_default();
    node.text_at("Description")
        .map_or(uri.to_string(), |description| format!("{uri} ({description})"))
}
