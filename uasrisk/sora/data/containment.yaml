# SORA 2.5 step 8. A column holds for an average density below its limit and assemblies within its limit; null is
# no limit. `levels` has a line for each of SAIL I to VI and a letter for each column; X is out of scope.
assembly_limits:
  large: &large {people: 400000, included: true}
  small: &small {people: 40000, included: false}

tables:
  - title: 1 m aircraft
    igrc_column: 0
    columns:
      - &any {density_per_km2: null, assembly: null}
      - {density_per_km2: null, assembly: *large}
      - {density_per_km2: 50000, assembly: *small}
    levels: [HML, HML, MLL, LLL, LLL, LLL]
  - title: 3 m aircraft, with people sheltered
    igrc_column: 1
    sheltered: true
    columns:
      - *any
      - {density_per_km2: null, assembly: *large}
      - {density_per_km2: 50000, assembly: *small}
      - {density_per_km2: 5000, assembly: *small}
    levels: [XHML, XHML, XMLL, MLLL, LLLL, LLLL]
  - title: 3 m aircraft
    igrc_column: 1
    columns:
      - *any
      - {density_per_km2: 50000, assembly: *large}
      - {density_per_km2: 5000, assembly: *small}
      - {density_per_km2: 500, assembly: *small}
    levels: [XHML, XHML, XMLL, MLLL, LLLL, LLLL]
  - title: 8 m aircraft
    igrc_column: 2
    columns: &five
      - *any
      - {density_per_km2: 50000, assembly: *large}
      - {density_per_km2: 5000, assembly: *small}
      - {density_per_km2: 500, assembly: *small}
      - {density_per_km2: 50, assembly: *small}
    levels: [XXHML, XXHML, XXMLL, XMLLL, MLLLL, LLLLL]
  - title: 20 m aircraft
    igrc_column: 3
    columns: *five
    levels: [XXXHM, XXXHM, XXXML, XXMLL, XMLLL, MLLLL]
  - title: 40 m aircraft
    igrc_column: 4
    columns: *five
    levels: [XXXXH, XXXXH, XXXXM, XXXML, XXMLL, XMLLL]
