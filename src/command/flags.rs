//! What a GCC-style command line means for reading its file.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use cvet_frontend::Language;

use super::{CompileCommand, program, resolve};
use crate::storage;

/// Options that mean nothing here, and whose value is the next word.
#[rustfmt::skip]
const IGNORED_WITH_VALUE: &[&str] = &[
    "-o", "-MF", "-MT", "-MQ", "-MJ", "-L", "-l", "-T", "-u", "-z", "-e", "-B", "-A", "-Xlinker",
    "-Xassembler", "-mllvm", "--param", "-aux-info", "-dumpbase", "-dumpbase-ext", "-dumpdir",
    "-wrapper", "-framework", "-install_name", "-iprefix", "-iwithprefix", "-iwithprefixbefore",
    "--serialize-diagnostics", "-arch", "-index-store-path",
];

/// `-f` options, also in their `-fno-` form, that change the predefined macros.
#[rustfmt::skip]
const MACRO_FEATURES: &[&str] = &[
    "PIC", "PIE", "aligned-new", "char8_t", "concepts", "coroutines", "exceptions", "fast-math",
    "finite-math-only", "freestanding", "gnu89-inline", "hosted", "openmp", "pic", "pie", "rtti",
    "short-enums", "short-wchar", "signed-char", "sized-deallocation", "unsigned-char",
];

/// Response files may name each other, even in a circle.
const MAX_RESPONSE_FILES: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum SourceKind {
    Source,
    Header,
    /// Assembler, Fortran, an object file, or anything else.
    #[default]
    Other,
}

impl SourceKind {
    /// Also tells whether the extension is one of C++.
    pub fn of_path(path: &Path) -> (Self, bool) {
        match path.extension().and_then(|extension| extension.to_str()).unwrap_or("") {
            "c" | "i" => (Self::Source, false),
            "cc" | "cp" | "cpp" | "cxx" | "c++" | "C" | "CC" | "CPP" | "ii" => (Self::Source, true),
            "h" => (Self::Header, false),
            "hh" | "hpp" | "hxx" | "h++" | "H" | "HPP" | "tcc" | "ipp" | "tpp" | "inl" => {
                (Self::Header, true)
            }
            _ => (Self::Other, false),
        }
    }

    fn of_language(name: &str) -> (Self, bool) {
        let kind = match name {
            "c" | "c++" | "cpp-output" | "c++-cpp-output" => Self::Source,
            "c-header" | "c++-header" => Self::Header,
            _ => Self::Other,
        };
        (kind, name.starts_with("c++"))
    }
}

/// Two commands with equal flags read a file in the same way.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Flags {
    pub kind: SourceKind,
    pub is_cxx: bool,
    /// From `-std=`, if that names a standard of the file's language.
    pub language: Option<Language>,
    /// The options that the compiler is asked about. None of them makes it load or run anything.
    pub target_options: Vec<String>,
    pub optimization: Option<String>,
    /// `-D` and `-U`, as directives.
    pub definitions: String,
    pub forced_includes: Vec<String>,
    pub quote_folders: Vec<PathBuf>,
    pub user_folders: Vec<PathBuf>,
    pub system_folders: Vec<PathBuf>,
    pub last_folders: Vec<PathBuf>,
    /// What the user should know about flags that could not be followed.
    pub remarks: Vec<String>,
}

impl Flags {
    pub fn of(command: &CompileCommand) -> Self {
        let line = CommandLine::parse(&command.arguments, &command.directory);
        let input = line.inputs.iter().find(|input| input.path == command.file);
        let forced = input.map_or(line.forced_language, |input| input.forced_language);
        let mut flags = line.flags;
        (flags.kind, flags.is_cxx) = forced.unwrap_or_else(|| {
            let (kind, is_cxx) = SourceKind::of_path(&command.file);
            let has_cxx_driver = command.compiler.as_deref().is_some_and(program::is_cxx_compiler);
            let has_cxx_standard = line.standard.as_ref().is_some_and(|name| name.contains("++"));
            (kind, is_cxx || has_cxx_driver || (kind != SourceKind::Source && has_cxx_standard))
        });
        let standard = line.standard.as_deref().map(|name| match (name, flags.is_cxx) {
            ("ansi", true) => "c++98",
            ("ansi", false) => "c89",
            _ => name,
        });
        let language = standard.and_then(Language::from_std_name);
        if let (Some(name), None) = (standard, language) {
            flags.remarks.push(format!("-std={name} is unknown; using the compiler's default"));
        }
        flags.language = language.filter(|language| language.is_cxx() == flags.is_cxx);
        flags
    }
}

pub(crate) struct Input {
    pub path: PathBuf,
    /// What `-x` was in force.
    forced_language: Option<(SourceKind, bool)>,
}

#[derive(Default)]
pub(crate) struct CommandLine {
    flags: Flags,
    pub inputs: Vec<Input>,
    forced_language: Option<(SourceKind, bool)>,
    standard: Option<String>,
    sysroot: PathBuf,
}

impl CommandLine {
    pub fn parse(arguments: &[String], directory: &Path) -> Self {
        let mut line = Self::default();
        let mut words = VecDeque::new();
        for word in Self::open_response_files(arguments, directory, &mut line.flags.remarks) {
            match word.strip_prefix("-Wp,") {
                Some(options) => words.extend(options.split(',').map(str::to_owned)),
                None if matches!(word.as_str(), "-Xclang" | "-Xpreprocessor") => {}
                None => words.push_back(word),
            }
        }
        while let Some(word) = words.pop_front() {
            line.take(&word, &mut words, directory);
        }
        line
    }

    /// Replaces each `@file` by its words, with a remark for each that cannot be read.
    pub fn open_response_files(
        arguments: &[String],
        directory: &Path,
        remarks: &mut Vec<String>,
    ) -> Vec<String> {
        let mut pending: Vec<String> = arguments.iter().rev().cloned().collect();
        let (mut words, mut opened) = (Vec::<String>::new(), 0);
        while let Some(word) = pending.pop() {
            // The name of a source or an output may start with `@` too.
            let is_path = || {
                directory.join(&word).exists()
                    || words
                        .last()
                        .is_some_and(|option| IGNORED_WITH_VALUE.contains(&option.as_str()))
            };
            let Some(name) = word.strip_prefix('@').filter(|_| !is_path()) else {
                words.push(word);
                continue;
            };
            opened += 1;
            let path = Some(directory.join(name)).filter(|path| path.is_file());
            let text = path.and_then(|path| storage::read_text(&path).ok());
            match text.and_then(|text| shlex::split(&text.replace("\r\n", "\n"))) {
                Some(content) if opened <= MAX_RESPONSE_FILES => {
                    pending.extend(content.into_iter().rev())
                }
                _ => remarks.push(format!("cannot read the response file '{name}'")),
            }
        }
        words
    }

    fn take(&mut self, word: &str, rest: &mut VecDeque<String>, directory: &Path) {
        let mut value = |option: &str| match word.strip_prefix(option)? {
            "" => rest.pop_front(),
            joined if option.starts_with("--") => joined.strip_prefix('=').map(str::to_owned),
            joined => Some(joined.to_owned()),
        };
        let folder = |name: String| match name.strip_prefix('=') {
            Some(inside) => self.sysroot.join(inside.trim_start_matches('/')),
            None => resolve(directory, name),
        };
        let flags = &mut self.flags;
        if IGNORED_WITH_VALUE.contains(&word) {
            rest.pop_front();
        } else if let Some(name) = value("-I").or_else(|| value("--include-directory")) {
            flags.user_folders.push(folder(name));
        } else if let Some(name) = value("-isystem") {
            flags.system_folders.push(folder(name));
        } else if let Some(name) = value("-iquote") {
            flags.quote_folders.push(folder(name));
        } else if let Some(name) = value("-idirafter") {
            flags.last_folders.push(folder(name));
        } else if let Some(definition) = value("-D").or_else(|| value("--define-macro")) {
            let (name, body) = definition.split_once('=').unwrap_or((&definition, "1"));
            // The blank line keeps a final backslash from joining the next directive.
            flags.definitions +=
                &format!("#define {name} {}\n\n", body.lines().next().unwrap_or(""));
        } else if let Some(name) = value("-U") {
            flags.definitions += &format!("#undef {name}\n");
        } else if let Some(name) = value("-include-pch") {
            // The header that was precompiled usually lies beside the result.
            let header = directory.join(name).with_extension("");
            flags.forced_includes.extend(header.is_file().then(|| header.display().to_string()));
        } else if let Some(name) =
            value("-include").or_else(|| value("--include")).or_else(|| value("-imacros"))
        {
            if !flags.forced_includes.contains(&name) {
                flags.forced_includes.push(name);
            }
        } else if let Some(name) = value("-x") {
            self.forced_language = (name != "none").then(|| SourceKind::of_language(&name));
        } else if let Some(name) =
            word.strip_prefix("-std=").map(Into::into).or_else(|| value("--std"))
        {
            self.standard = Some(name);
        } else if let Some(name) = value("--sysroot").or_else(|| value("-isysroot")) {
            self.sysroot = resolve(directory, name);
            flags.target_options.push(format!("--sysroot={}", self.sysroot.display()));
        } else if let Some(triple) = value("--target").or_else(|| value("-target")) {
            flags.target_options.push(format!("--target={triple}"));
        } else if let Some(name) =
            value("--specs").or_else(|| Some(word.strip_prefix("-specs=")?.into()))
        {
            // A specs file can run programs, so only those that come with the compiler are used.
            flags.target_options.extend((!name.contains('/')).then(|| format!("--specs={name}")));
        } else if word == "-ansi" {
            self.standard = Some("ansi".to_owned());
        } else if word.starts_with("-O") {
            flags.optimization = Some(word.to_owned());
        } else if is_target_option(word) {
            flags.target_options.push(word.to_owned());
        } else if !word.starts_with('-') {
            let (path, forced_language) = (resolve(directory, word), self.forced_language);
            self.inputs.push(Input { path, forced_language });
        }
    }
}

fn is_target_option(word: &str) -> bool {
    let feature = word.strip_prefix("-fno-").or_else(|| word.strip_prefix("-f"));
    feature.is_some_and(|feature| MACRO_FEATURES.contains(&feature))
        || ["-m", "-stdlib=", "-nostdinc"].iter().any(|prefix| word.starts_with(prefix))
        || matches!(word, "-pthread" | "-undef" | "-nostdlibinc")
}

#[cfg(test)]
mod tests {
    use cvet_frontend::Standard;

    use super::*;

    fn flags(file: &str, line: &str) -> Flags {
        Flags::of(&CompileCommand::in_directory("/p/build", file).flags(line.split(' ')))
    }

    #[test]
    fn values_are_joined_or_separate() {
        let flags = flags("a.c", "-I ../inc -I. -isystem/s -DA -D B=2 -Wp,-UC -o -Ix -include f.h");
        assert_eq!(flags.user_folders, [Path::new("/p/inc"), Path::new("/p/build")]);
        assert_eq!(flags.system_folders, [Path::new("/s")]);
        assert_eq!(flags.definitions, "#define A 1\n\n#define B 2\n\n#undef C\n");
        assert_eq!(flags.forced_includes, ["f.h"]);
    }

    #[test]
    fn the_language_comes_from_x_or_the_extension() {
        assert!(flags("a.c", "-x c++ a.c -x none").is_cxx);
        assert!(flags("a.h", "-std=c++20").is_cxx);
        assert_eq!(flags("a.c", "-std=c++20").language, None);
        assert_eq!(flags("a.c", "-ansi").language.unwrap().standard, Standard::C89);
        assert_eq!(flags("a.c", "-x assembler-with-cpp").kind, SourceKind::Other);
    }

    #[test]
    fn only_harmless_options_reach_the_compiler() {
        let line = "-m32 -fplugin=x.so -B . -wrapper sh -specs=./x --specs=nano.specs -fno-rtti";
        assert_eq!(flags("a.c", line).target_options, ["-m32", "--specs=nano.specs", "-fno-rtti"]);
    }
}
