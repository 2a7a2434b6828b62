<CsoundSynthesizer>
<CsInstruments>
; Into the frequency domain and back, with nothing done there.
sr = 48000
ksmps = 64
nchnls = 1
0dbfs = 1

instr 1
    aSound in
    fSpectrum pvsanal aSound, 2048, 512, 2048, 1
    aBack pvsynth fSpectrum
    out aBack
endin

schedule 1, 0, $SECONDS
event_i "e", 0, $SECONDS
</CsInstruments>
</CsoundSynthesizer>
