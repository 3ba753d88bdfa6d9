#include "pipeline/frames/child_process.hpp"

#include <sys/wait.h>

#include "tests/support.hpp"

namespace retinasc {
namespace {

TEST(ChildProcess, KeepsOutputAndErrorsApart) {
  ChildProcess child{{"cat", "-", "no such $file"}, ChildProcess::Pipe::from_child, "coreutils", "given"};
  EXPECT_EQ(child.read_to_end(), "given");
  EXPECT_FALSE(child.finish());
  EXPECT_THAT(child.errors(), HasSubstr("no such $file"));
}

TEST(ChildProcess, IsWrittenToUntilItStopsReading) {
  const ScratchFolder folder;
  const std::vector<std::byte> bytes(4'000'000);
  ChildProcess copier{{"dd", "of=" + (folder.path() / "copy").string()}, ChildProcess::Pipe::to_child, "coreutils"};
  EXPECT_TRUE(copier.write(bytes));
  EXPECT_TRUE(copier.finish());
  EXPECT_EQ(folder.read("copy").size(), bytes.size());
  EXPECT_FALSE((ChildProcess{{"true"}, ChildProcess::Pipe::to_child, "coreutils"}.write(bytes)));
}

TEST(ChildProcess, DoesNotOutliveItsOwner) {
  { const ChildProcess sleeper{{"sleep", "600"}, ChildProcess::Pipe::from_child, "coreutils"}; }
  EXPECT_EQ(waitpid(-1, nullptr, WNOHANG), -1);
}

TEST(ChildProcess, NamesThePackageOfAMissingProgram) {
  EXPECT_EQ(error_of([] {
              const ChildProcess child{{"no-such-program"}, ChildProcess::Pipe::from_child, "tools"};
            }),
            "cannot find the program no-such-program; install the package tools");
}

}  // namespace
}  // namespace retinasc
