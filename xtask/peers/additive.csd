<CsoundSynthesizer>
<CsInstruments>
; 1,024 steady sine partials. Run with: csound -n -d --smacro:SECONDS=60 additive.csd
sr = 48000
ksmps = 64
0dbfs = 1
gisine ftgen 1, 0, 32768, 10, 1
giratios ftgen 2, 0, 1024, -7, 1, 1024, 200
gilevels ftgen 3, 0, 1024, -7, 0.001, 1024, 0.001
instr 1
amix adsynt 1, 80, gisine, giratios, gilevels, 1024
out amix
endin
</CsInstruments>
<CsScore>
i1 0 $SECONDS
</CsScore>
</CsoundSynthesizer>
