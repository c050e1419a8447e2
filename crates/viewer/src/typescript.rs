//! Generates a TypeScript file from Rust types, in tests. The `workbench` crate includes this file
//! too.

use std::collections::BTreeMap;
use std::path::Path;

use ts_rs::{Config, TS, TypeVisitor};

pub struct TypeScriptFile {
    header: &'static str,
    config: Config,
    declaration_by_type_name: BTreeMap<String, String>,
}

impl TypeScriptFile {
    pub fn new(header: &'static str) -> Self {
        let config = Config::new().with_large_int("number");
        Self { header, config, declaration_by_type_name: BTreeMap::new() }
    }

    /// Declares `T` and every type that it refers to.
    pub fn add<T: TS + 'static + ?Sized>(&mut self) {
        // Only a type with its own declaration has a path. `Vec` and `String` have none.
        if T::output_path().is_none() {
            return;
        }
        let declaration =
            format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&self.config));
        match self.declaration_by_type_name.insert(T::ident(&self.config), declaration.clone()) {
            Some(earlier_declaration) => {
                assert_eq!(earlier_declaration, declaration, "two types have the same name")
            }
            None => T::visit_dependencies(self),
        }
    }

    /// `path` starts at the crate's folder. With `HEXTAG_UPDATE=1`, the file is rewritten instead.
    pub fn assert_matches(self, path: &str) {
        let mut text = format!(
            "// Generated from Rust. To update it, run `HEXTAG_UPDATE=1 cargo test -p {}`.\n{}",
            env!("CARGO_PKG_NAME"),
            self.header
        );
        for declaration in self.declaration_by_type_name.values() {
            text.push('\n');
            for line in declaration.lines() {
                text += line.trim_end();
                text.push('\n');
            }
        }
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
        if std::env::var_os("HEXTAG_UPDATE").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        let committed_text = std::fs::read_to_string(&path).unwrap().replace('\r', "");
        assert!(committed_text == text, "{} is stale: run with HEXTAG_UPDATE=1", path.display());
    }
}

impl TypeVisitor for TypeScriptFile {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        self.add::<T>();
    }
}
