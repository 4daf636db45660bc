#pragma once

#include "nimby/lib/maps/gdal.hpp"
#include "nimby/lib/maps/map_file.hpp"
#include "nimby/lib/support/file.hpp"

namespace nimby::loading {

/// What a user named, taken out of any gzip file or zip archive.
///
/// In an archive with several data files, the part after the colon chooses one. In one with a single file, that
/// part is passed on to it.
class SourceFile {
public:
    /// `name.path` need not exist: the contents may have come through a pipe or from memory.
    SourceFile(maps::MapFile name, FileContents contents);

    [[nodiscard]] const FileContents& contents() const { return contents_; }
    [[nodiscard]] const std::string& layer() const { return name_.layer; }
    /// See `maps::map_ending`.
    [[nodiscard]] std::string map_ending() const;

    /// A regular file with these contents and this ending, beside the files that belong with it. It lasts as long
    /// as this object.
    [[nodiscard]] maps::MapFile on_disk(const std::string& ending);

    /// Other contents under the same name, such as a converted copy.
    void replace(std::string contents);

private:
    /// False for a workbook, which stays packed.
    bool unzip();
    void take_kmz(const std::string& archive, const std::vector<maps::ZipMember>& members);
    /// A path in a new folder of its own.
    std::string scratch_file(const std::string& name);

    maps::MapFile name_;
    FileContents contents_;
    bool is_on_disk_;
    std::vector<std::shared_ptr<ScratchFolder>> scratch_;
};

}  // namespace nimby::loading
