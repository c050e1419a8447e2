//! Adds balloons to the pages of a PDF file, on a layer of their own.
//!
//! A page's own content streams are not touched. One stream before them saves the graphics state,
//! and one after them restores it and draws a form that holds the balloons.

use hayro_interpret::hayro_syntax::object::{Array, Dict, ObjRef};
use hayro_interpret::hayro_syntax::xref::XRef;
use hayro_interpret::hayro_syntax::{Pdf, PdfVersion};
use hextag_balloons::Balloon;

use crate::balloon_content::{FONT_NAME, LAYER_NAME, balloon_content};
use crate::errors::{Result, damaged};
use crate::file_update::{FileUpdate, stream_syntax};
use crate::layers::{BALLOON_LAYER_NAME, BALLOON_STREAM_KEY, layer_name, references};
use crate::object_syntax::{array_syntax, dict_syntax, item_syntaxes, string_syntax};
use crate::page_content::PageContent;

const MAX_PAGE_TREE_DEPTH: usize = 256;

/// `balloons` has a list for each page.
pub(crate) fn write_ballooned_file(
    pdf: &Pdf,
    pages: &[PageContent<'_>],
    balloons: &[Vec<&Balloon>],
) -> Result<Vec<u8>> {
    let mut update = FileUpdate::new(pdf)?;
    let name = string_syntax(BALLOON_LAYER_NAME.as_bytes());
    let layer = update.add(format!("<</Type /OCG /Name {name}>>"));
    let font = update.add(
        "<</Type /Font /Subtype /Type1 /BaseFont /Helvetica-Bold /Encoding /WinAnsiEncoding>>",
    );
    let form_resources =
        format!("<</Font <</{FONT_NAME} {font}>> /Properties <</{LAYER_NAME} {layer}>> >>");
    for (page, balloons) in pages.iter().zip(balloons) {
        if !balloons.is_empty() || page.has_balloon_streams {
            update_page(&mut update, page, balloons, &form_resources)?;
        }
    }
    let keeps_earlier_balloons = pages.iter().any(|page| page.summary.has_balloon_layer);
    update_catalog(&mut update, pdf, layer, keeps_earlier_balloons);
    Ok(update.into_bytes())
}

fn update_page(
    update: &mut FileUpdate<'_>,
    content: &PageContent<'_>,
    balloons: &[&Balloon],
    form_resources: &str,
) -> Result<()> {
    let (page, xref) = (content.page.raw(), content.page.xref());
    let id = page.obj_id().filter(|&id| xref.get::<Dict<'_>>(id).as_ref() == Some(page));
    let id = id.ok_or_else(|| damaged("a page is not an object of its own"))?;

    let [a, b, c, d, e, f] = content.transform.inverse().as_coeffs();
    let (width, height) = (content.size.width, content.size.height);
    let form_entries = format!(
        "/Type /XObject /Subtype /Form /BBox [0 0 {width} {height}] \
         /Matrix [{a} {b} {c} {d} {e} {f}] /Resources {form_resources}"
    );
    let is_scan = content.summary.is_scan();
    let form = update.add(stream_syntax(&form_entries, &balloon_content(balloons, is_scan)));
    let form_name = format!("{BALLOON_STREAM_KEY}{}", form.obj_number);

    // The page's content may restore more states than it saves, or leave some things open.
    let nesting = content.summary.nesting;
    let opening = "q\n".repeat(nesting.excess_restores + 1);
    let mut closing = if nesting.is_in_text { "\nET\n" } else { "\n" }.to_owned();
    closing += &"EMC\n".repeat(nesting.open_marks);
    closing += &"Q\n".repeat(nesting.open_states + 1);
    closing += &format!("/{form_name} Do\n");
    let marker = format!("/{BALLOON_STREAM_KEY} true");
    let mut streams = vec![update.add(stream_syntax(&marker, opening.as_bytes())).to_string()];
    streams.extend(content.streams.iter().map(ObjRef::to_string));
    streams.push(update.add(stream_syntax(&marker, closing.as_bytes())).to_string());

    let resources = inherited_resources(page, xref);
    let forms = resources.get::<Dict<'_>>("XObject").unwrap_or_default();
    let form_names: Vec<_> = forms.keys().collect();
    let mut form_changes = vec![(form_name.as_str(), form.to_string())];
    for name in &form_names {
        let is_earlier_form =
            name.as_str().starts_with(BALLOON_STREAM_KEY) && name.as_str() != form_name;
        if is_earlier_form && !content.summary.has_balloon_layer {
            form_changes.push((name.as_str(), String::new()));
        }
    }
    let resources = dict_syntax(&resources, &[("XObject", dict_syntax(&forms, &form_changes))]);
    let changes = [("Contents", array_syntax(&streams)), ("Resources", resources)];
    update.replace(id.into(), dict_syntax(page, &changes));
    Ok(())
}

fn inherited_resources<'a>(page: &Dict<'a>, xref: &'a XRef) -> Dict<'a> {
    let parent = |node: &Dict<'a>| xref.get::<Dict<'a>>(node.get_ref("Parent")?.into());
    let mut ancestors = std::iter::successors(Some(page.clone()), parent).take(MAX_PAGE_TREE_DEPTH);
    ancestors.find_map(|node| node.get::<Dict<'a>>("Resources")).unwrap_or_default()
}

/// Lists the new layer in place of any earlier layer of balloons. Where another program has merged
/// earlier balloons into a page's content, their layer stays and is turned off.
fn update_catalog(update: &mut FileUpdate<'_>, pdf: &Pdf, layer: ObjRef, keeps_earlier: bool) {
    let xref = pdf.xref();
    let catalog = xref.get::<Dict<'_>>(xref.root_id()).unwrap_or_default();
    let properties = catalog.get::<Dict<'_>>("OCProperties").unwrap_or_default();
    let configuration = properties.get::<Dict<'_>>("D").unwrap_or_default();
    let mut earlier_layers = Vec::new();
    for reference in references(&properties, "OCGs") {
        let name = xref.get::<Dict<'_>>(reference.into()).as_ref().and_then(layer_name);
        if name.as_deref() == Some(BALLOON_LAYER_NAME) {
            earlier_layers.push(reference.to_string());
        }
    }
    let kept_layers = if keeps_earlier { earlier_layers.clone() } else { Vec::new() };
    let list = |dict: &Dict<'_>, key: &str, added: &[String]| {
        let mut items = item_syntaxes(&dict.get::<Array<'_>>(key).unwrap_or_default());
        items.retain(|item| !earlier_layers.contains(item));
        items.extend_from_slice(added);
        array_syntax(&items)
    };

    let new_layer = [layer.to_string()];
    let configuration_changes = [
        ("Order", list(&configuration, "Order", &new_layer)),
        ("ON", list(&configuration, "ON", &new_layer)),
        ("OFF", list(&configuration, "OFF", &kept_layers)),
    ];
    let property_changes = [
        ("OCGs", list(&properties, "OCGs", &[&kept_layers[..], &new_layer].concat())),
        ("D", dict_syntax(&configuration, &configuration_changes)),
    ];
    let mut changes = vec![("OCProperties", dict_syntax(&properties, &property_changes))];
    // Layers came with PDF 1.5.
    if pdf.version() < PdfVersion::Pdf15 {
        changes.push(("Version", "/1.5".to_owned()));
    }
    update.replace(xref.root_id().into(), dict_syntax(&catalog, &changes));
}
