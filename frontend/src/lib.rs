//! Sources, lexer, preprocessor and parser.
