#include "formats/vcd/vcd.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <map>

#include "formats/spike_trains.hpp"
#include "support/text/escape.hpp"
#include "support/text/number_text.hpp"

namespace retinasc {
namespace {

/// A variable's short code. It is all letters, so that it cannot look like a keyword or a time.
std::string vcd_code(std::size_t index) {
  std::string code;
  do {
    code += static_cast<char>('a' + index % 26);
    index /= 26;
  } while (index > 0);
  return code;
}

struct VcdScope {
  std::string variables;
  std::map<std::string, VcdScope> children;

  /// `type` includes the width, as in `wire 8`.
  void declare(std::string_view name, const std::string& type, const std::string& code) {
    const auto dot = name.find('.');
    if (dot == std::string_view::npos)
      variables += "$var " + type + ' ' + code + ' ' + vcd_word(name) + " $end\n";
    else
      children[vcd_word(name.substr(0, dot))].declare(name.substr(dot + 1), type, code);
  }

  std::string text() const {
    std::string all = variables;
    for (const auto& [name, child] : children)
      all.append("$scope module ").append(name).append(" $end\n").append(child.text()).append("$upscope $end\n");
    return all;
  }
};

struct VcdVariable {
  std::string line_end;  ///< a space, its code and a line break; empty if it was not declared
  int bits = 0;          ///< 0 for a real
};

/// Gives each variable its code, and gathers the declarations.
class VcdHeader {
 public:
  VcdVariable real(const std::string& name, const std::string& unit) {
    units_ += "$comment " + vcd_word(name) + " [" + vcd_word(unit) + "] $end\n";
    return declare(name, "real 64", 0);
  }
  VcdVariable wire(const std::string& name, int bits) { return declare(name, "wire " + std::to_string(bits), bits); }
  VcdVariable event(const std::string& name) { return declare(name, "event 1", 1); }

  /// A wire for the numbers below `size`, unless that leaves no choice.
  VcdVariable address(const std::string& name, int size) {
    return size > 1 ? wire(name, static_cast<int>(std::bit_width(static_cast<unsigned>(size - 1)))) : VcdVariable{};
  }

  std::string text(const std::string& version) const {
    return "$version retinasc " + vcd_word(version) + " $end\n" + units_ + "$timescale 1 ns $end\n" + top_.text() +
           "$enddefinitions $end\n";
  }

 private:
  VcdVariable declare(const std::string& name, const std::string& type, int bits) {
    const std::string code = vcd_code(variables_++);
    top_.declare(name, type, code);
    return {' ' + code + '\n', bits};
  }

  VcdScope top_;
  std::string units_;  ///< VCD has no field for them.
  std::size_t variables_ = 0;
};

/// The address-event bus of a channel with spikes.
struct VcdBus {
  VcdBus(VcdHeader& header, const Channel& port, std::size_t place)
      : trace{place},
        shape{port.shape},
        x{header.address(port.name + "_events.x", shape.width)},
        y{header.address(port.name + "_events.y", shape.height)},
        channel{header.address(port.name + "_events.channel", shape.channels)},
        polarity{header.wire(port.name + "_events.p", 1)},
        count{header.wire(port.name + "_events.count", 64)},
        strobe{header.event(port.name + "_events.spike")} {}

  std::size_t trace;
  Shape shape;
  VcdVariable x;
  VcdVariable y;
  VcdVariable channel;
  VcdVariable polarity;
  VcdVariable count;
  VcdVariable strobe;
  std::uint64_t spikes = 0;
};

class VcdSink final : public Sink {
 public:
  VcdSink(OutputFile& file, const Overview& overview) : file_{file} {
    VcdHeader header;
    for (const Channel& channel : overview.channels) {
      const std::string name = channel.name + (channel.shape.is_mosaic() ? "_mean" : "");
      traces_.push_back({channel.bits > 0 ? header.wire(name, channel.bits) : header.real(name, channel.unit),
                         channel.has_spikes && !channel.shape.is_mosaic()});
    }
    for (std::size_t i = 0; i < traces_.size(); ++i)
      if (overview.channels[i].has_spikes) buses_.emplace_back(header, overview.channels[i], i);
    file_.write(header.text(overview.version));
    for (const VcdBus& bus : buses_) {
      stamp();
      put_word(bus.count, 0, 1);
    }
  }

  void sample(double time, std::span<const double> values) override {
    now_ = std::llround(time * 1e9);
    for (std::size_t i = 0; i < values.size(); ++i)
      if (!traces_[i].follows_spikes || std::isnan(traces_[i].value)) change(traces_[i], values[i]);
  }

  void spikes(std::span<const std::vector<Spike>> trains) override {
    for_each_in_order(trains, [this](std::size_t train, const Spike& spike) { put_spike(buses_[train], spike); });
  }

  void finish() override {
    stamp();  // Without it, a viewer would end at the last change.
  }

 private:
  struct Trace {
    VcdVariable variable;
    bool follows_spikes;  ///< After its first sample, a single cell's count changes at each spike.
    double value = std::numeric_limits<double>::quiet_NaN();
  };

  void change(Trace& trace, double value) {
    if (value == trace.value) return;
    trace.value = value;
    stamp();
    if (trace.variable.bits > 0)
      put_word(trace.variable, std::llround(value), trace.variable.bits);
    else
      put('r', value, trace.variable.line_end);
  }

  void put_spike(VcdBus& bus, const Spike& spike) {
    now_ = std::llround(spike.time * 1e9);
    stamp();
    const Shape::Position at = bus.shape.position(spike.cell);
    put_word(bus.x, at.x, bus.x.bits);
    put_word(bus.y, at.y, bus.y.bits);
    put_word(bus.channel, at.channel, bus.channel.bits);
    put_bit(bus.polarity, spike.polarity);
    ++bus.spikes;
    put_word(bus.count, bus.spikes, static_cast<int>(std::bit_width(bus.spikes)));
    put_bit(bus.strobe, true);
    if (Trace& trace = traces_[bus.trace]; trace.follows_spikes && !std::isnan(trace.value))
      change(trace, trace.value + (spike.polarity ? 1 : -1));
  }

  void stamp() {
    if (stamped_ != now_) put('#', now_, "\n");
    stamped_ = now_;
  }

  void put_bit(const VcdVariable& variable, bool bit) {
    file_.write(bit ? "1" : "0");
    file_.write(std::string_view{variable.line_end}.substr(1));
  }

  /// Writes the lowest `bits`. A reader takes any others for 0.
  void put_word(const VcdVariable& variable, std::uint64_t word, int bits) {
    if (variable.line_end.empty()) return;
    std::array<char, 65> text{'b'};
    for (int bit = 0; bit < bits; ++bit) text[bits - bit] = static_cast<char>('0' + (word >> bit & 1));
    file_.write({text.data(), text.data() + 1 + bits});
    file_.write(variable.line_end);
  }

  template <class Number>
  void put(char kind, Number number, std::string_view line_end) {
    std::array<char, 1 + number_room> text{kind};
    file_.write({text.data(), put_number(&text[1], number)});
    file_.write(line_end);
  }

  OutputFile& file_;
  std::vector<Trace> traces_;
  std::vector<VcdBus> buses_;
  long long now_ = 0;  ///< ns
  long long stamped_ = -1;
};

}  // namespace

std::unique_ptr<Sink> vcd_sink(OutputFile& file, const Overview& overview) {
  return std::make_unique<VcdSink>(file, overview);
}

}  // namespace retinasc
