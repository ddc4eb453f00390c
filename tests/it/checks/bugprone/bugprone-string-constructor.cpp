#include <string>
std::string rule('-', 40); // reported
std::string word("abc", 10); // reported
std::string none("abc", 0); // reported
std::string negative(-4, 'x'); // reported
std::string huge(0x1000000, 'x'); // reported
std::string line(40, '-'), prefix("abc", 2);
