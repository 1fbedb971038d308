# The fictional manufacturer's documents. `supports` names the design questions that cite a page.
# The text agrees with the answers of `samples.answer_to`, except that flight 14 contradicts 4.8 for the reviewer to find.
- number: KES-QM-001
  title: Quality manual
  revision: C
  issued_on: 2025-02-10
  pages:
    - heading: Approval and quality system
      supports: ["1.1", "1.2"]
      body:
        - Kestrel Aerosystems holds AS/EN 9100 certificate DEMO-4471 for the design and production of unmanned aircraft and their control stations. It holds no EMAR 21 approval.
        - Procedure Q-12 governs safety issues in design and production. Anyone may raise one. The head of airworthiness classes it within two working days, and can stop deliveries.
        - The quality policy names system safety as the company's first aim. The safety board meets every month, and its actions are audited twice a year.
        - [[Resource, Control, Checked], [People, Training record and authorisation for each task, Yearly], [Tools, Calibration register, Every 6 months], [Premises, Logged temperature and humidity in the lay-up room, Each shift], [Procedures and data, Issued only from the document system, Each change]]
    - heading: Materials, processes and inspection
      supports: ["1.3", "1.4"]
      body:
        - Each material is bought to an approved specification, and each batch arrives with a certificate. Coupons aged for 1,000 hours in heat and damp kept at least 91% of their strength.
        - Lay-up, bonding, machining and wiring follow recognised aerospace process standards, which each work card names.
        - Every critical part is inspected between manufacture and installation, by the detailed procedure below. None is accepted by sampling.
        - [[Critical part, Specification, Inspection of every part], [Spars and booms, KES-M-11 carbon and epoxy, Ultrasonic scan NDT-3], [Joint fittings, KES-M-24 aluminium alloy, Dye penetrant NDT-1], [Autopilot, KES-E-02, Functional test FT-7], [Actuators, KES-E-09, Functional test under load FT-4]]
    - heading: Design changes and configuration
      supports: ["1.5", "1.6"]
      body:
        - A mandatory change goes to every known operator as a service bulletin within five days of its approval. The operator returns the bulletin's compliance form, and we chase any form that is 30 days late.
        - The delivery record of each aircraft lists its airframe standard and the version of each item of software and hardware.
        - Operators keep the configuration in Fleetbook, a digital configuration management system. It holds each serial number and part change, and warns when an aircraft differs from an approved configuration.
    - heading: Problem reports and occurrences
      supports: ["3.6", "11.7", "11.8"]
      body:
        - Each problem found in development or qualification gets a numbered report and an owner. The chief engineer reviews the open reports every week until they close.
        - Operators report safety occurrences through Fleetbook. Procedure Q-15 tracks each to its cause, for as long as any aircraft of the type is in service.
        - The safety board sets a corrective and a preventive action for each occurrence, and checks their effect after six months. For example, occurrence 23-04 (a chafed antenna lead, found on the ground) led to a new clamp under bulletin 7, and to a routing check on the production line.

- number: KES-DD-002
  title: Design description
  revision: B
  issued_on: 2025-03-03
  pages:
    - heading: Design standards and usage spectrum
      supports: ["2.1", "3.1"]
      body:
        - Kestrel designs the airframe and flight controls to STANAG 4703, a recognised aviation standard whose scope, light unmanned aircraft, covers this family. Engines, propellers, autopilot and actuators are bought in to aviation specifications that we control and have checked against the spectrum below. The same autopilot and actuators have flown 60,000 hours in two other makers' aircraft.
        - [[Quantity, Design usage spectrum], [Speed, Up to 30 m/s], [Load factor, From -1.5 to +3.8], [Weather, "Wind to 12 m/s, rain to 4 mm/h, humidity to 95%, no icing"], [Temperature, From -20 to +45 °C], [Altitude, "Up to 3,000 m"], [Take-off mass, "Up to the model's placard, and never above 24 kg"], [Performance, "Climb 4 m/s, bank 40°, sideslip 10°"]]
    - heading: Envelope protection and pilot error
      supports: ["4.3", "4.4"]
      body:
        - The flight control system protects against stall, overspeed and overload. It has no protection against oscillation or spin.
        - [[Protection, Acts at, Response], [Stall, 1.15 times the stall speed, Lowers the nose and adds power], [Overspeed, 28 m/s, Reduces power and limits the dive], [Overload, Load factor 3.2, Limits the pitch command]]
        - Each piloting mode also limits the effect of a mistake. Rig test R-31 showed each limit to hold against full and reversed inputs.
        - [[Mode, Requirement, Margin], [Direct, FC-41 limits bank to 35°, 5°], [Semi-automatic, FC-42 refuses a height under 40 m, 15 m], [Automatic, FC-43 refuses a route that leaves the geo-cage, 50 m]]
    - heading: Fuel, batteries and electrical power
      supports: ["7.5.2", "7.5.5", "7.6.2", "8.4"]
      body:
        - On models with an engine, a 10 micrometre filter keeps particles out of the injector, and a bypass opens if it blocks. A capacitive probe in the tank measures the fuel directly throughout the flight.
        - Every battery on board has two temperature sensors and ducted cooling. The battery management system warns the pilot at 50 °C, limits the current at 55 °C and isolates the pack at 65 °C.
        - The electrical system is sized for the worst case foreseen, which is every load on at -20 °C with a battery at the end of its life. The avionics then draw 61 W of the 95 W available.
    - heading: Built-in tests, faults and lights
      supports: ["8.6", "8.7", "8.8"]
      body:
        - [[Built-in test, Runs, Automatic response], [Self-test, At power-up, Refuses to arm], [Checksums in each computer, At power-up, Refuses to arm], [Satellite receiver, From power-up, Dead reckoning], ["Processor, memory and packets", Continuously, Second lane takes over], [Navigation solution, Continuously, Holds position], [Background self-test, Every second, Returns home], [Main board voltage, Continuously, Sheds the payload's power], [Temperature, Continuously, Returns home]]
        - The control station announces each automatic response. The pilot checks it against the fault's checklist, and confirms or overrides it.
        - The position lights and strobe meet no aviation standard. In trial L-2 three observers saw them from 3 km at night and 1 km by day, which is adequate for the airspace foreseen.

- number: KES-FM-003
  title: Flight manual
  revision: D
  issued_on: 2025-06-16
  pages:
    - heading: Use of this manual, and operating limits
      supports: ["6.1", "11.1", "11.2"]
      body:
        - Each step is one action and its expected result. "Must" marks an obligation, and a caution always comes before its step. Every term has one meaning throughout.
        - The manual gives the normal and emergency procedures for each mode and phase of flight, for handover between stations, for loss of the link, and for transport and storage. Autorotation does not apply.
        - [[Phase, Limits], [Flight, "30 m/s, load factor 3.2, climb 4 m/s, bank 35°, turn radius 80 m, 7,500 rpm"], [Altitude, The ceiling on the model's placard], [Launch and recovery, "Crosswind 8 m/s, tailwind 2 m/s, slope 5°"], [Ground use, 10 minutes with power on above 35 °C], [Transport, "In its case, from -30 to +60 °C, shocks under 6 g"], [Handling, "Two people, at the marked lifting points"]]
    - heading: Checklists, launch and recovery
      supports: ["4.2", "11.4"]
      body:
        - "Caution: keep everyone 30 m from the launch and recovery paths. Safety analysis SA-9 examined each step below for omission and for wrong order, and gave this distance."
        - [[Checklist, Steps], [Before flight, "Inspect the airframe. Latch the battery. Run the self-test. Load the geo-cage. Arm the parachute."], [Launch, "Check the wind. Clear the path. Arm. Launch. Confirm the climb by 20 m."], [Recovery, "Check the wind. Clear the area. Select Land. Go around if the approach is unstable at 30 m."], [After flight, "Disarm. Make the parachute safe. Remove the battery. Inspect for damage. Log the flight."]]
    - heading: The pilot's display
      supports: ["4.7", "5.1", "5.2"]
      body:
        - The aircraft may be flown within and beyond visual line of sight. The numbers below are those of the display's fixed fields, each of which has a label and a unit.
        - [[Field, Shows], [1, "Time flown, and battery or fuel left"], [2, "Link strength, which turns amber and sounds when it is weak"], [3, "Satellite count, dilution of precision and state of the navigation solution"], [4, "Altitude, airspeed and distance to home"], [5, "Engine power, and commanded control deflections"], [6, "Health of sensors, actuators, computers and power supply"]]
        - Flights 5 to 9 tested fields 2 and 6 with injected faults. Eight pilots took part in the human factors evaluation HF-1, and none misread a field. A hood and a 1,500 cd/m² screen keep it legible in direct sun.
    - heading: Warnings and energy
      supports: ["5.3", "5.4", "7.5.6", "7.5.7", "7.6.3", "7.6.4"]
      body:
        - A malfunction or unsafe condition gives a red banner and a repeated tone. An exceeded limit turns its field amber and gives a spoken alert.
        - [[Warning, Given when], ["Sensor, actuator or power", A built-in test fails], ["Speed, height, bank or load", An operating limit is exceeded], [Recover now, The charge or fuel left is what the way home needs plus 20%]]
        - The battery's state is worked out by counting current, corrected by voltage and temperature. Field 1 always shows it, or the fuel level on models with an engine, beside an estimate of the flight time left.
    - heading: Loss of the data link
      supports: ["4.9"]
      body:
        - [[Link lost for, The aircraft, The crew], [2 seconds, Continues its route, Hears the LINK warning], [15 seconds, Climbs to the safe height and returns home, Checks the antenna and tells air traffic services], [5 minutes over home, Lands by itself at the surveyed point, Clears the landing area]]
        - When the link returns, the pilot checks position and energy and selects Resume. The aircraft rejoins its route at the last waypoint passed.
        - On flight 21 the transmitter was switched off at 6 km. The aircraft returned and landed 4 m from the surveyed point, and nothing unsafe occurred.

- number: KES-MM-004
  title: Maintenance and training manual
  revision: B
  issued_on: 2025-04-22
  pages:
    - heading: Structural inspections and life limits
      supports: ["6.5", "6.6", "6.7"]
      body:
        - Before each flight, look over every composite part in raking light for dents, cracks and whitening, and tap any doubtful area.
        - [[Part, Life, Inspection, Interval], [Spars and booms, "3,000 h", Ultrasonic scan for impact damage, 250 h], [Joint fittings, "1,500 h", Dye penetrant for fatigue cracks, 100 h], [Engine or motor mount, "1,000 h", Dye penetrant and corrosion check, 100 h], [Engine or motor, 600 h, Bearing play and teardown, 150 h]]
        - These are all the fatigue-limited parts. Evaluation ME-2 compared the programme with the fatigue test and the three oldest airframes, and found it suitable for the service life of 3,000 hours.
    - heading: Servicing, and who may do it
      supports: ["11.3", "11.6"]
      body:
        - This manual is delivered with each system. It covers every system, with inspection intervals and life limits. Standard repairs, health tracking and long storage are left to a later revision.
        - [[System, Task, Interval], [Flight controls, Check play and actuator current, 50 h], [Data link, Check leads and output power, 100 h], [Batteries, Measure capacity and replace under 80%, 50 cycles], [Parachute, Repack, 6 months], [Control station, Check controls and update maps, 12 months]]
        - Maintenance and repair must be done by a holder of the Kestrel M2 certificate. This revision does not say who is qualified for each inspection.
    - heading: Training syllabus
      supports: ["11.5"]
      body:
        - The courses follow an analysis of the tasks of flying and maintaining the system. Each ends with a written and a practical test, and is refreshed every two years.
        - [[Course, For, Content, Hours], [P1, Pilots, "Systems, limits and planning", 24], [P2, Pilots, Normal and emergency procedures in the simulator, 20], [P3, Pilots, Supervised flying by day and night, 15], [M1, Maintainers, Servicing and inspection, 24], [M2, Maintainers, Replacement of parts and repair, 32]]

- number: KES-FT-005
  title: Flight test report
  revision: A
  issued_on: 2025-05-12
  pages:
    - heading: Test programme and service record
      supports: ["3.2", "3.3", "3.4", "3.7"]
      body:
        - The usage spectrum rests on 140 hours of laboratory tests, 60 hours of ground tests and 42 test flights. They reached its limits of speed, load factor, mass, wind and temperature. They did not reach its greatest altitude or rainfall.
        - Four operators have since flown 31 aircraft of this same configuration for 12,500 hours. No major system, in any configuration, has had an accident or an unsafe condition. Five losses of power ended in controlled landings.
        - [[Problem reports, Raised, Closed, Open], [Development, 112, 112, 0], [Qualification, 27, 26, 1]]
        - The open report, PR-131, concerns fading paint and needs no operating limitation.
    - heading: Stability, control and failures
      supports: ["4.1", "4.5"]
      body:
        - A six-degree-of-freedom analysis, the hardware rig and flights 1 to 12 covered every mode and phase to the edges of the envelope. The least gain margin was 7.5 dB and the least phase margin 48°. Three pilots rated the flying qualities satisfactory. Flights 30 to 34 covered launch and recovery in a wind of 12 m/s with rain.
        - [[Flight, Failure injected, Result], [17, Airspeed sensor, Controlled on estimated airspeed], [18, Inertial measurement unit, Second unit took over in 0.1 s], [19, Satellite navigation, Returned by dead reckoning], [None, Primary control surface, Not tested]]
    - heading: Navigation accuracy
      supports: ["4.6"]
      body:
        - Position was compared with a surveyed optical tracker. The receiver used satellite-based augmentation (SBAS) throughout. The flight manual's tolerance is 10 m.
        - [[Flight, Wind, Worst PDOP, Greatest error], [22, 2 m/s, 1.5, 2.1 m], [23, 4 m/s, 1.8, 3.4 m], [24, 8 m/s, 1.7, 5.9 m], [25, 12 m/s, 1.9, 8.8 m]]
        - The dilution of precision (PDOP) never passed 2. In every wind the error stayed within 10 times the largest dimension of the smallest model.
    - heading: Data link
      supports: ["4.8"]
      body:
        - The link was flown outwards in steps, at the ceiling, with a surveillance radar and a second control station working nearby. The test team judges it robust.
        - [[Flight, Range, Least margin, Link lost], [11, 4 km, 21 dB, Never], [12, 8 km, 14 dB, Never], [13, 10 km, 11 dB, Never], [14, 12 km, 2 dB, "Once, for 9 seconds in a turn"], [15, 12 km, 9 dB, Never]]
    - heading: Parachute and containment
      supports: [A.3.2, C.1, C.2, C.3]
      body:
        - The parachute opened in each of six deployments at maximum take-off mass. The highest impact speed was 4.5 m/s.
        - The flight termination system has its own receiver, computer and battery, in a sealed bay apart from the autopilot. The installation appraisal covered single failures, shared wiring, snow and ice. It found no probable failure, on board or in a supporting system, that takes the aircraft out of its operational volume.
        - It worked on each of 3,200 demands on the rig and 14 in flight, which shows a failure rate under 1 in 1,000 with 95% confidence. It was not designed to a recognised containment standard.
    - heading: Detect and avoid, where fitted
      supports: [daa]
      body:
        - ADS-B In and a camera array watch a detection volume of 4 km around the aircraft and 600 m above and below it. They join the autopilot by a separate bus and fuse, which the hazard analysis of KES-SA-007 covers.
        - [[Measured, Result], [Manned aircraft found, 120 of 120 encounters], [Pilot's response to a detection, 3.8 s at worst], [Command latency, "0.4 s normally, 1.6 s at worst"], [Airspeed reached, 58 knots], [Climb and descent, 780 feet a minute], [Rate of turn, 12° a second], [Traffic data, "Updated every 1 s, 1.4 s old at worst"], [Failures by analysis and simulation, 0.0002 per flight hour]]

- number: KES-GT-006
  title: Ground test report
  revision: B
  issued_on: 2025-04-07
  pages:
    - heading: Strength and flutter
      supports: ["6.2", "6.3", "6.4"]
      body:
        - The load cases are those of STANAG 4703, with a safety factor of 1.5. Each primary part was analysed and then tested. Nothing yielded or stayed deformed at limit load, and nothing broke at ultimate load.
        - [[Part, Critical case, Margin at limit, Margin at ultimate], [Spars, Gust at 30 m/s, "+0.41", "+0.22"], [Joint fittings, Pull-up, "+0.35", "+0.18"], [Booms, Parachute opening, "+0.52", "+0.27"], [Polymer skids, Hard landing, "+0.29", "+0.12"]]
        - A ground vibration test and analysis show every configuration free of flutter, control reversal, divergence and excessive vibration up to 43 m/s.
    - heading: Propulsion endurance and reliability
      supports: ["7.1", "7.2"]
      body:
        - The propulsion system ran for 300 hours of mission cycles, and was then torn down. Findings were classed as critical, major or minor by criteria set before the test.
        - [[Hours, Inspection or action, Finding, Class], [100, Inspected and bolts retorqued, None, ""], [200, Inspected and propeller replaced, Eroded tip, Minor], [300, Bearing play measured, 0.02 mm against a limit of 0.05, Minor], [300, Shaft wear measured, 0.004 mm against a limit of 0.02, Minor]]
        - The fleet has lost power 5 times in 12,500 flight hours, a failure rate of 0.0004 per flight hour.
    - heading: Engine control and supply
      supports: ["7.3", "7.5.1", "7.5.3", "7.6.1"]
      body:
        - [[Function, Tested in every mode across the envelope, Result], [Propeller pitch, Full travel at each speed, Passed], [Fuel metering or speed controller, Steps and ramps from idle to full power, Passed], [Air intake or air path, "Dust, spray and freezing fog", Passed], [Cooling, Full power at +45 °C, Passed]]
        - On models with an engine, fuel flow met the demand over the whole mission profile, at the extremes of attitude, altitude, temperature and fuel level. The engine runs on oil mixed into the fuel at 1 in 50. It stayed 22 °C under its temperature limit, and teardown found no wear beyond running in.
        - On electric models the flight manual requires 39 V and 45 A. A battery aged to 80% of its capacity gave at least 41.2 V and 60 A over the whole mission profile.
    - heading: Equipment qualification
      supports: ["3.5", "8.1", "8.5"]
      body:
        - Each safety-critical system of the aircraft, control station and data link passes a full functional test before installation. Every failure opens a problem report, which is investigated and corrected.
        - All critical equipment is qualified for every condition of the usage spectrum at its worst. The makers' data sheets and reports agree.
        - [[Condition, Needed, Qualified], [Temperature, -20 to +45 °C, -30 to +60 °C], [Humidity, 95%, 100%], [Rain, 4 mm/h, 10 mm/h], [Altitude, "3,000 m", "4,500 m"], [Vibration, 2.1 g rms, 4 g rms]]
        - With every system on, the electrical system ran without failure for 3 hours 20 minutes. The longest endurance in the flight manual is 2 hours.
    - heading: Electromagnetic effects
      supports: ["8.3"]
      body:
        - Screened looms, filtered connectors and bonded enclosures protect the equipment, each item of which is qualified for emissions and susceptibility.
        - The aircraft, control station and data link were tested together, working, in a chamber. There was no failure and no unsafe behaviour.
        - [[Band, Field, Result], [2 MHz to 400 MHz, 50 V/m, No effect], [400 MHz to 6 GHz, 100 V/m, No effect], [6 GHz to 18 GHz, 60 V/m, No effect]]
        - Tests and service have revealed no limit. There are therefore none that restrict the intended operation, and none that do not.

- number: KES-SA-007
  title: Safety assessment
  revision: C
  issued_on: 2025-06-02
  pages:
    - heading: Hazards and failure modes
      supports: ["8.2", "9.1", "9.2"]
      body:
        - The functional hazard analysis and the failure modes, effects and criticality analysis cover the aircraft, the control station with flight control, and the data link. Two reviews against the parts list found no mode missing. Each of the 214 modes has a documented mitigation; the most critical follow.
        - [[Failure mode, Effect, Mitigation], [Actuator jams, Loss of control, Termination and parachute], [Autopilot lane stops, Loss of control, Second lane], [Control station fails, Loss of the link, Return to home], [Antenna lead breaks, Loss of the link, Second antenna], [Condensation in the avionics bay, Short circuit, Coated boards and a drain], [Pitot tube ices, Wrong airspeed, Heater and estimated airspeed], [Avionics bay overheats, Computer resets, Ducted air and a warning]]
    - heading: Loss of power, and fire
      supports: ["7.4", "7.5.4"]
      body:
        - On a loss of power the autopilot steers for the nearest surveyed landing point by itself, and opens the parachute at 60 m if it cannot reach one. The pilot follows a checklist of four steps. In the simulator, six newly trained pilots each finished it within 20 seconds and rated the workload low.
        - On models with an engine, a ventilated and drained bay holds the tank. A steel firewall and sleeves keep the tank and every fuel line apart from wiring and batteries. Each battery has temperature sensors and cooling, and its management system limits or isolates it when hot.
    - heading: Software and electronic hardware
      supports: ["10.1", "10.2", "10.3", 10.sw, "10.4", "10.5", "10.6", 10.hw]
      body:
        - The critical functions of both software and hardware are flight control, navigation, propulsion control, electrical power, the data link and termination. The worst effect of a fault in either is catastrophic. Plans SP-1 and HP-1 set the assurance processes for their whole life, to the objectives of level B of DO-178 and DO-254.
        - [[Record, Software 4.1, Hardware B2], [Written requirements, 640, 185], [Plan and accomplishment summary, SP-1 and SAS-4, HP-1 and HAS-2], [Tests run and passed with results kept, "1,912", 410], [Problem reports (all closed), 74, 19], [Configuration baseline, SW-4.1.0, HW-B2.3], [Service, "12,500 h", "12,500 h"]]
    - heading: Fault tree
      supports: [P.3, P.4]
      body:
        - The top event of the fault tree is uncontrolled flight or a crash. Its branches are independent, so their probabilities add.
        - [[Branch, Per flight hour, Source of the rate], [Loss of power with no controlled landing, 0.00004, Service record and simulation], [Control surface or actuator fails, 0.00015, Maker's data], [Both autopilot lanes fail, 0.00005, Parts count], [Electrical supply fails, 0.00004, Parts count], [Structure fails, 0.00002, Fatigue test]]
        - The cumulative probability is 0.0003 per flight hour.
