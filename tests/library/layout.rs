//! The source keeps the shape that `docs/architecture.md` gives it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// Each may import only those after it.
const LAYERS: [&str; 16] = [
    "cli",
    "permutations",
    "linked_list",
    "sink",
    "os",
    "render",
    "cache_line",
    "order_bugs",
    "shrink",
    "sequence",
    "family",
    "rule",
    "algo",
    "math",
    "persistent",
    "error",
];

/// The path of a module or an item from the root of the crate, such as `["cli", "plan"]`.
type ItemPath = Vec<String>;
/// The text of each file, by the path of its module.
type Sources = BTreeMap<ItemPath, String>;
/// The files that each file imports.
type Imports = BTreeMap<ItemPath, BTreeSet<ItemPath>>;

/// Each file below `folder` that is not a test. `module` is the folder's own path.
fn sources(folder: PathBuf, module: &[String]) -> Sources {
    let mut found = Sources::new();
    for file in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = file.file_stem().unwrap().to_str().unwrap();
        let inner = [module, &[name.to_owned()]].concat();
        if name.ends_with("tests") || ["lib", "main"].contains(&name) {
            continue;
        }
        if file.is_dir() {
            found.extend(sources(file, &inner));
        } else {
            let path = if name == "mod" { module.to_vec() } else { inner };
            found.insert(path, fs::read_to_string(file).unwrap());
        }
    }
    found
}

/// The words and signs of `text`, without its comments and its own module of tests.
fn tokens(text: &str) -> Vec<&str> {
    let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let mut tokens = Vec::new();
    for line in text.lines().take_while(|&line| line != "mod tests {") {
        let mut rest = line.trim_start();
        while !rest.is_empty() && !rest.starts_with("//") {
            let len = match rest.chars().next().unwrap() {
                ':' if rest.starts_with("::") => 2,
                sign if !is_in_word(sign) => sign.len_utf8(),
                _ => rest.find(|letter| !is_in_word(letter)).unwrap_or(rest.len()),
            };
            tokens.push(&rest[..len]);
            rest = rest[len..].trim_start();
        }
    }
    tokens
}

/// Every path in `text` as it is written, in `use` lines or anywhere else. `a::{b, c::d}` gives
/// `a::b` and `a::c::d`.
fn written_paths(text: &str) -> Vec<Vec<&str>> {
    let mut paths: Vec<Vec<&str>> = Vec::new();
    // What stands before each `::{` that is still open.
    let mut stems: Vec<Vec<&str>> = Vec::new();
    let mut previous = "";
    for token in tokens(text) {
        match (previous, token) {
            (_, "::" | ",") => {}
            ("::", "{") => stems.push(paths.pop().unwrap()),
            ("::", _) => paths.last_mut().unwrap().push(token),
            (_, "}") => drop(stems.pop()),
            ("{" | ",", "self") if !stems.is_empty() => paths.push(stems.last().unwrap().clone()),
            ("{" | ",", _) if !stems.is_empty() => {
                paths.push([&stems.last().unwrap()[..], &[token]].concat())
            }
            _ => paths.push(vec![token]),
        }
        previous = token;
    }
    paths.retain(|path| path.len() > 1);
    paths
}

/// The files whose items `module` names.
fn imports_of(module: &ItemPath, sources: &Sources) -> BTreeSet<ItemPath> {
    // The modules that a path may start with: the children, and then those that are imported.
    let children = sources.keys().filter(|path| path[..path.len() - 1] == module[..]);
    let mut in_scope: Vec<ItemPath> = children.cloned().collect();
    let mut files = BTreeSet::new();
    for written in written_paths(&sources[module]) {
        let mut path = match written[0] {
            "crate" => Vec::new(),
            "self" => module.clone(),
            "super" => module[..module.len() - 1].to_vec(),
            name => match in_scope.iter().find(|path| path.last().unwrap() == name) {
                Some(path) => path.clone(),
                None => continue,
            },
        };
        for &name in &written[1..] {
            if name == "super" {
                path.pop();
            } else {
                path.push(name.to_owned());
            }
        }
        if sources.contains_key(&path) {
            in_scope.push(path.clone());
        }
        let holders = sources.keys().filter(|file| path.starts_with(file));
        let Some(file) = holders.max_by_key(|file| file.len()) else {
            panic!("{module:?} imports {path:?} through the root of the crate");
        };
        files.insert(file.clone());
    }
    files.remove(module);
    files
}

fn imports(sources: &Sources) -> Imports {
    sources.keys().map(|module| (module.clone(), imports_of(module, sources))).collect()
}

/// A circle of imports, if there is one: each file imports the next, and the last the first.
fn circle(mut imports: Imports) -> Option<Vec<String>> {
    // A file that imports none of the files that are left is on no circle.
    while let Some(leaf) = imports.iter().find(|(_, files)| files.is_empty()) {
        let leaf = leaf.0.clone();
        imports.remove(&leaf);
        for files in imports.values_mut() {
            files.remove(&leaf);
        }
    }
    // Every file that is left imports another, so a walk along imports comes back on itself.
    let mut walk: Vec<&ItemPath> = Vec::new();
    let mut file = imports.keys().next()?;
    while !walk.contains(&file) {
        walk.push(file);
        file = imports[file].first().unwrap();
    }
    let round = walk.into_iter().skip_while(|&passed| passed != file);
    Some(round.map(|path| path.join("::")).collect())
}

#[test]
fn imports_point_one_way() {
    let sources = sources(Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[]);
    let layer = |path: &[String]| LAYERS.iter().position(|layer| *layer == path[0]).unwrap();
    let imports = imports(&sources);
    for (module, files) in &imports {
        assert!(layer(module) < 6 || !sources[module].contains("feature = \"cli\""), "{module:?}");
        for file in files {
            assert!(layer(module) <= layer(file), "{module:?} imports {file:?}");
        }
    }
    assert!(imports.values().flatten().count() > 200);
    assert_eq!(circle(imports), None);
}

#[test]
fn a_circle_of_imports_is_seen_however_it_is_written() {
    let circle_if_last_is = |last: &str| {
        let files = [
            ("a", "use crate::b::{self, Item};\nfn f() { b::inner::g() }"),
            ("b", "pub mod inner;"),
            ("b::inner", "use super::super::{b::Item, c::{One, Two}};"),
            ("c", "mod last;\npub use last::One;"),
            ("c::last", last),
        ];
        let path = |name: &str| name.split("::").map(String::from).collect();
        let sources: Sources = files.map(|(name, text)| (path(name), text.to_owned())).into();
        circle(imports(&sources)).map(|files| files.join(" "))
    };
    let whole_round = Some("a b::inner c c::last");
    assert_eq!(circle_if_last_is("use crate::a::f;").as_deref(), whole_round);
    assert_eq!(circle_if_last_is("fn h() { crate::a::f() }").as_deref(), whole_round);
    let round_of_three = Some("b::inner c c::last");
    assert_eq!(circle_if_last_is("use crate::b::inner::g;").as_deref(), round_of_three);
    assert_eq!(circle_if_last_is("type T = super::Two;").as_deref(), Some("c c::last"));
    assert_eq!(circle_if_last_is("use crate::b::Item; // Not crate::a::f."), None);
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
