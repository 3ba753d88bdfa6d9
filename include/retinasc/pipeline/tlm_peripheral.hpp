#pragma once

#include <retinasc/pipeline/pipeline.hpp>
#include <systemc>
#include <tlm>

namespace retinasc {

/// A pipeline as a memory-mapped TLM-2.0 peripheral. Firmware writes its `inputs` and the chosen parameters, reads its
/// `outputs`, and is interrupted when one crosses a threshold. As for a PipelineModule, your Scheduler times it.
///
/// <retinasc/retinasc.hpp> leaves this header out, since <tlm> is slow to compile.
class TlmPeripheral : public sc_core::sc_module {
 public:
  /// `parameters` are the file's own, such as `kappa`, or a module's, such as `calcium.kappa`. Throws InputError if one
  /// cannot change during a run, or if an output is a mosaic.
  TlmPeripheral(const sc_core::sc_module_name& name, const Pipeline& pipeline,
                const std::vector<std::string>& parameters = {});
  ~TlmPeripheral() override;

  /// Addresses are offsets from the peripheral's base. b_transport waits out the annotated delay.
  tlm::tlm_target_socket<32> socket{"socket"};
  /// High while an output whose interrupt is enabled has its status set.
  sc_core::sc_out<bool> interrupt{"interrupt"};

  /// Every register, as a Markdown table.
  std::string register_map() const;

  const char* kind() const override { return "retinasc::TlmPeripheral"; }

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace retinasc
