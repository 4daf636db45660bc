#include "nimby/lib/maps/gdal.hpp"
#include "nimby/lib/maps/gdal_library.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/gzip.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/stopping.hpp"
#include "nimby/lib/support/text.hpp"

#ifdef NIMBY_GDAL_LIBRARY
#include <cpl_vsi.h>

#include <boost/crc.hpp>
#include <boost/endian/conversion.hpp>
#endif

namespace nimby::maps {

#ifdef NIMBY_GDAL_LIBRARY

namespace {

std::string root_of(const std::filesystem::path& path) {
    return fmt::format("/vsizip/{{{}}}", local_path(path));
}

/// GDAL does not check the sum of every kind of member. The directory at the archive's end lists them all.
bool has_listed_checksum(const std::filesystem::path& path, std::string_view bytes) {
    constexpr std::size_t place_of_checksum = 16;
    boost::crc_32_type checksum;
    checksum.process_bytes(bytes.data(), bytes.size());
    const FileContents archive = FileContents::read(path);
    const std::string_view all = archive.view();
    for (std::size_t at = all.size();
         at > 0 && (at = all.rfind("PK\x01\x02", at - 1)) != std::string_view::npos;) {
        const std::string_view listed = all.substr(std::min(at + place_of_checksum, all.size()), 4);
        if (listed.size() == 4 && boost::endian::load_little_u32(reinterpret_cast<const unsigned char*>(
                                      listed.data())) == checksum.checksum())
            return true;
    }
    return false;
}

}  // namespace

std::vector<ZipMember> members_of_zip(const std::filesystem::path& path) {
    const QuietAndOffline guard;
    const std::unique_ptr<VSIDIR, void (*)(VSIDIR*)> listing(GDAL(VSIOpenDir)(root_of(path).c_str(), -1, nullptr),
                                                             GDAL(VSICloseDir));
    const std::size_t packed = std::filesystem::file_size(path);
    std::vector<ZipMember> members;
    std::size_t total = 0;
    while (const VSIDIREntry* entry = listing ? GDAL(VSIGetNextDirEntry)(listing.get()) : nullptr) {
        heed_stop();
        if (VSI_ISDIR(entry->nMode)) continue;
        members.push_back({entry->pszName, entry->nSize});
        total += std::min<std::size_t>(entry->nSize, limits::file_bytes + 1);
        require_modest_unpacking(packed, total);
    }
    if (members.empty()) refuse("it is a zip archive that is empty, damaged or cut short");
    return members;
}

std::string read_from_zip(const std::filesystem::path& path, const ZipMember& member) {
    constexpr std::size_t block = std::size_t{1} << 20U;
    const QuietAndOffline guard;
    const std::unique_ptr<VSILFILE, int (*)(VSILFILE*)> file(
        GDAL(VSIFOpenL)((root_of(path) + '/' + member.name).c_str(), "rb"), GDAL(VSIFCloseL));
    std::string bytes;
    std::vector<char> buffer(block);
    for (std::size_t count = block; file && count == block && bytes.size() <= member.bytes; heed_stop()) {
        count = GDAL(VSIFReadL)(buffer.data(), 1, block, file.get());
        bytes.append(buffer.data(), count);
    }
    if (!file || bytes.size() != member.bytes || !guard.error.empty() || !has_listed_checksum(path, bytes))
        refuse("its file {} cannot be unpacked; the archive may be damaged or have a password",
               in_quotes(member.name));
    return bytes;
}

#else

std::vector<ZipMember> members_of_zip(const std::filesystem::path& /*path*/) {
    refuse_without_gdal();
}

std::string read_from_zip(const std::filesystem::path& /*path*/, const ZipMember& /*member*/) {
    refuse_without_gdal();
}

#endif

}  // namespace nimby::maps
