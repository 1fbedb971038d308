# The kinds of document in which a design's evidence is usually found. MUSRA prescribes no such set.
quality:
  title: Quality manual and certificates
  text: Your organisation's approvals, and its procedures for changes, configuration, problem reports and occurrences.
production:
  title: Production and inspection plan
  text: Materials, manufacturing processes, and the inspection of critical parts.
design:
  title: Design description
  text: The standards and usage spectrum that the aircraft is designed to, and how its systems work.
flight_manual:
  title: Flight manual
  text: Limits, the control station's displays and warnings, checklists, and normal and emergency procedures.
maintenance_manual:
  title: Maintenance manual and programme
  text: Inspections, life limits, repairs, and who may carry them out.
training:
  title: Training syllabus
  text: What pilots and maintenance staff are taught.
flight_tests:
  title: Flight test report
  text: Stability, control after failures, navigation and the data link.
ground_tests:
  title: Equipment test reports
  text: Functional, environmental, electromagnetic and electrical tests.
structure:
  title: Structural report
  text: Loads, strength, flutter and vibration.
propulsion:
  title: Propulsion test report
  text: Endurance, reliability, engine control, and the supply of fuel or battery power.
safety:
  title: Safety assessment
  text: Hazards, failure modes and their mitigations, and the fault tree.
assurance:
  title: Software and hardware assurance records
  text: Plans, test results and accomplishment summaries.
service:
  title: Service history
  text: Flight hours, occurrences and problem reports.
impact:
  title: Parachute test report
  text: Needed only if you claim a parachute or another means of slowing the impact.
containment:
  title: Containment report
  text: The appraisal and tests of the flight termination system or geo-cage.
daa:
  title: Detect-and-avoid report
  text: What the system detects, how quickly and how reliably, and how the aircraft gets out of the way.
