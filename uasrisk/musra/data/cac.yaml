key: cac
title: Containment checklist
source: MUSRA C.3.1
sections:
  - key: containment
    title: Containment
    text: >-
      The system that keeps the aircraft inside its operational volume, such as flight termination or a geo-cage.
      Where C.3 names a standard its score counts; otherwise that of C.2 does.
    questions:
      - number: C.1
        title: No probable failure leads outside
        text: Without this the Containment Score is 0.
        evidence_wanted: >-
          A design and installation appraisal of the containment system: its independence, separation and redundancy,
          and risks of the operation such as snow and ice.
        documents: [containment]
        items:
          - {key: met, text: "Is it shown that no probable failure, on board or in a supporting system, takes the aircraft out of its operational volume?", required: true}
      - number: C.2
        title: Demonstrated reliability (C.2.1 and C.2.2)
        evidence_wanted: >-
          Test reports and analyses that give the containment system's failure rate. For assurance level D, add
          summaries against ED-12C or DO-178C for software, and ED-80 or DO-254 for hardware.
        documents: [containment]
        maximum: 4
        items:
          - key: reliability
            text: Which failure rate of the containment system do tests and analysis show?
            kind: choice
            options:
              - {value: under_1e-4, label: "Under 1 in 10,000", points: 3}
              - {value: under_1e-3, label: "Under 1 in 1,000", points: 2}
              - {value: under_1e-2, label: Under 1 in 100, points: 1}
              - {value: none, label: None has been shown}
          - {key: software, text: "Was its software developed to DAL D of ED-12C or DO-178C?", points: 0.5, when: {reliability: [under_1e-4]}}
          - {key: hardware, text: "Was its electronic hardware developed to DAL D of ED-80 or DO-254?", points: 0.5, when: {reliability: [under_1e-4]}}
      - number: C.3
        title: Recognised standard
        evidence_wanted: >-
          A compliance report against the standard, such as EUROCAE ED-270 or EASA's means of compliance with
          Light-UAS.2511, with the reliability that the standard assures.
        documents: [containment]
        maximum: 6
        items:
          - {key: used, text: "Was the system designed and tested to a recognised standard, such as EUROCAE ED-270 or the means of compliance with Light-UAS.2511?"}
          - {key: standard, text: "Which standard?", kind: text, when: {used: [true]}}
          - key: level
            text: How many tenfold cuts in the chance of leaving the volume does it assure? The reviewer sets the final figure.
            kind: judgement
            maximum: 6
            needs_reason: true
            when: {used: [true]}
            scale:
              0: The standard assures no reliability
              2: The system fails at most once in 100 demands
              4: At most once in 10,000
              6: At most once in 1,000,000
