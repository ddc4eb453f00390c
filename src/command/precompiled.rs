//! Precompiled headers. A build may include one by a name at which only the compiled form lies.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::{CompileCommand, Flags, resolve};

/// The headers that a build precompiles, by the name under which the result is included.
#[derive(Default)]
pub(super) struct PrecompiledHeaders(HashMap<PathBuf, PathBuf>);

impl PrecompiledHeaders {
    /// Takes note of a command that compiles a header.
    pub fn add(&mut self, command: &CompileCommand) {
        let Some(output) = command.arguments.iter().skip_while(|word| *word != "-o").nth(1) else {
            return;
        };
        // GCC also takes `NAME.gch` as a folder of variants.
        let output = resolve(&command.directory, output);
        if let Some(compiled) = output.ancestors().find(|path| is_compiled(path)) {
            self.0.insert(compiled.with_extension(""), command.file.clone());
        }
    }

    /// Makes a command include the text of the headers that it would take compiled.
    pub fn substitute(&self, command: &mut CompileCommand) {
        if self.0.is_empty() {
            return;
        }
        let mut folders = Flags::of(command).user_folders;
        folders.insert(0, command.directory.clone());
        for at in 1..command.arguments.len() {
            let name = Path::new(&command.arguments[at]);
            let name = match command.arguments[at - 1].as_str() {
                "-include" => name.to_owned(),
                "-include-pch" => name.with_extension(""),
                _ => continue,
            };
            let mut places = folders.iter().map(|folder| resolve(folder, &name));
            if let Some(header) = places.find_map(|place| self.0.get(&place)) {
                command.arguments[at - 1] = "-include".to_owned();
                command.arguments[at] = header.display().to_string();
            }
        }
    }
}

fn is_compiled(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "gch" || extension == "pch")
}
