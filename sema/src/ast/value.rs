//! The results of constant evaluation.

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// Sign- or zero-extended according to its type; an `unsigned __int128` keeps its bits.
    Integer(i128),
    Float(f64),
    Null,
}
