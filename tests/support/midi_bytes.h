// Standard MIDI Files, put together byte by byte.
#pragma once

#include <initializer_list>
#include <string>

namespace teasel::test {

inline std::string bytes(std::initializer_list<int> values) {
    std::string text;
    for (const int value : values) text.push_back(static_cast<char>(value));
    return text;
}

inline std::string midi_chunk(const std::string& tag, const std::string& body) {
    const auto size = static_cast<int>(body.size());
    return tag + bytes({size >> 24, size >> 16, size >> 8, size}) + body;
}

/// With the default division and tempo, 100 ticks are one second.
inline std::string midi_header(int format, int tracks, int division = 50) {
    return midi_chunk("MThd", bytes({0, format, 0, tracks, division >> 8, division}));
}

/// Each event is its ticks since the last, then its bytes.
inline std::string midi_track(std::initializer_list<int> events) {
    return midi_chunk("MTrk", bytes(events) + bytes({0, 0xFF, 0x2F, 0}));
}

}  // namespace teasel::test
