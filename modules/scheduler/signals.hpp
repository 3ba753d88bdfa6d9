#pragma once

#include <memory>
#include <retinasc/modules/frame_signal.hpp>

#include "modules/scheduler/dormant_signal.hpp"

// A port or a signal carries either doubles or frames. This file hides the difference.
namespace retinasc {

/// With no name, a private one. With a name, one for numbers is a DormantSignal.
std::shared_ptr<sc_core::sc_object> make_signal(bool of_frames, const std::string& name = {});

bool carries_frames(sc_core::sc_object& port);

/// Binds an sc_in or an sc_out to a signal, or to a port of its parent.
void bind_port(sc_core::sc_object& port, sc_core::sc_object& target);

/// The signal behind an elaborated port.
class BoundSignal {
 public:
  explicit BoundSignal(sc_core::sc_object& port);

  sc_core::sc_interface* identity() const { return identity_; }
  bool of_frames() const { return frames_in_ != nullptr; }
  /// Whether no user code can reach it except through a port, so that it needs values only when a port's owner does.
  bool is_private() const;
  /// Null for a signal of another class. Behind an sc_out only.
  DormantSignal* dormant() const;
  Frame read() const { return of_frames() ? frames_in_->read() : Frame{numbers_in_->read()}; }
  /// Behind an sc_out only.
  void write(const Frame& value) const { of_frames() ? frames_out_->write(value) : numbers_out_->write(value[0]); }
  void write_number(double value) const { numbers_out_->write(value); }

 private:
  sc_core::sc_interface* identity_ = nullptr;
  sc_core::sc_signal_in_if<double>* numbers_in_ = nullptr;
  sc_core::sc_signal_inout_if<double>* numbers_out_ = nullptr;
  sc_core::sc_signal_in_if<Frame>* frames_in_ = nullptr;
  sc_core::sc_signal_inout_if<Frame>* frames_out_ = nullptr;
};

}  // namespace retinasc
