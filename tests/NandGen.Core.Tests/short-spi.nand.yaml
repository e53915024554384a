# A real part with short blocks, so that a write of several blocks is quick.
format: 1
name: SHORT-SPI
extends: FM25G02BI3
geometry: { pagesPerBlock: 8 }
