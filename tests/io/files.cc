#include "expectations.h"

#include "io/files.h"
#include "scratch.h"

namespace ibim::test {
namespace {

TEST(Files, AFailedWriteLeavesTheOldFileWhole) {
  const Scratch scratch;
  const auto fail = [](std::ostream &stream) {
    stream << "half";
    stream.setstate(std::ios::badbit);
  };
  EXPECT_THAT([&] { internal::write_whole(scratch.write("a.vtu", "old"), fail); },
              refuses_with("Cannot write"));
  EXPECT_EQ(scratch.read("a.vtu"), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(scratch.folder), {}), 1);
}

} // namespace
} // namespace ibim::test
