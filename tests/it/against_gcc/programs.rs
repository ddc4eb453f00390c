//! Generated programs with no input and no undefined behaviour, run by GCC and by the engine.
//!
//! GCC's run gives the value at each `SEE`. For the engine, `SEE` is then defined to compare
//! with that value, and to divide by zero in the case that is to be counted.

use std::fmt::Write;

use super::Random;
use crate::support::Project;

const TYPES: [&str; 9] = [
    "_Bool",
    "signed char",
    "unsigned char",
    "short",
    "unsigned short",
    "int",
    "unsigned",
    "long long",
    "unsigned long long",
];
const CONSTANTS: [&str; 12] = [
    "0",
    "1",
    "2",
    "7",
    "-1",
    "-128",
    "255",
    "32768",
    "65535u",
    "2147483647",
    "4294967295u",
    "-5000000000",
];
const PROGRAMS: usize = 30;

const DECLARATIONS: &str = "typedef unsigned long long word;
struct record { int whole; unsigned low : 3; int high : 9; short items[4]; };
union parts { word all; unsigned halves[2]; short quarters[4]; unsigned char bytes[8]; };
struct record shared;
static word mix(word a, word b) { return a > b ? a - b : a * 31 + b; }
static void bump(int *cell, word by) { *cell = (int)(*cell + by); }
static struct record turn(struct record r) { r.low++; r.items[0] = r.items[3]; return r; }
static word total(const short *items, int n) { return n ? *items + total(items + 1, n - 1) : 0; }
";

struct Generator<'a> {
    random: &'a mut Random,
    /// The number of the next `SEE`.
    sights: usize,
    /// The loops around the current statement, whose counters are `i0`, `i1` and so on.
    loops: usize,
    /// How many rounds a loop may have.
    lengths: &'a [u32],
}

impl Generator<'_> {
    fn index(&mut self, length: usize) -> String {
        match self.loops {
            0 => self.random.below(length).to_string(),
            loops => format!("i{} % {length}", self.random.below(loops)),
        }
    }

    fn place(&mut self) -> String {
        let record = self.random.pick(&["r.", "shared.", "chosen->"]);
        match self.random.below(10) {
            0 => format!("{record}{}", self.random.pick(&["whole", "low", "high"])),
            1 => format!("{record}items[{}]", self.index(4)),
            2 => format!("u.bytes[{}]", self.index(8)),
            3 => self.random.pick(&["u.all", "u.halves[1]", "u.quarters[1]"]).to_owned(),
            4 => self.random.pick(&["*p", "**pp"]).to_owned(),
            5 => format!("cells[{}]", self.index(3)),
            _ => format!("v{}", self.random.below(4)),
        }
    }

    /// Only unsigned arithmetic may wrap, and the rest gets operands that are small enough.
    fn value(&mut self, depth: usize) -> String {
        if depth == 0 {
            return if self.random.one_in(3) {
                self.random.pick(&CONSTANTS).to_owned()
            } else {
                self.place()
            };
        }
        let (a, b) = (self.value(depth - 1), self.value(depth - 1));
        let mut pick = |choices: &[&'static str]| self.random.pick(choices);
        let unsigned = pick(&["unsigned", "word"]);
        let forms = [
            format!("({unsigned})({a}) {} ({unsigned})({b})", pick(&["+", "-", "*"])),
            format!("(short)({a}) {} (signed char)({b})", pick(&["+", "-", "*"])),
            format!("(short)({a}) {} ((int)({b}) | 1)", pick(&["/", "%"])),
            format!("({unsigned})({a}) {} (({b}) & 31)", pick(&["<<", ">>"])),
            format!("({a}) {} ({b})", pick(&["&", "|", "^", "&&", "||"])),
            format!("({a}) {} ({b})", pick(&["<", "<=", ">", ">=", "==", "!="])),
            format!("({})({}({a}))", pick(&TYPES), pick(&["", "~", "!"])),
            format!("({a}) ? {b} : {}", pick(&CONSTANTS)),
            format!("mix({a}, {b})"),
            format!("total(r.items, {})", pick(&["0", "1", "2"])),
        ];
        self.random.pick(&forms)
    }

    fn block(&mut self, depth: usize) -> String {
        let statements: Vec<String> =
            (0..=self.random.below(3)).map(|_| self.statement(depth)).collect();
        format!("{{ {} }}", statements.join(" "))
    }

    fn statement(&mut self, depth: usize) -> String {
        let (place, value) = (self.place(), self.value(2));
        match self.random.below(if depth == 0 { 8 } else { 12 }) {
            0 => format!(
                "p = {};",
                self.random.pick(&["&cells[0]", "cells + 2", "&r.whole", "&chosen->whole"])
            ),
            1 => format!("chosen = ({value}) ? &r : &shared;"),
            2 => self.random.pick(&["r = shared;", "*chosen = turn(r);"]).to_owned(),
            3 => format!("bump(p, {value});"),
            4 => format!("{place} {} (word)({value});", self.random.pick(&["+=", "^=", "*="])),
            5..8 => format!("{place} = {value};"),
            8 => format!("if ({value}) {} else {}", self.block(depth - 1), self.block(depth - 1)),
            9 => {
                let [a, b, c] = [(); 3].map(|()| self.block(depth - 1));
                format!("switch (({value}) & 3) {{ case 0: {a} case 1: {b} break; default: {c} }}")
            }
            _ => {
                let (i, rounds) = (format!("i{}", self.loops), self.random.pick(self.lengths));
                self.loops += 1;
                let (body, exit) =
                    (self.block(depth - 1), self.random.pick(&["break", "continue"]));
                self.loops -= 1;
                format!(
                    "for (int {i} = 0; {i} < {rounds}; {i}++) {{ if ({place} == 7) {exit}; {body} }}"
                )
            }
        }
    }

    fn program(&mut self, number: usize) -> String {
        let mut text = format!("void program{number}(void) {{\n");
        for variable in 0..4 {
            let (ty, value) = (self.random.pick(&TYPES), self.random.pick(&CONSTANTS));
            writeln!(text, "  {ty} v{variable} = {value};").unwrap();
        }
        text += "  int cells[3] = {4, -9}, *p = cells, **pp = &p;
  struct record r = {1, 2, -3, {4, 5}}, *chosen = &r;
  union parts u = {0x8877665544332211};
  shared = (struct record){.high = 100};\n";
        for _ in 0..8 {
            let (statement, value) = (self.statement(2), self.value(1));
            writeln!(text, "  {statement}\n  SEE({}, {value});", self.sights).unwrap();
            self.sights += 1;
        }
        text + "  END;\n}\n"
    }
}

/// Programs, and the values that they have when GCC compiles them.
struct Batch {
    project: Project,
    programs: String,
    values: String,
}

impl Batch {
    /// Set `CVET_SEEDS` to try more.
    fn all(lengths: &[u32]) -> impl Iterator<Item = Self> {
        let seeds = std::env::var("CVET_SEEDS").map_or(1, |count| count.parse().unwrap());
        (0..seeds).map(|seed| {
            Self::new(Generator { random: &mut Random(seed), sights: 0, loops: 0, lengths })
        })
    }

    fn new(mut generator: Generator) -> Self {
        let programs: String = (0..PROGRAMS).map(|number| generator.program(number)).collect();
        let calls: String = (0..PROGRAMS).map(|number| format!("program{number}();")).collect();
        let main = format!(
            "#include <stdio.h>\n#define SEE(n, value) printf(\"%lluull,\", (word)(value))\n\
             #define END\n{DECLARATIONS}{programs}int main(void) {{ {calls} }}\n"
        );
        let project = Project::new(&[("main.c", &main)]);
        let run =
            project.shell("gcc -w -fsanitize=undefined -fno-sanitize-recover main.c && ./a.out");
        Self { values: run.exits_with(0).stdout.clone(), project, programs }
    }

    /// The reports, with these definitions of the two macros.
    fn check(&self, see: &str, end: &str) -> String {
        let Self { project, programs, values } = self;
        let macros = format!("#define SEE(n, value) {see}\n#define END {end}\n");
        let data = format!("const word seen[] = {{{values}}};\nword sink;\n");
        project.write("checked.c", format!("{DECLARATIONS}{data}{macros}{programs}"));
        let run = project.run("check --format gcc --disable deadcode,bugprone checked.c");
        assert_eq!(run.status, Some(i32::from(!run.stdout.is_empty())), "{}", run.stderr);
        run.stdout
    }

    #[track_caller]
    fn assert_clean(&self, see: &str) {
        let reports = self.check(see, "");
        assert!(reports.is_empty(), "{reports}{}", self.project.read("checked.c"));
    }

    /// In how many programs some path has all the right values.
    fn count_right(&self) -> usize {
        let see = "if ((word)(value) != seen[n]) return";
        self.check(see, "sink /= 0").matches("[core.DivideZero]").count()
    }
}

#[test]
fn the_engine_knows_no_wrong_value() {
    for batch in Batch::all(&[0, 1, 3, 6]) {
        batch.assert_clean("sink = 1 / ((word)(value) == seen[n])");
        assert_eq!(batch.count_right(), PROGRAMS);
    }
}

/// The engine skips rounds of these loops, and then takes wrong paths beside the right one.
#[test]
fn long_loops_cause_no_report_and_keep_the_real_path() {
    for batch in Batch::all(&[2, 200]) {
        batch.assert_clean("sink = value");
        let right = batch.count_right();
        assert!(right >= PROGRAMS * 9 / 10, "{right} programs keep their path");
    }
}
