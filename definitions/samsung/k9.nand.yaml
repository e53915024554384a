format: 1
name: K9
vendor: Samsung
origin: driver
source: NANDO chip database
extends: onfi-1.0
lacks: [parameter-page]

geometry: { page: 2048, spare: 64, blocks: 4096 }
supply: 2.7V-3.6V

variants:
  - name: K9F
    geometry: { pagesPerBlock: 64 }
    badBlockMarker: { pages: [first, second] }
    variants:
      # NANDO sends three row cycles, but 65,536 pages need two.
      - { name: K9F1G08U0E, id: EC F1 00 95 41, geometry: { blocks: 1024 } }
      - { name: K9F2G08U0C, id: EC DA 10 95 44, geometry: { blocks: 2048 } }
      - { name: K9F4G08U0A, id: EC DC 10 95 54 }
  # NANDO reads the first two pages of every part, but two-bit cells may be marked on the last. The base reads all three.
  - name: K9G
    geometry: { pagesPerBlock: 128 }
    variants:
      - { name: K9G8G08U0A, id: EC D3 14 A5 64 }
      - { name: K9G8G08U0M, id: EC D3 14 25 64 }
