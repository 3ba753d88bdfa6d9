#include "formats/hdf5/hdf5_sink.hpp"

#include <map>
#include <numeric>
#include <optional>
#include <retinasc/engine/error.hpp>
#include <set>

#include "formats/hdf5/hdf5_writer.hpp"
#include "formats/spike_trains.hpp"
#include "support/text/escape.hpp"

namespace retinasc {
namespace {

/// The spikes of one port: a group with a dataset for each of their fields.
class Hdf5Events {
 public:
  Hdf5Events(Hdf5Writer& file, const std::string& group, const Shape& shape) : file_{file}, shape_{shape} {
    const auto create = [&](const char* name, Hdf5Writer::Type type) {
      return file.create({.name = group + '/' + name, .type = type, .axes = {group + "/t"}});
    };
    time_ = create("t", Hdf5Writer::Type::float64);
    x_ = create("x", Hdf5Writer::Type::int32);
    y_ = create("y", Hdf5Writer::Type::int32);
    polarity_ = create("p", Hdf5Writer::Type::int8);
    if (shape.channels > 1) channel_ = create("channel", Hdf5Writer::Type::int32);
    file.set_attribute(group + "/t", "units", "s");
    file.set_attribute(group, "width", std::int64_t{std::max(shape.width, 1)});
    file.set_attribute(group, "height", std::int64_t{std::max(shape.height, 1)});
  }

  void add(const std::vector<Spike>& spikes) {
    if (spikes.empty()) return;
    std::vector<double> values(spikes.size());
    const auto append = [&](std::size_t dataset, auto field) {
      std::transform(spikes.begin(), spikes.end(), values.begin(), field);
      file_.append(dataset, values);
    };
    append(time_, [](const Spike& spike) { return spike.time; });
    append(x_, [this](const Spike& spike) { return shape_.position(spike.cell).x; });
    append(y_, [this](const Spike& spike) { return shape_.position(spike.cell).y; });
    append(polarity_, [](const Spike& spike) { return spike.polarity ? 1 : 0; });
    if (channel_) append(*channel_, [this](const Spike& spike) { return shape_.position(spike.cell).channel; });
  }

 private:
  Hdf5Writer& file_;
  Shape shape_;
  std::size_t time_;
  std::size_t x_;
  std::size_t y_;
  std::size_t polarity_;
  std::optional<std::size_t> channel_;
};

class Hdf5Sink final : public Sink {
 public:
  Hdf5Sink(OutputFile& file, const Overview& overview) : file_{create_hdf5_file(file)} {
    for (const Channel& channel : overview.channels) names_.insert(channel.name);
    if (names_.contains("time")) throw InputError{"HDF5 keeps the name 'time' for its axis; rename that output"};
    describe_run(overview);
    time_ = file_->create({.name = "time", .axes = {"time"}});
    file_->set_attribute("time", "units", "s");
    for (std::size_t i = 0; i < overview.channels.size(); ++i) {
      const Channel& channel = overview.channels[i];
      if (channel.shape.is_mosaic())
        mosaics_.push_back(file_->create(mosaic_layout(channel, overview.single_precision)));
      else
        scalars_.emplace_back(i, file_->create({.name = channel.name, .axes = {"time"}}));
      file_->set_attribute(channel.name, "units", channel.unit);
    }
    const std::string events = claim_name("events");
    for (const Channel& channel : spiking_among(overview.channels))
      events_.emplace_back(*file_, events + '/' + channel.name, channel.shape);
  }

  void sample(double time, std::span<const double> values) override {
    file_->append(time_, {&time, 1});
    for (const auto& [channel, dataset] : scalars_) file_->append(dataset, values.subspan(channel, 1));
  }

  void sample_frames(double /*time*/, std::span<const Frame> frames) override {
    for (std::size_t i = 0; i < frames.size(); ++i) file_->append(mosaics_[i], frames[i].values());
  }

  void spikes(std::span<const std::vector<Spike>> trains) override {
    for (std::size_t i = 0; i < trains.size(); ++i) events_[i].add(trains[i]);
  }

  void finish() override { file_->close(); }

 private:
  void describe_run(const Overview& overview) {
    file_->set_attribute("/", "format_version", hdf5_format_version);
    file_->set_attribute("/", "version", overview.version);
    file_->set_attribute("/", "title", printable(overview.title));
    file_->set_attribute("/", "pipeline", overview.resolved_yaml);
    for (const auto& [name, value] : overview.settings)
      if (name == "seed") file_->set_attribute("/", name, std::uint64_t{std::stoull(value)});
  }

  Hdf5Writer::Layout mosaic_layout(const Channel& channel, bool single_precision) {
    Hdf5Writer::Layout layout{.name = channel.name, .axes = {"time"}};
    if (single_precision) layout.type = Hdf5Writer::Type::float32;
    const auto add = [&](const std::string& direction, int length) {
      layout.slice.push_back(length);
      layout.axes.push_back(axis(direction, length));
    };
    add("y", channel.shape.height);
    add("x", channel.shape.width);
    if (channel.shape.channels > 1) add("channel", channel.shape.channels);
    return layout;
  }

  /// `wanted` or, if that is taken, the same with a number.
  std::string claim_name(const std::string& wanted) {
    std::string name = wanted;
    for (int number = 2; !names_.insert(name).second; ++number) name = wanted + '_' + std::to_string(number);
    return name;
  }

  /// An axis has one length, so mosaics of other sizes get `x_2`, `x_3` and so on.
  std::string axis(const std::string& direction, int length) {
    std::string& name = axes_[{direction, length}];
    if (!name.empty()) return name;
    name = claim_name(direction);
    std::vector<double> indices(length);
    std::iota(indices.begin(), indices.end(), 0);
    file_->append(file_->create({.name = name, .type = Hdf5Writer::Type::int32, .axes = {name}}), indices);
    return name;
  }

  std::unique_ptr<Hdf5Writer> file_;
  std::set<std::string> names_;
  std::map<std::pair<std::string, int>, std::string> axes_;
  std::size_t time_ = 0;
  std::vector<std::pair<std::size_t, std::size_t>> scalars_;  ///< channel and dataset
  std::vector<std::size_t> mosaics_;
  std::vector<Hdf5Events> events_;
};

}  // namespace

std::unique_ptr<Sink> hdf5_sink(OutputFile& file, const Overview& overview) {
  return std::make_unique<Hdf5Sink>(file, overview);
}

}  // namespace retinasc
