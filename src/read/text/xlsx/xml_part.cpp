#include "read/text/xlsx/xml_part.hpp"

#include <exception>
#include <memory>
#include <new>

#include <expat.h>
#include <fmt/format.h>

#include "read/text/words.hpp"

namespace vrbea::read::xlsx {
namespace {

/// Expat holds an unfinished tag whole, and parses it anew with every piece. A cell has at most
/// 32,767 characters.
constexpr std::size_t most_bytes_between_tags = 4 << 20;
/// Expat keeps every open element. A sheet needs about ten.
constexpr int deepest_nesting = 100;

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

class PartParser {
 public:
  PartParser(const ZipArchive& archive, const std::string& part, const XmlHandlers& handlers)
      : archive_(archive),
        part_(part),
        handlers_(handlers),
        parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), relay<&PartParser::start>, relay<&PartParser::end>);
    XML_SetCharacterDataHandler(parser_.get(), relay<&PartParser::characters>);
    XML_SetStartDoctypeDeclHandler(parser_.get(), relay<&PartParser::doctype>);
  }

  void run() {
    const auto is_done = [&] { return handlers_.done && handlers_.done(); };
    archive_.read(part_, [&](std::string_view piece) {
      untagged_bytes_ += piece.size();
      if (untagged_bytes_ > most_bytes_between_tags) fail("has an overlong tag or text");
      parse(piece);
      return !is_done();
    });
    if (!is_done()) parse("");
  }

 private:
  /// Calls a member for Expat, through whose C no exception may pass.
  template <auto member, class... Values>
  static void relay(void* self, Values... values) {
    auto* const parser = static_cast<PartParser*>(self);
    try {
      if (!parser->failure_) (parser->*member)(values...);
    } catch (...) {
      parser->failure_ = std::current_exception();
      XML_StopParser(parser->parser_.get(), XML_FALSE);
    }
  }

  void start(const char* name, const char** attributes) {
    if (++depth_ > deepest_nesting) fail("is nested too deeply");
    handlers_.start({local_name(name), attributes});
    pass_tag();
  }

  void end(const char* name) {
    --depth_;
    if (handlers_.end) handlers_.end(local_name(name), text_);
    pass_tag();
  }

  void characters(const char* text, int length) { text_.append(text, length); }

  /// The standard forbids it, and its entities could expand without end.
  void doctype(const char* /*name*/, const char* /*system*/, const char* /*id*/, int /*subset*/) {
    fail("declares a document type");
  }

  void pass_tag() {
    text_.clear();
    untagged_bytes_ = 0;
  }

  /// An empty piece is the last.
  void parse(std::string_view piece) {
    if (XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()),
                  piece.empty() ? 1 : 0) == XML_STATUS_OK)
      return;
    if (failure_) std::rethrow_exception(failure_);
    fail(fmt::format("is malformed ({})", XML_ErrorString(XML_GetErrorCode(parser_.get()))));
  }

  [[noreturn]] void fail(std::string_view cause) const {
    archive_.damaged(fmt::format("its part {} {}", shown(part_), cause));
  }

  const ZipArchive& archive_;
  const std::string& part_;
  const XmlHandlers& handlers_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::exception_ptr failure_;
  std::string text_;
  std::size_t untagged_bytes_ = 0;
  int depth_ = 0;
};

}  // namespace

std::string_view XmlTag::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == attribute && !std::string_view(pair[0]).starts_with("xmlns"))
      return pair[1];
  }
  return {};
}

void parse_part(const ZipArchive& archive, const std::string& part, const XmlHandlers& handlers) {
  PartParser(archive, part, handlers).run();
}

}  // namespace vrbea::read::xlsx
