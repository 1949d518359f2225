// The unit of the benchmarks: a plain direct method, written out for one network, one trial at a time.
// The network is the X and Y cycles of C. T. Chou, arXiv:2405.12026, fed 2 K a second for 900 s.
// Usage: yardstick TRIALS
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

namespace {

constexpr double duration = 900;

class SplitMix64 {
 public:
  double uniform() {
    counter += 0x9E3779B97F4A7C15u;
    std::uint64_t bits = scramble(scramble(counter, 30) * 0xBF58476D1CE4E5B9u, 27) * 0x94D049BB133111EBu;
    // SplitMix64's last shift is left out: it changes only the low bits, and the unit should not be slower than it must.
    return std::ldexp(1.0, -53) * (0.5 + static_cast<std::int64_t>(bits >> 11));
  }

 private:
  static std::uint64_t scramble(std::uint64_t bits, int shift) { return bits ^ (bits >> shift); }
  std::uint64_t counter = 0;
};

struct Cycles {
  double k = 0, p = 10, x = 60, xBound = 0, xActive = 0, y = 60, yBound = 0, yActive = 0, yHeld = 0;

  // Lists every reaction to `visit`, as a propensity and what firing does, until it returns true.
  template <class Visit>
  void reactions(Visit visit) {
    visit(2.0, [&] { k += 1; }) ||
        visit(0.05 * k, [&] { k -= 1; }) ||
        visit(0.02657 * x * k, [&] { bind(x, k, xBound); }) ||
        visit(8 * xBound, [&] { split(xBound, x, k); }) ||
        visit(8 * xBound, [&] { split(xBound, xActive, k); }) ||
        visit(0.28 * xActive, [&] { xActive -= 1, x += 1; }) ||
        visit(0.0249 * y * k, [&] { bind(y, k, yBound); }) ||
        visit(5 * yBound, [&] { split(yBound, y, k); }) ||
        visit(5 * yBound, [&] { split(yBound, yActive, k); }) ||
        visit(8.04 * yActive * p, [&] { bind(yActive, p, yHeld); }) ||
        visit(0.785 * yHeld, [&] { split(yHeld, yActive, p); }) ||
        visit(0.785 * yHeld, [&] { split(yHeld, y, p); });
  }

  static void bind(double& substrate, double& enzyme, double& complex) { substrate -= 1, enzyme -= 1, complex += 1; }
  static void split(double& complex, double& product, double& enzyme) { complex -= 1, product += 1, enzyme += 1; }
};

// Inlining everything leaves one chain of sums and one of branches, with the counts in registers.
[[gnu::flatten]] Cycles runTrial(SplitMix64& random, long long& events) {
  Cycles cycles;
  double time = 0;
  while (true) {
    double sums[12], total = 0;
    int index = 0;
    cycles.reactions([&](double propensity, auto) { return sums[index++] = total += propensity, false; });
    time -= std::log(random.uniform()) / total;
    if (time > duration) return cycles;

    const double target = total * random.uniform();
    index = 0;
    cycles.reactions([&](double, auto fire) { return target < sums[index++] && (fire(), true); });
    ++events;
  }
}

}  // namespace

int main(int count, char** arguments) {
  const long trials = count == 2 ? std::atol(arguments[1]) : 0;
  if (trials < 1) {
    std::fputs("Usage: yardstick TRIALS\n", stderr);
    return 2;
  }

  SplitMix64 random;
  long long events = 0;
  double active = 0;
  for (long done = 0; done < trials; ++done) active += runTrial(random, events).xActive;
  std::printf("%lld events a trial, and a mean X* of %.2f at the end\n", events / trials, active / trials);
}
