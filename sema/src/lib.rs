//! Scopes, types, templates and the typed AST.
