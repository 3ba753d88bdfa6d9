#include "modules/scheduler/signals.hpp"

#include "modules/scheduler/hierarchy.hpp"
#include "modules/scheduler/systemc_kernel.hpp"

namespace retinasc {
namespace {

template <class Value>
struct PrivateSignal : sc_core::sc_signal<Value> {
  PrivateSignal() : sc_core::sc_signal<Value>{sc_core::sc_gen_unique_name("$signal")} {}
  ~PrivateSignal() override { prepare_removal(*this); }
};

template <class Value>
std::shared_ptr<sc_core::sc_object> signal_of(const std::string& name) {
  if (name.empty()) return std::make_shared<PrivateSignal<Value>>();
  return std::make_shared<std::conditional_t<std::is_same_v<Value, double>, DormantSignal, sc_core::sc_signal<Value>>>(
      name.c_str());
}

template <class Value>
void bind_port_of(sc_core::sc_object& port, sc_core::sc_object& target) {
  const auto bind = [&](auto& own) {
    if (auto* signal = object_as<sc_core::sc_signal<Value>>(target)) return own.bind(*signal);
    own.bind(dynamic_cast<sc_core::sc_out<Value>&>(target));
  };
  auto* in = object_as<sc_core::sc_in<Value>>(port);
  if (in == nullptr) return bind(dynamic_cast<sc_core::sc_out<Value>&>(port));
  if (auto* parent = object_as<sc_core::sc_in<Value>>(target)) return in->bind(*parent);
  bind(*in);
}

}  // namespace

std::shared_ptr<sc_core::sc_object> make_signal(bool of_frames, const std::string& name) {
  return of_frames ? signal_of<Frame>(name) : signal_of<double>(name);
}

bool carries_frames(sc_core::sc_object& port) {
  return object_as<sc_core::sc_in<Frame>>(port) != nullptr || object_as<sc_core::sc_out<Frame>>(port) != nullptr;
}

void bind_port(sc_core::sc_object& port, sc_core::sc_object& target) {
  carries_frames(port) ? bind_port_of<Frame>(port, target) : bind_port_of<double>(port, target);
}

BoundSignal::BoundSignal(sc_core::sc_object& port) {
  if (auto* numbers_out = object_as<sc_core::sc_out<double>>(port))
    identity_ = numbers_in_ = numbers_out_ = (*numbers_out)[0];
  else if (auto* numbers_in = object_as<sc_core::sc_in<double>>(port))
    identity_ = numbers_in_ = (*numbers_in)[0];
  else if (auto* frames_out = object_as<sc_core::sc_out<Frame>>(port))
    identity_ = frames_in_ = frames_out_ = (*frames_out)[0];
  else
    identity_ = frames_in_ = dynamic_cast<sc_core::sc_in<Frame>&>(port)[0];
}

bool BoundSignal::is_private() const {
  return typeid(*identity_) == (of_frames() ? typeid(PrivateSignal<Frame>) : typeid(PrivateSignal<double>));
}

DormantSignal* BoundSignal::dormant() const {
  return typeid(*identity_) == typeid(DormantSignal) ? static_cast<DormantSignal*>(numbers_out_) : nullptr;
}

}  // namespace retinasc
