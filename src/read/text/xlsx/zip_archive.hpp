#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

struct zip;

namespace vrbea::read::xlsx {

/// A zip file that is read through libzip. Every failure is an InputError that names it.
class ZipArchive {
 public:
  explicit ZipArchive(std::string path);

  [[nodiscard]] const std::string& path() const { return path_; }
  /// Names are compared without regard to case.
  [[nodiscard]] bool has(const std::string& part) const;
  /// Hands over the part's bytes piece by piece, until they end or `take` returns false.
  void read(const std::string& part, const std::function<bool(std::string_view)>& take) const;

  /// Fails if `what`, which is made from the archive, may not have so many bytes: they pass the
  /// limit of a file or the free memory, or are out of all proportion to the archive.
  void check_expansion(std::string_view what, double bytes) const;
  [[noreturn]] void damaged(std::string_view cause) const;

 private:
  std::string path_;
  double stored_bytes_;
  mutable double expanded_bytes_ = 0;  ///< of all parts so far, as many may share the same bytes
  std::unique_ptr<zip, void (*)(zip*)> archive_;
};

}  // namespace vrbea::read::xlsx
