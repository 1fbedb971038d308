# The fictional unit's manual. `supports` names a checklist, or one of its sections. "*" takes every other question.
- number: SQN-OM-021
  title: Operations manual
  revision: "4"
  issued_on: 2025-07-01
  pages:
    - heading: Organisation and crew
      supports: [operational/organisation, operational/crew]
      body:
        - [[Post, Duty], [Commander, Authorises each mission], [Planner, Describes and assesses it], [Pilot and observers, Fly it within its limits], [Maintainer, "Services the system to the maker's manual, with approved tools and spares"], [Armourer, Handles dangerous goods]]
        - Crew and ground staff follow the squadron's syllabus, which includes crew resource management. The training office keeps their records. Crew have a yearly medical, declare themselves fit before each duty, and rest for 12 hours after at most 10 on duty.
    - heading: Planning and external services
      supports: [operational/planning, operational/external_services]
      body:
        - The planner draws the operational volume and the adjacent area, takes population from the designated data, and records the basis of any credit for shelter. The plan lists weather limits, critical infrastructure, and the frequencies of other unmanned aircraft nearby.
        - Each external service has a written agreement on its level of service and on who is responsible for what. The crew monitors it in flight, and recovers the aircraft if it degrades.
    - heading: Procedures, dangerous goods and impact
      supports: [operational/procedures, operational/impact_containment]
      body:
        - Normal and emergency procedures each have a checklist, and are practised every 90 days. They cover work with several crew members, handover between stations, launch from a moving platform and joint flying.
        - Dangerous goods fly only in the tested container, which the armourer loads and inspects. Crew and technicians are trained on the container and the parachute, and both are serviced to the maker's schedule.
    - heading: Other air traffic
      supports: [arms, mdar]
      body:
        - Before using a transit corridor, the planner checks its availability, size, permitted traffic and limits. The pilot flies its centre line and reports entry and exit.
        - Under the de-confliction scheme, observers and the defence radar feed detect traffic, with the on-board system where one is verified. The pilot descends and turns away when an aircraft would pass within 2 km and 300 m.
        - [[Call, Meaning], ["Traffic, bearing, range", An observer has seen an aircraft], [Avoid, Descend and turn away now], [Clear, Resume the route]]
        - The crew radio lets everyone speak and listen at once, with a measured delay under 1 second.
    - heading: Safety objectives and departures
      supports: ["*"]
      body:
        - Before each mission the planner checks the squadron's procedures, training and maintenance records against each safety objective and mitigation that the mission claims. The flight safety officer, who takes no part in planning, audits these checks twice a year.
        - A figure that departs from the map or the verified design needs a written survey, which the commander reads before signing.
