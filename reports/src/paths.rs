//! File names as reports hold them, and as URIs.

use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED_IN_PATH: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'_').remove(b'.').remove(b'~');

/// Resolves `.` and `..` without asking the file system.
pub(crate) fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match (component, normal.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    normal
}

/// The name of a file in a report: relative to `root` when inside it, else absolute.
pub fn relative_name(path: &Path, root: &Path) -> String {
    let absolute = normalize(&root.join(path));
    absolute.strip_prefix(normalize(root)).unwrap_or(&absolute).to_string_lossy().into_owned()
}

/// A relative or absolute path with everything escaped that a URI's path may not hold.
pub(crate) fn escape_path(path: &str) -> String {
    utf8_percent_encode(path, ESCAPED_IN_PATH).to_string()
}

/// The `file:` URI of an absolute path.
pub fn file_uri(path: &Path) -> String {
    format!("file://{}", escape_path(&path.to_string_lossy()))
}

/// The path in a `file:` URI or in a relative reference.
pub fn uri_path(uri: &str) -> PathBuf {
    let prefixes = ["file://localhost", "file://", "file:"];
    let path = prefixes.iter().find_map(|prefix| uri.strip_prefix(prefix)).unwrap_or(uri);
    PathBuf::from(percent_decode_str(path).decode_utf8_lossy().as_ref())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_relative_only_inside_the_root() {
        let name = |path| relative_name(Path::new(path), Path::new("/work/app"));
        assert_eq!(name("/work/app/build/../src/./a.c"), "src/a.c");
        assert_eq!(name("../application/a.c"), "/work/application/a.c");
    }

    #[test]
    fn uris_round_trip() {
        let path = Path::new("/my dir/100%/é#1.c");
        assert_eq!(file_uri(path), "file:///my%20dir/100%25/%C3%A9%231.c");
        assert_eq!(uri_path(&file_uri(path)), path);
    }
}
