#pragma once

#include <string>
#include <string_view>

/// Users' text for other languages, in which it must stay text.
namespace nimby {

/// For HTML and SVG, in content or in a quoted attribute.
std::string escape_xml(std::string_view text);
std::string escape_latex(std::string_view text);
/// For a cell of a Markdown table.
std::string escape_markdown(std::string_view text);
/// One word of a command, in quotes if a POSIX shell would not take it as it is.
std::string escape_shell(std::string_view word);
/// JSON that is to stand inside an HTML script element.
std::string escape_json_for_html(std::string_view json);

}  // namespace nimby
