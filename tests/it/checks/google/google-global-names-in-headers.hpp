namespace io { struct File {}; }
using io::File; // reported
namespace app { using io::File; }
