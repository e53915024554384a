format: 1
name: ACME1G08
vendor: Acme
extends: onfi-1.0
id: EF F1 00 95 00
geometry: { page: 2048, spare: 64, pagesPerBlock: 64, blocks: 1024 }
ecc: { strength: 4, step: 512 }

# A vendor command becomes a typed method that the analyzers check.
timings:
  tTEMP: max 10us
commands:
  ReadTemperature:
    summary: Reads a sensor, in degrees Celsius.
    cycles: C D4 | A sensor | wait tTEMP | R 1
    arguments:
      sensor: { range: 0-1, summary: The sensor. }
