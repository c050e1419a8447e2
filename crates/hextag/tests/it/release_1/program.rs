//! A program that uses every export of release 1, with each type spelled out.
//!
//! Never edit it to make it compile: a failure here is a broken promise.

use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};

use hextag::{
    Bill, Changes, Characteristic, Error, ReviseOptions, TagOptions, Tagged, diff, export, revise,
    set, tag,
};

fn is_plain_data<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
fn is_options<T: Clone + Default>() {}
fn is_copy<T: Copy>() {}
fn is_error<T: std::error::Error + Display + 'static>() {}

const _: fn() = || {
    is_plain_data::<(Bill, Changes, Characteristic<'static>, Error, Tagged)>();
    is_plain_data::<(ReviseOptions, TagOptions)>();
    is_options::<(ReviseOptions, TagOptions)>();
    is_copy::<Characteristic<'static>>();
    is_error::<Error>();
};

#[test]
fn a_part_is_tagged_and_revised() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    let scratch = hextag_samples::example_folder();
    let folder: &Path = scratch.path();

    let options: TagOptions = TagOptions::new().out_dir(folder.join("out"));
    let tagged: Tagged = tag(folder.join("flange.qif"), &options)?;
    let ledger: PathBuf = tagged.ledger().map(Path::to_owned).ok_or("no ledger")?;
    let tagged_qif: Option<&Path> = tagged.tagged_qif();
    assert_eq!(tagged_qif, Some(folder.join("out/flange.tagged.qif").as_path()));

    let bill: &Bill = tagged.bill();
    assert_eq!(bill.characteristics().len(), 5);
    let position: Characteristic<'_> = bill.characteristics().last().ok_or("an empty bill")?;
    let (tag_text, uuid, requirement): (String, String, String) =
        (position.tag(), position.uuid(), position.requirement());
    assert_eq!((tag_text.as_str(), uuid.len()), ("PC005", 36));
    assert_eq!(requirement, "4X ⌖ | ⌀1.4 Ⓜ | A | B Ⓜ");

    let (): () = set(&ledger, "<PC005> >CR:S>")?;
    let (): () = export(&ledger, folder.join("supplier.qif"))?;
    let exported: Bill = Bill::open(folder.join("supplier.qif"))?;
    let designator: Option<String> = exported.characteristics().last().map(|c| c.designator());
    assert_eq!(designator.as_deref(), Some("<PC005> >CR:S>"));
    let json: String = exported.to_json();
    assert!(json.contains(&uuid));
    let (): () = exported.save(folder.join("bill.csv"))?;

    let preview: Changes = diff(&ledger, folder.join("flange-b.stp"))?;
    let (has_differences, undecided): (bool, usize) =
        (preview.has_differences(), preview.undecided());
    assert_eq!((has_differences, undecided), (true, 0));
    let options: ReviseOptions = ReviseOptions::new().undecided_as_new();
    let changes: Changes = revise(&ledger, folder.join("flange-b.stp"), &options)?;
    let json: String = changes.to_json();
    assert!(json.contains("PC004.3"));
    let (): () = changes.save(folder.join("changes.xlsx"))?;
    assert_eq!(Bill::open(&ledger)?.characteristics().len(), 6);

    std::fs::write(folder.join("cut.qif"), "<?xml version=\"1.0\"?>\n<QIFDocument><")?;
    let error: Error = Bill::open(folder.join("cut.qif")).err().ok_or("a broken file opened")?;
    let (path, line): (Option<&Path>, Option<u32>) = (error.path(), error.line());
    assert_eq!((path, line), (Some(folder.join("cut.qif").as_path()), Some(2)));
    Ok(())
}
