key: clearance
title: Range safety checks
source: ARSP-02 Vol. IV chapter 7
sections:
  - key: checks
    title: Before the range is cleared
    text: No calculation covers a poorly flown aircraft. These checks guard against it.
    questions:
      - number: 7.1.1
        title: Review
        items:
          - {key: confirmed, text: "Were the danger areas reviewed on schedule, and after the last change that could affect how the aircraft fails or falls?", required: true}
      - number: 7.1.2
        title: Independent termination
        text: Not applicable only to an aircraft with no termination system.
        items:
          - {key: confirmed, text: "Can the range safety officer end the flight without the operator's help?", required: true, skippable: true}
      - number: 7.1.2.a
        title: Drills
        items:
          - {key: confirmed, text: "Does the crew carry out every drill as its training manuals lay down?", required: true}
      - number: 7.1.2.b
        title: Standing orders
        items:
          - {key: confirmed, text: "Are the range's standing orders clear, current and enforced?", required: true}
      - number: 7.1.2.c
        title: Approved danger areas
        items:
          - {key: confirmed, text: "Does the range hold a copy of each approved danger area that this sortie needs?", required: true}
      - number: 7.1.2.d
        title: Maps
        items:
          - {key: confirmed, text: "Are the range's maps current and accurate, with the danger areas drawn in the right place?", required: true}
      - number: 7.1.2.e
        title: Supervision
        items:
          - {key: confirmed, text: "Is whoever flies the aircraft watched closely enough to catch a serious mistake?", required: true}
      - number: 7.1.2.f
        title: Weather
        items:
          - {key: confirmed, text: "Will the sortie be flown on up-to-date weather reports?", required: true}
