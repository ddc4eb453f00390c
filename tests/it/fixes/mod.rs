//! `--fix` and `--diff`.

mod files;
mod rules;
