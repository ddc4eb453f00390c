#include <string>
using namespace std; // reported
using std::string;
using namespace std::literals;
