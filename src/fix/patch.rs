//! Repaired files as a patch for `patch -p1` and `git apply`.

use std::io::{self, Write};

use similar::udiff::UnifiedHunkHeader;
use similar::{Algorithm, ChangeTag, capture_diff_slices, group_diff_ops};

use super::rounds::Repairs;

const CONTEXT_LINES: usize = 3;

/// Those tools know no encodings and end a line only at a line feed, so the patch does the same.
pub(crate) fn write(repairs: &Repairs, out: &mut dyn Write) -> io::Result<()> {
    for (name, file) in &repairs.files {
        let after = file.encoding.encode(&file.after);
        let [before, after] = [&file.original, &after]
            .map(|bytes| bytes.split_inclusive(|&byte| byte == b'\n').collect::<Vec<_>>());
        writeln!(out, "--- {}\n+++ {}", header("a", name), header("b", name))?;
        let changes = capture_diff_slices(Algorithm::Myers, &before, &after);
        for hunk in group_diff_ops(changes, CONTEXT_LINES) {
            writeln!(out, "{}", UnifiedHunkHeader::new(&hunk))?;
            for line in hunk.iter().flat_map(|it| it.iter_changes(&before, &after)) {
                out.write_all(match line.tag() {
                    ChangeTag::Equal => b" ",
                    ChangeTag::Delete => b"-",
                    ChangeTag::Insert => b"+",
                })?;
                out.write_all(line.value())?;
                if !line.value().ends_with(b"\n") {
                    writeln!(out, "\n\\ No newline at end of file")?;
                }
            }
        }
    }
    Ok(())
}

/// A name with a blank must end in a tab, and one with stranger characters be a C string.
fn header(side: &str, name: &str) -> String {
    let is_special = |it: char| it.is_ascii_control() || it == '"' || it == '\\';
    if name.contains(is_special) {
        let escape = |it| if is_special(it) { format!("\\{:03o}", it as u8) } else { it.into() };
        format!("\"{side}/{}\"", name.chars().map(escape).collect::<String>())
    } else {
        format!("{side}/{name}{}", if name.contains(' ') { "\t" } else { "" })
    }
}
