#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace nimby {

/// The contents of a file, mapped into memory where that is possible. Copies share them.
class FileContents {
public:
    /// Reads standard input if `path` is "-". Throws an InputError with the system's reason on failure.
    static FileContents read(const std::filesystem::path& path);
    explicit FileContents(std::string bytes);

    [[nodiscard]] std::string_view view() const { return view_; }

    /// The same contents as UTF-8 without a byte-order mark; see `decode`.
    [[nodiscard]] FileContents decoded(std::string_view encoding = {}, std::string* guessed = nullptr) const;

private:
    FileContents(std::shared_ptr<const void> owner, std::string_view view)
        : owner_(std::move(owner)), view_(view) {}

    std::shared_ptr<const void> owner_;
    std::string_view view_;
};

/// A text file in any usual encoding, as UTF-8.
std::string read_text(const std::filesystem::path& path);

/// Replaces `path` whole or not at all, even if the process is killed or the disk is full.
void write_file(const std::filesystem::path& path, std::string_view contents);

/// Throws the InputError that `write_file` would throw for a missing or read-only folder, before work is spent.
void require_writable(const std::filesystem::path& path);

/// The number, from 1, of the line that holds `offset`. Lines may end in LF, CR LF or CR.
std::size_t line_number(std::string_view text, std::size_t offset);

/// Removes the first line from `text` and returns it without its end.
std::string_view take_line(std::string_view& text);

/// An open file descriptor that closes itself.
class Descriptor {
public:
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor();

    [[nodiscard]] int get() const { return number_; }
    /// False, with `errno` set, if not everything could be written.
    [[nodiscard]] bool write_all(std::string_view bytes) const;

private:
    int number_;
};

/// A folder that is removed with all it holds.
class ScratchFolder {
public:
    ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder();

    [[nodiscard]] std::string file(std::string_view name) const { return path_ / name; }

private:
    std::filesystem::path path_;
};

/// The system's words for the present `errno`.
std::string system_reason();

}  // namespace nimby
