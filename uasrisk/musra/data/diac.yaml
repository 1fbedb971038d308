# Question numbers and points are those of MUSRA C.1.1. The wording is ours.
key: diac
title: Design and integrity checklist
source: MUSRA C.1.1
facts: [propulsion, mass_class]

anchors:
  - &light {mass_class: [under_4_kg, under_25_kg, under_150_kg]}
  - &heavy {mass_class: [heavy]}
  - &combustion {propulsion: [combustion, hybrid]}
  - &electric {propulsion: [electric, hybrid]}
  - &dal_items
    - key: effect
      text: What is the worst credible effect of a fault in it?
      kind: choice
      options:
        - {value: catastrophic, label: Catastrophic}
        - {value: hazardous, label: Hazardous}
        - {value: major, label: Major}
    - key: level
      text: Which development assurance level (DAL) does it meet, or match by equivalent means?
      kind: choice
      claims: [b, c, d, service, lower]
      options:
        - {value: b, label: DAL B or A}
        - {value: c, label: DAL C}
        - {value: d, label: DAL D}
        - {value: service, label: "None of these, but this same configuration has seen long service"}
        - {value: lower, label: "Assurance processes exist, but reach no level"}
        - {value: none, label: There is no evidence of assurance processes}
    - key: experience
      text: Has this configuration seen long service, with a reporting system that collects its problems?
      when: {level: [c, d]}

sections:
  - key: "1"
    title: Organisation
    text: How the organisation that designs and builds the aircraft controls quality and safety.
    questions:
      - number: "1.1"
        title: Approval of the design and production organisation
        evidence_wanted: >-
          The certificate of approval (EMAR 21, AS/EN 9100 or ISO 9001), with a scope that covers design and production.
          Without EMAR 21, also the procedure for handling safety issues.
        documents: [quality]
        maximum: 5
        items:
          - key: approval
            text: Which approval covers the design and production of this aircraft?
            kind: choice
            options:
              - {value: emar_21, label: EMAR 21 (European Military Airworthiness Requirements) Subpart J with Subpart F or G, points: 5}
              - {value: en_9100, label: AS/EN 9100, points: 3}
              - {value: iso_9001, label: ISO 9001, points: 1}
              - {value: none, label: None of these}
          - key: safety_procedures
            text: Do written procedures say how safety issues are handled during design and production?
            points: 1
            when: {approval: [en_9100, iso_9001, none]}
      - number: "1.2"
        title: Quality system
        evidence_wanted: >-
          The quality manual, or an ISO 9001 or AS/EN 9100 certificate. Show staff training records, the control of
          premises and tools, and a quality policy that names system safety.
        documents: [quality]
        maximum: 2
        items:
          - {key: people, text: "Are the people who do the work trained and qualified for it?", points: 1}
          - {key: means, text: "Are the premises, tools, materials, procedures and data fit for the work?", points: 0.8}
          - {key: culture, text: "Does the quality policy name system safety as a main aim, with safety management running in practice?", points: 0.2}
      - number: "1.3"
        title: Materials and manufacturing processes
        evidence_wanted: >-
          The list of materials with their approved specifications, the tests or experience that show their durability,
          and the standards of each manufacturing process.
        documents: [production]
        maximum: 2
        items:
          - {key: durability, text: "Have tests or experience shown that the materials suit their use and last?", points: 0.3}
          - {key: specifications, text: "Is each material held to an approved specification?", points: 0.7}
          - {key: processes, text: "Does manufacturing follow recognised standards?", points: 1}
      - number: "1.4"
        title: Inspection of critical parts
        text: A detailed procedure means non-destructive testing for structure, and functional testing for systems and avionics.
        evidence_wanted: >-
          The inspection plan for critical parts. Show whether every part or a sample is inspected, and the procedures
          for non-destructive and functional testing.
        documents: [production]
        maximum: 1
        items:
          - key: inspection
            text: How are critical parts inspected between manufacture and installation?
            kind: choice
            options:
              - {value: all_detailed, label: "Every part, by a detailed procedure", points: 1}
              - {value: sample_detailed, label: "A sample, by a detailed procedure", points: 0.7}
              - {value: all_general, label: "Every part, with no detailed procedure", points: 0.2}
              - {value: sample_general, label: "A sample, with no detailed procedure", points: 0.1}
              - {value: none, label: They are not inspected}
      - number: "1.5"
        title: Design changes
        evidence_wanted: >-
          The design change procedure: how operators are told of a mandatory change, how they confirm it, and the record
          of the versions delivered with each aircraft.
        documents: [quality]
        maximum: 0.5
        items:
          - {key: notified, text: "Is there a process that tells every known operator about a mandatory change?", points: 0.25}
          - {key: followed_up, text: "Do operators confirm back to you that they have made the change?", points: 0.05}
          - {key: recorded, text: "Do your records show which system versions each aircraft was delivered with?", points: 0.2}
      - number: "1.6"
        title: Configuration management
        evidence_wanted: >-
          A description of the configuration management system that operators use, or the manual's configuration
          procedures with the training in them.
        documents: [quality]
        maximum: 0.5
        items:
          - key: system
            text: How do operators keep control of the aircraft's configuration?
            kind: choice
            options:
              - {value: digital, label: With a digital configuration management system, points: 0.5}
              - {value: manuals, label: "With procedures in the manuals, in which staff are trained", points: 0.3}
              - {value: other, label: With another system that is in use, points: 0.3}
              - {value: none, label: There is no configuration management}

  - key: "2"
    title: Design standards
    text: The standards behind the structure, engine, propeller, systems and equipment.
    questions:
      - number: "2.1"
        title: Design criteria and standards
        text: The points add up to 2 at most.
        evidence_wanted: >-
          The design criteria and standards for structure, engine, propeller, autopilot and actuators. Add the
          specifications of bought-in components, and their reliability record in other aircraft.
        documents: [design]
        maximum: 2
        items:
          - {key: own_design, text: "Do you design the aircraft, or some of its components, yourselves?"}
          - {key: to_standards, text: "Does your design process follow standards?", when: {own_design: [true]}}
          - {key: standards_recognised, text: "Are those standards recognised in aviation?", points: 0.5, when: {to_standards: [true]}}
          - {key: standards_adequate, text: "Are those standards adequate for this aircraft?", points: 0.5, when: {to_standards: [true]}}
          - {key: bought_in, text: "Do you control the specifications of the components that you buy in?"}
          - {key: specifications_recognised, text: "Are those specifications recognised in aviation?", points: 0.5, when: {bought_in: [true]}}
          - {key: specifications_adequate, text: "Are those specifications adequate for this aircraft?", points: 0.5, when: {bought_in: [true]}}
          - {key: proven_elsewhere, text: "Have the engine, propeller, systems or equipment proved reliable in other makers' aircraft?", points: 0.5}

  - key: "3"
    title: Tested usage spectrum
    text: The conditions that the aircraft is designed for, and the testing behind them.
    questions:
      - number: "3.1"
        title: Design usage spectrum
        text: Say which of these the documented spectrum defines.
        evidence_wanted: >-
          The design usage spectrum, with figures for speeds, load factors, weather, altitude, maximum take-off mass and
          performance.
        documents: [design]
        maximum: 3
        items:
          - {key: speeds, text: Speeds, points: 0.5}
          - {key: load_factors, text: Load factors, points: 0.5}
          - {key: weather, text: "Weather: wind, rain, humidity and ice", points: 0.5}
          - {key: altitude, text: Altitude, points: 0.5}
          - {key: mass, text: Maximum take-off mass, points: 0.5}
          - {key: performance, text: "Performance: climb rate, bank angle and sideslip", points: 0.5}
      - number: "3.2"
        title: Basis of the spectrum
        evidence_wanted: >-
          An account of how the usage spectrum was established, with the laboratory, ground and flight tests behind each
          of its limits.
        documents: [flight_tests, ground_tests]
        maximum: 1.25
        items:
          - {key: laboratory, text: "Does it rest on laboratory tests?", points: 0.05}
          - {key: ground, text: "Does it rest on ground tests?", points: 0.05}
          - {key: flight, text: "Does it rest on flight tests?", points: 0.05}
          - key: sufficiency
            text: How fully do these tests support the spectrum?
            kind: judgement
            maximum: 1.1
            scale:
              0: No test supports it
              0.4: Tests cover the usual conditions
              0.8: Tests reach most of its limits
              1.1: Tests reach every limit, and the worst combinations
      - number: "3.3"
        title: Service and flight test experience
        text: Deductions stop at 0.
        evidence_wanted: >-
          A statement of service and flight test experience: the number of aircraft, operators and flight hours, and how
          their configuration differed from this one.
        documents: [service]
        maximum: 1
        items:
          - key: experience
            text: On what was the experience gained?
            kind: choice
            options:
              - {value: same, label: This aircraft in this configuration, points: 1}
              - {value: variant, label: A variant of it, points: 1}
              - {value: none, label: There is no such experience}
          - {key: powerplant, text: "Did the variant have another powerplant?", points: -0.2, when: {experience: [variant]}}
          - {key: airframe, text: "Did it have another main frame?", points: -0.5, when: {experience: [variant]}}
          - {key: autopilot, text: "Did it have another autopilot?", points: -0.15, when: {experience: [variant]}}
          - {key: actuators, text: "Did it have other control surface actuators?", points: -0.15, when: {experience: [variant]}}
      - number: "3.4"
        title: Freedom from unsafe features
        evidence_wanted: >-
          A statement of occurrences per flight hour, investigations, redesigns and unsafe conditions. If operators
          reported none, say so, with the total of flight hours.
        documents: [service]
        maximum: 0.5
        items:
          - {key: clean_record, text: "As far as you know, has every major system stayed free of accidents and unsafe conditions, in any configuration?", points: 0.5}
      - number: "3.5"
        title: Safety-critical equipment
        text: This covers the aircraft, the control station and the data link, across the tested envelope.
        evidence_wanted: >-
          Functional test results for the safety-critical equipment of the aircraft, control station and data link, the
          safety analysis of its functions, and the process that corrects problems.
        documents: [ground_tests, safety]
        maximum: 0.5
        items:
          - {key: tested, text: "Is each system's function fully tested before it is installed?", points: 0.4}
          - {key: corrected, text: "Is there a process that investigates and corrects the problems found?", points: 0.1}
      - number: "3.6"
        title: Tracking of problem reports
        evidence_wanted: >-
          The part of the organisation's manual that describes how open problem reports from development and
          qualification are tracked.
        documents: [quality]
        maximum: 0.5
        items:
          - {key: tracked, text: "Do you track the open problem reports from development and qualification?", points: 0.5}
      - number: "3.7"
        title: State of problem reports
        evidence_wanted: >-
          A list of all problem reports from development and qualification, with the state of each, and any operating
          limitation that follows from one still under investigation.
        documents: [service]
        maximum: 0.25
        items:
          - {key: known, text: "Can you show the present state of each report?", points: 0.25}

  - key: "4"
    title: Stability, control and emergencies
    text: How the aircraft flies and navigates, and how it behaves when something fails.
    questions:
      - number: "4.1"
        title: Stability and control across the envelope
        text: The evidence must cover every phase and mode, in flight and on the ground.
        evidence_wanted: >-
          Analyses, rig tests and flight tests of stability and control to the edges of the envelope. Give gain and
          phase margins, flying qualities, and launch and recovery in the worst weather.
        documents: [flight_tests]
        maximum: 3
        items:
          - {key: analysis, text: "Is it shown by analysis?", points: 0.5}
          - {key: rig, text: "Is it shown by rig tests?", points: 0.5}
          - {key: flight, text: "Is it shown by flight tests?", points: 1}
          - {key: margins, text: "Do figures show adequate gain and phase margins?", points: 0.25}
          - {key: qualities, text: "Are the flying qualities shown to be adequate?", points: 0.25}
          - {key: launch_and_recovery, text: "Are take-off or launch, and landing or recovery, covered?", points: 0.25}
          - {key: worst_weather, text: "Were those phases tested in the worst conditions of the usage spectrum?", points: 0.25, when: {launch_and_recovery: [true]}}
      - number: "4.2"
        title: Take-off and landing procedures
        evidence_wanted: >-
          The flight manual's procedures for take-off or launch and for landing or recovery, with their cautions, and
          the safety analysis of those procedures.
        documents: [flight_manual, safety]
        maximum: 1
        items:
          - {key: in_manual, text: "Does the flight or operations manual hold these procedures, with their cautions?", points: 0.5}
          - {key: analysed, text: "Have the procedures had a safety analysis?", points: 0.5}
      - number: "4.3"
        title: Flight envelope protection
        text: Say which of these the flight control system protects against.
        evidence_wanted: >-
          A description of each envelope protection in the flight control system: stall, overspeed, overload,
          oscillation and spin.
        documents: [design]
        maximum: 3
        items:
          - {key: stall, text: Stall, points: 1}
          - {key: overspeed, text: Overspeed, points: 0.5}
          - {key: overload, text: Overload, points: 0.5}
          - {key: oscillation, text: Dangerous oscillation, points: 0.5}
          - {key: spin, text: Spin, points: 0.5}
      - number: "4.4"
        title: Protection from pilot error
        text: Say in which modes documented features limit the effect of a mistake.
        evidence_wanted: >-
          The requirement for each protection against pilot error, with its margin and the evidence that it works, in
          each piloting mode. A protection without both earns nothing.
        documents: [design]
        maximum: 1.5
        items:
          - {key: direct, text: Direct piloting, points: 0.5}
          - {key: semi_automatic, text: Semi-automatic flight, points: 0.5}
          - {key: automatic, text: Fully automatic flight, points: 0.5}
      - number: "4.5"
        title: Control after a failure
        text: Say after which failures tests show that the aircraft stays controllable, even in a degraded mode.
        evidence_wanted: >-
          Test reports of controlled flight after a failure of the airspeed sensor, inertial unit, satellite navigation
          or a primary control surface. ASTM F3298-19 is an accepted standard.
        documents: [flight_tests]
        maximum: 3
        items:
          - {key: airspeed, text: Airspeed sensor, points: 0.5}
          - {key: inertial, text: Inertial measurement unit, points: 0.5}
          - {key: satellite, text: Satellite navigation, points: 0.5}
          - {key: surface, text: A primary control surface or its actuator, points: 1.5}
      - number: "4.6"
        title: Navigation accuracy
        text: The flight manual must state the tolerances.
        evidence_wanted: >-
          Measured navigation accuracy, with the dilution of precision (PDOP), augmentation (SBAS) and position holding
          in wind, and the tolerances in the flight manual. ASTM F3298-19 is an accepted standard.
        documents: [flight_tests, flight_manual]
        maximum: 1.5
        items:
          - key: dilution
            text: How good is the satellite position's dilution of precision (PDOP) for the missions foreseen?
            kind: judgement
            scale:
              0: Not measured, or above 6
              0.5: At most 6 in the missions foreseen
              0.75: At most 4
              1: At most 2
          - {key: augmentation, text: "Can the receiver use satellite-based augmentation (SBAS)?", points: 0.1}
          - {key: in_wind, text: "Does the aircraft hold position within 10 times its largest dimension in up to half its crosswind limit, or within 15 times in stronger wind?", points: 0.4}
      - number: "4.7"
        title: Health monitoring
        text: A design that scores 0 here cannot be approved, unless the national policy says otherwise.
        evidence_wanted: >-
          A description or pictures of how the control station shows the health of the data link and the aircraft, and a
          flight test of that monitoring. The authority may ask to see it work.
        documents: [flight_manual, flight_tests]
        maximum: 2
        items:
          - {key: link_shown, text: "Does the control station show the state of the data link?", points: 0.5}
          - {key: flight_tested, text: "Has that monitoring been tested in flight?", points: 0.75, when: {link_shown: [true]}}
          - {key: aircraft_health, text: "Is the aircraft's health, beyond the link, monitored and shown to the pilot?", points: 0.75}
      - number: "4.8"
        title: Robustness of the data link
        evidence_wanted: >-
          A flight test report of data link strength at the greatest range and altitude and near other systems, which
          records every loss of the link.
        documents: [flight_tests]
        maximum: 2
        items:
          - {key: held, text: "Did the link hold, with no loss, in flight tests at the greatest range and altitude and near other systems?", points: 2}
      - number: "4.9"
        title: Loss of the data link
        evidence_wanted: >-
          The flight manual's lost link procedures (warning, resuming, return to home and landing), and a flight test in
          which losing the link led to nothing unsafe.
        documents: [flight_manual, flight_tests]
        maximum: 2
        items:
          - {key: procedure, text: "Are short and long losses both covered, with a warning to the crew?", points: 0.75}
          - {key: resume, text: "Is there a procedure to resume the mission once the link is back?", points: 0.25}
          - {key: return_home, text: "Is there a return-to-home procedure?", points: 0.5}
          - {key: safe_landing, text: "Is there a procedure for landing safely without the link?", points: 0.5}

  - key: "5"
    title: Control station
    text: What the remote pilot sees and hears.
    questions:
      - number: "5.1"
        title: Human-machine interface
        text: Anything under the full point brings a penalty of 5.
        evidence_wanted: >-
          The flight manual's description of each indication that the control station gives the pilot, and the human
          factors evaluation of the interface. ASTM F3298-19 is an accepted standard.
        documents: [flight_manual]
        maximum: 1
        items:
          - key: flown
            text: How is the aircraft meant to be flown?
            kind: choice
            options:
              - {value: bvlos, label: Within and beyond visual line of sight}
              - {value: vlos, label: "Within visual line of sight only, which then limits its missions"}
          - key: vlos_information
            text: "Does the pilot get all of these: time flown, battery or fuel left, a sound when that runs low, and a warning of a weak link?"
            points: 0.5
            when: {flown: [vlos]}
          - key: bvlos_information
            text: >-
              Does the pilot get all of these: time flown, battery or fuel left, link strength with a warning when it is weak,
              satellite count and dilution of precision, state of the navigation solution, altitude, airspeed, distance to home,
              engine power or speed, and commanded control deflections?
            points: 0.5
            when: {flown: [bvlos]}
          - {key: human_factors, text: "Has the interface had a human factors evaluation?", points: 0.5}
      - number: "5.2"
        title: Clarity and legibility
        evidence_wanted: >-
          Pictures of the pilot's display with each indication marked, and what keeps the screen readable in the worst
          light. The authority may ask to see it.
        documents: [flight_manual]
        maximum: 0.5
        items:
          - {key: clear, text: "Do marked-up pictures of the interface show that this information is complete and cannot be misread?", points: 0.3}
          - {key: legible, text: "Can the displays be read in the worst light, for example thanks to a hood or a high-contrast screen?", points: 0.2}
      - number: "5.3"
        title: Warning of failures
        evidence_wanted: >-
          The flight manual's list of warnings for malfunctions, failures and unsafe conditions, with pictures of how
          they appear. The authority may ask to see them work.
        documents: [flight_manual]
        maximum: 0.5
        items:
          - {key: warns, text: "Does the interface warn of malfunctions and unsafe conditions, as the flight manual describes?", points: 0.5}
      - number: "5.4"
        title: Warning of exceeded limits
        evidence_wanted: >-
          The flight manual's list of alerts for exceeded limits, with pictures of how they appear. The authority may
          ask to see them work.
        documents: [flight_manual]
        maximum: 1
        items:
          - {key: warns, text: "Does the interface tell the pilot when a limit is exceeded, as the flight manual describes?", points: 1}

  - key: "6"
    title: Structural integrity
    text: Whether the airframe carries its loads, and keeps doing so.
    questions:
      - number: "6.1"
        title: Operating limits
        text: Think of load factor, speeds, climb rate, engine speed, altitude, turn radius and attitude.
        evidence_wanted: >-
          The flight manual's operating limits for flight, ground use, launch, recovery, transport and handling.
        documents: [flight_manual]
        maximum: 1
        items:
          - key: limits
            text: How fully does the flight manual set limits for flight, ground use, launch, recovery, transport and handling?
            kind: judgement
            scale:
              0: It sets no limits
              0.3: It sets some limits for flight
              0.7: It sets every limit for flight, launch and recovery
              1: It also sets them for ground use, transport and handling
      - number: "6.2"
        title: Ultimate strength
        evidence_wanted: >-
          A strength report for ultimate load: the critical load cases and their standard, the safety factor, and each
          primary part's margin of safety by analysis and test.
        documents: [structure]
        maximum: 1
        items:
          - key: shown
            text: How well is it shown that nothing breaks under the greatest operating loads times a safety factor?
            kind: judgement
            scale:
              0: It is not shown
              0.3: Analysis or test covers some primary parts
              0.6: Analysis or test gives positive margins for all primary parts
              1: Analysis and test together give them, for loads from a recognised aerospace standard
      - number: "6.3"
        title: Limit strength
        text: This covers metal, composite and polymer parts that carry load.
        evidence_wanted: >-
          A strength report for limit load, which shows by analysis and test that no metal, composite or polymer part
          yields or keeps a permanent deformation.
        documents: [structure]
        maximum: 1
        items:
          - key: shown
            text: How well is it shown that nothing yields or deforms for good under the greatest operating loads?
            kind: judgement
            scale:
              0: It is not shown
              0.3: Analysis or test covers some primary parts
              0.6: Analysis or test gives positive margins for all primary parts
              1: Analysis and test together give them, for loads from a recognised aerospace standard
      - number: "6.4"
        title: Flutter and vibration
        evidence_wanted: >-
          An analysis or test of flutter, control reversal, divergence and vibration, for every configuration.
        documents: [structure]
        maximum: 1
        items:
          - {key: free, text: "Is every configuration shown free of flutter, control reversal, divergence and excessive vibration?", points: 1}
      - number: "6.5"
        title: Fatigue and hidden damage
        evidence_wanted: >-
          The maintenance programme's list of fatigue-limited parts, and its inspections for metal fatigue and for
          barely visible impact damage in composites.
        documents: [maintenance_manual]
        maximum: 0.2
        items:
          - key: inspections
            text: How well does the maintenance programme list fatigue-limited parts, and inspect metal for fatigue and composites for barely visible impact damage?
            kind: judgement
            maximum: 0.2
            scale:
              0: It does neither
              0.1: It lists the parts or sets the inspections
              0.2: It lists every such part, with an interval and a method for each
      - number: "6.6"
        title: Pre-flight inspection of composites
        evidence_wanted: >-
          The pre-flight checklist of the maintenance programme, with its inspection of composite parts for damage.
        documents: [maintenance_manual]
        maximum: 0.3
        items:
          - {key: included, text: "Does the pre-flight checklist look for damage to composite parts?", points: 0.3}
      - number: "6.7"
        title: Structural maintenance
        evidence_wanted: >-
          The structural maintenance programme for the whole service life: corrosion inspections, life-limited parts,
          the engine and the main structure, and the evaluation that found it suitable.
        documents: [maintenance_manual]
        maximum: 1.5
        items:
          - {key: suitable, text: "Has the maintenance programme been found suitable for the whole service life, covering corrosion, life-limited parts, the engine and the main structure?", points: 1.5}

  - key: "7"
    title: Propulsion
    text: The engine and what feeds it. A hybrid answers for fuel (7.5) and battery (7.6), and the lower sum counts.
    questions:
      - number: "7.1"
        title: Endurance testing of the propulsion system
        evidence_wanted: >-
          The propulsion endurance test report: inspections and maintenance during the test cycle, the inspection after
          teardown, and the classification of the results.
        documents: [propulsion]
        maximum: 3
        items:
          - key: during_test
            text: How good is the report of inspections and maintenance during the test cycle?
            kind: judgement
            scale:
              0: There is no report
              0.5: It summarises what was done
              1: It records each inspection and action, with running hours and findings
          - key: teardown
            text: How good is the report of the inspection after teardown?
            kind: judgement
            scale:
              0: There is no report
              0.5: It describes the main parts by eye
              1: It measures each wearing part against its limit
          - key: classification
            text: How good is the classification of the results?
            kind: judgement
            scale:
              0: There is no report
              0.5: It gives an overall pass or fail
              1: It classes each finding by severity, against criteria set beforehand
      - number: "7.2"
        title: Engine failure rate
        text: The score is 3.75 × (1 + 1 / log₁₀ rate), from 0 to 3, and halved for a rate above 0.001.
        evidence_wanted: >-
          A statement of engine reliability, which gives the propulsion system's failure rate and the flight hours,
          tests or analysis behind it.
        documents: [propulsion]
        maximum: 3
        rule: uasrisk.musra.rules:engine_reliability
        items:
          - {key: known, text: "Do you have a failure rate from tests, analysis or service?"}
          - {key: rate, text: "What is that rate?", kind: number, minimum: 1.0e-9, maximum: 1, unit: per flight hour, when: {known: [true]}}
          - {key: hours, text: "On how many flight hours does it rest? Enter 0 if it comes from analysis or bench tests alone.", kind: number, maximum: 1.0e+9, unit: flight hours, optional: true, when: {known: [true]}}
      - number: "7.3"
        title: Engine control
        text: Say which of these passed tests in every control mode, across the envelope. A hybrid must pass for both its engine and its motors.
        evidence_wanted: >-
          Test results for engine control in every mode across the envelope: propeller pitch, fuel metering or motor
          speed control, air intake, and cooling.
        documents: [propulsion]
        maximum: 1
        items:
          - {key: pitch, text: Propeller pitch control, points: 0.25}
          - {key: fuel, text: "Fuel metering or, for an electric motor, the speed controller's metering of power", points: 0.25}
          - {key: air, text: "Air intake or, for an electric motor, the air path that keeps out dust, water and ice", points: 0.25}
          - {key: cooling, text: Cooling, points: 0.25}
      - number: "7.4"
        title: Loss of power
        evidence_wanted: >-
          A safety analysis of engine failure and loss of power: the pilot's checklists, the automatic response, and the
          added workload.
        documents: [safety]
        maximum: 2
        items:
          - {key: strategy, text: "Does a safety analysis set out how a loss of power is handled?"}
          - {key: checklists, text: "Does the pilot have checklists for it?", points: 0.5, when: {strategy: [true]}}
          - {key: automatic, text: "Does the system respond to it by itself?", points: 1, when: {strategy: [true]}}
          - {key: workload, text: "Can a pilot with the expected training and experience bear the added workload?", points: 0.5, when: {strategy: [true]}}
      - number: "7.5.1"
        title: Fuel supply
        evidence_wanted: >-
          A fuel system test report over the whole mission profile, which lists the conditions tested and the fuel flow
          in each.
        documents: [propulsion]
        when: *combustion
        maximum: 1
        items:
          - {key: tested, text: "Has a test over the whole mission profile shown that the engine always gets the fuel it needs?"}
          - key: coverage
            text: How fully did the test cover the operating conditions?
            kind: judgement
            when: {tested: [true]}
            scale:
              0: The conditions are not recorded
              0.5: Every phase of flight, in usual conditions
              1: Also the extremes of attitude, altitude, temperature and fuel level
      - number: "7.5.2"
        title: Fuel filtering
        evidence_wanted: >-
          A description of the fuel filter, which shows the particles that it stops and that a blocked filter fails
          safe, for example through a bypass.
        documents: [design]
        when: *combustion
        maximum: 0.5
        items:
          - {key: filter, text: "Does a filter keep harmful particles out of the engine?", points: 0.5}
      - number: "7.5.3"
        title: Lubrication
        text: Answer from a test over the whole mission profile. Deductions stop at 0.
        evidence_wanted: >-
          A lubrication test report over the whole mission profile: engine temperatures, and either wear at teardown or
          oil level and oil analysis. Name the lubricant and any filter or strainer.
        documents: [propulsion]
        when: *combustion
        maximum: 1
        items:
          - {key: temperature, text: "Did the engine stay within its temperature limits?", points: 0.5}
          - key: system
            text: How is the engine lubricated?
            kind: choice
            options:
              - {value: mixture, label: By oil mixed into the fuel}
              - {value: separate, label: By a separate oil system}
          - {key: no_wear, text: "Did teardown find the engine free of wear?", points: 0.5, when: {system: [mixture]}}
          - {key: oil_lost, text: "Did the oil fall below two thirds of full?", points: -0.5, when: {system: [separate]}}
          - {key: oil_fouled, text: "Did the oil analysis find a problem, or too many particles?", points: -0.5, when: {system: [separate]}}
      - number: "7.5.4"
        title: Fire hazards
        evidence_wanted: >-
          A fire safety assessment of ventilation, drainage, fuel lines and tanks. Show the barriers between fuel and
          electrics, and how each battery is kept from overheating.
        documents: [safety]
        when: *combustion
        maximum: 1.5
        items:
          - {key: measured, text: "Is battery temperature measured?"}
          - key: monitoring
            text: How good are the sensing and cooling?
            kind: judgement
            when: {measured: [true]}
            scale:
              0: Nothing acts on the temperature
              0.4: A sensor on each battery warns the pilot
              0.7: Each battery also has cooling
              1: Active battery management also limits or isolates a hot battery
          - key: barriers
            text: How well do physical barriers keep fuel lines and tanks apart from wiring and batteries?
            kind: judgement
            maximum: 0.5
            scale:
              0: There are none
              0.25: They shield the tanks or the lines
              0.5: They shield both, everywhere
      - number: "7.5.5"
        title: Fuel measurement
        evidence_wanted: >-
          A description of how fuel quantity is measured during the whole flight, directly or from the fuel flow.
        documents: [design]
        when: *combustion
        maximum: 1
        items:
          - key: method
            text: How is the fuel on board known during flight?
            kind: choice
            options:
              - {value: direct, label: It is measured directly, points: 1}
              - {value: flow, label: It is worked out from the fuel flow, points: 0.5}
              - {value: none, label: It is not known}
      - number: "7.5.6"
        title: Low fuel warning
        evidence_wanted: >-
          A description of the low fuel warning, with the level at which it tells the pilot to recover the aircraft.
        documents: [flight_manual]
        when: *combustion
        maximum: 0.5
        items:
          - {key: warns, text: "Is the pilot alerted when fuel is so low that recovery must begin?", points: 0.5}
      - number: "7.5.7"
        title: Fuel display
        evidence_wanted: >-
          A description or picture of the display that shows the pilot the fuel quantity at all times.
        documents: [flight_manual]
        when: *combustion
        maximum: 0.5
        items:
          - {key: shown, text: "Can the pilot see the fuel level at all times?", points: 0.5}
      - number: "7.6.1"
        title: Battery supply
        evidence_wanted: >-
          The flight manual's minimum battery voltage and current, and a test over the whole mission profile that stays
          above them with an allowance for an ageing battery.
        documents: [flight_manual, propulsion]
        when: *electric
        maximum: 2
        items:
          - {key: stated, text: "Does the flight manual give the least voltage and current that the motors and avionics need?", points: 1}
          - {key: tested, text: "Did a test over the whole mission profile stay above them, with an allowance for an ageing battery?", points: 1}
      - number: "7.6.2"
        title: Battery overheating
        text: This covers every battery on board.
        evidence_wanted: >-
          A description of what keeps every battery on board from overheating or exploding: temperature sensors, cooling
          and active battery management.
        documents: [design]
        when: *electric
        maximum: 2
        items:
          - {key: needed, text: "Does a system of this class and type need its battery temperature measured?", points_if_no: 1}
          - key: monitoring
            text: How good are the sensing and cooling?
            kind: judgement
            maximum: 2
            when: {needed: [true]}
            scale:
              0: Nothing acts on the temperature
              0.8: A sensor on each battery warns the pilot
              1.4: Each battery also has cooling
              2: Active battery management also limits or isolates a hot battery
      - number: "7.6.3"
        title: Battery state
        evidence_wanted: >-
          A description of how the battery's state is worked out from voltage and current, and of the remaining flight
          time that the pilot sees.
        documents: [flight_manual]
        when: *electric
        maximum: 1
        items:
          - {key: documented, text: "Is it documented how the battery's state is worked out?", points: 0.5}
          - {key: time_left, text: "Does the pilot see an estimate of the flight time left?", points: 0.5}
      - number: "7.6.4"
        title: Low battery warning
        evidence_wanted: >-
          A description of the low battery warning, with the charge at which it tells the pilot to recover the aircraft.
        documents: [flight_manual]
        when: *electric
        maximum: 1
        items:
          - {key: warns, text: "Is the pilot alerted when the charge is so low that recovery must begin?", points: 1}

  - key: "8"
    title: Systems and equipment
    text: Whether the equipment stands up to its environment, and notices its own faults.
    questions:
      - number: "8.1"
        title: Environmental qualification
        evidence_wanted: >-
          Environmental qualification reports and data sheets for the critical equipment, or else tests or an analysis,
          set against the worst conditions of the usage spectrum.
        documents: [ground_tests]
        maximum: 2
        items:
          - key: basis
            text: What shows that the critical equipment stands the worst conditions of the usage spectrum?
            kind: choice
            options:
              - {value: qualified, label: All of it is qualified for them}
              - {value: tested, label: It has been tested in them}
              - {value: analysed, label: An analysis}
              - {value: none, label: Nothing}
          - key: qualification
            text: How complete is the qualification?
            kind: judgement
            maximum: 1.5
            when: {basis: [qualified]}
            scale:
              0: No report shows it
              0.5: It covers temperature alone
              1: It covers most conditions of the usage spectrum
              1.5: It covers every condition, at its worst
          - key: coverage
            text: How complete are the tests or the analysis?
            kind: judgement
            when: {basis: [tested, analysed]}
            scale:
              0: No report shows them
              0.5: They cover some critical equipment, or some conditions
              1: They cover all of it, in every worst condition
          - {key: data_sheets, text: "Do the equipment's data sheets and reports bear this out?", points: 0.5, when: {basis: [qualified, tested]}}
      - number: "8.2"
        title: Installation within qualified conditions
        evidence_wanted: >-
          A safety analysis of the equipment as installed, which assesses the hazards of humidity, temperature and
          icing.
        documents: [safety]
        maximum: 1
        items:
          - {key: humidity, text: "Does the safety analysis cover humidity?", points: 0.5}
          - {key: temperature, text: "Does it cover temperature and icing?", points: 0.5}
      - number: "8.3"
        title: Electromagnetic environmental effects (E3)
        text: Anything under the full 2 points brings a penalty of 20.
        evidence_wanted: >-
          A report of an electromagnetic test of the aircraft, control station and data link together, the qualification
          or design features behind it, and every operating limitation that follows.
        documents: [ground_tests, flight_manual]
        maximum: 2
        items:
          - {key: documented, text: "Do documents show how qualification or design deals with these effects?"}
          - {key: no_limits_found, text: "Is there a statement that tests and experience have revealed no limit?", points: 1, when: {documented: [true]}}
          - {key: harmless_limits, text: "Are the limits that do not restrict the intended operation documented, or stated to be none?", points: 0.5, when: {documented: [true]}}
          - {key: restricting_limits, text: "Are the limits that do restrict it documented, or stated to be none?", points: 0.5, when: {documented: [true]}}
          - {key: system_tested, text: "Were the aircraft, control station and data link tested together within those limits, with no failure or unsafe behaviour?", most_if_no: 1.5, optional: true, when: {documented: [true]}}
          - {key: limitations_in_place, text: "Do the operating limitations make up for the missing evidence?", claims: [true], when: {documented: [false]}}
      - number: "8.4"
        title: Electrical design
        evidence_wanted: >-
          The electrical system's design description or load analysis, for the worst conditions foreseen.
        documents: [design]
        maximum: 0.2
        items:
          - {key: documented, text: "Do documents show that the electrical system is designed for the worst conditions foreseen?", points: 0.2}
      - number: "8.5"
        title: Electrical capacity
        text: Compare with the longest endurance in the flight manual, with every system running.
        evidence_wanted: >-
          The flight manual's maximum endurance, and a test report of how long the electrical system ran without failure
          with every system on.
        documents: [ground_tests, flight_manual]
        maximum: 1.8
        items:
          - key: endurance
            text: How long did the electrical system run in a test without failing?
            kind: choice
            options:
              - {value: one_and_a_half, label: At least 1.5 times that endurance, points: 1.8}
              - {value: one_point_three, label: At least 1.3 times, points: 0.9}
              - {value: less, label: "Less, or it was not tested"}
      - number: "8.6"
        title: Built-in tests
        text: Say which of these the system has.
        evidence_wanted: >-
          A list of the built-in tests, which says what fault each detects and when it runs.
        documents: [design]
        maximum: 2
        items:
          - {key: power_up, text: A self-test at power-up, points: 0.25}
          - {key: checksum, text: Checksums in its computers, points: 0.125}
          - {key: receiver, text: Indication of a failed satellite receiver from power-up, points: 0.2}
          - {key: health, text: "Checks of processor, memory and data packets", points: 0.2}
          - {key: navigation, text: A check of the navigation solution, points: 0.1}
          - {key: background, text: A self-test that runs in the background or on demand, points: 0.125}
          - {key: voltage, text: Detection of low voltage on the main board, points: 0.5}
          - {key: temperature, text: Temperature monitoring, points: 0.5}
      - number: "8.7"
        title: Response to detected faults
        evidence_wanted: >-
          The procedure for each detected fault, which says whether the system or the pilot responds, and how the pilot
          checks an automatic response.
        documents: [design]
        maximum: 1
        items:
          - key: response
            text: What happens when the system detects a fault?
            kind: choice
            options:
              - {value: cross_checked, label: "It responds by itself, and the pilot checks the response", points: 1}
              - {value: automatic, label: It responds by itself, points: 0.8}
              - {value: pilot, label: The pilot responds, points: 0.5}
              - {value: none, label: No response is defined}
      - number: "8.8"
        title: External lights
        evidence_wanted: >-
          The specification of the external lights, with the aviation standard that they meet or a demonstration that
          they suit where the aircraft will fly.
        documents: [design]
        maximum: 1
        items:
          - key: lights
            text: Which lights does the aircraft carry?
            kind: choice
            options:
              - {value: standard, label: Lights that meet an aviation standard, points: 1}
              - {value: adequate, label: Lights shown to be adequate for where it will fly, points: 0.5}
              - {value: none, label: Neither}

  - key: "9"
    title: Safety demonstration
    text: The functional hazard analysis, and the analysis of failure modes, effects and criticality.
    questions:
      - number: "9.1"
        title: Hazard and failure mode analysis
        text: Say which of these the analyses cover.
        evidence_wanted: >-
          The functional hazard analysis (FHA) and the failure modes, effects and criticality analysis (FMECA) of the
          aircraft, the control station and the data link.
        documents: [safety]
        maximum: 3
        items:
          - {key: aircraft, text: "The aircraft: actuators, powerplant, lifting surfaces and landing gear", points: 1}
          - {key: control, text: "The control station and flight control: autopilot, sensors, computers and wiring", points: 1}
          - {key: link, text: "The data link and other equipment needed to fly: radios, cables and antennas", points: 1}
      - number: "9.2"
        title: Mitigation of failure modes
        evidence_wanted: >-
          The list of failure modes, with the documented mitigation of each.
        documents: [safety]
        maximum: 2
        items:
          - {key: identified, text: "Has every failure mode been identified?", points: 1}
          - {key: mitigated, text: "Does each have a documented mitigation?", points: 1}

  - key: "10"
    title: Software and electronic hardware
    text: >-
      Software and hardware earn up to 7.5 each. Under 150 kg, each gets a base for its mass class plus a share of its
      questions' points. From 150 kg, the development assurance level decides.
    questions:
      - number: "10.1"
        title: Critical software functions
        evidence_wanted: >-
          A safety assessment that names every critical software function, such as flight control, propulsion and
          electrical power.
        documents: [safety]
        when: *light
        maximum: 1.5
        items:
          - {key: assessed, text: "Does a safety assessment name every critical software function, such as flight control, propulsion and electrical power?", points: 1.5}
      - number: "10.2"
        title: Software life cycle
        evidence_wanted: >-
          The documented life cycle assurance processes for the critical software functions.
        documents: [assurance]
        when: *light
        maximum: 2
        items:
          - {key: documented, text: "Are there documented assurance processes for the whole life of those functions?", points: 2}
      - number: "10.3"
        title: Software development
        evidence_wanted: >-
          Software requirements, plans and accomplishment summaries, test results, closed problem reports, configuration
          management records and service experience.
        documents: [assurance]
        when: *light
        maximum: 4
        items: &development
          - {key: requirements, text: "Does each item have written requirements?", points: 0.5}
          - {key: plans, text: "Are there plans, and summaries of what was accomplished?", points: 0.5}
          - {key: tests, text: "Were enough tests planned and run, with their results kept?", points: 1}
          - {key: problems, text: "Are the problem reports available, and closed?", points: 0.5}
          - {key: configuration, text: "Is a configuration management process followed?", points: 1}
          - {key: service, text: "Is there experience from service?", points: 0.5}
      - number: "10.sw"
        title: Software assurance level (10.1 to 10.3)
        text: Answer for the software, against the objectives of DO-178. Too low a level brings a penalty of 10, and no evidence one of 25.
        evidence_wanted: >-
          The safety assessment that classes the software's worst effect, and an accomplishment summary against DO-178
          or an argument of equivalence. For service credit, add the hours and problem reports of this configuration.
        documents: [assurance, safety]
        when: *heavy
        maximum: 7.5
        rule: uasrisk.musra.rules:assurance_score
        items: *dal_items
      - number: "10.4"
        title: Critical hardware functions
        evidence_wanted: >-
          A safety assessment that names every critical function of the electronic hardware, such as flight control,
          propulsion and electrical power.
        documents: [safety]
        when: *light
        maximum: 1.5
        items:
          - {key: assessed, text: "Does a safety assessment name every critical function of the electronic hardware, such as flight control, propulsion and electrical power?", points: 1.5}
      - number: "10.5"
        title: Hardware life cycle
        evidence_wanted: >-
          The documented life cycle assurance processes for the critical electronic hardware functions.
        documents: [assurance]
        when: *light
        maximum: 2
        items:
          - {key: documented, text: "Are there documented assurance processes for the whole life of those functions?", points: 2}
      - number: "10.6"
        title: Hardware development
        evidence_wanted: >-
          Hardware requirements, plans and accomplishment summaries, test results, closed problem reports, configuration
          management records and service experience.
        documents: [assurance]
        when: *light
        maximum: 4
        items: *development
      - number: "10.hw"
        title: Hardware assurance level (10.4 to 10.6)
        text: Answer for the electronic hardware, against the objectives of ED-80 or DO-254. Too low a level brings a penalty of 10, and no evidence one of 25.
        evidence_wanted: >-
          The safety assessment that classes the electronic hardware's worst effect, and an accomplishment summary
          against ED-80 or DO-254 or an argument of equivalence. For service credit, add the hours and problem reports
          of this configuration.
        documents: [assurance, safety]
        when: *heavy
        maximum: 7.5
        rule: uasrisk.musra.rules:assurance_score
        items: *dal_items

  - key: "11"
    title: Continued airworthiness
    text: The manuals, training and feedback that keep the aircraft safe in service.
    questions:
      - number: "11.1"
        title: Flight manual
        evidence_wanted: >-
          The flight manual itself, with its normal and emergency procedures, limitations and performance. Cite its
          contents or its index of procedures.
        documents: [flight_manual]
        maximum: 0.5
        items:
          - {key: complete, text: "Does it give every normal and emergency procedure, for each mode and phase, handover, loss of link, autorotation where that applies, transport and storage?", points: 0.5}
      - number: "11.2"
        title: Clarity of the flight manual
        evidence_wanted: >-
          The flight manual itself. Cite its conventions of wording and a typical procedure, so that the reviewer can
          judge whether it is unambiguous.
        documents: [flight_manual]
        maximum: 0.5
        items:
          - {key: clear, text: "Can each instruction be read in only one way?", points: 0.5}
      - number: "11.3"
        title: Maintenance manual
        text: >-
          Look for every system, life-limited parts, inspection intervals and methods, standard repairs, corrosion,
          health tracking, handling and storage. A score of 0 brings a penalty of 10.
        evidence_wanted: >-
          The maintenance manual itself. Cite where it covers each system, life-limited parts, inspection intervals,
          repairs, corrosion, health tracking, handling and storage.
        documents: [maintenance_manual]
        maximum: 1
        items:
          - {key: delivered, text: "Does a maintenance manual come with the system?"}
          - key: completeness
            text: How complete is it?
            kind: judgement
            when: {delivered: [true]}
            scale:
              0: It gives no usable instructions
              0.3: It covers routine servicing
              0.7: It covers every system, with inspection intervals and life limits
              1: It also covers repairs, corrosion, health tracking, handling and storage
      - number: "11.4"
        title: Checklists
        evidence_wanted: >-
          The pre-flight checklist and the post-flight checklist.
        documents: [flight_manual]
        maximum: 1
        items:
          - {key: pre_flight, text: "Is there a checklist for before flight?", points: 0.5}
          - {key: post_flight, text: "Is there one for after flight?", points: 0.5}
      - number: "11.5"
        title: Training syllabus
        evidence_wanted: >-
          The training syllabus for pilots and maintenance staff.
        documents: [training]
        minimum: -5
        maximum: 1
        items:
          - key: syllabus
            text: &syllabus Do you provide a syllabus that matches how complex the system is to fly and maintain?
            points: 1
            when: {mass_class: [under_4_kg, under_25_kg]}
          - key: syllabus_from_25_kg
            text: *syllabus
            points: 1
            points_if_no: -5
            when: {mass_class: [under_150_kg, heavy]}
      - number: "11.6"
        title: Qualifications of maintenance staff
        evidence_wanted: >-
          The part of the maintenance manual that gives the qualification needed for each kind of inspection,
          maintenance and repair.
        documents: [maintenance_manual]
        maximum: 1
        items:
          - {key: inspections, text: "Does the maintenance manual say who is qualified for each inspection?", points: 0.8}
          - {key: repairs, text: "Does it say who is qualified for maintenance and repair?", points: 0.2}
      - number: "11.7"
        title: Tracking of occurrences
        text: Unless 11.7 and 11.8 are both met there is a penalty of 5.
        evidence_wanted: >-
          The procedure that records and tracks reported safety occurrences for the life of the type.
        documents: [quality]
        maximum: 0.5
        items:
          - {key: tracked, text: "Is there a process that follows reported safety occurrences for the life of the type?", points: 0.5}
      - number: "11.8"
        title: Preventive and corrective action
        evidence_wanted: >-
          The procedure that turns a reported occurrence into preventive and corrective action, with an example if you
          have one.
        documents: [quality]
        maximum: 0.5
        items:
          - {key: acted_on, text: "Does that process reliably lead to preventive and corrective changes?", points: 0.5}
