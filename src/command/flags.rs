//! What a GCC-style command line means for reading its file.

use std::path::{Path, PathBuf};

use cvet_frontend::{Language, Switches};

use super::{CommandLine, CompileCommand, program};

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

    pub(super) fn of_language(name: &str) -> (Self, bool) {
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
    /// How `-std=` spelled that standard.
    pub standard_name: Option<String>,
    pub switches: Switches,
    /// The command is meant for Microsoft's compiler, or for one that mimics it.
    pub is_microsoft: bool,
    /// From `-fpack-struct`.
    pub packing: Option<u32>,
    /// The options that the compiler is asked about. None of them makes it load or run anything.
    pub target_options: Vec<String>,
    pub optimization: Option<String>,
    /// `-D` and `-U`, as directives.
    pub definitions: String,
    pub macro_files: Vec<String>,
    pub forced_includes: Vec<String>,
    pub quote_folders: Vec<PathBuf>,
    pub user_folders: Vec<PathBuf>,
    pub system_folders: Vec<PathBuf>,
    pub last_folders: Vec<PathBuf>,
    pub embed_folders: Vec<PathBuf>,
    /// What the user should know about flags that could not be followed.
    pub remarks: Vec<String>,
}

impl Flags {
    pub fn of(command: &CompileCommand) -> Self {
        let compiler = command.compiler.as_deref();
        let mode =
            compiler.is_some_and(program::is_microsoft).then(|| "--driver-mode=cl".to_owned());
        let arguments: Vec<_> = mode.into_iter().chain(command.arguments.iter().cloned()).collect();
        let line = CommandLine::parse(&arguments, &command.directory);
        let input = line.inputs.iter().find(|input| input.path == command.file);
        let forced = input.map_or(line.forced_language, |input| input.forced_language);
        let mut flags = line.flags;
        (flags.kind, flags.is_cxx) = forced.unwrap_or_else(|| {
            let (kind, is_cxx) = SourceKind::of_path(&command.file);
            let has_cxx_driver =
                line.has_cxx_driver || compiler.is_some_and(program::is_cxx_compiler);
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
        flags.standard_name = flags.language.and(standard).map(str::to_owned);
        if let Some(name) = flags
            .standard_name
            .take_if(|name| ["26", "2c", "2y"].iter().any(|end| name.ends_with(end)))
        {
            let read = if flags.is_cxx { "C++23" } else { "C23" };
            flags.remarks.push(format!("-std={name} is read as {read}"));
        }
        let own_folders = if flags.is_cxx { line.cxx_folders } else { line.c_folders };
        flags.system_folders.extend(own_folders);
        flags
    }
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
