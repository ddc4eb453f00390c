//! What the frontend accepts, rejects and survives.

mod dialects;
mod encodings;
mod errors;
mod flags;
mod headers;
mod limits;
mod mutations;
mod types;

use std::path::{Path, PathBuf};

use crate::support::Project;

const CLANG: &str = "clang-22";

fn write_database(project: &Project, file: &str, command: &str) {
    let entry =
        serde_json::json!([{ "directory": project.path(""), "file": file, "command": command }]);
    project.write("compile_commands.json", entry.to_string());
}

/// The C and C++ files of a folder of the corpus, in a fixed order.
fn corpus_files(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(folder);
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|it| it == "c" || it == "cpp")).collect();
    paths.sort();
    assert!(!paths.is_empty());
    paths
}
