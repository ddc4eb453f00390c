//! From a command's flags and its toolchain to the preprocessor's options.

use std::path::PathBuf;

use cvet_frontend::{Language, PreprocessorOptions, SearchFolder};

use crate::command::Flags;
use crate::toolchain::Toolchain;

pub(super) fn preprocessor_options(
    flags: Flags,
    toolchain: &Toolchain,
    own_macros: &str,
    working_folder: PathBuf,
) -> PreprocessorOptions {
    let mut target = toolchain.target();
    let enum_option = flags.target_options.iter().rfind(|option| option.ends_with("short-enums"));
    target.short_enums = enum_option.map_or(target.short_enums, |option| option == "-fshort-enums");
    let (search_path, quote_folder_count) = search_path(&flags, toolchain);
    let language = flags.language.unwrap_or_else(|| toolchain.language());
    let packing = flags.packing.map(|bytes| format!("#pragma pack({bytes})\n")).unwrap_or_default();
    PreprocessorOptions {
        language: Language { dialect: toolchain.dialect(), switches: flags.switches, ..language },
        target,
        predefines: [&toolchain.macros, own_macros, &packing, &flags.definitions].concat(),
        macro_files: flags.macro_files,
        embed_folders: flags.embed_folders,
        forced_includes: flags.forced_includes,
        working_folder,
        search_path,
        quote_folder_count,
    }
}

/// Also returns how many folders at the start serve quoted names only.
fn search_path(flags: &Flags, toolchain: &Toolchain) -> (Vec<SearchFolder>, usize) {
    let system: Vec<&PathBuf> = [&flags.system_folders, &toolchain.folders, &flags.last_folders]
        .into_iter()
        .flatten()
        .collect();
    // As in GCC, `-I` does not move a system folder, which would break `#include_next`.
    let user = flags.user_folders.iter().filter(|folder| !system.contains(folder));
    let folder = |path: &PathBuf, is_system| SearchFolder { path: path.clone(), is_system };
    let mut path: Vec<_> = flags.quote_folders.iter().map(|path| folder(path, false)).collect();
    let quote_count = path.len();
    for next in
        user.map(|path| folder(path, false)).chain(system.iter().map(|path| folder(path, true)))
    {
        if !path[quote_count..].contains(&next) {
            path.push(next);
        }
    }
    (path, quote_count)
}
