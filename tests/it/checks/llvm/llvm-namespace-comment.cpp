namespace io {
int port;
} int after; // reported
namespace net {
int host;
} // namespace net
namespace brief { int n; }
