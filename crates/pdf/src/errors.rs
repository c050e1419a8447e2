//! The errors that more than one part of the reader gives.

use std::panic::{AssertUnwindSafe, catch_unwind};

use hextag_diagnostic::Diagnostic;

use crate::codes;

pub(crate) type Result<T> = std::result::Result<T, Diagnostic>;

pub(crate) fn damaged(cause: &str) -> Diagnostic {
    Diagnostic::error(codes::DAMAGED, format!("this PDF is damaged: {cause}"))
        .with_advice("export the drawing again, or ask its sender for a new copy", [])
}

pub(crate) fn cut_off(kind_of_file: &str) -> Diagnostic {
    let message =
        format!("this {kind_of_file} is cut off, so a part of the drawing may be missing");
    Diagnostic::error(codes::CUT_OFF, message)
        .with_advice("download or copy the file again, or ask its sender for a new copy", [])
}

/// `hayro` may panic on a damaged file. Nothing that it leaves half done is used afterward, apart
/// from its caches of the file's objects.
pub(crate) fn catch_panic<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(damaged("it has content that cannot be interpreted")))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_panic_becomes_an_error() {
        let error = super::catch_panic::<()>(|| panic!("in the interpreter")).unwrap_err();
        assert_eq!(error.code(), "pdf/damaged");
    }
}
