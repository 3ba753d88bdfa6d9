// A module of your own lights a rhodopsin stage, whose response is checked against the closed form.
#include <cmath>
#include <iostream>
#include <retinasc/retinasc.hpp>

/// Gives 600 photoisomerisations a second from 100 ms on.
struct Lamp : sc_core::sc_module {
  sc_core::sc_out<double> light{"light"};

  SC_CTOR(Lamp) { SC_THREAD(switch_on); }

  void switch_on() {
    wait(100, sc_core::SC_MS);
    light.write(600);
  }
};

int sc_main(int /*argc*/, char** /*argv*/) {
  Lamp lamp{"lamp"};
  retinasc::Rhodopsin rhodopsin{"rhodopsin", {{"k_R", "12 /s"}}};

  sc_core::sc_signal<double> light{"light"};
  sc_core::sc_signal<double> active{"active"};
  lamp.light(light);
  rhodopsin.light(light);
  rhodopsin.active(active);
  retinasc::run_until(0.2);

  const double exact = 600.0 / 12 * (1 - std::exp(-12 * 0.1));
  std::cout << "R* at 200 ms: " << active.read() << ", closed form: " << exact << '\n';
  return std::abs(active.read() - exact) < 1e-6 ? 0 : 1;
}
