// The control panel of a live session, for as long as this lives.
#pragma once

#include <memory>
#include <utility>

#include "app/panel/desk.h"
#include "app/panel/server.h"

namespace teasel {

class Panel {
public:
    /// `engine` and `taps` must outlive this.
    Panel(std::unique_ptr<PanelServer> server, Engine& engine, const EngineConfig& config,
          Taps& taps)
        : desk_(engine, config, taps), server_(std::move(server)) {
        server_->serve(desk_);
    }

    [[nodiscard]] std::string url() const { return server_->url(); }
    void update(const Reading& reading) { desk_.update(reading); }

private:
    Desk desk_;
    std::unique_ptr<PanelServer> server_;  // Last, so that it stops first.
};

}  // namespace teasel
