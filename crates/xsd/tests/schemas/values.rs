//! Simple types and facets.

use hextag_xsd::ViolationKind::{self, *};

use crate::assert_cases;

fn assert_values(declaration: &str, groups: &[(&[&str], &[ViolationKind])]) {
    let cases = groups.iter().flat_map(|(values, violation_kinds)| {
        values.iter().map(move |value| (format!("<v>{value}</v>"), *violation_kinds))
    });
    let cases: Vec<_> = cases.collect();
    assert_cases(
        declaration,
        &cases
            .iter()
            .map(|(text, violation_kinds)| (text.as_str(), *violation_kinds))
            .collect::<Vec<_>>(),
    );
}

fn assert_simple_type(definition: &str, good: &[&str], bad: &[&str]) {
    let declaration =
        format!("<xs:element name='v'><xs:simpleType>{definition}</xs:simpleType></xs:element>");
    assert_values(&declaration, &[(good, &[]), (bad, &[InvalidValue])]);
}

fn assert_restriction(base: &str, facets: &str, good: &[&str], bad: &[&str]) {
    assert_simple_type(
        &format!("<xs:restriction base='xs:{base}'>{facets}</xs:restriction>"),
        good,
        bad,
    );
}

fn assert_builtin(name: &str, good: &[&str], bad: &[&str]) {
    assert_restriction(name, "", good, bad);
}

#[test]
fn numbers() {
    assert_builtin(
        "decimal",
        &["1.", ".5", "+01.50", " -0 "],
        &["", ".", "1e3", "1,5", "1 2", "INF"],
    );
    assert_builtin(
        "double",
        &["1e-3", "-.5E+7", "INF", "-INF", "NaN", "1e999"],
        &["+INF", "inf", "e5", "1e1.5", "-"],
    );
    assert_builtin("float", &["1.5"], &["1.5f"]);
    assert_builtin("integer", &["-12", "+0"], &["1.0", "-"]);
    assert_builtin("positiveInteger", &["1"], &["0"]);
    assert_builtin("nonNegativeInteger", &["-0"], &["-1"]);
    assert_builtin("negativeInteger", &["-1"], &["0"]);
    assert_builtin("byte", &["-128", "127"], &["-129", "128"]);
    assert_builtin("unsignedInt", &["4294967295", "007"], &["4294967296", "+1", &"9".repeat(50)]);
    assert_builtin("boolean", &["true", " 0 "], &["True", "yes", ""]);
}

#[test]
fn dates_and_durations() {
    assert_builtin(
        "dateTime",
        &["2024-02-29T12:00:00", "2000-02-29T24:00:00Z", "12024-01-01T00:00:00.123456789012-14:00"],
        &[
            "1900-02-29T12:00:00",
            "2024-01-01",
            "2024-01-01T24:00:01",
            "2024-01-01T00:00:60",
            "0000-01-01T00:00:00",
            "2024-1-01T00:00:00",
            "2024-01-01T00:00:00.",
            "2024-01-01T00:00:00+14:01",
            "é024-01-01T00:00é",
        ],
    );
    assert_builtin("date", &["2024-12-31", "2024-12-31-05:00"], &["2024-13-01", "2024-04-31"]);
    assert_builtin("time", &["23:59:59.5Z"], &["23:59"]);
    assert_builtin(
        "duration",
        &["P1Y2M3DT4H5M6.5S", "-PT1M"],
        &["P", "P1DT", "P1.5D", "P1D2Y", "1D"],
    );
    let lower_bound = "<xs:minInclusive value='2024-01-01T00:00:00Z'/>";
    assert_restriction(
        "dateTime",
        lower_bound,
        &["2023-12-31T19:00:00-05:00"],
        &["2024-01-01T00:30:00+01:00"],
    );
}

#[test]
fn names_uris_and_binary() {
    assert_builtin("NMTOKEN", &["3.0.0", " Ø8 "], &["", "a b", "5°", "µm"]);
    assert_builtin("NMTOKENS", &["a b"], &["a ?"]);
    assert_builtin("NCName", &["_a.1"], &["1a", "a:b"]);
    assert_builtin("language", &["en-US"], &["en_US"]);
    assert_builtin(
        "anyURI",
        &["", "C:\\a b\\c.stp", "../a%20b#c", "http://[::1]:80/"],
        &["50%", "a#b#c", "a[1]", "1:b", "http://a:b/"],
    );
    assert_builtin("base64Binary", &["", "AAAA\n  AA==", "AAE="], &["AAA", "AB==", "AA==AAAA"]);
    assert_builtin("hexBinary", &["0aFF"], &["0aF", "0g"]);
}

#[test]
fn where_libxml2_is_stricter_we_follow_it() {
    assert_builtin(
        "decimal",
        &[&format!("000.{}", "1".repeat(24))],
        &[&format!("1.{}", "0".repeat(24))],
    );
    assert_builtin("int", &[], &[" 1", "1\n"]);
    assert_builtin(
        "dateTime",
        &["2024-01-01T00:00:00Z "],
        &[" 2024-01-01T00:00:00", "2024-01-01T00:00:00 "],
    );
    assert_restriction("int", "<xs:pattern value='[0-9]+'/>", &[" 1 "], &[]);
    assert_values(
        "<xs:element name='v' type='xs:integer' fixed='2'/>",
        &[(&["2", ""], &[]), (&["02", "3"], &[InvalidValue])],
    );
}

#[test]
fn where_libxml2_is_laxer_the_value_is_disputed() {
    assert_values("<xs:element name='v' type='xs:double'/>", &[(&["1e", "1E+"], &[Disputed])]);
    assert_values("<xs:element name='v' type='xs:base64Binary'/>", &[(&["AA!A="], &[Disputed])]);
}

#[test]
fn bounds_and_digits() {
    let exclusive_bounds = "<xs:minExclusive value='-0.5'/><xs:maxExclusive value='1.25'/>";
    assert_restriction(
        "decimal",
        exclusive_bounds,
        &["-0.49", "1.2499999999999999999999"],
        &["-0.50", "-1.1", "1.25"],
    );
    let inclusive_bounds = "<xs:minInclusive value='0'/><xs:maxInclusive value='1'/>";
    assert_restriction("double", inclusive_bounds, &["-0", "1e0"], &["1.0001", "-1e-9", "INF"]);
    let digits = "<xs:totalDigits value='4'/><xs:fractionDigits value='2'/>";
    assert_restriction("decimal", digits, &["12.340", "001234"], &["1.234", "12345"]);
}

#[test]
fn lengths_and_space() {
    assert_restriction("string", "<xs:length value='2'/>", &["Øx", "a "], &["a", " ab"]);
    assert_restriction(
        "token",
        "<xs:minLength value='2'/><xs:maxLength value='3'/>",
        &[" a \n b "],
        &[" a ", "abcd"],
    );
    assert_restriction("base64Binary", "<xs:length value='2'/>", &["AAE="], &["AAAA"]);
    assert_restriction(
        "string",
        "<xs:whiteSpace value='replace'/><xs:enumeration value='a b'/>",
        &["a\tb"],
        &["a\t b"],
    );
}

#[test]
fn enumerations_compare_values() {
    assert_restriction("decimal", "<xs:enumeration value='1.5'/>", &["01.50"], &["1.6"]);
    assert_restriction(
        "string",
        "<xs:enumeration value='A'/>",
        &["A", "<![CDATA[A]]>", "&#65;<!-- -->"],
        &[" A", "a"],
    );
    assert_restriction("NMTOKEN", "<xs:enumeration value='A'/>", &[" A\n"], &["B"]);
}

#[test]
fn patterns() {
    let pattern = |text: &str, good: &[&str], bad: &[&str]| {
        assert_restriction("string", &format!("<xs:pattern value='{text}'/>"), good, bad);
    };
    pattern("a|b{2,3}", &["a", "bbb"], &["ab", "b", "a\n"]);
    pattern("^a$", &["^a$"], &["a"]);
    pattern("[a-z-[aeiou]]+", &["xyz"], &["xaz"]);
    pattern("[^0-9-[x]]", &["a"], &["1", "x"]);
    pattern(r"[+\-~&amp;]\d\s\w.", &["-1 é!", "&amp;1\t2 "], &["-1 _!", "-1 a\n"]);
    pattern(r"\i\c*\p{Lu}\P{IsBasicLatin}", &["a1Aé"], &["1aAé", "a1Ae"]);
    pattern("[-a][a-]", &["--", "aa"], &["ab"]);
    assert_restriction(
        "string",
        "<xs:pattern value='a'/><xs:pattern value='b'/>",
        &["a", "b"],
        &["ab"],
    );
}

#[test]
fn a_restriction_keeps_the_facets_of_its_base() {
    let base = "<xs:simpleType><xs:restriction base='xs:string'><xs:pattern value='a.*'/></xs:restriction></xs:simpleType>";
    assert_simple_type(
        &format!("<xs:restriction>{base}<xs:pattern value='.*z'/></xs:restriction>"),
        &["az"],
        &["a", "z"],
    );
}

#[test]
fn lists_and_unions() {
    let list = "<xs:simpleType><xs:list itemType='xs:double'/></xs:simpleType>";
    let point = format!("<xs:restriction>{list}<xs:length value='3'/></xs:restriction>");
    assert_simple_type(&point, &["\n1\t2\r\n3e0 "], &["1 2", "1 2 3 4", "1 2 x"]);
    let word = "<xs:simpleType><xs:restriction base='xs:token'><xs:enumeration value='all'/></xs:restriction></xs:simpleType>";
    assert_simple_type(
        &format!("<xs:union memberTypes='xs:integer'>{word}</xs:union>"),
        &["1", " all "],
        &["none", "1.5"],
    );
}
