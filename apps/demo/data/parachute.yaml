- number: KES-DT-008
  title: Parachute drop tests
  revision: A
  issued_on: 2025-01-20
  pages:
    - heading: Method
      body:
        - A dummy of 15 kg, the greatest mass for this canopy, was released from a tethered balloon at 80 m. The spring launcher fired after one second. A barometer and two cameras measured the speed over the last 5 m.
    - heading: Results
      supports: [A.3.2]
      body:
        - [[Drops, Attitude at release, Slowest opening, Highest impact speed], [1 to 4, Level, 1.6 s, 4.1 m/s], [5 to 8, Nose down, 1.8 s, 4.2 m/s], [9 to 12, Inverted and spinning, 2.0 s, 4.3 m/s]]
        - The canopy opened undamaged in all twelve drops. The highest impact speed was 4.3 m/s.
