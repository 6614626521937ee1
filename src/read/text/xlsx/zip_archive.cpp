#include "read/text/xlsx/zip_archive.hpp"

#include <filesystem>
#include <stdexcept>
#include <vector>

#include <dlfcn.h>
#include <fmt/format.h>
#include <zip.h>

#include "read/text/limits.hpp"
#include "read/text/words.hpp"
#include "support/error.hpp"
#include "support/memory.hpp"

namespace vrbea::read::xlsx {
namespace {

/// So much may come of any archive.
constexpr double harmless_bytes = 64 << 20;
/// A sheet's XML is 5 to 30 times as large as its workbook. Deflate can reach 1,000.
constexpr double greatest_expansion = 200;

/// cmake/Zip.cmake says why it is not linked.
struct Libzip {
  decltype(&zip_open) open;
  decltype(&zip_discard) discard;
  decltype(&zip_stat) stat;
  decltype(&zip_fopen_index) open_part;
  decltype(&zip_fread) read_part;
  decltype(&zip_fclose) close_part;
};

/// The library that the build found, or else the system's. It stays loaded.
Libzip load_libzip() {
  void* library = dlopen(VRBEA_ZIP_FOLDER "/" VRBEA_ZIP_SONAME, RTLD_LAZY);
  if (library == nullptr) library = dlopen(VRBEA_ZIP_SONAME, RTLD_LAZY);
  if (library == nullptr) {
    throw std::runtime_error(fmt::format(
        "a workbook needs libzip: {}. Install it, or save the sheet as CSV.", dlerror()));
  }
  Libzip zip{};
  const auto find = [library]<class Function>(Function& function, const char* name) {
    function = reinterpret_cast<Function>(dlsym(library, name));
    if (function == nullptr) throw std::runtime_error(fmt::format("libzip lacks {}", name));
  };
  find(zip.open, "zip_open");
  find(zip.discard, "zip_discard");
  find(zip.stat, "zip_stat");
  find(zip.open_part, "zip_fopen_index");
  find(zip.read_part, "zip_fread");
  find(zip.close_part, "zip_fclose");
  return zip;
}

const Libzip& libzip() {
  static const Libzip loaded = load_libzip();
  return loaded;
}

}  // namespace

ZipArchive::ZipArchive(std::string path)
    : path_(std::move(path)),
      stored_bytes_(static_cast<double>(std::filesystem::file_size(path_))),
      archive_(libzip().open(path_.c_str(), ZIP_RDONLY, nullptr), libzip().discard) {
  if (!archive_) damaged("it cannot be opened as a zip archive");
}

bool ZipArchive::has(const std::string& part) const {
  zip_stat_t entry;
  return libzip().stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &entry) == 0;
}

void ZipArchive::read(const std::string& part,
                      const std::function<bool(std::string_view)>& take) const {
  const Libzip& zip = libzip();
  const std::string name = "its part " + shown(part);
  zip_stat_t entry;
  if (zip.stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &entry) != 0)
    damaged(name + " is missing");
  check_expansion("the XML up to " + name, expanded_bytes_ + static_cast<double>(entry.size));
  const std::unique_ptr<zip_file_t, decltype(zip.close_part)> file(
      zip.open_part(archive_.get(), entry.index, 0), zip.close_part);
  if (!file) damaged(name + " cannot be opened, perhaps for want of a password");

  std::vector<char> buffer(1 << 18);
  for (zip_uint64_t total = 0;;) {
    const zip_int64_t count = zip.read_part(file.get(), buffer.data(), buffer.size());
    if (count < 0) damaged(name + " cannot be decompressed");
    total += count;
    expanded_bytes_ += static_cast<double>(count);
    if (total > entry.size) damaged(name + " is longer than the archive says");
    if (count == 0 || !take({buffer.data(), static_cast<std::size_t>(count)})) return;
  }
}

void ZipArchive::check_expansion(std::string_view what, double bytes) const {
  if (bytes <= harmless_bytes) return;
  const auto refuse = [&](std::string_view limit) {
    throw InputError(fmt::format("{}: {} expands to {} or more, which is more than {}.", path_,
                                 what, bytes_text(bytes), limit));
  };
  if (bytes > limits::file_bytes)
    refuse(fmt::format("the limit of {} GiB", limits::file_bytes >> 30));
  if (bytes > greatest_expansion * stored_bytes_)
    refuse(fmt::format("the limit of {} times the workbook", greatest_expansion));
  if (const double memory = free_host_memory(); bytes > memory)
    refuse(fmt::format("the {} of memory that is free", bytes_text(memory)));
}

void ZipArchive::damaged(std::string_view cause) const {
  throw InputError(fmt::format(
      "{}: the workbook is cut short or damaged: {}. If a spreadsheet opens it, export the sheet "
      "(File > Save As > CSV UTF-8).",
      path_, cause));
}

}  // namespace vrbea::read::xlsx
