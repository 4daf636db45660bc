#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace nimby {

/// Turns text into UTF-8.
///
/// With no `encoding` named, it goes by the byte-order mark, then by the zero bytes of UTF-16, and takes what is
/// not valid UTF-8 as Windows-1252, which it then notes in `guessed`. If the bytes need no conversion it returns
/// nothing, and only drops the mark and any end-of-file padding from `bytes`.
std::optional<std::string> decode(std::string_view& bytes, std::string_view encoding = {},
                                  std::string* guessed = nullptr);

/// A short text as UTF-8: unchanged if it is that already, and otherwise converted from `encoding`. Returns
/// whether it was converted. Throws an InputError for an unknown encoding.
bool recode(std::string& text, const std::string& encoding);

/// Throws an InputError if `bytes` begin like an archive, a workbook or other binary data.
void require_text(std::string_view bytes);

}  // namespace nimby
