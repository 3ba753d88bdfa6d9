#include "pipeline/output/csv.hpp"

#include "pipeline/output/appearance.hpp"
#include "pipeline/output/escape.hpp"
#include "pipeline/output/number_text.hpp"

namespace retinasc {
namespace {

class CsvSink final : public Sink {
 public:
  CsvSink(std::unique_ptr<OutputFile> file, const std::vector<Channel>& channels)
      : file_{std::move(file)}, row_((channels.size() + 1) * number_room) {
    file_->write("time [s]");
    for (const Channel& channel : channels)
      file_->write(',' + csv_field(trace_name(channel) + " [" + channel.unit + "]"));
    file_->write("\n");
  }

  void sample(double time, std::span<const double> values) override {
    char* end = put_number(row_.data(), time);
    for (const double value : values) {
      *end++ = ',';
      end = put_number(end, value);
    }
    *end++ = '\n';
    file_->write({row_.data(), end});
  }

  void finish() override { file_->commit(); }

 private:
  std::unique_ptr<OutputFile> file_;
  std::vector<char> row_;
};

}  // namespace

std::unique_ptr<Sink> csv_sink(std::unique_ptr<OutputFile> file, const std::vector<Channel>& channels) {
  return std::make_unique<CsvSink>(std::move(file), channels);
}

}  // namespace retinasc
