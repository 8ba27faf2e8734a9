#include "expectations.h"

#include "base/machine.h"
#include "scratch.h"

#include <cmath>
#include <map>

namespace ibim::test {
namespace {

/// The limit on a machine that has just these files.
double limit_with(const std::map<std::string, std::string> &files) {
  const Scratch root;
  for (const auto &[name, content] : files) {
    std::filesystem::create_directories((root.folder / name).parent_path());
    root.write(name, content);
  }
  return internal::control_group_limit(root.folder);
}

TEST(ControlGroups, TheLeastLimitAboveANestedGroupHolds) {
  EXPECT_EQ(limit_with({{"proc/self/cgroup", "0::/slurm/job_7/step_0\n"},
                        {"proc/self/mountinfo",
                         "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
                         "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n"},
                        {"sys/fs/cgroup/slurm/memory.max", "9000\n"},
                        {"sys/fs/cgroup/slurm/job_7/memory.max", "4000\n"},
                        {"sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n"},
                        {"sys/fs/cgroup/slurm/job_8/memory.max", "1000\n"}}),
            4000);
}

TEST(ControlGroups, OfVersionOneAreFoundWhereTheyAreMounted) {
  EXPECT_EQ(
      limit_with(
          {{"proc/self/cgroup", "5:cpuset:/other\n4:blkio,memory:/slurm/job_7\n0::/\n"},
           {"proc/self/mountinfo", "31 22 0:27 / /cg/cpu rw - cgroup cgroup rw,cpuset\n"
                                   "32 22 0:28 / /cg/mem rw - cgroup cgroup rw,blkio,memory\n"},
           {"cg/mem/memory.limit_in_bytes", "9223372036854771712\n"},
           {"cg/mem/other/memory.limit_in_bytes", "1000\n"},
           {"cg/mem/slurm/job_7/memory.limit_in_bytes", "3000\n"}}),
      3000);
}

TEST(ControlGroups, AContainerSeesOnlyItsOwnPartOfTheHierarchy) {
  EXPECT_EQ(limit_with({{"proc/self/cgroup", "4:memory:/docker/abc/job\n"},
                        {"proc/self/mountinfo",
                         "32 22 0:28 /docker/abc /cg rw - cgroup cgroup rw,memory\n"},
                        {"cg/memory.limit_in_bytes", "5000\n"},
                        {"cg/job/memory.limit_in_bytes", "2000\n"}}),
            2000);
  EXPECT_EQ(limit_with({{"sys/fs/cgroup/memory.max", "6000\n"}}), 6000);
  EXPECT_EQ(limit_with({}), INFINITY);
}

} // namespace
} // namespace ibim::test
