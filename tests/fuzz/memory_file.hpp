#pragma once

#include <string>
#include <string_view>

#include <sys/mman.h>
#include <unistd.h>

#include "target.hpp"

namespace vrbea::test {

/// A file with a path that never touches a disk.
class MemoryFile {
 public:
  explicit MemoryFile(std::string_view content) : descriptor_(memfd_create("input", 0)) {
    require(content.empty() ||
            write(descriptor_, content.data(), content.size()) == content.size());
  }
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  [[nodiscard]] std::string path() const {
    return std::string("/proc/self/fd/").append(std::to_string(descriptor_));
  }

 private:
  int descriptor_;
};

}  // namespace vrbea::test
