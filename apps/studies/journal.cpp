#include "nimby/apps/studies/journal.hpp"

#include <fcntl.h>
#include <unistd.h>

#include "nimby/apps/studies/study.hpp"

namespace nimby::studies {
namespace {

/// A record lock, unlike flock, is not inherited by the runs' processes and works on network file systems.
int lock_folder(const std::filesystem::path& folder) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    const int descriptor = error ? -1 : open((folder / ".lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor < 0)
        refuse("{}: cannot be written: {}", printable(folder.string()), error ? error.message() : system_reason());
    struct flock whole{};
    whole.l_type = F_WRLCK;
    if (fcntl(descriptor, F_SETLK, &whole) == 0) return descriptor;
    const std::string reason = errno == EAGAIN || errno == EACCES ? "another study is writing to this folder"
                                                                  : "cannot be locked: " + system_reason();
    close(descriptor);
    refuse("{}: {}", printable(folder.string()), reason);
}

double figure_in(const Json* object, std::string_view key) {
    const Json* member = object == nullptr ? nullptr : object->find(key);
    return member != nullptr && member->is_number() ? member->number() : NAN;
}

}  // namespace

double Record::counter(std::string_view name) const {
    const auto found = counters.find(name);
    return found == counters.end() ? NAN : found->second;
}

Record Record::read(const Json& json, std::span<const std::string> counters) {
    const auto text = [&](std::string_view key) { return json.find(key) == nullptr ? "" : json.at(key).text(); };
    const Json* counted = json.find("counters");
    Counters kept;
    for (const std::string& name : counters) kept[name] = figure_in(counted, name);
    return {json.at("id").text(),
            json.at("status").text(),
            text("fault"),
            text("error"),
            json.at("verified").flag(),
            figure_in(json.find("seconds"), "solve"),
            figure_in(&json, "value"),
            figure_in(&json, "bound"),
            figure_in(&json, "gap"),
            figure_in(counted, "nodes"),
            figure_in(counted, "iterations"),
            std::move(kept)};
}

Journal::Journal(const std::filesystem::path& folder, std::vector<std::string> counters)
    : counters_(std::move(counters)),
      path_(folder / "runs.jsonl"),
      lock_(lock_folder(folder)),
      file_(open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)) {
    in_context(printable(path_.string()), [&] {
        if (file_.get() < 0) refuse("cannot be written: {}", system_reason());
        if (!std::filesystem::is_regular_file(path_)) refuse("it is not a file");
        const FileContents contents = FileContents::read(path_);
        size_ = contents.view().rfind('\n') + 1;
        std::string_view text = contents.view().substr(0, size_);
        for (std::size_t number = 1; !text.empty(); ++number) {
            const std::string_view line = take_line(text);
            Json json;
            try {
                json = Json::parse(line);
                const Record record = Record::read(json, counters_);
                records_.emplace(record.id, record);
            } catch (const InputError&) {
                if (!trim(line).empty())
                    warnings.push_back(fmt::format("{}: line {} is damaged, so its run is done again",
                                                   printable(path_.string()), number));
            }
            if (json.is_object() && json.find("format") != nullptr) json.require_format(study_format);
        }
        if (size_ < contents.view().size() && ftruncate(file_.get(), static_cast<off_t>(size_)) != 0)
            refuse("cannot be mended: {}", system_reason());
    });
}

Journal::~Journal() {
    fdatasync(file_.get());
}

const Record* Journal::find(const std::string& id) const {
    const auto found = records_.find(id);
    return found == records_.end() ? nullptr : &found->second;
}

void Journal::append(const std::string& line) {
    const Record record = Record::read(Json::parse(line), counters_);
    if (!file_.write_all(line + '\n')) {
        const std::string reason = system_reason();
        // If even this fails, the next start cuts the torn line off.
        [[maybe_unused]] const int ignored = ftruncate(file_.get(), static_cast<off_t>(size_));
        refuse("{}: cannot be written: {}; the same command resumes once there is room", printable(path_.string()),
               reason);
    }
    size_ += line.size() + 1;
    records_.emplace(record.id, record);
    // A kill loses nothing that was written. A power cut loses at most the runs of the last second, which are done
    // again.
    if (since_flush_.seconds() < 1) return;
    fdatasync(file_.get());
    since_flush_ = {};
}

}  // namespace nimby::studies
