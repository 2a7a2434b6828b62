#include "engine/engine.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "dsp/simd/flush_to_zero.h"
#include "dsp/tick.h"
#include "engine/midi/note_numbers.h"
#include "engine/midi/note_state.h"
#include "engine/parts/gains.h"
#include "engine/path/player_paths.h"
#include "engine/settings/controls.h"
#include "engine/settings/preset_keeper.h"
#include "engine/support/tick_delay.h"

namespace teasel {
namespace {

/// For files. A live control thread gets its designs to the audio step sooner than this.
constexpr std::uint64_t control_interval = 256;

void require(bool holds, const std::string& message) {
    if (!holds) throw std::invalid_argument(message);
}

EngineConfig checked(const EngineConfig& config) {
    require(config.sample_rate >= min_sample_rate && config.sample_rate <= max_sample_rate,
            "the sample rate must be from 8000 to 192000 Hz");
    require(config.channels >= 1 && config.channels <= max_channels,
            "there must be from 1 to " + std::to_string(max_channels) + " channels");
    require(config.tuning_hz > 0, "the tuning must be above 0 Hz");
    const int order = config.allpass_order.value_or(1);
    require(order >= 1 && order <= max_allpass_order,
            "the allpass order must be from 1 to " + std::to_string(max_allpass_order));
    require(config.lookahead >= 0, "the lookahead cannot be negative");
    for (const double hz : config.held_hz)
        require(hz >= min_pitch_hz, "a pitch must be 25 Hz or more");
    for (const int members : {config.midi_setup.lower_zone, config.midi_setup.upper_zone})
        require(members >= 0 && members < midi_channels, "an MPE zone has at most 15 members");
    const auto [lowest, highest] = config.range;
    require(lowest >= 0 && lowest <= highest && highest <= highest_note,
            "the range must run upwards, within notes 0 to 127");
    require(
        config.midi_transpose >= -max_midi_transpose && config.midi_transpose <= max_midi_transpose,
        "MIDI can be transposed by at most " + std::to_string(max_midi_transpose) + " semitones");
    for (const auto& [number, preset] : config.programs)
        require(number >= 1 && number <= midi_programs, "programs run from 1 to 128");
    return config;
}

}  // namespace

class Engine::Parts {
public:
    explicit Parts(const EngineConfig& config)
        : controls(config.settings, config.midi_map),
          presets(config),
          path(config),
          notes(config.tuning_hz, config.midi_setup),
          held_hz_(config.held_hz.empty() ? 0 : config.held_hz.back()),
          settings_(config.settings),
          changes_(path.latency()),
          gains_(settings_, config.sample_rate),
          wanted_(config) {
        controls.set_range(config.range);
        controls.set_midi_transpose(config.midi_transpose);
    }

    /// Processes the block up to frame `end`, and takes the events that it has handled from `midi`.
    void process(const Block& block, const Stems& stems, std::size_t frame, std::size_t end,
                 std::span<const MidiEvent>& midi) noexcept TEASEL_NONBLOCKING {
        const dsp::FlushToZero flush_to_zero;
        controls.take_map();
        path.connect(block, stems);
        while (frame < end) {
            const auto first = static_cast<int>(clock % dsp::tick_frames);
            const dsp::Run run{first, static_cast<int>(std::min<std::size_t>(
                                          dsp::tick_frames - first, end - frame))};
            if (first == 0) {
                handle(midi, frame + 1);
                begin_tick();
            }
            path.process(frame, run, gains_);
            if (run.end() == dsp::tick_frames) path.end_tick();
            frame += run.count;
            clock += run.count;
        }
        handle(midi, end == block.frames ? SIZE_MAX : end);
        publish_status();
    }

    void control() {
        if (presets.update(wanted_)) map_sent_ = false;
        if (!map_sent_) map_sent_ = controls.send_map(wanted_.midi_map);
        controls.refresh(wanted_.settings, changes_seen_by_control_);
        path.control(wanted_);
    }

    Controls controls;
    PresetKeeper presets;
    PlayerPaths path;
    NoteState notes;
    std::uint64_t clock = 0;
    std::atomic<float> hz = 0;
    std::atomic<float> given_hz = 0;
    std::atomic<float> confidence = 0;
    std::atomic<float> played = 0;
    std::atomic<int> midi_interval = 0;
    std::array<std::atomic<std::uint64_t>, 2> chord{};  // The two halves of a NoteSet.
    std::atomic<std::uint64_t> designs_swapped = 0;

private:
    void handle(std::span<const MidiEvent>& midi, std::size_t before_frame) noexcept {
        for (; !midi.empty() && midi.front().frame < before_frame; midi = midi.subspan(1)) {
            const MidiEvent& event = midi.front();
            if (!notes.zones().hears(event)) continue;
            notes.set_range(controls.range());
            notes.set_transposition(controls.midi_transpose());
            notes.handle(event);
            controls.handle(event, notes);
            if (event.kind() != MidiEvent::Kind::program) continue;
            if (const Preset* preset = presets.choose_program(event.data1 + 1))
                controls.change_to(*preset);
        }
    }

    void begin_tick() noexcept {
        // A knob waits as long as the sound does, so that it acts on what was being played.
        const bool changed = controls.refresh(settings_, changes_seen_);
        if (const auto& due = changed ? changes_.pass(settings_) : changes_.pass(std::nullopt))
            gains_.aim_at(*due);
        gains_.step();
        notes.set_range(controls.range());
        path.begin_tick(notes, settings_, gains_);
    }

    [[nodiscard]] double cued_hz() const noexcept { return notes.hz() > 0 ? notes.hz() : held_hz_; }

    void publish_status() noexcept {
        SignalPath& playing = path.playing();
        hz.store(static_cast<float>(playing.hz()), std::memory_order_relaxed);
        given_hz.store(static_cast<float>(cued_hz()), std::memory_order_relaxed);
        confidence.store(playing.confidence(), std::memory_order_relaxed);
        midi_interval.store(playing.midi_interval(), std::memory_order_relaxed);
        played.store(playing.played(), std::memory_order_relaxed);
        const NoteSet sounding = playing.chord();
        for (std::size_t half = 0; half < chord.size(); ++half)
            chord[half].store(sounding.bits[half], std::memory_order_relaxed);
        designs_swapped.store(path.designs_swapped(), std::memory_order_relaxed);
    }

    double held_hz_;
    Settings settings_;
    std::uint32_t changes_seen_ = 0;
    TickDelay<std::optional<Settings>> changes_;
    Gains gains_;

    // The control step's.
    EngineConfig wanted_;
    std::uint32_t changes_seen_by_control_ = 0;
    bool map_sent_ = true;
};

Engine::Engine(const EngineConfig& config) : parts_(std::make_unique<Parts>(checked(config))) {}

Engine::~Engine() = default;

void Engine::process(const Block& block, const Stems& stems) noexcept TEASEL_NONBLOCKING {
    std::span<const MidiEvent> midi = block.midi;
    parts_->process(block, stems, 0, block.frames, midi);
}

void Engine::control() {
    parts_->control();
}

void Engine::process_offline(const Block& block, const Stems& stems) {
    std::span<const MidiEvent> midi = block.midi;
    std::size_t frame = 0;
    do {
        const std::size_t until_control = control_interval - parts_->clock % control_interval;
        const std::size_t end = std::min(block.frames, frame + until_control);
        parts_->process(block, stems, frame, end, midi);
        if (end - frame == until_control) control();
        frame = end;
    } while (frame < block.frames);
}

const NoteState& Engine::notes() const noexcept {
    return parts_->notes;
}

void Engine::take_over(const NoteState& notes) noexcept {
    parts_->notes.take_over(notes);
    parts_->controls.handle({}, parts_->notes);  // For the knobs that follow the sounding note.
}

std::size_t Engine::latency() const noexcept {
    return parts_->path.latency();
}

void Engine::load(const Preset& preset) {
    parts_->presets.edit([&](Preset& current) {
        parts_->controls.set(preset);
        overlay(current, preset);
    });
}

void Engine::set_instrument(Instrument instrument, SharedProfile profile) {
    parts_->presets.edit([&](Preset& current) {
        current.instrument = instrument;
        current.timbres.instrument = std::move(profile);
    });
}

void Engine::set_targets(SharedProfile target, SharedProfile second_target) {
    parts_->presets.edit([&](Preset& current) {
        current.timbres.target = std::move(target);
        current.timbres.second_target = std::move(second_target);
    });
}

void Engine::set_midi_map(MidiMap map) {
    parts_->presets.edit([&](Preset& current) { current.midi_map = std::move(map); });
}

Preset Engine::preset() const {
    Preset now = parts_->presets.current();
    now.settings = parts_->controls.settings();
    if (const NoteRange range = parts_->controls.range(); now.range || range != NoteRange{})
        now.range = range;
    if (const int semitones = parts_->controls.midi_transpose();
        now.midi_transpose || semitones != 0)
        now.midi_transpose = semitones;
    return now;
}

void Engine::set(Parameter id, float value) noexcept {
    parts_->controls.set(id, value);
}

void Engine::set_range(NoteRange range) noexcept {
    if (parts_->controls.set_range(range)) parts_->presets.count_change();
}

void Engine::set_midi_transpose(int semitones) noexcept {
    if (parts_->controls.set_midi_transpose(semitones)) parts_->presets.count_change();
}

float Engine::get(Parameter id) const noexcept {
    return parts_->controls.get(id);
}

EngineStatus Engine::status() const noexcept {
    const Controls::Heard heard = parts_->controls.heard();
    return {.hz = parts_->hz.load(std::memory_order_relaxed),
            .given_hz = parts_->given_hz.load(std::memory_order_relaxed),
            .confidence = parts_->confidence.load(std::memory_order_relaxed),
            .played = parts_->played.load(std::memory_order_relaxed),
            .designs_swapped = parts_->designs_swapped.load(std::memory_order_relaxed),
            .controls_heard = heard.count,
            .last_controller = heard.controller,
            .program = parts_->presets.program(),
            .revision = parts_->presets.revision(),
            .midi_interval = parts_->midi_interval.load(std::memory_order_relaxed),
            .chord = {{parts_->chord[0].load(std::memory_order_relaxed),
                       parts_->chord[1].load(std::memory_order_relaxed)}}};
}

}  // namespace teasel
