//! The report model, formats and triage server.
