//! A static analyzer for C and C++.
