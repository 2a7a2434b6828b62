// Plays hours of changing notes and presets through one engine, and measures it as it goes.
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <iostream>
#include <optional>
#include <print>
#include <random>
#include <stdexcept>
#include <string>
#include <vector>

#include "engine/chord/expected_string.h"
#include "engine/engine.h"
#include "engine/midi/note_numbers.h"
#include "engine/settings/instrument.h"
#include "engine/support/text.h"
#include "io/preset/preset_file.h"
#include "tests/support/instrument.h"
#include "tests/support/struck_string.h"

namespace teasel::test {
namespace {

constexpr double rate = 48000;
constexpr double tuning_hz = 440;
constexpr int lowest_key = 48;
constexpr int key_count = 25;
constexpr int notes_per_preset = 12;

constexpr int stages = 8;
constexpr double most_depth_lost_db = 1;
constexpr double least_depth_db = 30;
constexpr double most_heap_growth_mb = 1;
constexpr double most_resident_growth_mb = 4;

struct Check {
    double depth_db;
    double heap_mb;
    double resident_mb;
};

double heap_mb() {
    const struct mallinfo2 heap = mallinfo2();
    return static_cast<double>(heap.uordblks + heap.hblkhd) / 1e6;
}

double resident_mb() {
    double mapped_pages = 0;
    double resident_pages = 0;
    std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages;
    return resident_pages * getpagesize() / 1e6;
}

Signal blown_note(int key) {
    const Signal tone = synthesise({.hz = vibrato(note_hz(key + 0.07, tuning_hz), 10),
                                    .top_hz = 6000,
                                    .level = envelope(0, 0.5, 0.02, 0.02)});
    return mixed(tone, white_noise(tone.size(), 0.002, key));
}

class Soak {
public:
    Soak() {
        for (int key = lowest_key; key < lowest_key + key_count; ++key)
            notes_.push_back(blown_note(key));
        for (const std::string_view name : builtin_profile_names())
            profiles_.push_back(builtin_profile(name));
        for (const PresetEntry& entry : list_presets()) {
            if (entry.builtin) presets_.push_back(named_preset(entry.name));
        }
    }

    [[nodiscard]] double hours() const { return static_cast<double>(frames_) / rate / 3600; }

    void play_until(double end_hours, bool with_strings) {
        while (hours() < end_hours) {
            engine_.load(any_preset(with_strings));
            for (int n = 0; n < notes_per_preset; ++n) {
                const std::size_t index = random_() % notes_.size();
                const Signal& note = notes_[index];
                // Of any length, so that notes meet every phase of the engine's ticks.
                const auto sound = std::span(note).first(note.size() - random_() % 500);
                play(sound, random_() % 8 == 0 ? 0 : lowest_key + static_cast<int>(index));
            }
        }
    }

    /// The memory is read with the same settings each time, so that only a leak can move it.
    Check check(Instrument instrument) {
        return {notch_depth(instrument), heap_mb(), resident_mb()};
    }

private:
    Preset any_preset(bool with_strings) {
        const auto any_profile = [this] { return profiles_[random_() % profiles_.size()]; };
        Preset preset = presets_[random_() % presets_.size()];
        preset.instrument = Instrument::harmonic;
        if (with_strings && random_() % 2 == 0)
            preset.instrument = random_() % 2 == 0 ? Instrument::piano : Instrument::guitar;
        preset.timbres = {any_profile(), any_profile(), any_profile()};
        preset.settings.set(Parameter::noise_model, static_cast<float>(random_() % 2));
        return preset;
    }

    /// With `key` held, unless it is 0.
    std::span<const float> play(std::span<const float> sound, int key) {
        const auto number = static_cast<std::uint8_t>(key);
        const auto last = static_cast<std::uint32_t>(sound.size() - 1);
        const std::array midi{MidiEvent{0, 0x90, number, 90}, MidiEvent{last, 0x80, number, 0}};
        engine_.process_offline({std::array{sound.data()}, std::array{output_.data()}, sound.size(),
                                 std::span(midi).first(key == 0 ? 0 : midi.size())});
        frames_ += sound.size();
        const auto output = std::span(output_).first(sound.size());
        // A NaN fails this too.
        if (!std::ranges::all_of(output, [](float sample) { return std::abs(sample) < 100; }))
            throw std::runtime_error("the output ran away after " + std::to_string(hours()) + " h");
        return output;
    }

    /// How far `tone=off` lowers the first eight partials of an A3 in faint noise.
    double notch_depth(Instrument instrument) {
        constexpr int key = 57;
        Preset preset;
        preset.instrument = instrument;
        preset.settings.set(Parameter::tone, gain_off);
        engine_.load(preset);
        // Each check starts at the same phase of the control step.
        play(std::span(silence_).first(silence_.size() - frames_ % 4096), 0);

        const dsp::StiffString string = expected_string(instrument, note_hz(key, tuning_hz), rate);
        const Signal input =
            mixed(struck_string(string, output_.size()), white_noise(output_.size(), 1e-4));
        const auto power = [&string](std::span<const float> sound) {
            double sum = 0;
            for (int k = 1; k <= 8; ++k) {
                const double hz = string.partial(k) * rate;
                sum += std::pow(10, partial_db(between(sound, rate, 0.5, 0.9), rate, hz) / 10);
            }
            return sum;
        };
        return 10 * std::log10(power(input) / power(play(input, key)));
    }

    Engine engine_{EngineConfig{}};
    std::mt19937 random_{1};
    std::vector<Signal> notes_;
    std::vector<SharedProfile> profiles_;
    std::vector<Preset> presets_;
    Signal silence_ = Signal(static_cast<std::size_t>(rate));
    Signal output_ = silence_;
    std::uint64_t frames_ = 0;
};

void require(bool holds, const char* otherwise) {
    if (!holds) throw std::runtime_error(otherwise);
}

void run(double hours) {
    Soak soak;
    std::puts("hours  instrument  depth dB  heap MB  resident MB");
    const auto check = [&soak](Instrument instrument) {
        const Check row = soak.check(instrument);
        std::println("{:5.2f}  {:<10} {:9.1f} {:8.2f} {:12.2f}", soak.hours(), name_of(instrument),
                     row.depth_db, row.heap_mb, row.resident_mb);
        std::fflush(stdout);
        require(row.depth_db > least_depth_db, "there are no notches");
        return row;
    };
    const auto compare_depths = [](const Check& first, const Check& later) {
        require(later.depth_db > first.depth_db - most_depth_lost_db,
                "the notches have grown shallower");
    };

    const Check first_piano = check(Instrument::piano);
    const Check first = check(Instrument::harmonic);
    // A new instrument gets a new signal path. Strings wait for the last stage, so that one path
    // grows old: in seven hours, it passes 2^30 frames.
    std::optional<Check> warm;
    for (int stage = 1; stage <= stages; ++stage) {
        soak.play_until(hours * stage / stages, stage == stages);
        const Check now = check(Instrument::harmonic);
        compare_depths(first, now);
        if (!warm) warm = now;
        require(now.heap_mb < warm->heap_mb + most_heap_growth_mb &&
                    now.resident_mb < warm->resident_mb + most_resident_growth_mb,
                "the memory has grown");
    }
    compare_depths(first_piano, check(Instrument::piano));
}

}  // namespace
}  // namespace teasel::test

int main(int argc, char** argv) {
    const std::optional<double> hours = argc == 2 ? teasel::parse_number(argv[1]) : 8;
    if (argc > 2 || !hours || *hours <= 0) {
        std::fputs("usage: scripts/soak [HOURS]\n", stderr);
        return 2;
    }
    try {
        teasel::test::run(*hours);
    } catch (const std::exception& fault) {
        std::cerr << "teasel: " << fault.what() << '\n';
        return 1;
    }
}
