// The five biochemical modules, wired by hand, give the calcium of the same pipeline in YAML.
#include "bench.hpp"

int sc_main(int argc, char** argv) {
  using sc_core::sc_signal;
  const retinasc::Scheduler scheduler{"scheduler", {.timing = bench::timing(argc, argv)}};

  retinasc::Flash flash{"flash", {{"at", "1 s"}, {"width", "10 ms"}, {"photons", 2000}}};
  retinasc::Rhodopsin rhodopsin{"rhodopsin"};
  retinasc::Pde pde{"pde"};
  retinasc::Cgmp cgmp{"cgmp"};
  retinasc::Calcium calcium{"calcium", {{"kappa", "30 /s"}}};
  retinasc::Cyclase cyclase{"cyclase"};

  sc_signal<double> light{"light"};
  sc_signal<double> active{"active"};
  sc_signal<double> beta{"beta"};
  sc_signal<double> alpha{"alpha"};
  sc_signal<double> free_cgmp{"free_cgmp"};
  sc_signal<double> ca{"ca"};

  flash.out(light);
  rhodopsin.light(light);
  rhodopsin.active(active);
  pde.rhodopsin(active);
  pde.beta(beta);
  cgmp.beta(beta);
  cgmp.alpha(alpha);
  cgmp.cgmp(free_cgmp);
  calcium.cgmp(free_cgmp);
  calcium.ca(ca);
  cyclase.ca(ca);
  cyclase.alpha(alpha);

  std::vector<double> trace;
  retinasc::Probe probe{"probe", 1, 0.02, [&](double /*time*/, auto values) { trace.push_back(values[0]); }};
  probe.in[0](ca);
  retinasc::run_until(10);

  const retinasc::Recording from_yaml = retinasc::Pipeline::parse(R"(
    simulation: {duration: 10 s, sample: 20 ms}
    modules:
      light: {type: flash, at: 1 s, width: 10 ms, photons: 2000}
      cell: {type: rod, kappa: 30 /s}
    connections: [light.out -> cell.light]
  )")
                                            .run();
  return bench::agrees("calcium", trace, from_yaml["cell.ca"], 1e-9) ? 0 : 1;
}
