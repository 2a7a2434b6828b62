// The panel's socket and threads.
#pragma once

#include <memory>
#include <string>
#include <thread>

namespace httplib {
class Server;
}

namespace teasel {

class Desk;

class PanelServer {
public:
    /// Takes the port on the loopback address, or with 0 a free one. Requests wait for `serve`.
    /// Throws std::runtime_error, with one line.
    explicit PanelServer(int port);
    /// Waits for the requests that are under way.
    ~PanelServer();
    PanelServer(const PanelServer&) = delete;
    PanelServer& operator=(const PanelServer&) = delete;

    [[nodiscard]] std::string url() const;

    /// Call it once. `desk` must outlive this.
    void serve(Desk& desk);

private:
    std::unique_ptr<httplib::Server> server_;
    int socket_ = -1;
    int port_;
    std::jthread listener_;
};

}  // namespace teasel
