format: 1
name: S34ML
vendor: SkyHigh
origin: driver
source: NANDO chip database
extends: onfi-1.0

geometry: { page: 2048, spare: 64, pagesPerBlock: 64 }
supply: 2.7V-3.6V

variants:
  # NANDO sends three row cycles, but 65,536 pages need two.
  - { name: S34ML01G1, id: 01 F1 00 1D, geometry: { blocks: 1024 } }
  - { name: S34ML02G1, id: 01 DA 90 95 44, geometry: { blocks: 2048 } }
  - { name: S34ML04G1, id: 01 DC 90 95 54, geometry: { blocks: 4096 } }
