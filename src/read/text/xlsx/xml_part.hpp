#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "read/text/xlsx/zip_archive.hpp"

namespace vrbea::read::xlsx {

/// A start tag. Here and below, names have lost their prefixes.
struct XmlTag {
  std::string_view name;
  const char** attributes;  ///< names and values in turn

  /// An attribute's value, or "".
  [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
  [[nodiscard]] bool is_set(std::string_view attribute) const {
    return (*this)[attribute] == "1" || (*this)[attribute] == "true";
  }
};

/// All but `start` may be left out.
struct XmlHandlers {
  std::function<void(const XmlTag&)> start;
  /// `text` is what stands since the last tag, and so the whole of an element without children.
  std::function<void(std::string_view name, std::string_view text)> end;
  /// Whether the rest of the part is of no interest. It is asked now and then.
  std::function<bool()> done;
};

/// Streams a part through Expat. The handlers may throw.
void parse_part(const ZipArchive& archive, const std::string& part, const XmlHandlers& handlers);

}  // namespace vrbea::read::xlsx
