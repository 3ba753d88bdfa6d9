#include <fmt/format.h>

#include <stdexcept>

#include "gallery.hpp"
#include "support/text/text.hpp"
#include "testbenches.hpp"

namespace papers {
namespace {

Testbench testbench_named(std::string_view name) {
  std::vector<std::string> names;
  for (const Paper& paper : all_papers())
    for (const Testbench& testbench : paper.testbenches) {
      if (testbench.name == name) return testbench;
      names.emplace_back(testbench.name);
    }
  throw std::runtime_error{fmt::format("there is no testbench '{}'{}", name, retinasc::suggestion(name, names))};
}

/// Prints each claim with its checks, and returns the failures.
std::vector<std::string> run_testbench(std::string_view name) {
  const Result result = testbench_named(name).run();
  if (!result.skipped.empty()) {
    fmt::print("Skipped: {}\n", result.skipped);
    return {};
  }
  for (const Claim& claim : result.claims) {
    fmt::print("{}\n  paper: {}\n  ours: {} ({})\n", claim.text, claim.paper, claim.ours,
               claim.agrees ? "agrees" : "does not agree");
    for (const Check& check : claim.checks)
      fmt::print("    {}: {:.7g}, allowed {:.7g} to {:.7g}\n", check.what, check.value, check.low, check.high);
  }
  return failures(result);
}

}  // namespace
}  // namespace papers

int main(int argc, char** argv) try {
  const bool gallery = argc > 1 && std::string_view{argv[1]} == "--gallery";
  if (argc != (gallery ? 3 : 2)) {
    fmt::print(stderr, "usage: papers TESTBENCH | papers --gallery FOLDER\n");
    return 2;
  }
  const std::vector<std::string> failed = gallery ? papers::write_gallery(argv[2]) : papers::run_testbench(argv[1]);
  for (const std::string& failure : failed) fmt::print(stderr, "FAILED {}\n", failure);
  return failed.empty() ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
