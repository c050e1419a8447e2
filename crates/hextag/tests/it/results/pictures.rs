//! The capability report, with its charts.

use super::{LEDGER, flange};
use crate::support::*;

impl Folder {
    fn capability_report(&self, flags: &[&str]) -> String {
        self.ok(&[&["stats", LEDGER, "-o", "report.html"], flags].concat());
        let page = self.read("report.html");
        assert!(!page.contains("NaN") && !page.contains("inf"));
        page
    }

    /// Adds one value of the first hole's diameter for each part.
    fn add_diameters(&self, values: impl IntoIterator<Item = impl std::fmt::Display>) {
        let rows = (1..).zip(values).map(|(serial, value)| format!("S{serial},PC004.1,{value}\n"));
        self.add_rows(&rows.collect::<String>());
    }
}

fn production() -> Folder {
    let folder = flange();
    folder.add_file("run.csv", &hextag_samples::flange_production(), &[]);
    folder
}

#[test]
fn the_worn_hole_leads_and_each_series_has_its_charts() {
    let folder = production();
    let exclusion = ["PC002", "--serial", "2007", "--reason", "<b>swarf</b>"];
    folder.ok(&[&["results", "exclude", LEDGER], &exclusion[..]].concat());
    let page = folder.capability_report(&[]);
    let sections: Vec<_> = page.split("<section>").skip(1).collect();
    assert_eq!(sections.len(), 1 + 11);
    assert!(sections[1].contains("<h1>1. PC004.3: Diameter</h1>"));
    for text in ["LSL 15.9<", "USL 16.3<", "Lot L21<", ">2001<", "Moving ranges, mm"] {
        assert!(sections[1].contains(text), "{text}");
    }
    assert!(
        sections[1..]
            .iter()
            .all(|section| section.contains("Histogram of") && section.contains("I-MR chart"))
    );
    let count_with = |text| sections.iter().filter(|section| section.contains(text)).count();
    // The perpendicularity and the four positions are at MMC.
    assert_eq!([count_with("fraction of tolerance"), count_with("&lt;b&gt;swarf")], [5, 1]);

    folder.ok(&["stats", LEDGER, "-o", "figures.json"]);
    let saved: serde_json::Value = serde_json::from_str(&folder.read("figures.json")).unwrap();
    assert_eq!(saved, folder.json(&["stats", LEDGER]));
    assert!(folder.error(&["stats", LEDGER, "-o", "report.png"]).contains(".pdf"));
}

#[test]
fn each_kind_of_chart_is_drawn_and_a_narrowed_report_says_so() {
    let folder = production();
    for (kind, name) in
        [("xbar-r", "Xbar-R"), ("xbar-s", "Xbar-s"), ("np", "np"), ("c", "c"), ("u", "u")]
    {
        let page =
            folder.capability_report(&["--tag", "PC004.3", "--subgroup", "5", "--chart", kind]);
        assert!(page.contains(&format!(">{name} chart of PC004.3")), "{kind}");
        assert!(page.contains("Only PC004.3. Subgroups of 5."));
    }
    // Five of the fifty fail. The last lot has 18: 0.1 + 3 √(0.1 × 0.9 / 18) = 0.3121.
    let page = folder.capability_report(&["--chart", "p"]);
    assert!(page.contains("p chart of whole parts") && page.contains(">UCL 0.312<"));
}

#[test]
fn too_little_data_gives_reasons_and_no_curve() {
    for (values, reason) in [
        (&["16.1"][..], "No control chart: it needs at least 2 values"),
        (&["16.1", "16.2"], "it needs at least 5 values"),
        (&["16.1"; 9], "No control chart: the values do not vary"),
    ] {
        let folder = flange();
        folder.add_diameters(values);
        let page = folder.capability_report(&[]);
        assert!(page.contains(reason) && !page.contains("Normal, overall"), "{reason}");
        assert!(page.contains("No results for the current requirement: PC001, PC002"));
    }
}

#[test]
fn a_long_series_is_thinned_and_keeps_its_outlier() {
    let folder = flange();
    let typical = |index: u32| 16.0 + f64::from(index * 37 % 101) / 1000.0;
    folder.add_diameters(
        (0..4000).map(|index| format!("{:.3}", if index == 2500 { 16.29 } else { typical(index) })),
    );
    let page = folder.capability_report(&[]);
    assert!(page.contains("beyond limits at S2501"));
    // Two points of two numbers for each pixel of a chart that is under 680 wide.
    let paths = page.split("<path d=\"").skip(1).filter_map(|rest| rest.split('"').next());
    assert!(paths.map(|path| path.split(' ').count()).max().unwrap() <= 4 * 680);
}
