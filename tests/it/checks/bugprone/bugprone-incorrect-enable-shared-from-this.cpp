#include <memory>
class Session : std::enable_shared_from_this<Session> {}; // reported
class Server : public std::enable_shared_from_this<Server> {};
