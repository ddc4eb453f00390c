//! Reads a command line, one option at a time.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use cvet_frontend::Switches;

use super::{Flags, SourceKind, resolve};

/// Options that mean nothing here, and whose value is the next word.
#[rustfmt::skip]
pub(super) const IGNORED_WITH_VALUE: &[&str] = &[
    "-o", "-MF", "-MT", "-MQ", "-MJ", "-L", "-l", "-T", "-u", "-z", "-e", "-A", "-Xlinker",
    "-Xassembler", "-mllvm", "--param", "-aux-info", "-dumpbase", "-dumpbase-ext", "-dumpdir",
    "-wrapper", "-framework", "-install_name", "--serialize-diagnostics", "-arch",
    "-index-store-path",
];

/// `-f` options, also in their `-fno-` form or with a value, that change the predefined macros.
#[rustfmt::skip]
const MACRO_FEATURES: &[&str] = &[
    "PIC", "PIE", "aligned-allocation", "aligned-new", "cf-protection", "char8_t", "concepts",
    "coroutines", "exceptions", "fast-math", "finite-math-only", "freestanding", "gnu89-inline",
    "gnuc-version", "hosted", "openmp", "pic", "pie", "rtti", "sanitize", "short-enums",
    "short-wchar", "signed-char", "sized-deallocation", "stack-protector", "stack-protector-all",
    "stack-protector-strong", "threadsafe-statics", "unsigned-char",
];

/// Each switch, with the options that turn it on and those that turn it off.
const SWITCHES: [(Switches, &[&str], &[&str]); 7] = [
    (
        Switches::WRAPPING_OVERFLOW,
        &["-fwrapv", "-fno-strict-overflow"],
        &["-fno-wrapv", "-fstrict-overflow", "-ftrapv"],
    ),
    (Switches::NO_BUILTIN, &["-fno-builtin", "-ffreestanding"], &["-fbuiltin", "-fhosted"]),
    (
        Switches::UNSIGNED_BIT_FIELDS,
        &["-funsigned-bitfields", "-fno-signed-bitfields"],
        &["-fsigned-bitfields", "-fno-unsigned-bitfields"],
    ),
    (
        Switches::MICROSOFT_MEMBERS,
        &["-fms-extensions", "-fms-anonymous-structs"],
        &["-fno-ms-extensions"],
    ),
    (Switches::TRIGRAPHS, &["-trigraphs", "-ftrigraphs"], &["-fno-trigraphs"]),
    (Switches::NO_OPERATOR_NAMES, &["-fno-operator-names"], &["-foperator-names"]),
    (Switches::NO_GNU_KEYWORDS, &["-fno-asm", "-fno-gnu-keywords"], &["-fasm", "-fgnu-keywords"]),
];

/// What may change the meaning of code, and is not followed. A value may follow after `=`.
#[rustfmt::skip]
const UNFOLLOWED: &[&str] = &[
    "-fblocks", "-fborland-extensions", "-fcontracts", "-fdeclspec", "-fenable-matrix",
    "-fexec-charset", "-ffixed-point", "-fgnu-tm", "-fms-compatibility", "-fno-access-control",
    "-fplan9-extensions", "-freflection", "-fsingle-precision-constant", "-fsso-struct",
    "-fwide-exec-charset", "-ivfsoverlay", "-iframework", "-traditional-cpp",
];

pub(crate) struct Input {
    pub path: PathBuf,
    /// What `-x` was in force.
    pub(super) forced_language: Option<(SourceKind, bool)>,
}

#[derive(Default)]
pub(crate) struct CommandLine {
    pub(super) flags: Flags,
    pub inputs: Vec<Input>,
    pub(super) forced_language: Option<(SourceKind, bool)>,
    pub(super) standard: Option<String>,
    pub(super) has_cxx_driver: bool,
    /// The system folders of one language only.
    pub(super) c_folders: Vec<PathBuf>,
    pub(super) cxx_folders: Vec<PathBuf>,
    directory: PathBuf,
    sysroot: PathBuf,
    /// From `-iprefix`.
    prefix: String,
    precompiled: Option<PathBuf>,
}

/// An option, and the words after it.
struct Word<'a> {
    text: &'a str,
    rest: &'a mut VecDeque<String>,
}

impl Word<'_> {
    /// The value, if this is one of the options.
    fn value(&mut self, options: &[&str]) -> Option<String> {
        options.iter().find_map(|option| match self.text.strip_prefix(option)? {
            "" => self.rest.pop_front(),
            joined if option.starts_with("--") => joined.strip_prefix('=').map(str::to_owned),
            joined => Some(joined.to_owned()),
        })
    }
}

impl CommandLine {
    pub fn parse(arguments: &[String], directory: &Path) -> Self {
        let mut line = Self { directory: directory.to_owned(), ..Self::default() };
        let arguments = Self::open_response_files(arguments, directory, &mut line.flags.remarks);
        line.flags.is_microsoft = arguments.iter().any(|word| word == "--driver-mode=cl");
        let mut words = VecDeque::new();
        for word in arguments {
            match word.strip_prefix("-Wp,") {
                Some(options) => words.extend(options.split(',').map(str::to_owned)),
                None if matches!(word.as_str(), "-Xclang" | "-Xpreprocessor") => {}
                None if line.flags.is_microsoft && !directory.join(&word).exists() => {
                    words.extend(from_microsoft(&word));
                }
                None => words.push_back(word),
            }
        }
        // The sysroot also applies to the folders that are named before it.
        let mut ahead = words.clone();
        while let Some(text) = ahead.pop_front() {
            let name = Word { text: &text, rest: &mut ahead }.value(&["--sysroot", "-isysroot"]);
            line.sysroot = name.map_or(line.sysroot, |name| resolve(directory, name));
        }
        while let Some(text) = words.pop_front() {
            line.take(&mut Word { text: &text, rest: &mut words });
        }
        line
    }

    fn take(&mut self, word: &mut Word) {
        if IGNORED_WITH_VALUE.contains(&word.text) {
            word.rest.pop_front();
        } else if !word.text.starts_with('-') {
            let (path, forced_language) =
                (resolve(&self.directory, word.text), self.forced_language);
            self.inputs.push(Input { path, forced_language });
        } else {
            let _ = self.take_folder(word)
                || self.take_text(word)
                || self.take_language(word)
                || self.take_target(word);
        }
    }

    fn folder(&self, name: &str) -> PathBuf {
        match name.strip_prefix('=').or_else(|| name.strip_prefix("$SYSROOT")) {
            Some(inside) => Path::new("/").join(&self.sysroot).join(inside.trim_start_matches('/')),
            None => resolve(&self.directory, name),
        }
    }

    fn take_folder(&mut self, word: &mut Word) -> bool {
        if word.text == "-I-" {
            self.flags.quote_folders.append(&mut self.flags.user_folders);
        } else if let Some(name) = word.value(&["-I", "--include-directory"]) {
            self.flags.user_folders.push(self.folder(&name));
        } else if let Some(name) =
            word.value(&["-idirafter", "-isystem-after", "--include-directory-after"])
        {
            self.flags.last_folders.push(self.folder(&name));
        } else if let Some(name) = word.value(&["-isystem"]) {
            self.flags.system_folders.push(self.folder(&name));
        } else if let Some(name) = word.value(&["-iwithsysroot"]) {
            self.flags.system_folders.push(self.folder(&format!("={name}")));
        } else if let Some(name) = word.value(&["-iquote"]) {
            self.flags.quote_folders.push(self.folder(&name));
        } else if let Some(name) = word.value(&["-iprefix", "--include-prefix"]) {
            self.prefix = name;
        } else if let Some(name) =
            word.value(&["-iwithprefixbefore", "--include-with-prefix-before"])
        {
            self.flags.user_folders.push(self.folder(&format!("{}{name}", self.prefix)));
        } else if let Some(name) = word.value(&["-iwithprefix", "--include-with-prefix"]) {
            self.flags.system_folders.push(self.folder(&format!("{}{name}", self.prefix)));
        } else if let Some(name) = word.value(&["-B"]) {
            let folder = self.folder(&name).join("include");
            self.flags.system_folders.extend(folder.is_dir().then_some(folder));
        } else if let Some(name) = word.value(&["-c-isystem"]) {
            self.c_folders.push(self.folder(&name));
        } else if let Some(name) = word.value(&["-cxx-isystem"]) {
            self.cxx_folders.push(self.folder(&name));
        } else if let Some(name) = word.value(&["-stdlib++-isystem"]) {
            self.cxx_folders.push(self.folder(&name));
            self.flags.target_options.push("-nostdinc++".to_owned());
        } else if let Some(name) = word.value(&["--embed-dir"]) {
            self.flags.embed_folders.push(self.folder(&name));
        } else {
            return false;
        }
        true
    }

    /// The options that put text before the file.
    fn take_text(&mut self, word: &mut Word) -> bool {
        let flags = &mut self.flags;
        if let Some(definition) = word.value(&["-D", "--define-macro"]) {
            let (name, body) = definition.split_once('=').unwrap_or((&definition, "1"));
            // The blank line keeps a final backslash from joining the next directive.
            flags.definitions +=
                &format!("#define {name} {}\n\n", body.lines().next().unwrap_or(""));
        } else if let Some(name) = word.value(&["-U", "--undefine-macro"]) {
            flags.definitions += &format!("#undef {name}\n");
        } else if let Some(name) = word.value(&["-include-pch"]) {
            // The header that was precompiled usually lies beside the result.
            let header = resolve(&self.directory, name).with_extension("");
            self.precompiled = header.is_file().then_some(header);
            flags
                .forced_includes
                .extend(self.precompiled.iter().map(|it| it.display().to_string()));
        } else if let Some(name) = word.value(&["-include", "--include"]) {
            if self.precompiled != Some(resolve(&self.directory, &name)) {
                flags.forced_includes.push(name);
            }
        } else if let Some(name) = word.value(&["-imacros", "--imacros"]) {
            flags.macro_files.push(name);
        } else {
            return false;
        }
        true
    }

    fn take_language(&mut self, word: &mut Word) -> bool {
        let (text, flags) = (word.text, &mut self.flags);
        for (switch, on, off) in SWITCHES {
            if on.contains(&text) || off.contains(&text) {
                flags.switches.set(switch, on.contains(&text));
            }
        }
        let (option, value) = text.split_once('=').unwrap_or((text, ""));
        match option {
            "-std" => self.standard = Some(value.to_owned()),
            "-ansi" => self.standard = Some("ansi".to_owned()),
            "--driver-mode" => self.has_cxx_driver = value == "g++",
            "-fpack-struct" => flags.packing = Some(value.parse().unwrap_or(1)),
            "-fno-pack-struct" => flags.packing = None,
            "-fexec-charset" if value.eq_ignore_ascii_case("utf-8") => {}
            _ if UNFOLLOWED.contains(&option) => {
                flags
                    .remarks
                    .push(format!("{option} is not followed, so some code may be misread"));
            }
            _ if let Some(name) = word.value(&["--std"]) => self.standard = Some(name),
            _ if let Some(name) = word.value(&["-x", "--language"]) => {
                self.forced_language = (name != "none").then(|| SourceKind::of_language(&name));
            }
            _ => return false,
        }
        true
    }

    fn take_target(&mut self, word: &mut Word) -> bool {
        let options = &mut self.flags.target_options;
        if word.value(&["--sysroot", "-isysroot"]).is_some() {
            options.push(format!("--sysroot={}", self.sysroot.display()));
        } else if let Some(triple) = word.value(&["--target", "-target"]) {
            self.flags.is_microsoft |= triple.contains("-msvc");
            options.push(format!("--target={triple}"));
        } else if let Some(name) = word.value(&["--specs", "-specs="]) {
            // A specs file can run programs, so only those that come with the compiler are used.
            options.extend((!name.contains('/')).then(|| format!("--specs={name}")));
        } else if let Some((option @ ("--gcc-toolchain" | "--gcc-install-dir"), name)) =
            word.text.split_once('=')
        {
            options.push(format!("{option}={}", resolve(&self.directory, name).display()));
        } else if word.text.starts_with("-O") {
            self.flags.optimization = Some(word.text.to_owned());
        } else if is_target_option(word.text) {
            options.push(word.text.to_owned());
        } else {
            return false;
        }
        true
    }
}

fn is_target_option(word: &str) -> bool {
    let option = word.split('=').next().unwrap_or(word);
    let feature = option.strip_prefix("-fno-").or_else(|| option.strip_prefix("-f"));
    feature.is_some_and(|feature| MACRO_FEATURES.contains(&feature))
        || ["-m", "-stdlib=", "-nostdinc"].iter().any(|prefix| word.starts_with(prefix))
        || matches!(word, "-pthread" | "-undef" | "-nostdlibinc" | "-nobuiltininc")
}

/// GCC's spelling of a word of `cl`'s command line. Other options of `cl` are dropped.
fn from_microsoft(word: &str) -> Option<String> {
    const SPELLINGS: [(&str, &str); 10] = [
        ("D", "-D"),
        ("U", "-U"),
        ("I", "-I"),
        ("FI", "-include"),
        ("external:I", "-isystem"),
        ("imsvc", "-isystem"),
        ("std:c++latest", "-std=c++23"),
        ("std:", "-std="),
        ("TP", "-xc++"),
        ("TC", "-xc"),
    ];
    let Some(option) = word.strip_prefix(['/', '-']) else { return Some(word.to_owned()) };
    SPELLINGS
        .iter()
        .find_map(|(theirs, ours)| Some(format!("{ours}{}", option.strip_prefix(theirs)?)))
}
