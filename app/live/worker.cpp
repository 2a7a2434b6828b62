#include "app/live/worker.h"

#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <system_error>

namespace teasel {
namespace {

/// Comes before each text. A text that a crash cuts short is never taken in.
struct Header {
    std::uint32_t fact;
    std::uint32_t size;
};

[[noreturn]] void cannot_start() {
    throw std::system_error(errno, std::generic_category(), "cannot start the audio process");
}

std::array<int, 2> socket_pair() {
    std::array<int, 2> sockets{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets.data()) != 0) cannot_start();
    return sockets;
}

}  // namespace

void Line::tell(Fact fact, std::string_view text) const {
    const Header header{static_cast<std::uint32_t>(fact), static_cast<std::uint32_t>(text.size())};
    std::string message(sizeof header, '\0');
    std::memcpy(message.data(), &header, sizeof header);
    message += text;
    for (std::string_view rest = message; !rest.empty();) {
        const ssize_t count = send(socket_, rest.data(), rest.size(), MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR) return;
        if (count > 0) rest.remove_prefix(count);
    }
}

// Not by a signal: Ctrl-C reaches both processes, and a second signal would end this one abruptly.
bool Line::asked_to_stop() const noexcept {
    char unused = 0;
    return recv(socket_, &unused, 1, MSG_DONTWAIT) == 0;
}

Worker::Worker(const std::function<void(const Line&)>& work) : Worker(socket_pair(), work) {}

Worker::Worker(std::array<int, 2> sockets, const std::function<void(const Line&)>& work)
    : socket_(sockets[0]) {
    const FileDescriptor far_end(sockets[1]);
    const pid_t parent = getpid();
    id_ = fork();
    if (id_ < 0) cannot_start();
    if (id_ > 0) return;

    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() == parent) work(Line(far_end.number()));
    std::exit(0);
}

Worker::~Worker() {
    kill();
}

bool Worker::listen(std::chrono::milliseconds patience) {
    pollfd readable{.fd = socket_.number(), .events = POLLIN, .revents = 0};
    if (poll(&readable, 1, static_cast<int>(patience.count())) <= 0) return true;
    std::array<char, 4096> bytes{};
    const ssize_t count = read(socket_.number(), bytes.data(), bytes.size());
    if (count <= 0) {
        reap();
        return false;
    }
    unread_.append(bytes.data(), count);
    for (Header header{}; unread_.size() >= sizeof header;) {
        std::memcpy(&header, unread_.data(), sizeof header);
        if (unread_.size() < sizeof header + header.size) break;
        facts_[static_cast<Fact>(header.fact)] = unread_.substr(sizeof header, header.size);
        unread_.erase(0, sizeof header + header.size);
    }
    return true;
}

const std::string* Worker::told(Fact fact) const {
    const auto found = facts_.find(fact);
    return found == facts_.end() ? nullptr : &found->second;
}

void Worker::ask_to_stop() const noexcept {
    shutdown(socket_.number(), SHUT_WR);
}

void Worker::kill() noexcept {
    if (!status_) ::kill(id_, SIGKILL);
    reap();
}

int Worker::exit_status() const noexcept {
    return status_ && WIFEXITED(*status_) ? WEXITSTATUS(*status_) : 0;
}

int Worker::fatal_signal() const noexcept {
    return status_ && WIFSIGNALED(*status_) ? WTERMSIG(*status_) : 0;
}

void Worker::reap() noexcept {
    if (!status_) waitpid(id_, &status_.emplace(), 0);
}

}  // namespace teasel
