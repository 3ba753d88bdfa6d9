#pragma once

#include <functional>
#include <retinasc/engine/spike.hpp>
#include <retinasc/modules/stage.hpp>
#include <span>

namespace retinasc {

/// Samples signals at 0, `interval`, 2 `interval` and so on. The sample at a time includes all that happens then.
class Probe : public sc_core::sc_module {
 public:
  /// Gets the time in seconds, and the value of each of `in`.
  using Listener = std::function<void(double, std::span<const double>)>;
  /// The same, and the value of each of `frames`.
  using FrameListener = std::function<void(double, std::span<const double>, std::span<const Frame>)>;

  Probe(const sc_core::sc_module_name& name, std::size_t inputs, double interval, Listener listener);
  Probe(const sc_core::sc_module_name& name, std::size_t inputs, std::size_t frame_inputs, double interval,
        FrameListener listener);

  sc_core::sc_vector<sc_core::sc_in<double>> in;
  sc_core::sc_vector<sc_core::sc_in<Frame>> frames;

  double interval() const { return interval_; }
  const char* kind() const override { return "retinasc::Probe"; }

 private:
  using SC_CURRENT_USER_MODULE = Probe;  // SC_HAS_PROCESS, which SystemC 3 deprecates
  void sample();

  double interval_;
  std::shared_ptr<sc_core::sc_attr_base> role_;
  FrameListener listener_;
  std::vector<double> values_;
  std::vector<Frame> frame_values_;
  sc_core::sc_time period_;
  std::int64_t period_ticks_ = 0;
  std::int64_t next_ = -1;  ///< in ns; negative before the first activation
};

/// Gathers the spikes of stages, with their exact times. Bind it to the signals of outputs that count them.
class SpikeProbe : public sc_core::sc_module {
 public:
  /// Gets the new spikes of each of `in`, and then of each of `frames`, in order of time.
  using Listener = std::function<void(std::span<const std::vector<Spike>>)>;

  /// It hands over those that there are at each multiple of any of the `intervals`, before a Probe samples that time.
  SpikeProbe(const sc_core::sc_module_name& name, std::size_t inputs, std::size_t frame_inputs,
             const std::vector<double>& intervals, Listener listener);

  sc_core::sc_vector<sc_core::sc_in<double>> in;
  sc_core::sc_vector<sc_core::sc_in<Frame>> frames;

  const char* kind() const override { return "retinasc::SpikeProbe"; }

 private:
  std::shared_ptr<sc_core::sc_attr_base> reader_role_;
  std::shared_ptr<sc_core::sc_attr_base> spike_role_;
};

}  // namespace retinasc
