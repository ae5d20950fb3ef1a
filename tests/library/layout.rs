//! The source keeps the shape that `docs/architecture.md` gives it.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// Each may import only those after it.
const LAYERS: [&str; 15] = [
    "cli",
    "permutations",
    "linked_list",
    "sink",
    "os",
    "render",
    "cache_line",
    "shrink",
    "sequence",
    "family",
    "rule",
    "algo",
    "math",
    "persistent",
    "error",
];

/// Each file that is not a test, as its module's path and its text.
fn modules(folder: PathBuf, path: &[String]) -> Vec<(Vec<String>, String)> {
    let mut found = Vec::new();
    for file in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = file.file_stem().unwrap().to_str().unwrap();
        let inner = [path, &[name.to_owned()]].concat();
        match name {
            _ if name.ends_with("tests") || ["lib", "main"].contains(&name) => {}
            _ if file.is_dir() => found.extend(modules(file, &inner)),
            "mod" => found.push((path.to_vec(), fs::read_to_string(file).unwrap())),
            _ => found.push((inner, fs::read_to_string(file).unwrap())),
        }
    }
    found
}

/// The paths that the `use` lines of `module` name. No line nests its braces.
fn imports(module: &[String], text: &str) -> Vec<Vec<String>> {
    let lines = text.replace("\npub use ", "\nuse ");
    let lines = lines.split("\nuse ").skip(1).map(|rest| rest.split_once(';').unwrap().0);
    let paths = lines.flat_map(|line| {
        let (stem, names) = line.split_once('{').unwrap_or((line, ""));
        names.split(',').map(move |name| format!("{stem}{}", name.trim_matches(['}', ' ', '\n'])))
    });
    let resolve = |path: String| {
        let parts: Vec<String> = path.split("::").map(String::from).collect();
        match &*parts[0] {
            "crate" => parts[1..].to_vec(),
            "super" => [&module[..module.len() - 1], &parts[1..]].concat(),
            _ => [module, &parts].concat(),
        }
    };
    paths.map(resolve).collect()
}

#[test]
fn imports_point_one_way() {
    let modules = modules(Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[]);
    let layer = |path: &[String]| LAYERS.iter().position(|layer| *layer == path[0]).unwrap();
    let mut edges = BTreeSet::new();
    for (module, text) in &modules {
        assert!(layer(module) < 6 || !text.contains("feature = \"cli\""), "{module:?}");
        for import in imports(module, text) {
            let holders =
                modules.iter().map(|(path, _)| path).filter(|path| import.starts_with(path));
            let file = holders.max_by_key(|path| path.len()).unwrap();
            assert!(layer(module) <= layer(file), "{module:?} imports {file:?}");
            edges.extend((file != module).then_some((module, file)));
        }
    }
    assert!(edges.len() > 200);
    let mutual: Vec<_> = edges.iter().filter(|(a, b)| edges.contains(&(b, a))).collect();
    assert!(mutual.is_empty(), "{mutual:?}");
}

#[test]
fn no_folder_has_more_than_twelve_files() {
    let mut folders = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("src")];
    while let Some(folder) = folders.pop() {
        let entries = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
        let (inner, files): (Vec<PathBuf>, Vec<PathBuf>) = entries.partition(|path| path.is_dir());
        // The orders and the rules are one to a file.
        assert!(
            files.len() <= 12 || folder.ends_with("orders") || folder.ends_with("rule"),
            "{folder:?}"
        );
        folders.extend(inner);
    }
}
