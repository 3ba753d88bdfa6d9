#include "formats/video/footage_reader.hpp"

#include <fmt/format.h>

#include <cmath>

#include "models/sources/light_paths.hpp"
#include "support/text/text.hpp"

namespace retinasc {
namespace {

/// Times in a container are rounded, so FFmpeg may fill them with a frame fewer than we do.
constexpr std::size_t rounding_frames = 1;

/// IEC 61966-2-1.
double srgb_to_linear(double code) { return code <= 0.04045 ? code / 12.92 : std::pow((code + 0.055) / 1.055, 2.4); }

std::vector<double> light_of_each_code(const PixelFormat& format, const LightLevels& levels) {
  std::vector<double> light(std::size_t{1} << (8 * format.sample_bytes));
  const auto brightest = static_cast<double>(light.size() - 1);
  for (std::size_t code = 0; code < light.size(); ++code)
    light[code] = std::lerp(levels.black, levels.white, srgb_to_linear(static_cast<double>(code) / brightest));
  return light;
}

template <std::size_t sample_bytes>
std::vector<double> light_of_pixels(std::span<const std::byte> pixels, std::span<const double> light,
                                    std::size_t samples, std::size_t channels) {
  const auto sample = [&](std::size_t i) {
    const auto low = std::to_integer<std::size_t>(pixels[i * sample_bytes]);
    return light[sample_bytes == 1 ? low : low | std::to_integer<std::size_t>(pixels[2 * i + 1]) << 8];
  };
  std::vector<double> values(pixels.size() / sample_bytes / samples * channels);
  if (samples == channels) {
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = sample(i);
  } else if (samples == 1) {
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = sample(i / 3);
  } else {
    // The luminance of ITU-R BT.709, written about green so that grey stays exact.
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double green = sample(3 * i + 1);
      values[i] = green + 0.2126 * (sample(3 * i) - green) + 0.0722 * (sample(3 * i + 2) - green);
    }
  }
  return values;
}

std::unique_ptr<ChildProcess> start_decoder(const Footage& footage, Pacing pacing) {
  // FFmpeg would rescale a frame of another size without a word. This crop leaves others alone, and fails on that one.
  std::string filters = fmt::format("crop=w='iw*eq(iw,{})*eq(ih,{})':exact=1,", footage.width, footage.height);
  std::vector<std::string> before{"-err_detect", "crccheck+explode"};
  if (pacing == Pacing::by_time)
    filters += fmt::format("fps={},", *footage.rate);
  else
    before.insert(before.end(), {"-r", "25"});  // Even times, in the place of any that repeat or are missing.
  filters += "scale=flags=bicubic+accurate_rnd+full_chroma_int";
  return start_on_footage("ffmpeg", footage, before,
                          {"-map", "0:V:0", "-vf", filters, "-fps_mode", "passthrough", "-pix_fmt", footage.format.name,
                           "-f", "rawvideo", "pipe:1"});
}

}  // namespace

LightLevels LightLevels::declare_and_set(Model& m, const Parameters& parameters) {
  const Unit unit = unit_of_levels(parameters, {"white", "black"});
  const Expr white = m.parameter("white", 1000, unit, non_negative, "the light of a white pixel");
  const Expr black = m.parameter("black", 0, unit, non_negative, "the light of a black pixel");
  m.setting("colour", "grey", "grey for luminance, or rgb for three channels");
  m.set(parameters);
  const Parameter* colour = find_named(parameters, "colour");
  return {m.value(black), m.value(white), colour != nullptr && colour->choice({"grey", "rgb"}) == 1 ? 3 : 1, unit};
}

FootageReader::FootageReader(Footage footage, const LightLevels& levels, Pacing pacing)
    : footage_{std::move(footage)},
      count_{frame_count(footage_, pacing)},
      shape_{footage_.height, footage_.width, levels.channels},
      light_{light_of_each_code(footage_.format, levels)},
      pixels_(shape_.cells() / shape_.channels * footage_.format.samples * footage_.format.sample_bytes),
      decoder_{start_decoder(footage_, pacing)} {}

Frame FootageReader::read(std::size_t index) {
  while (decoded_ <= index) decode_next();
  const auto convert = footage_.format.sample_bytes == 1 ? light_of_pixels<1> : light_of_pixels<2>;
  return {shape_, convert(std::as_bytes(std::span{pixels_}), light_, footage_.format.samples, shape_.channels)};
}

void FootageReader::decode_next() {
  const std::size_t bytes = decoder_->read(pixels_);
  if (bytes < pixels_.size()) {
    const bool ended_well = decoder_->wait() && bytes == 0;
    if (!ended_well || decoded_ == 0 || decoded_ + rounding_frames < count_) reject();
  }
  // A decoder hides some damage and carries on, but it does complain.
  if (!decoder_->messages().empty()) reject();
  ++decoded_;
}

void FootageReader::reject() const {
  if (decoder_->messages().find("Unrecognized option") != std::string::npos)
    throw footage_.name.error("cannot be read with this FFmpeg; install version 5.1 or later" +
                              ffmpeg_complaint(*decoder_));
  if (decoder_->messages().find("Parsed_crop") != std::string::npos)
    throw footage_.name.error(
        fmt::format("has frames of other sizes than its first, which is {} x {}", footage_.width, footage_.height));
  throw footage_.name.error(fmt::format("is truncated or damaged at or soon after frame {} of {}{}", decoded_, count_,
                                        ffmpeg_complaint(*decoder_)));
}

}  // namespace retinasc
