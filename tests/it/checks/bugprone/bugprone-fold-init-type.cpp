#include <numeric>
#include <vector>
double f(std::vector<double> &prices) {
  double total = std::accumulate(prices.begin(), prices.end(), 0); // reported
  return total + std::accumulate(prices.begin(), prices.end(), 0.0);
}
