// -std=c++17
// A user of the nlohmann/json library, whose conversions rest on substitution failure.
#include <nlohmann/json.hpp>

#include "same.h"

using nlohmann::json;

struct Server {
  std::string host;
  std::vector<int> ports;
};
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Server, host, ports)

std::size_t configure(const std::string &text) {
  json settings = {{"debug", true}, {"limits", {{"depth", 3}, {"ratios", {0.5, 1.5}}}}};
  settings["server"] = Server{"example", {80, 443}};
  settings.merge_patch(json::parse(text));
  auto server = settings.at("server").get<Server>();
  int depth = settings["limits"]["depth"];
  static_assert(HAS_TYPE(server, Server) && HAS_TYPE(settings["a"][0], json &));
  static_assert(HAS_TYPE(settings.value("name", "none"), std::string));
  for (auto &[key, value] : settings.items()) {
    static_assert(HAS_TYPE(key, const std::string &));
    if (value.is_null() || value == 3) depth += key.size();
  }
  return settings.dump(depth).size() + server.ports.size();
}

static_assert(std::is_convertible_v<Server, json> && !std::is_convertible_v<Server *, json>);
