# Figures that MUSRA needs verified, but asks for outside its numbered checklists.
key: declarations
title: Declared figures
source: MUSRA C.1.3 and A.3.2
sections:
  - key: figures
    title: Failure rate and impact energy
    text: These figures can cap the score, or widen where the aircraft may fly.
    questions:
      - number: P.3
        title: Fault tree analysis
        text: Above 4 kg, a design without one has its score corrected and capped. It counts only with the probability that it gives (P.4).
        evidence_wanted: >-
          The fault tree analysis of uncontrolled flight and crash. Without one, a list of the safety-critical systems
          that says which are fail-safe or mitigated.
        documents: [safety]
        items:
          - {key: done, text: "Has a fault tree analysis been made of uncontrolled flight and crash?"}
          - {key: critical_systems, text: "How many systems are safety-critical?", kind: number, whole: true, minimum: 1, maximum: 1000, when: {done: [false]}}
          - {key: non_redundant_systems, text: "How many of those are neither fail-safe nor mitigated?", kind: number, whole: true, maximum: critical_systems, when: {done: [false]}}
      - number: P.4
        title: Probability of uncontrolled flight or crash
        text: Without this figure the score cannot exceed 66. A figure above 0.0001 caps the score at its equivalent.
        evidence_wanted: >-
          The calculation of the cumulative probability of uncontrolled flight or crash per flight hour, with the source
          of each failure rate.
        documents: [safety]
        items:
          - {key: declared, text: "Do you declare a cumulative probability?"}
          - {key: p_cat, text: "What is it?", kind: number, minimum: 1.0e-12, maximum: 1, unit: per flight hour, when: {declared: [true]}}
      - number: A.3.2
        title: Reduction of impact energy
        evidence_wanted: >-
          A test report of the parachute or other means of slowing the impact, with the highest impact speed measured at
          maximum take-off mass.
        documents: [impact]
        items:
          - {key: fitted, text: "Is a parachute or another means of slowing the impact fitted, and shown to work?"}
          - {key: speed_mps, text: "What is the highest impact speed with it, at maximum take-off mass?", kind: number, minimum: 0.1, maximum: 200, unit: m/s, when: {fitted: [true]}}
