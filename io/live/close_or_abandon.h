// Closes a connection to a sound server without ever hanging on it.
#pragma once

#include <chrono>
#include <future>
#include <memory>
#include <thread>
#include <utility>

namespace teasel {

/// Destroys `connection` on a thread of its own, and leaves that thread behind if it takes too
/// long. A client waits for its server to agree, and the server may die or freeze at any moment.
template <typename Connection>
void close_or_abandon(std::unique_ptr<Connection> connection,
                      std::chrono::milliseconds patience = std::chrono::seconds(3)) {
    std::promise<void> closing;
    const std::future<void> closed = closing.get_future();
    std::thread closer([owned = std::move(connection), done = std::move(closing)]() mutable {
        owned.reset();
        done.set_value();
    });
    if (closed.wait_for(patience) == std::future_status::ready) {
        closer.join();
    } else {
        closer.detach();
    }
}

}  // namespace teasel
