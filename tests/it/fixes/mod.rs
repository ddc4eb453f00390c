//! `--fix` and `--diff`.

mod behaviour;
mod dropped_code;
mod files;
mod rules;
mod writing;
