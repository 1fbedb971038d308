key: daa
title: Detect-and-avoid checklist
source: MUSRA C.5, Table 17
facts: [has_daa, detection_percent]
anchors:
  - &fitted {has_daa: [true]}
  - &integration
    - {key: met, text: "Do your answers in the design and integrity checklist cover how the system is installed and connected?", required: true}
  - &freshness
    - {key: met, text: "Are its update interval and its greatest latency both under 3 seconds?", required: true}
sections:
  - key: tcr-2
    title: Detect and avoid, low performance
    text: An on-board system that meets all of these may be relied on at Traffic Conflict Risk (TCR) 2.
    questions:
      - number: MY.5
        title: Detection
        text: >-
          The detection volume is the airspace around the aircraft, measured in distance or time, within which a manned
          aircraft must be found to avoid a collision and, where required, to stay well clear.
        evidence_wanted: >-
          A description of the sensors, trackers or services that detect traffic, the size of the detection volume, and
          trials or an analysis of how many aircraft they find.
        documents: [daa]
        when: *fitted
        items:
          - {key: met, text: "Does the system find most other aircraft in its detection volume, by sensors, live tracking services, low-cost trackers or ground radar?", required: true}
      - number: MY.6
        title: Installation
        evidence_wanted: >-
          A description of how the detect-and-avoid system is installed and connected, and where the design's safety
          analysis covers that installation.
        documents: [daa]
        when: *fitted
        items: *integration
      - number: MY.7
        title: Command latency
        evidence_wanted: >-
          Measured latency from the pilot's command to its execution by the aircraft, both normal and worst.
        documents: [daa]
        when: *fitted
        items:
          - {key: met, text: "Does the aircraft act on a command within 2 seconds normally, and within 5 at worst?", required: true}
      - number: MY.8
        title: Manoeuvre
        evidence_wanted: >-
          Flight test results for the rates of climb and descent.
        documents: [daa]
        when: *fitted
        items:
          - {key: met, text: "Can it climb and descend at 500 feet a minute or more?", required: true}
      - number: MY.9
        title: Freshness of traffic data
        evidence_wanted: >-
          The measured update interval and greatest latency of the traffic data.
        documents: [daa]
        when: *fitted
        items: *freshness
      - number: MY.10
        title: Reliability
        evidence_wanted: >-
          Analyses, simulations or flight tests that give the detect-and-avoid system's failure rate per flight hour, in
          all expected conditions.
        documents: [daa]
        when: *fitted
        items:
          - {key: met, text: "Do analysis, simulation or flight tests show fewer than 0.01 failures per flight hour, in all expected conditions?", required: true}
  - key: tcr-3
    title: Detect and avoid, medium performance
    text: An on-board system that meets all of these may be relied on at Traffic Conflict Risk (TCR) 3.
    questions:
      - number: MO.1
        title: Detection
        text: >-
          The detection volume is the airspace around the aircraft, measured in distance or time, within which a manned
          aircraft must be found to avoid a collision and, where required, to stay well clear. Sensors, ADS-B In, Mode S
          transponders and ground radar all count.
        evidence_wanted: >-
          A description of the sensors, receivers or radars that detect traffic, the size of the detection volume, and
          trials that measure the share of manned aircraft found.
        documents: [daa]
        when: *fitted
        items:
          - {key: percent, text: "What share of the manned aircraft in its detection volume does the system find?", kind: number, maximum: 100, unit: "%", at_least: detection_percent}
      - number: MO.2
        title: Installation
        evidence_wanted: >-
          A description of how the detect-and-avoid system is installed and connected, and where the design's safety
          analysis covers that installation.
        documents: [daa]
        when: *fitted
        items: *integration
      - number: MO.3
        title: Pilot's response
        evidence_wanted: >-
          An assessment of the traffic display and the avoidance procedure, with the measured time from a detection to
          the pilot's response.
        documents: [daa]
        when: *fitted
        items:
          - {key: met, text: "Has an assessment of the interface and methods shown that the pilot acts within 5 seconds of a detection?", required: true}
      - number: MO.4
        title: Command latency
        evidence_wanted: >-
          Measured latency from the pilot's command to its execution by the aircraft, both normal and worst.
        documents: [daa]
        when: *fitted
        items:
          - {key: met, text: "Does the aircraft act on a command within 1 second normally, and within 3 at worst?", required: true}
      - number: MO.5
        title: Manoeuvre
        evidence_wanted: >-
          Flight test results for airspeed, the rates of climb and descent, and the rate of turn.
        documents: [daa]
        when: *fitted
        items:
          - {key: speed, text: "Can it reach an airspeed of 50 knots?", required: true}
          - {key: climb, text: "Can it climb and descend at 500 feet a minute or more?", required: true}
          - {key: turn, text: "Can it turn at 3 degrees a second or more?", required: true}
      - number: MO.6
        title: Freshness of traffic data
        evidence_wanted: >-
          The measured update interval and greatest latency of the traffic data. Some technologies need a lower latency
          than the limit.
        documents: [daa]
        when: *fitted
        items: *freshness
      - number: MO.7
        title: Reliability
        evidence_wanted: >-
          Analyses, simulations or flight tests that give the detect-and-avoid system's failure rate per flight hour, in
          all expected conditions.
        documents: [daa]
        when: *fitted
        items:
          - {key: met, text: "Do analysis, simulation or flight tests show fewer than 0.0005 failures per flight hour, in all expected conditions?", required: true}
