// A plain SC_MODULE takes the cyclase's place inside the calcium loop.
#include "bench.hpp"

/// A cooperative cyclase. With its loop gain above 1, passing values round the loop would never find the dark state.
SC_MODULE(OwnCyclase) {
  sc_core::sc_in<double> ca{"ca"};
  sc_core::sc_out<double> alpha{"alpha"};

  SC_CTOR(OwnCyclase) {  // NOLINT(performance-unnecessary-value-param): the macro's signature
    SC_METHOD(synthesise);
    sensitive << ca;
  }

  void synthesise() { alpha.write(0.01 + 50 / (1 + std::pow(ca.read() / 0.15, 2))); }
};

int sc_main(int argc, char** argv) {
  using sc_core::sc_signal;
  constexpr double step = 1e-4;
  const retinasc::Scheduler scheduler{"scheduler", {.timing = bench::timing(argc, argv), .step = step, .sample = 1}};

  retinasc::Flash flash{"flash", {{"at", 1}, {"photons", 200}, {"background", 100}}};
  retinasc::Rhodopsin rhodopsin{"rhodopsin"};
  retinasc::Pde pde{"pde"};
  retinasc::Cgmp cgmp{"cgmp"};
  retinasc::Calcium calcium{"calcium"};
  OwnCyclase cyclase{"cyclase"};

  sc_core::sc_vector<sc_signal<double>> wires{"wire", 6};
  auto wire = [next = wires.begin()](auto& from, auto& to) mutable -> sc_signal<double>& {
    from(*next);
    to(*next);
    return *next++;
  };
  wire(flash.out, rhodopsin.light);
  wire(rhodopsin.active, pde.rhodopsin);
  wire(pde.beta, cgmp.beta);
  wire(cyclase.alpha, cgmp.alpha);
  wire(cgmp.cgmp, calcium.cgmp);
  sc_signal<double>& ca = wire(calcium.ca, cyclase.ca);

  std::vector<double> trace;
  retinasc::Probe probe{"probe", 1, 0.01, [&](double /*time*/, auto values) { trace.push_back(values[0]); }};
  probe.in[0](ca);
  sc_core::sc_start(5005, sc_core::SC_MS);

  const std::vector<double> joint = retinasc::Pipeline::parse(R"(
    simulation: {duration: 5 s, sample: 10 ms}
    modules:
      light: {type: flash, at: 1 s, photons: 200, background: 100 /s}
      cell: {type: rod, n_cyc: 2, K_cyc: 0.15 uM}
    connections: [light.out -> cell.light]
  )")
                                        .run()["cell.ca"];

  // The module's output is held for a step, which delays it by half of one. Calcium crosses its range in about 0.2 s.
  const bool starts_adapted = std::abs(trace.at(99) - joint[0]) < 1e-9;
  std::cout << "before the flash: " << trace[99] << " uM, against " << joint[0] << '\n';
  return bench::agrees("calcium", trace, joint, step / 2 / 0.2) && starts_adapted ? 0 : 1;
}
