// Two instruments with known profiles, and an engine that morphs between them.
#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "engine/timbre/timbre_model.h"
#include "tests/engine/known_profile.h"
#include "tests/engine/rig.h"

namespace teasel::test::morphing {

inline constexpr double hz = 330;

/// Brighter as it grows louder, while its noise falls behind: 15 dB louder at ff, the noise only 5.
inline const SharedProfile& brass() {
    static const SharedProfile profile = known_profile(
        {.partial = [](int k, double, double dynamic) { return (k - 1) * (0.4 * dynamic - 3.2); },
         .noise = [](double dynamic) { return -85 - 2 * dynamic; }});
    return profile;
}

/// With weak even partials.
inline const SharedProfile& hollow() {
    static const SharedProfile profile = known_profile(
        {.partial = [](int k, double, double) { return -1.0 * k - (k % 2 == 0 ? 20 : 0); }});
    return profile;
}

inline Timbre sound_of(const SharedProfile& profile, float dynamic, int partials = max_partials) {
    return [levels = timbre_at(*profile, hz, dynamic).partials, partials](int number, double) {
        return number <= partials ? 0.03 * std::pow(10, levels[number - 1] / 20) : 0;
    };
}

inline Signal with_hiss(const Signal& sound, double rms) {
    return mixed(sound, white_noise(sound.size(), rms));
}

inline EngineConfig config_of(const std::string& settings, double lookahead = 0) {
    EngineConfig config;
    config.held_hz = {hz};
    config.lookahead = lookahead;
    config.settings = settings_from(settings);
    config.timbres = {brass(), brass(), hollow()};
    return config;
}

/// `halfway` is called once, in the middle of the sound.
inline Channels play_through(
    EngineConfig config, Channels sound, std::span<const MidiEvent> midi = {},
    const std::function<void(Engine&)>& halfway = [](Engine&) {}) {
    config.channels = static_cast<int>(sound.size());
    Engine engine(config);
    const std::size_t half = sound[0].size() / 2;
    std::vector<float*> channels;
    for (Signal& channel : sound) {
        channel.resize(channel.size() + engine.latency());
        channels.push_back(channel.data());
    }
    engine.process_offline({channels, channels, half, midi});
    halfway(engine);
    for (float*& channel : channels) channel += half;
    engine.process_offline({channels, channels, sound[0].size() - half});
    for (Signal& channel : sound)
        channel.erase(channel.begin(), channel.begin() + engine.latency());
    return sound;
}

}  // namespace teasel::test::morphing
