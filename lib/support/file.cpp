#include "nimby/lib/support/file.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "nimby/lib/support/encoding.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/gzip.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/stopping.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

void require_size(std::size_t bytes) {
    if (bytes > limits::file_bytes) refuse("it is larger than the limit of {} GiB", limits::file_bytes >> 30U);
}

std::string read_stream(int descriptor) {
    std::string bytes;
    std::array<char, 65536> block{};
    struct stat facts{};
    const bool may_be_endless = fstat(descriptor, &facts) != 0 || !S_ISREG(facts.st_mode);
    for (;;) {
        const ssize_t count = ::read(descriptor, block.data(), block.size());
        if (count < 0) refuse("cannot be read: {}", system_reason());
        if (count == 0) return bytes;
        bytes.append(block.data(), static_cast<std::size_t>(count));
        require_size(bytes.size());
        heed_stop();
        // An endless device would otherwise fill the memory before anything looks at its bytes.
        if (may_be_endless && bytes.size() <= block.size() && !bytes.starts_with("SQLite format 3") &&
            !bytes.starts_with("fgb\x03") && !is_gzip(bytes) && !is_zip(bytes))
            require_text(bytes);
    }
}

[[noreturn]] void refuse_to_write(const std::filesystem::path& path, std::string_view reason) {
    refuse("{}: cannot be written: {}", printable(path.string()), reason);
}

}  // namespace

std::string system_reason() {
    return std::generic_category().message(errno);
}

Descriptor::~Descriptor() {
    if (number_ >= 0) close(number_);
}

bool Descriptor::write_all(std::string_view bytes) const {
    while (!bytes.empty()) {
        const ssize_t count = write(number_, bytes.data(), bytes.size());
        if (count < 0 && errno != EINTR) return false;
        bytes.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
    }
    return true;
}

FileContents::FileContents(std::string bytes) {
    const auto owned = std::make_shared<const std::string>(std::move(bytes));
    owner_ = owned;
    view_ = *owned;
}

FileContents FileContents::read(const std::filesystem::path& path) {
    if (path == "-") return FileContents(read_stream(STDIN_FILENO));
    const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    struct stat facts{};
    if (file.get() < 0 || fstat(file.get(), &facts) != 0) refuse("cannot be opened: {}", system_reason());
    const auto size = static_cast<std::size_t>(facts.st_size);
    require_size(size);
    if (S_ISREG(facts.st_mode) && size > (1U << 20U)) {
        // Mapping all pages at once spares a fault for each few, but cannot be interrupted.
        const int flags = size <= (64U << 20U) ? MAP_PRIVATE | MAP_POPULATE : MAP_PRIVATE;
        if (void* start = mmap(nullptr, size, PROT_READ, flags, file.get(), 0); start != MAP_FAILED) {
            return {std::shared_ptr<void>(start, [size](void* mapped) { munmap(mapped, size); }),
                    {static_cast<const char*>(start), size}};
        }
    }
    return FileContents(read_stream(file.get()));
}

FileContents FileContents::decoded(std::string_view encoding, std::string* guessed) const {
    std::string_view bytes = view_;
    if (auto converted = decode(bytes, encoding, guessed)) return FileContents(std::move(*converted));
    return {owner_, bytes};
}

std::string read_text(const std::filesystem::path& path) {
    return std::string(FileContents::read(path).decoded().view());
}

void require_writable(const std::filesystem::path& path) {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored)) refuse_to_write(path, "it is a folder");
    const auto folder = path.has_parent_path() ? path.parent_path() : ".";
    if (access(std::filesystem::exists(path, ignored) ? path.c_str() : folder.c_str(), W_OK) != 0) {
        refuse_to_write(path, system_reason());
    }
}

void write_file(const std::filesystem::path& path, std::string_view contents) {
    require_writable(path);
    struct stat old{};
    const bool exists = stat(path.c_str(), &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {  // A pipe or a device must not be replaced by a file.
        const Descriptor stream(open(path.c_str(), O_WRONLY | O_CLOEXEC));
        if (stream.get() < 0 || !stream.write_all(contents)) refuse_to_write(path, system_reason());
        return;
    }
    const auto target = exists ? std::filesystem::canonical(path) : path;
    const auto draft = target.parent_path() / fmt::format(".nimby-{}.part", getpid());
    const Descriptor file(open(draft.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666));
    if (file.get() < 0 || (exists && fchmod(file.get(), old.st_mode & 0777U) != 0) || !file.write_all(contents) ||
        fsync(file.get()) != 0 || rename(draft.c_str(), target.c_str()) != 0) {
        const std::string reason = system_reason();
        unlink(draft.c_str());
        refuse_to_write(path, reason);
    }
}

ScratchFolder::ScratchFolder() {
    std::string pattern = std::filesystem::temp_directory_path() / "nimby-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) refuse("no scratch folder could be made: {}", system_reason());
    path_ = pattern;
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::size_t line_number(std::string_view text, std::size_t offset) {
    const std::string_view before = text.substr(0, offset);
    const char end = text.find('\n') == std::string_view::npos ? '\r' : '\n';
    return 1 + static_cast<std::size_t>(std::ranges::count(before, end));
}

std::string_view take_line(std::string_view& text) {
    const auto* end = std::ranges::find_if(text, [](char byte) { return byte == '\n' || byte == '\r'; });
    const std::string_view line(text.begin(), end);
    text.remove_prefix(line.size());
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
    return line;
}

}  // namespace nimby
