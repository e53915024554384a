# A real part with short blocks, so that a write of several blocks is quick.
format: 1
name: SHORT-PARALLEL
extends: MX30UF2G18AB
geometry: { pagesPerBlock: 8 }
