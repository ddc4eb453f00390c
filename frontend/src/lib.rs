//! Sources, lexer, preprocessor and parser.
//!
//! This crate turns text into tokens and syntax. It reads files only through a trait, never
//! prints, and knows nothing of types beyond what the parser asks sema about a name.

pub mod builtins;
pub mod diagnostic;
mod encoding;
mod file_system;
pub mod format_string;
pub mod language;
mod lexer;
pub mod literal;
pub mod parser;
pub mod preprocessed;
mod preprocessor;
pub mod source_file;
pub mod source_map;
pub mod sym;
pub mod symbol;
pub mod syntax;
pub mod target;
pub mod token;

pub use diagnostic::{Diagnostic, DiagnosticKind};
pub use encoding::FileEncoding;
pub use file_system::{Disk, FileSystem, MemoryFiles, normalize_path};
pub use language::{Dialect, Language, Standard, Switches};
pub use preprocessed::{MacroDefinition, PackChange, Preprocessed};
pub use preprocessor::{
    Headers, PreprocessorOptions, SearchFolder, preprocess, preprocess_text, write_preprocessed,
};
pub use source_file::{LineColumn, SourceFile};
pub use source_map::{FileId, FilePosition, FileRange, Loc, MacroExpansion, SourceMap};
pub use symbol::{Interner, Symbol};
pub use target::Target;
pub use token::{Span, Token, TokenFlags, TokenKind};
