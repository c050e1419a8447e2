//! Writing QIF documents that hold only a shape.

use std::fmt::Display;

pub fn words<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}

/// An element for each name and text.
pub fn fields(fields: &[(&str, &str)]) -> String {
    fields.iter().map(|(name, text)| format!("<{name}>{text}</{name}>")).collect()
}

/// `head` is the kind, and then any attributes.
pub fn core(head: &str, content: &[(&str, &str)]) -> String {
    let (kind, attributes) = head.split_once(' ').unwrap_or((head, ""));
    format!("<{kind}Core {attributes}>{}</{kind}Core>", fields(content))
}

/// The curve or surface that has this core.
pub fn owner(id: u32, core: &str) -> String {
    let kind = &core[1..core.find("Core").unwrap()];
    format!("<{kind} id='{id}'>{core}</{kind}>")
}

pub fn segment(start: &str, end: &str) -> String {
    core("Segment13 domain='0 1'", &[("StartPoint", start), ("EndPoint", end)])
}

/// An arc whose angles are measured from X.
pub fn arc(radius: &str, center: &str, normal: &str, [from, to]: [f64; 2]) -> String {
    core(
        &format!("ArcCircular13 domain='{from} {to}'"),
        &[("Radius", radius), ("Center", center), ("DirBeg", "1 0 0"), ("Normal", normal)],
    )
}

/// In millimeters. `transforms` is the content of the element of that name.
pub fn document(transforms: &str, geometry: &str, topology: &str, products: &str) -> String {
    format!(
        "<QIFDocument xmlns='http://qifstandards.org/xsd/qif3' versionQIF='3.0.0'>
        <FileUnits><PrimaryUnits><LinearUnit><SIUnitName>meter</SIUnitName><UnitName>mm</UnitName>
        <UnitConversion><Factor>0.001</Factor></UnitConversion></LinearUnit></PrimaryUnits></FileUnits>
        <Transforms>{transforms}</Transforms>
        <Product><GeometrySet>{geometry}</GeometrySet><TopologySet>{topology}</TopologySet>{products}</Product>
        </QIFDocument>"
    )
}

pub fn wire(core: &str) -> String {
    let topology = "<EdgeSet><Edge id='2'><Curve><Id>1</Id></Curve></Edge></EdgeSet>
        <BodySet><Body id='3'><EdgeIds><Id>2</Id></EdgeIds></Body></BodySet>";
    document("", &fields(&[("Curve13Set", &owner(1, core))]), topology, "")
}

/// One face, which is bounded by its surface's own border and has a loop for each of these closed curves.
pub fn face(surface: &str, has_outer: bool, loops: &[&str]) -> String {
    let (mut curves, mut edges, mut bounds, mut ids) =
        <(String, String, String, String)>::default();
    for (id, curve) in (10..).step_by(3).zip(loops) {
        let (edge, bound) = (id + 1, id + 2);
        curves += &owner(id, curve);
        edges += &format!("<Edge id='{edge}'><Curve><Id>{id}</Id></Curve></Edge>");
        bounds += &format!(
            "<Loop id='{bound}'><CoEdges><CoEdge><EdgeOriented><Id>{edge}</Id></EdgeOriented></CoEdge></CoEdges></Loop>"
        );
        ids += &format!("<Id>{bound}</Id>");
    }
    let face = format!(
        "<Face id='2' hasOuter='{has_outer}'><Surface><Id>1</Id></Surface><LoopIds>{ids}</LoopIds></Face>"
    );
    let body = "<Body id='3'><FaceIds><Id>2</Id></FaceIds></Body>";
    document(
        "",
        &fields(&[("Curve13Set", &curves), ("SurfaceSet", &owner(1, surface))]),
        &fields(&[
            ("EdgeSet", &edges),
            ("LoopSet", &bounds),
            ("FaceSet", &face),
            ("BodySet", body),
        ]),
        "",
    )
}

pub fn sheet(surface: &str) -> String {
    face(surface, false, &[])
}
