#include "nimby/apps/reports/web_files.hpp"

#include <stdexcept>

#include "nimby/lib/support/embedded.hpp"

namespace nimby::reports {

std::string web_file(std::string_view name) {
    for (const EmbeddedFile& file : embedded_web()) {
        if (file.path.substr(file.path.rfind('/') + 1) == name) return std::string(file.contents);
    }
    throw std::logic_error("no embedded file is named " + std::string(name));
}

std::string fill_template(std::string_view name, const std::map<std::string, std::string, std::less<>>& values) {
    const std::string text = web_file(name);
    std::string page;
    std::size_t done = 0;
    for (std::size_t open = text.find("{{"); open != std::string::npos; open = text.find("{{", done)) {
        const std::size_t close = text.find("}}", open);
        page.append(text, done, open - done).append(values.at(text.substr(open + 2, close - open - 2)));
        done = close + 2;
    }
    return page.append(text, done);
}

}  // namespace nimby::reports
