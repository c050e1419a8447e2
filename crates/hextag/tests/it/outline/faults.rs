use super::documents::*;
use crate::support::{Folder, line_of};

/// Checks that the error contains `message` and names the line of `element`.
fn assert_refused(steps: &str, element: &str, message: &str) {
    let text = plan(steps);
    let folder = Folder::with_model(&text);
    folder.write("r.qif", results("A"));
    let error = folder.error(&["outline", "m.qif", "r.qif", "--max-steps", "500"]);
    let location = format!("<{element}> on line {}", line_of(&text, &format!("<{element}>")));
    assert!(error.contains(&location) && error.contains(message), "{location}, {message}: {error}");
}

#[test]
fn a_loop_that_never_ends_stops_at_the_limit() {
    let test = wrap("LessThan", variable("N") + &constant("1"));
    assert_refused(&repeat(&test, &measure("A")), "WhileActionGroup", "500 steps");
}

#[test]
fn predecessors_must_exist_and_have_no_cycle() {
    assert_refused(
        &partial(&[&[3], &[1], &[2], &[1]]),
        "StepWithPredecessors",
        "step 1 after 3 after 2 after 1",
    );
    assert_refused(&partial(&[&[1]]), "StepWithPredecessors", "step 1 after 1");
    assert_refused(&partial(&[&[], &[7]]), "Predecessor", "step 7");
}

#[test]
fn variables_must_be_declared() {
    assert_refused(&set("M", &constant("1")), "VariableSet", "`M`");
    assert_refused(&set("N", &variable("M")), "VariableValue", "`M`");
}

#[test]
fn an_expression_without_a_value_is_named() {
    assert_refused(
        &set("N", &wrap("DividedBy", constant("1") + &variable("N"))),
        "DividedBy",
        "by zero",
    );
    let element = "ArithmeticParameterValue";
    assert_refused(&set("N", &parameter("Arithmetic", "Value", 99)), element, "refers to 99");
    assert_refused(&set("N", &parameter("Arithmetic", "Depth", 3)), element, "has no Depth");
    assert_refused(&set("N", &parameter("Arithmetic", "Depth", 21)), element, "in r.qif");
}

#[test]
fn a_group_that_cannot_be_done_is_named() {
    let steps = group("PickSome", &[measure("A")], &wrap("NumberOfSteps", 2));
    assert_refused(&steps, "PickSomeActionGroup", "2 of only 1");
    let twice = group("Ordered", &[measure("A"), measure("B")], "").replace(">2<", ">1<");
    assert_refused(&twice, "OrderedActionGroup", "two steps numbered 1");
}

#[test]
fn a_dangling_item_is_named() {
    let text = plan(&measure("Z"));
    let error = Folder::with_model(&text).error(&["outline", "m.qif"]);
    let line = line_of(&text, "<Id>36<");
    assert!(
        error.contains(&format!("<Id> on line {line} refers to characteristic item 36")),
        "{error}"
    );
}

#[test]
fn nesting_is_followed_up_to_the_limit_of_the_parser() {
    let nested = |depth| {
        let open = "<WhileActionGroup><LessThan><VariableValue><VariableName>N</VariableName>\
                    </VariableValue><ArithmeticConstant val='1'/></LessThan>";
        plan(
            &(open.repeat(depth)
                + &set("N", &constant("1"))
                + &"</WhileActionGroup>".repeat(depth)),
        )
    };
    let out = Folder::with_model(nested(245)).ok(&["outline", "m.qif", "--format", "json"]).out;
    assert_eq!(out.matches("While N < 1").count(), 245);
    let error = Folder::with_model(nested(5000)).error(&["outline", "m.qif"]);
    assert!(error.contains("[xml/limit-exceeded]") && error.contains("limit of 256"), "{error}");
}
