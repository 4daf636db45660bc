#include "nimby/apps/studies/cluster.hpp"

#include <cstdlib>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/shared_library.hpp"

#ifdef NIMBY_MPI_LIBRARY
#define OMPI_SKIP_MPICXX
#include <mpi.h>
#endif

namespace nimby::studies {
namespace {

#ifdef NIMBY_MPI_LIBRARY
/// MPI's own error handler ends the job, so the calls' results need no check.
class OpenMpi final : public Cluster {
public:
    OpenMpi() {
        NIMBY_FUNCTION(library_, MPI_Init)(nullptr, nullptr);
        NIMBY_FUNCTION(library_, MPI_Comm_rank)(world_, &rank_);
        NIMBY_FUNCTION(library_, MPI_Comm_size)(world_, &size_);
    }

    [[nodiscard]] int rank() const override { return rank_; }
    [[nodiscard]] int size() const override { return size_; }

    void send(int rank, const std::string& text) override {
        NIMBY_FUNCTION(library_, MPI_Send)(text.data(), static_cast<int>(text.size()), byte_, rank, 0, world_);
    }

    std::optional<Message> receive() override {
        int has_arrived = 0;
        MPI_Status status;
        NIMBY_FUNCTION(library_, MPI_Iprobe)(MPI_ANY_SOURCE, 0, world_, &has_arrived, &status);
        if (has_arrived == 0) return std::nullopt;
        int length = 0;
        NIMBY_FUNCTION(library_, MPI_Get_count)(&status, byte_, &length);
        Message message{status.MPI_SOURCE, std::string(static_cast<std::size_t>(length), ' ')};
        NIMBY_FUNCTION(library_, MPI_Recv)(message.text.data(), length, byte_, message.sender, 0, world_, &status);
        return message;
    }

    void leave() override { NIMBY_FUNCTION(library_, MPI_Finalize)(); }

private:
    SharedLibrary library_{NIMBY_MPI_LIBRARY, "studies on a cluster", SharedLibrary::Symbols::global};
    MPI_Comm world_ = static_cast<MPI_Comm>(library_.address_of("ompi_mpi_comm_world"));
    MPI_Datatype byte_ = static_cast<MPI_Datatype>(library_.address_of("ompi_mpi_byte"));
    int rank_ = 0;
    int size_ = 1;
};
#endif

}  // namespace

std::unique_ptr<Cluster> Cluster::join() {
    const char* ranks = std::getenv("OMPI_COMM_WORLD_SIZE");
    if (ranks == nullptr || std::string_view(ranks) == "1") return nullptr;
#ifdef NIMBY_MPI_LIBRARY
    return std::make_unique<OpenMpi>();
#else
    refuse("this nimby was built without Open MPI; install libopenmpi-dev and build it again");
#endif
}

}  // namespace nimby::studies
