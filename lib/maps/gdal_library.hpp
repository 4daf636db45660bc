#pragma once

// What the files that call GDAL share. It may be included only where NIMBY_GDAL_LIBRARY is defined.
#ifdef NIMBY_GDAL_LIBRARY

#include <gdal.h>
#include <ogr_api.h>

#include <filesystem>
#include <memory>
#include <string>

#include "nimby/lib/support/shared_library.hpp"

/// GDAL's function `name`, looked up once for each place that uses it.
#define GDAL(name)                                                                      \
    [] {                                                                                \
        static const auto function = NIMBY_FUNCTION(nimby::maps::gdal_library(), name); \
        return function;                                                                \
    }()

namespace nimby::maps {

const SharedLibrary& gdal_library();

/// For this thread and while it lives, GDAL prints nothing, fetches nothing, and notes its first error. Other
/// users of GDAL in the process, as in a notebook, keep their own settings.
class QuietAndOffline {
public:
    QuietAndOffline();
    QuietAndOffline(const QuietAndOffline&) = delete;
    QuietAndOffline& operator=(const QuietAndOffline&) = delete;
    ~QuietAndOffline();

    /// GDAL reads on past a damaged part, which would pass for a shorter file. This throws an InputError instead.
    void require_no_error() const;

    std::string error;
};

using GdalDataset = std::unique_ptr<void, decltype(&GDALClose)>;

/// A path that is absolute and real, and so cannot be taken for an address, a connection string or inline data.
std::string local_path(const std::filesystem::path& path);

/// Opens a local file with one of the `drivers`, a list that ends in null. `kinds` names them for the message.
GdalDataset open_dataset(const std::filesystem::path& path, unsigned flags, const char* const* drivers,
                         std::string_view kinds, const QuietAndOffline& guard,
                         const char* const* open_options = nullptr);

/// A coordinate system as PROJ takes it; empty for none, or one that is not on the Earth.
std::string crs_name(OGRSpatialReferenceH system);

/// Copies and frees a text that GDAL has allocated.
std::string taken(char* text);

}  // namespace nimby::maps

#endif
