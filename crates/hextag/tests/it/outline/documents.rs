//! Small plans and results. The items are the diameters A to D, with ids 11 to 14.

use crate::support::ids;

const QPID: &str = "6f1d3c1e-0b5a-4c57-9d0e-2a7b8c9d0e1f";
pub const LINK: &str = "<ExternalQIFReferences><ExternalQIFDocument id='1'>\
    <QPId>6f1d3c1e-0b5a-4c57-9d0e-2a7b8c9d0e1f</QPId><URI>m.qif</URI>\
    </ExternalQIFDocument></ExternalQIFReferences>";

pub fn document(unit: &str, body: &str) -> String {
    format!(
        "<QIFDocument xmlns='http://qifstandards.org/xsd/qif3'><FileUnits><PrimaryUnits><LinearUnit>\
         <UnitName>{unit}</UnitName></LinearUnit></PrimaryUnits></FileUnits>\n{body}</QIFDocument>"
    )
}

pub fn wrap(name: &str, content: impl std::fmt::Display) -> String {
    format!("<{name}>{content}</{name}>")
}

fn id(letter: char) -> u32 {
    letter.to_ascii_uppercase() as u32 - 'A' as u32 + 11
}

/// The `steps` are in an ordered root. Each item's virtual measurement has its id plus 10.
pub fn plan(steps: &str) -> String {
    let item = |letter| {
        format!(
            "<DiameterCharacteristicItem id='{}'><Name>{letter}</Name>{}<CharacteristicNominalId>3\
             </CharacteristicNominalId><VirtualMeasurement id='{}'/></DiameterCharacteristicItem>",
            id(letter),
            ids("FeatureItemIds", &[5]),
            id(letter) + 10
        )
    };
    let items: String = "ABCD".chars().map(item).collect();
    let body = format!(
        "<QPId>{QPID}</QPId><DatumDefinitions><DatumDefinition id='7'><DatumLabel>K</DatumLabel>{}\
         </DatumDefinition></DatumDefinitions><MeasurementResources><MeasurementDevices>\
         <Caliper id='30'><Name>Caliper 2</Name></Caliper></MeasurementDevices></MeasurementResources>\
         <Features><FeatureNominals><CircleFeatureNominal id='4'/></FeatureNominals><FeatureItems>\
         <CircleFeatureItem id='5'><FeatureNominalId>4</FeatureNominalId><FeatureName>Bore</FeatureName>\
         <VirtualMeasurement id='6'/></CircleFeatureItem></FeatureItems></Features>\
         <Characteristics><CharacteristicDefinitions><DiameterCharacteristicDefinition id='2'>\
         <Tolerance><MaxValue>0.1</MaxValue><MinValue>-0.1</MinValue><DefinedAsLimit>false\
         </DefinedAsLimit></Tolerance></DiameterCharacteristicDefinition></CharacteristicDefinitions>\
         <CharacteristicNominals><DiameterCharacteristicNominal id='3'><CharacteristicDefinitionId>2\
         </CharacteristicDefinitionId><TargetValue>25</TargetValue></DiameterCharacteristicNominal>\
         </CharacteristicNominals><CharacteristicItems>{items}</CharacteristicItems></Characteristics>\n\
         <Plan><WorkInstructions><TextInstruction id='31'><TextInstruction>Wipe it</TextInstruction>\
         </TextInstruction></WorkInstructions><ActionMethods><ManualMeasureFeatureMethod id='32'>{}\
         </ManualMeasureFeatureMethod></ActionMethods><Measurands><EstablishDatumMeasurand id='33'>\
         <DatumDefinitionId>7</DatumDefinitionId></EstablishDatumMeasurand>\
         <EvaluateCharacteristicMeasurand id='34'><CharacteristicItemId>14</CharacteristicItemId>\
         </EvaluateCharacteristicMeasurand></Measurands><LocalVariables><Variable><Name>N</Name>\
         <Val>0</Val></Variable></LocalVariables>\n<OrderedPlanRoot><Steps>{}</Steps></OrderedPlanRoot></Plan>",
        ids("FeatureNominalIds", &[4]),
        ids("ChosenResourceIds", &[30]),
        numbered("NumberedPlanElement", 1, steps)
    );
    document("mm", &body)
}

pub fn measurement(reference: &str, status: &str, value: &str) -> String {
    format!(
        "<DiameterCharacteristicMeasurement><Status><CharacteristicStatusEnum>{status}\
         </CharacteristicStatusEnum></Status>{reference}<Value>{value}</Value>\
         </DiameterCharacteristicMeasurement>\n"
    )
}

/// A capital letter passes with 25, and a small one fails with 26.
pub fn measurements(letters: &str) -> String {
    let to_measurement = |letter: char| {
        let (status, value) = if letter.is_uppercase() { ("PASS", "25") } else { ("FAIL", "26") };
        let reference =
            format!("<CharacteristicItemId xId='{}'>1</CharacteristicItemId>", id(letter));
        measurement(&reference, status, value)
    };
    letters.chars().map(to_measurement).collect()
}

pub fn run(measurements: &str, rest: &str) -> String {
    let list = wrap("MeasuredCharacteristics", wrap("CharacteristicMeasurements", measurements));
    wrap("MeasurementResults", list + rest)
}

pub fn section(runs: &str, rest: &str) -> String {
    wrap("Results", wrap("MeasurementResultsSet", runs) + rest)
}

pub fn results(letters: &str) -> String {
    document("mm", &(LINK.to_owned() + &section(&run(&measurements(letters), ""), "")))
}

pub fn measure(letters: &str) -> String {
    let items: Vec<_> = letters.chars().map(id).collect();
    wrap("MeasureEvaluateSpecified", ids("CharacteristicItemIds", &items)) + "\n"
}

pub fn numbered(element: &str, number: usize, step: &str) -> String {
    wrap(element, wrap("SequenceNumber", number) + step)
}

pub fn group(kind: &str, steps: &[String], rest: &str) -> String {
    let member = |(index, step): (usize, &String)| match kind {
        "Ordered" | "OneOf" => numbered("NumberedPlanElement", index + 1, step),
        _ => step.clone(),
    };
    let steps: String = steps.iter().enumerate().map(member).collect();
    wrap(&format!("{kind}ActionGroup"), wrap("Steps", steps) + rest)
}

/// A partially ordered group: step n measures the nth item, after its `predecessors`.
pub fn partial(predecessors: &[&[u32]]) -> String {
    let step = |(index, (after, letter)): (usize, (&&[u32], &str))| {
        let after: String = after.iter().map(|number| wrap("Predecessor", number)).collect();
        let step = numbered("Step", index + 1, &measure(letter));
        wrap("StepWithPredecessors", wrap("Predecessors", after) + &step)
    };
    let steps: String =
        predecessors.iter().zip(["A", "B", "C", "D"]).enumerate().map(step).collect();
    wrap("PartiallyOrderedActionGroup", wrap("StepsWithPredecessors", steps))
}

pub fn constant(value: &str) -> String {
    format!("<ArithmeticConstant val='{value}'/>")
}

pub fn variable(name: &str) -> String {
    wrap("VariableValue", wrap("VariableName", name))
}

pub fn set(name: &str, value: &str) -> String {
    wrap("VariableSet", wrap("VariableName", name) + value)
}

pub fn parameter(kind: &str, path: &str, object: u32) -> String {
    wrap(&format!("{kind}ParameterValue"), wrap("Parameter", path) + &wrap("ObjectId", object))
}

pub fn fails(letter: char) -> String {
    wrap(
        "TokenEqual",
        parameter("Token", "Status", id(letter) + 10) + "<TokenConstant val='FAIL'/>",
    )
}

pub fn when(test: &str, step: &str, rest: &str) -> String {
    wrap("IfActionGroup", wrap("If", format!("{test}{step}")) + rest)
}

pub fn repeat(test: &str, step: &str) -> String {
    wrap("WhileActionGroup", format!("{test}{step}"))
}
