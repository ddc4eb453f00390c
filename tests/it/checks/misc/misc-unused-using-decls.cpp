namespace io { struct File {}; struct Pipe {}; }
using io::File; // reported
using io::Pipe;
Pipe pipe;
