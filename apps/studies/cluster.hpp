#pragma once

#include <memory>
#include <optional>
#include <string>

namespace nimby::studies {

/// This process as one rank of an Open MPI job. The library is loaded only when `mpirun` started the program.
class Cluster {
public:
    struct Message {
        int sender;
        std::string text;
    };

    /// Null unless `mpirun` started more than one rank. Throws an InputError if nimby was built without MPI.
    static std::unique_ptr<Cluster> join();

    Cluster() = default;
    Cluster(const Cluster&) = delete;
    Cluster& operator=(const Cluster&) = delete;
    virtual ~Cluster() = default;

    [[nodiscard]] virtual int rank() const = 0;
    [[nodiscard]] virtual int size() const = 0;
    virtual void send(int rank, const std::string& text) = 0;
    /// A message that has arrived, without waiting.
    virtual std::optional<Message> receive() = 0;
    /// Every rank calls this when all went well. A rank that ends without it makes `mpirun` end the others.
    virtual void leave() = 0;
};

}  // namespace nimby::studies
