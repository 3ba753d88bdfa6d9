// Rods wired by hand under a 50 Hz sine, for wired_rods.py. Prints the last calcium of each.
//
// Usage: wired_rods COUNT SECONDS KIND. With the kind `same` all rods are equal, with `varied` each has a `kappa` of
// its own, and with `driven` each gets a light of its own from a process of this program.
#include <cmath>
#include <iomanip>
#include <iostream>
#include <retinasc/retinasc.hpp>

namespace {

using Signals = sc_core::sc_vector<sc_core::sc_signal<double>>;

constexpr double mean_light = 1000;
constexpr double period = 0.02;

/// Writes the sine each millisecond, with another phase for each rod.
struct Lights : sc_core::sc_module {
  using SC_CURRENT_USER_MODULE = Lights;
  Lights(const sc_core::sc_module_name& name, std::size_t count) : sc_module{name}, signals{"signal", count} {
    SC_METHOD(write);
  }

  void write() {
    const double phase = 2 * M_PI * sc_core::sc_time_stamp().to_seconds() / period;
    for (std::size_t i = 0; i < signals.size(); ++i)
      signals[i].write(mean_light * (1 + std::sin(phase + static_cast<double>(i))));
    next_trigger(1, sc_core::SC_MS);
  }

  Signals signals;
};

}  // namespace

int sc_main(int argc, char** argv) {
  if (argc != 4) return 2;
  const std::size_t count = std::stoul(argv[1]);
  const std::string kind = argv[3];
  retinasc::Sine sine{"sine", {{"mean", mean_light}, {"amplitude", mean_light}, {"period", period}}};
  sc_core::sc_signal<double> light{"light"};
  sine.out(light);
  Lights lights{"lights", kind == "driven" ? count : 0};

  sc_core::sc_vector<retinasc::Rod> rods{"rod"};
  rods.init(count, [&](const char* name, std::size_t i) {
    if (kind != "varied") return new retinasc::Rod{name};
    return new retinasc::Rod{name, {{"kappa", 30 + 10 * static_cast<double>(i) / static_cast<double>(count)}}};
  });
  Signals calcium{"calcium", count};
  for (std::size_t i = 0; i < count; ++i) {
    rods[i].light(kind == "driven" ? lights.signals[i] : light);
    rods[i].ca(calcium[i]);
  }

  retinasc::run_until(std::stod(argv[2]));
  for (const auto& signal : calcium) std::cout << std::setprecision(17) << signal.read() << '\n';
  return 0;
}
