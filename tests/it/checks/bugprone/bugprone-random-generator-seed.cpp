#include <cstdlib>
#include <ctime>
#include <random>
void f(unsigned entropy) {
  std::mt19937 fixed(42); // reported
  std::srand(std::time(nullptr)); // reported
  std::mt19937 plain; // reported
  std::mt19937 seeded(entropy);
}
