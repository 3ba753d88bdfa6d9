#pragma once

#include <systemc>

namespace retinasc {

/// A signal that no user code can reach except through a port, so it needs values only when a port's owner wants them.
class PrivateSignal : public sc_core::sc_signal<double> {
 public:
  PrivateSignal() : sc_core::sc_signal<double>{sc_core::sc_gen_unique_name("$signal")} {}
};

}  // namespace retinasc
