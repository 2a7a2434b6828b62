<CsoundSynthesizer>
<CsInstruments>
; Tracks 64 partials, resynthesises them with their phases, and leaves what remains of the input.
sr = 48000
ksmps = 64
nchnls = 1
0dbfs = 1

giCosine ftgen 1, 0, 16384, 11, 1

instr 1
    aSound in
    fFrequencies, fPhases pvsifd aSound, 2048, 512, 1
    fTracks partials fFrequencies, fPhases, 0.003, 1, 3, 64
    ; The tracks come at half their level.
    aTone sinsyn fTracks, 2, 64, giCosine
    aDelayed delay aSound, (2048 - 512) / sr
    out aDelayed - aTone
endin

schedule 1, 0, $SECONDS
event_i "e", 0, $SECONDS
</CsInstruments>
</CsoundSynthesizer>
