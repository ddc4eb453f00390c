namespace net { class Socket; } // reported
namespace io { class Socket {}; }
namespace net { class Stream; Stream *open(); }
namespace io { class Stream {}; }
