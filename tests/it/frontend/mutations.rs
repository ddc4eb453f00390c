//! Damaged copies of the corpus must not crash any stage. Set `CVET_SEEDS` to try more.

use super::corpus_files;
use crate::random::Random;
use crate::support::Project;

fn mutate(text: &str, random: &mut Random) -> String {
    let mut pieces: Vec<&str> = Vec::new();
    let mut start = 0;
    for (at, separator) in
        text.match_indices(|letter: char| letter.is_ascii_punctuation() || letter == ' ')
    {
        pieces.extend([&text[start..at], separator].into_iter().filter(|piece| !piece.is_empty()));
        start = at + 1;
    }
    for _ in 0..1 + pieces.len() / 100 {
        let (at, other) = (random.below(pieces.len()), random.pick(&pieces));
        // Unbalanced braces would hide most of the file.
        if [pieces[at], other].iter().any(|piece| matches!(*piece, "{" | "}")) && !random.one_in(20)
        {
            continue;
        }
        match random.below(3) {
            0 => pieces[at] = "",
            1 => pieces[at] = other,
            _ => pieces.insert(at, other),
        }
    }
    pieces.concat()
}

#[test]
fn damaged_programs_crash_nothing() {
    let seeds = std::env::var("CVET_SEEDS").map_or(8, |count| count.parse().unwrap());
    let project = Project::new(&[("same.h", include_str!("../../../corpus/types/same.h"))]);
    for path in ["types", "checkers"].into_iter().flat_map(corpus_files) {
        let name = path.file_name().unwrap().to_str().unwrap();
        let text = std::fs::read_to_string(&path).unwrap();
        if name.ends_with(".cpp") && text.contains("#include <") {
            continue;
        }
        for seed in 0..seeds {
            project.write(&format!("{seed}-{name}"), mutate(&text, &mut Random(seed)));
        }
    }
    let output = project.shell("$CVET check --enable '*' --format gcc *.c; $CVET check --enable '*' --format gcc *.cpp -- -std=c++20");
    assert_eq!(output.stderr.matches("Analyzed ").count(), 2, "{}", output.stderr);
    let crashes: Vec<_> =
        output.stderr.lines().filter(|line| line.contains("internal error")).collect();
    assert_eq!(crashes, [""; 0]);
}
