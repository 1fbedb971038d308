key: launch
title: Launch hazards
source: ARSP-02 Vol. IV 3.2
sections:
  - key: hazards
    title: Hazards until the aircraft leaves the launcher or runway
    text: Give each hazard a stand-off distance from the launch site, or 0 if it needs none. A sortie can be assessed only when each hazard is known and under control.
    questions:
      - number: 3.2.a
        title: Explosives and pyrotechnics
        items:
          - {key: fitted, text: "Does the aircraft or launcher carry a rocket motor, explosive bolt, flare or similar device?"}
          - {key: assessed, text: "Does the distance allow for exhaust, a bursting motor and a device that fires early?", required: true, when: {fitted: [true]}}
          - {key: circuits, text: "Does every firing circuit stay safe after any one fault?", required: true, when: {fitted: [true]}}
          - {key: approved, text: "Has each device been found fit for service under national rules?", required: true, when: {fitted: [true]}}
          - {key: explosive_m, text: "How far away must people stay?", kind: number, maximum: 10000, unit: m}
      - number: 3.2.b
        title: Mechanical failure
        items:
          - {key: assessed, text: "Do you know how far parts could fly if the launcher, a restraint or a propeller broke?", required: true}
          - {key: mechanical_m, text: "How far away must people stay?", kind: number, maximum: 10000, unit: m}
      - number: 3.2.c
        title: Electromagnetic interference
        items:
          - {key: assessed, text: "Will controls and firing circuits work safely among the transmitters at this site?", required: true}
          - {key: electromagnetic_m, text: "How far away must other transmitters stay?", kind: number, maximum: 10000, unit: m}
      - number: 3.2.d
        title: Noise
        items:
          - {key: assessed, text: "Has the noise of the engine and launcher been measured?", required: true}
          - {key: acoustic_m, text: "Within what distance must people protect their hearing?", kind: number, maximum: 10000, unit: m}
      - number: 3.2.e
        title: Toxic substances
        items:
          - {key: assessed, text: "Is exposure to fuel, exhaust and other substances within national limits, with protective equipment if needed?", required: true}
          - {key: toxic_m, text: "How far away must unprotected people stay?", kind: number, maximum: 10000, unit: m}
      - number: 3.2.f
        title: Spills and leaks
        items:
          - {key: assessed, text: "Are you ready to contain any fuel or chemical that could escape?", required: true}
          - {key: environmental_m, text: "How far could a spill reach?", kind: number, maximum: 10000, unit: m}
