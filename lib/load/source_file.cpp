#include "nimby/lib/load/source_file.hpp"

#include "nimby/lib/maps/map_layers.hpp"
#include "nimby/lib/maps/xml_census.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/gzip.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/text/folding.hpp"

namespace nimby::loading {
namespace {

namespace fs = std::filesystem;
using maps::ending_of;
using maps::ZipMember;

constexpr int deepest_packing = 3;
constexpr std::string_view data_endings =
    ".shp .gpkg .geojson .topojson .json .jsonl .ndjson .geojsonl .kml .kmz .gpx .fgb .xlsx .csv .tsv .wkt .tsp "
    ".tif .tiff .asc .gz .zip";
constexpr std::string_view sidecar_endings = ".shx .dbf .prj .cpg .tfw .tifw .wld";

bool is_litter(const ZipMember& member) {
    return member.name.starts_with("__MACOSX") || fs::path(member.name).filename().string().starts_with('.');
}

std::string without_ending(const std::string& path) {
    return fs::path(path).replace_extension().string();
}

/// Plain text counts as data only where there is nothing else, and never if it is about the data.
std::vector<ZipMember> data_files(const std::vector<ZipMember>& members) {
    std::vector<ZipMember> found;
    std::ranges::copy_if(members, std::back_inserter(found),
                         [](const ZipMember& member) { return is_among(ending_of(member.name), data_endings); });
    if (!found.empty()) return found;
    std::ranges::copy_if(members, std::back_inserter(found), [](const ZipMember& member) {
        return is_among(ending_of(member.name), ".txt .dat .tab") &&
               !is_among(lowercase(fs::path(member.name).stem().string()),
                         "readme license licence copyright version metadata");
    });
    return found;
}

/// Takes `wanted` if it names one of the files.
ZipMember chosen(const std::vector<ZipMember>& members, std::string& wanted, const std::string& archive) {
    const std::vector<ZipMember> files = data_files(members);
    std::vector<ZipMember> named;
    std::ranges::copy_if(members, std::back_inserter(named),
                         [&](const ZipMember& member) { return member.name == wanted; });
    for (const ZipMember& file : named.empty() ? files : std::vector<ZipMember>()) {
        if (fs::path(file.name).filename() == wanted || fs::path(file.name).stem() == wanted)
            named.push_back(file);
    }
    if (named.size() == 1) wanted.clear();
    if (named.size() == 1 || files.size() == 1) return named.size() == 1 ? named[0] : files[0];
    std::vector<std::string> names;
    for (const ZipMember& member : files.empty() ? members : files) names.push_back(member.name);
    constexpr std::size_t longest_list = 1000;
    const std::string list = printable(join(names).substr(0, longest_list));
    if (files.empty()) refuse("it is a zip archive without any file that nimby reads; it holds {}", list);
    if (!wanted.empty() && named.empty()) throw InputError(unknown_name("file", wanted, names));
    refuse("it holds several files that could be meant ({}); name one after a colon, as in {}:{}", list,
           printable(archive), printable(names[0]));
}

}  // namespace

SourceFile::SourceFile(maps::MapFile name, FileContents contents)
    : name_(std::move(name)), contents_(std::move(contents)) {
    std::error_code ignored;
    is_on_disk_ = fs::is_regular_file(name_.path, ignored);
    name_.given_name = name_.shown_name();
    for (int depth = 0; is_gzip(contents_.view()) || is_zip(contents_.view()); ++depth) {
        if (depth == deepest_packing) refuse("it is packed more than {} times over", deepest_packing);
        if (is_zip(contents_.view())) {
            if (!unzip()) return;
            continue;
        }
        replace(gunzip(contents_.view()));
        if (ending_of(name_.path) == ".gz") name_.path = without_ending(name_.path);
    }
}

void SourceFile::replace(std::string contents) {
    contents_ = FileContents(std::move(contents));
    is_on_disk_ = false;
}

std::string SourceFile::map_ending() const {
    return is_zip(contents_.view()) ? ".xlsx" : maps::map_ending(name_.path, contents_.view());
}

std::string SourceFile::scratch_file(const std::string& name) {
    return scratch_.emplace_back(std::make_shared<ScratchFolder>())->file(name);
}

maps::MapFile SourceFile::on_disk(const std::string& ending) {
    if (is_on_disk_ && !fs::is_symlink(name_.path) && ending_of(name_.path) == ending && ending != ".zip")
        return name_;
    // GDAL names the layer of some files after the file, and cannot take braces in the path of an archive.
    const std::string stem = ending == ".zip" ? "" : fs::path(name_.path).stem().string();
    maps::MapFile copy = name_;
    copy.path = scratch_file((stem.size() > 1 && stem.size() < 200 ? stem : "input") + ending);
    if (!is_on_disk_) {
        write_file(copy.path, contents_.view());
        return copy;
    }
    const fs::path target = fs::canonical(name_.path);
    fs::create_symlink(target, copy.path);
    // What lies beside a symbolic link comes before what lies beside its target.
    for (const fs::path& original : {fs::absolute(name_.path), target}) {
        for (const std::string_view lower : words(sidecar_endings)) {
            std::string upper(lower);
            for (char& letter : upper) letter = static_cast<char>(std::toupper(letter));
            std::error_code is_there_already;
            for (const std::string& spelling : {std::string(lower), upper}) {
                const fs::path sidecar = fs::path(original).replace_extension(spelling);
                if (fs::exists(sidecar, is_there_already))
                    fs::create_symlink(sidecar, fs::path(copy.path).replace_extension(lower), is_there_already);
            }
        }
        std::error_code ignored;
        if (const std::string notes = original.string() + ".aux.xml"; fs::exists(notes, ignored))
            fs::create_symlink(notes, copy.path + ".aux.xml", ignored);
    }
    return copy;
}

bool SourceFile::unzip() {
    const std::string archive = on_disk(".zip").path;
    std::vector<ZipMember> members = maps::members_of_zip(archive);
    const auto has = [&](const char* name) { return std::ranges::count(members, name, &ZipMember::name) > 0; };
    if (has("[Content_Types].xml")) return false;
    if (has("mimetype") && has("content.xml")) refuse("it is an OpenDocument file; save the table as XLSX or CSV");
    std::erase_if(members, is_litter);
    if (ending_of(name_.path) == ".kmz" || has("doc.kml")) {
        take_kmz(archive, members);
        return true;
    }
    const ZipMember file = chosen(members, name_.layer, name_.given_name);
    name_.path = scratch_file("input" + ending_of(file.name));
    if (const std::string stem = fs::path(file.name).stem().string(); ending_of(file.name) == ".gz")
        name_.path = scratch_file("input" + ending_of(stem) + ".gz");
    contents_ = FileContents(maps::read_from_zip(archive, file));
    is_on_disk_ = false;
    for (const ZipMember& member : members) {
        if (lowercase(without_ending(member.name)) != lowercase(without_ending(file.name)) ||
            !is_among(ending_of(member.name), sidecar_endings))
            continue;
        write_file(without_ending(name_.path) + ending_of(member.name), maps::read_from_zip(archive, member));
        if (!std::exchange(is_on_disk_, true)) write_file(name_.path, contents_.view());
    }
    return true;
}

/// GDAL reads either a KMZ's own placemarks or those that it links to, so each file is given to it alone.
void SourceFile::take_kmz(const std::string& archive, const std::vector<ZipMember>& members) {
    auto root = std::ranges::find(members, "doc.kml", &ZipMember::name);
    if (root == members.end())
        root = std::ranges::find(members, ".kml", [](const ZipMember& member) { return ending_of(member.name); });
    if (root == members.end()) refuse("it is a KMZ file without any KML in it");
    name_.path = scratch_file("0.kml");
    std::vector<const ZipMember*> files{&*root};
    for (std::size_t k = 0; k < files.size(); ++k) {
        const FileContents kml(maps::read_from_zip(archive, *files[k]));
        const std::string copy = fs::path(name_.path).replace_filename(fmt::format("{}.kml", k));
        write_file(copy, kml.view());
        k == 0 ? static_cast<void>(contents_ = kml) : name_.linked.push_back(copy);
        for (const std::string& link : maps::census_of_kml(kml.decoded().view()).links) {
            const std::string beside = (fs::path(files[k]->name).parent_path() / link).lexically_normal();
            const auto target = std::ranges::find(members, beside, &ZipMember::name);
            if (target == members.end() || ending_of(target->name) != ".kml") continue;
            name_.followed_links.push_back(link);
            if (std::ranges::count(files, &*target) == 0) files.push_back(&*target);
        }
    }
    is_on_disk_ = true;
}

}  // namespace nimby::loading
