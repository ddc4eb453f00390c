//! The toolchain for a machine with no compiler: GCC 12's macros for this machine's architecture,
//! the usual system folders, and freestanding headers of our own.

use std::env::consts::{ARCH, OS};
use std::path::{Path, PathBuf};

use cvet_frontend::{Language, Standard};

use super::{Query, Toolchain};

const HEADER_FOLDER: &str = "/<cvet>/include";

pub(crate) fn embedded_header(path: &Path) -> Option<&'static str> {
    Some(match path.strip_prefix(HEADER_FOLDER).ok()?.to_str()? {
        "float.h" => include_str!("include/float.h"),
        "iso646.h" => include_str!("include/iso646.h"),
        "limits.h" => include_str!("include/limits.h"),
        "stdalign.h" => include_str!("include/stdalign.h"),
        "stdarg.h" => include_str!("include/stdarg.h"),
        "stdatomic.h" => include_str!("include/stdatomic.h"),
        "stdbool.h" => include_str!("include/stdbool.h"),
        "stddef.h" => include_str!("include/stddef.h"),
        "stdint.h" => include_str!("include/stdint.h"),
        "stdnoreturn.h" => include_str!("include/stdnoreturn.h"),
        _ => return None,
    })
}

pub(super) fn toolchain(query: &Query) -> Toolchain {
    let language = query.language.unwrap_or(if query.is_cxx { Language::CXX } else { Language::C });
    let architecture = if ARCH == "x86_64" && query.has("-m32") { "x86" } else { ARCH };
    let macros = [
        language_macros(language, query),
        machine_macros(architecture, query),
        compiler_macros(language, query),
        include_str!("macros/common.h").to_owned(),
    ];
    Toolchain::new(macros.concat(), folders(architecture, query))
}

/// Turns `NAME` and `NAME=VALUE` entries into directives, like `-D`.
fn directives<'a>(entries: impl IntoIterator<Item = &'a str>) -> String {
    let pairs = entries.into_iter().map(|entry| entry.split_once('=').unwrap_or((entry, "1")));
    pairs.map(|(name, value)| format!("#define {name} {value}\n")).collect()
}

fn language_macros(language: Language, query: &Query) -> String {
    let version = match language.standard {
        Standard::C89 => "__GNUC_GNU_INLINE__",
        Standard::C99 => "__STDC_VERSION__=199901L",
        Standard::C11 => "__STDC_VERSION__=201112L",
        Standard::C17 => "__STDC_VERSION__=201710L",
        Standard::C23 => "__STDC_VERSION__=202311L",
        Standard::Cxx98 => "__cplusplus=199711L",
        Standard::Cxx11 => "__cplusplus=201103L",
        Standard::Cxx14 => "__cplusplus=201402L",
        Standard::Cxx17 => "__cplusplus=201703L",
        Standard::Cxx20 => "__cplusplus=202002L",
        Standard::Cxx23 => "__cplusplus=202100L",
    };
    let hosted = if query.has("-ffreestanding") { "__STDC_HOSTED__=0" } else { "__STDC_HOSTED__" };
    let optional = [
        (!language.gnu).then_some("__STRICT_ANSI__"),
        query.has("-pthread").then_some("_REENTRANT"),
        (language.is_cxx() && OS == "linux").then_some("_GNU_SOURCE"),
    ];
    directives([version, hosted].into_iter().chain(optional.into_iter().flatten()))
}

/// The macros by which GCC 12 tells its version and its C++ features.
fn compiler_macros(language: Language, query: &Query) -> String {
    let mut macros = directives(["__GNUC__=12"]);
    if language.is_cxx() {
        if !query.has("-fno-exceptions") {
            macros += &directives(["__EXCEPTIONS", "__cpp_exceptions=199711L"]);
        }
        if !query.has("-fno-rtti") {
            macros += &directives(["__GXX_RTTI", "__cpp_rtti=199711L"]);
        }
        macros += include_str!("macros/cxx.h");
    }
    macros
}

fn machine_macros(architecture: &str, query: &Query) -> String {
    let (identity, long_double, alignment) = match architecture {
        "x86_64" => ("__x86_64__,__x86_64,__amd64__,__SIZEOF_FLOAT128__=16", 16, 16),
        "x86" => ("__i386__,__i386,__SIZEOF_FLOAT128__=16", 12, 16),
        "aarch64" => ("__aarch64__,__AARCH64EL__", if OS == "macos" { 8 } else { 16 }, 16),
        "arm" => ("__arm__,__ARM_EABI__,__ARMEL__,__ARM_PCS_VFP", 8, 8),
        "riscv64" => ("__riscv,__riscv_xlen=64,__riscv_flen=64,__riscv_float_abi_double", 16, 16),
        _ => ("__unknown_architecture__", 16, 16),
    };
    let system = match OS {
        "linux" => "__linux__,__linux,__gnu_linux__,__unix__,__unix,__ELF__",
        "macos" => "__APPLE__,__MACH__",
        "windows" => "_WIN32",
        _ => "__unix__,__ELF__",
    };
    let data_model = if matches!(architecture, "x86" | "arm") {
        "__SIZEOF_LONG__=4,__SIZEOF_POINTER__=4,__SIZE_TYPE__=unsigned int,__PTRDIFF_TYPE__=int"
    } else {
        "__SIZEOF_LONG__=8,__SIZEOF_POINTER__=8,__SIZE_TYPE__=long unsigned int,\
         __PTRDIFF_TYPE__=long int,__SIZEOF_INT128__=16,__LP64__,_LP64"
    };
    let is_unsigned_by_default = OS == "linux" && !architecture.starts_with("x86");
    let chosen = query.options.iter().rev().find_map(|option| match option.as_str() {
        "-funsigned-char" | "-fno-signed-char" => Some(true),
        "-fsigned-char" | "-fno-unsigned-char" => Some(false),
        _ => None,
    });
    let sign = chosen.unwrap_or(is_unsigned_by_default).then_some("__CHAR_UNSIGNED__");
    let sizes = format!("__SIZEOF_LONG_DOUBLE__={long_double},__BIGGEST_ALIGNMENT__={alignment}");
    directives(
        [identity, system, data_model, &sizes].iter().flat_map(|list| list.split(',')).chain(sign),
    )
}

fn folders(architecture: &str, query: &Query) -> Vec<PathBuf> {
    if query.options.iter().any(|option| option == "-nostdinc") {
        return Vec::new();
    }
    let sysroot = query.options.iter().rev().find_map(|option| option.strip_prefix("--sysroot="));
    let root = Path::new(sysroot.unwrap_or("/"));
    let include = root.join("usr/include");
    let triple = match ARCH {
        "x86" => "i386-linux-gnu".to_owned(),
        "arm" => "arm-linux-gnueabihf".to_owned(),
        _ => format!("{ARCH}-linux-gnu"),
    };
    let mut library = Vec::new();
    if query.is_cxx
        && !query.has("-nostdinc++")
        && let Some(version) = newest_version(&include.join("c++"))
    {
        let general = include.join("c++").join(&version);
        let variant = if architecture == ARCH { "" } else { "32" };
        let mut specific = vec![include.join(&triple).join("c++").join(&version)];
        let vendors = ["pc-linux-gnu", "redhat-linux", "suse-linux", "alpine-linux-musl"];
        specific.extend(vendors.map(|vendor| general.join(format!("{ARCH}-{vendor}"))));
        library.push(general.clone());
        library.extend(specific.iter().map(|folder| folder.join(variant)));
        library.push(general.join("backward"));
    }
    let system = [root.join("usr/local/include"), include.join(triple), include];
    let all = library.into_iter().chain([HEADER_FOLDER.into()]).chain(system);
    all.filter(|folder| folder.is_dir() || folder == Path::new(HEADER_FOLDER)).collect()
}

fn newest_version(folder: &Path) -> Option<String> {
    let names =
        folder.read_dir().ok()?.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    let numbered =
        names.filter_map(|name| Some((name.split('.').next()?.parse::<u32>().ok()?, name)));
    numbered.max().map(|(_, name)| name)
}
