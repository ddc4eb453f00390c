//! `--fix` and `--diff`.

mod behaviour;
mod files;
mod rules;
