#include <retinasc/engine/parameters.hpp>
#include <retinasc/modules/probe.hpp>

#include "modules/scheduler/roles.hpp"
#include "modules/scheduler/systemc_kernel.hpp"

namespace retinasc {

Probe::Probe(const sc_core::sc_module_name& name, std::size_t inputs, double interval, Listener listener)
    : Probe{name, inputs, 0, interval,
            [listener = std::move(listener)](double time, auto values, auto /*frames*/) { listener(time, values); }} {}

Probe::Probe(const sc_core::sc_module_name& name, std::size_t inputs, std::size_t frame_inputs, double interval,
             FrameListener listener)
    : sc_module{name},
      in{"in", inputs},
      frames{"frames", frame_inputs},
      interval_{Parameter{"interval", interval}.number("s", time_span)},
      role_{give_role(*this, ReaderRole{ReaderRole::Kind::probe, to_ticks(interval_)})},
      listener_{std::move(listener)},
      values_(inputs),
      frame_values_(frame_inputs) {
  SC_METHOD(sample);
}

// The probe wakes one unit of the time resolution late. By then every delta cycle of the instant has passed, and in
// the first delta cycle of the new instant no signal has changed yet.
void Probe::sample() {
  if (next_ < 0) {
    next_ = 0;
    period_ticks_ = to_ticks(interval_);
    period_ = KernelTime{}.span(period_ticks_);
    next_trigger(sc_core::sc_time::from_value(1));
    return;
  }
  for (std::size_t i = 0; i < values_.size(); ++i) values_[i] = in[i].read();
  for (std::size_t i = 0; i < frame_values_.size(); ++i) frame_values_[i] = frames[i].read();
  keeping_exception([this] { listener_(to_seconds(next_), values_, frame_values_); });
  next_ += period_ticks_;
  next_trigger(period_);
}

SpikeProbe::SpikeProbe(const sc_core::sc_module_name& name, std::size_t inputs, std::size_t frame_inputs,
                       const std::vector<double>& intervals, Listener listener)
    : sc_module{name},
      in{"in", inputs},
      frames{"frames", frame_inputs},
      reader_role_{give_role(*this, ReaderRole{ReaderRole::Kind::none})} {
  SpikeReaderRole role{.listener = std::move(listener)};
  for (auto& port : in) role.ports.push_back(&port);
  for (auto& port : frames) role.ports.push_back(&port);
  if (intervals.empty()) throw InputError{std::string{this->name()} + " needs an interval"};
  for (const double interval : intervals)
    role.periods.push_back(to_ticks(Parameter{"interval", interval}.number("s", time_span)));
  spike_role_ = give_role(*this, role);
}

}  // namespace retinasc
