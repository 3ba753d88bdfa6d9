#include "tests/fuzz/targets.hpp"
#include "tests/support.hpp"

namespace retinasc {
namespace {

// An input's name says what must become of it: `good_...` is accepted, and any other is refused with an InputError.
TEST(FuzzInputs, AreAcceptedOrRefusedAsTheirNamesSay) {
  for (const FuzzTarget& target : fuzz_targets()) {
    const auto folder = std::filesystem::path{RETINASC_SOURCE_DIR} / "tests/fuzz/inputs" / target.name;
    for (const std::filesystem::path& path : std::filesystem::directory_iterator{folder}) {
      std::ostringstream input;
      input << std::ifstream{path, std::ios::binary}.rdbuf();
      SCOPED_TRACE(path);
      EXPECT_NO_THROW(EXPECT_EQ(target.accepts(input.str()), path.filename().string().starts_with("good_")));
    }
  }
}

}  // namespace
}  // namespace retinasc
