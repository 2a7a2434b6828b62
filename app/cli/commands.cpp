#include "app/cli/commands.h"

#include <CLI/CLI.hpp>

#include <iostream>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "app/analyze/analyze.h"
#include "app/cli/usage.h"
#include "app/common/params.h"
#include "app/common/whole_number.h"
#include "app/files/preset.h"
#include "app/files/render.h"
#include "app/files/split.h"
#include "app/files/stretch.h"
#include "app/learn/learn.h"
#include "engine/support/text.h"

namespace teasel {
namespace {

/// Each use takes one value, so that it cannot swallow a file name that follows it.
void add_repeatable(CLI::App& command, const std::string& name, const std::string& value_name,
                    std::vector<std::string>& values, const std::string& meaning) {
    command.add_option(name, values, meaning)
        ->option_text(value_name)
        ->allow_extra_args(false)
        ->take_all();
}

void add_sound_options(CLI::App& command, SoundOptions& options) {
    options.find = find_or_learn_profile;
    command.add_option("--preset", options.preset, "Start from a preset: a name or a TOML file")
        ->option_text("NAME");
    add_repeatable(command, "--instrument", "NAME", options.instruments,
                   "What is played: piano, cello and so on, a profile, or a recording");
    add_repeatable(command, "--target", "NAME", options.targets,
                   "What morph leads to: a name, a profile or a recording; two to blend");
    add_repeatable(command, "--set", "NAME=VALUE", options.settings,
                   "Set a parameter from 'teasel params'; may be repeated");
    add_repeatable(command, "--map", "ccN=NAME", options.mappings,
                   "Give a parameter to a controller: cc21=noise:-12..+6; may be repeated");
    add_range_option(command, options.range);
    command
        .add_option("--midi-transpose", options.midi_transpose,
                    "Semitones to add to every MIDI note")
        ->option_text("N");
}

void add_file_options(CLI::App& command, FileOptions& options) {
    add_engine_options(command, options.engine);
    add_players_option(command, options.engine);
    command.add_option("--jobs", options.jobs, "Files at once; by default, one for each core")
        ->option_text("N")
        ->transform(within(1, max_jobs));
    command.add_flag("-f,--force", options.force, "Replace files that exist");
}

/// For a command that writes sound.
void add_output_options(CLI::App& command, FileOptions& options) {
    command.add_flag("--resume", options.resume, "Pass over files whose output is there");
    command
        .add_option("--format", options.format,
                    "An extension, such as flac; by default, each file's own, or wav for stems")
        ->option_text("EXT");
}

void add_block_option(CLI::App& command, FileOptions& options) {
    command.add_option("--block", options.block, "Frames per block, up to 16384")
        ->option_text("N=" + std::to_string(options.block))
        ->transform(within(1, max_block_frames));
}

void add_loudness_option(CLI::App& command, std::optional<std::string>& loudness) {
    command
        .add_option("--loudness", loudness,
                    "One gain for the whole file: to this many LUFS, or 'match' for IN's")
        ->option_text("LUFS");
}

void add_sounds_input(CLI::App& command, FileOptions& options) {
    add_argument(command, "IN", options.input,
                 "The sound to read, a folder of them, or - for a pipe");
}

void add_sounds_output(CLI::App& command, std::string& path) {
    add_argument(command, "OUT", path,
                 "The sound or folder to write; an extension picks the format, and - pipes WAV");
}

void add_render(CLI::App& app) {
    auto options = std::make_shared<RenderOptions>();
    CLI::App& command = *app.add_subcommand("render", "Reshape a sound file, or a folder of them");
    add_sounds_input(command, options->file);
    add_sounds_output(command, options->output);
    add_repeatable(command, "--vary", "NAME=A/B", options->variations,
                   "Write a file for each value into the folder OUT; repeat it for a grid");
    add_loudness_option(command, options->loudness);
    add_file_options(command, options->file);
    add_output_options(command, options->file);
    add_block_option(command, options->file);
    command.footer(
        "Examples:\n"
        "  teasel render flute.wav breathy.wav --note C5 --set noise=12\n"
        "  teasel render sax.flac hollow.flac --midi sax.mid --set even=off\n"
        "  teasel render flute.wav turning.wav --set morph=0..1@2..3.5\n"
        "  teasel render samples bright --preset bright --loudness match\n"
        "  teasel render oboe.wav stimuli --vary noise=-6/0/6 --loudness -23");
    command.callback([options] { render(*options); });
}

void add_split(CLI::App& app) {
    auto options = std::make_shared<SplitOptions>();
    CLI::App& command =
        *app.add_subcommand("split", "Take a sound file apart into tone.wav and noise.wav");
    add_sounds_input(command, options->file);
    add_argument(command, "DIR", options->folder, "The folder to write in; it is made if need be");
    command
        .add_option("--partials", options->partials,
                    "Also write partial-01.wav and so on, up to 128")
        ->option_text("N")
        ->transform(within(0, max_partials));
    command.add_flag("--odd-even", options->odd_even, "Also write odd.wav and even.wav");
    add_file_options(command, options->file);
    add_output_options(command, options->file);
    add_block_option(command, options->file);
    command.footer("Example:\n  teasel split cello.wav stems --note G2 --partials 8");
    command.callback([options] { split(*options); });
}

void add_stretch(CLI::App& app) {
    auto options = std::make_shared<StretchOptions>();
    CLI::App& command = *app.add_subcommand("stretch", "Change a sound's length, not its pitch");
    add_sounds_input(command, options->file);
    add_sounds_output(command, options->output);
    command.add_option("--factor", options->factor, "How many times as long, from 0.25 to 16")
        ->required()
        ->option_text("X");
    command.add_flag("--stretch-attacks", options->stretch_attacks,
                     "Stretch the attacks too, instead of keeping them as they are");
    add_loudness_option(command, options->loudness);
    add_file_options(command, options->file);
    add_output_options(command, options->file);
    command.footer(
        "Examples:\n"
        "  teasel stretch oboe.wav long.wav --factor 2.5\n"
        "  teasel stretch flute.wav breath.wav --factor 16 --set tone=off");
    command.callback([options] { stretch(*options); });
}

void add_analyze(CLI::App& app) {
    auto options = std::make_shared<AnalyzeOptions>();
    CLI::App& command = *app.add_subcommand("analyze", "Report the notes of a sound or MIDI file");
    add_argument(command, "IN", options->file.input,
                 "The sound or MIDI file to read, a folder of sounds, or - for a pipe");
    CLI::Option* json = command.add_flag("--json", options->json, "Print JSON, for programs");
    command.add_flag("--csv", options->csv, "Print CSV, for a spreadsheet")->excludes(json);
    command.add_option("--plot", options->plot, "Also draw the notes")->option_text("FILE.svg");
    add_file_options(command, options->file);
    command.footer(
        "Examples:\n"
        "  teasel analyze violin.wav --tuning 442 --plot violin.svg\n"
        "  teasel analyze samples --csv > notes.csv");
    command.callback([options] { analyze(*options); });
}

void add_preset(CLI::App& app) {
    auto options = std::make_shared<PresetOptions>();
    CLI::App& command = *app.add_subcommand("preset", "Print or save a preset");
    add_sound_options(command, options->sound);
    command.add_option("--description", options->description, "What it sounds like")
        ->option_text("TEXT");
    CLI::Option* save =
        command.add_option("--save", options->name, "Keep it among your presets, under this name")
            ->option_text("NAME");
    command.add_option("-o,--output", options->output, "Write it to a file")
        ->option_text("FILE")
        ->excludes(save);
    command.add_flag("-f,--force", options->force, "Replace it if it exists");
    command.footer(
        "Examples:\n"
        "  teasel preset --preset breathy --set brightness=-6 --save soft\n"
        "  teasel preset --target cello --set morph=1 -o cello.toml");
    command.callback([options] { make_preset(*options); });
}

void add_params(CLI::App& app) {
    CLI::App& command =
        *app.add_subcommand("params", "List the parameters, presets and instruments");
    CLI::Option* json = command.add_flag("--json")->description("Print JSON, for programs");
    CLI::Option* markdown = command.add_flag("--markdown")
                                ->description("Print the parameters as a Markdown table")
                                ->excludes(json);
    command.callback([json, markdown] {
        if (markdown->count() > 0) {
            std::cout << params_markdown();
        } else {
            std::cout << (json->count() > 0 ? params_json() : params_table());
        }
    });
}

}  // namespace

void add_argument(CLI::App& command, const std::string& name, std::string& value,
                  const std::string& meaning) {
    command.add_option(name, value, meaning)->required()->option_text(" ");
}

void add_sound_input(CLI::App& command, std::string& path) {
    add_argument(command, "IN", path, "The sound to read, or - for a pipe");
}

void add_sound_output(CLI::App& command, std::string& path) {
    add_argument(command, "OUT", path,
                 "The sound to write; its extension picks the format, and - pipes WAV");
}

// CLI11 alone would read "010" as eight, and refuse "08".
CLI::Validator within(int least, int most) {
    const auto rewrite = [least, most](std::string& text) -> std::string {
        std::string fault = whole_number_fault(text, least, most);
        if (fault.empty()) text = std::to_string(parse_integer(text).value_or(least));
        return fault;
    };
    return {rewrite, ""};
}

void add_range_option(CLI::App& command, std::optional<std::string>& range) {
    command.add_option("--range", range, "Look for no note outside this: G3..E7, G3.. or ..E7")
        ->option_text("LOW..HIGH");
}

void add_players_option(CLI::App& command, EngineOptions& options) {
    command
        .add_option("--players", options.players,
                    "Whether the channels share one pitch: auto, one or each")
        ->option_text("HOW=" + options.players);
}

void add_engine_options(CLI::App& command, EngineOptions& options) {
    command.add_option("--midi", options.midi_file, "Take notes and controls from a MIDI file")
        ->option_text("FILE");
    add_repeatable(command, "--midi-track", "N", options.midi_tracks,
                   "Take only this track of it, by number or name; may be repeated");
    command.add_option("--midi-offset", options.midi_offset, "How far into the sound it starts")
        ->option_text("MS");
    add_repeatable(command, "--note", "NOTE", options.notes,
                   "The note being played: 60 or C4; repeat it for a chord");
    add_repeatable(command, "--hz", "HZ", options.hz, "The pitch being played: 261.6");
    command.add_option("--tuning", options.tuning, "A4 in Hz")->option_text("HZ=" + options.tuning);
    add_sound_options(command, options);
    add_repeatable(command, "--program", "N=PRESET", options.programs,
                   "Load a preset on a MIDI program change, 1 to 128; may be repeated");
    add_repeatable(command, "--midi-channel", "N", options.midi_channels,
                   "Listen only to these MIDI channels: 2, 1-4 or 1,10");
    command.add_flag("--mpe", options.mpe_zones, "Read MIDI as MPE; --mpe=upper:7 picks a zone")
        ->transform([](const std::string& zone) { return zone == "true" ? "lower" : zone; })
        ->option_text(" ");
    command
        .add_option("--lookahead", options.lookahead,
                    "Delay to trade for cleaner separation, in ms, or auto")
        ->option_text("MS=" + options.lookahead);
    command
        .add_option("--dispersion", options.dispersion,
                    "The filter for strings: auto, resonators, fir or iir")
        ->option_text("NAME");
    command.add_option("--order", options.order, "The allpass filter's order, up to 1000")
        ->option_text("N")
        ->transform(within(1, max_allpass_order));
}

std::unique_ptr<CLI::App> declare_commands() {
    auto program = std::make_unique<CLI::App>(
        "Splits an instrument into partials and noise, and reshapes them.", "teasel");
    CLI::App& app = *program;
    app.allow_windows_style_options(false);  // They would take /take.wav for an option.
    app.set_version_flag("--version", "teasel " TEASEL_VERSION);
    app.footer("'teasel COMMAND --help' describes a command.");
    app.require_subcommand(1);
    app.option_defaults()->take_last();
    app.get_formatter()->column_width(24);
    app.get_formatter()->label("SUBCOMMAND", "COMMAND");
    app.group("Commands");

    add_live_commands(app);
    add_render(app);
    add_split(app);
    add_stretch(app);
    add_analyze(app);
    add_learn_command(app);
    add_codec_commands(app);
    add_preset(app);
    add_params(app);
    return program;
}

void run_command_line(const std::vector<std::string>& words) {
    std::vector<const char*> arguments(words.size());
    std::ranges::transform(words, arguments.begin(), [](auto& word) { return word.c_str(); });
    const std::unique_ptr<CLI::App> app = declare_commands();
    try {
        app->parse(static_cast<int>(arguments.size()), arguments.data());
    } catch (const CLI::Success& request) {
        app->exit(request);  // Prints the help or the version.
    } catch (const CLI::ParseError& error) {
        throw explain(*app, error);
    }
}

}  // namespace teasel
