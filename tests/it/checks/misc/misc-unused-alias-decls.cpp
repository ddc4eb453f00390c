namespace network { int port; }
namespace net = network; // reported
namespace nw = network;
int port = nw::port;
