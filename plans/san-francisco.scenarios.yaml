# A number in a scenario's name is that of the rule on docs/plans/san-francisco.md.
plan: san-francisco
scenarios:
  - name: 1. A diversion expires after two elapsed hours, also when the clocks go forward
    start: 2027-03-14T01:00
    steps:
      - declare: {facility: zsfg, status: diversion}
      - declare: {facility: chinese, status: diversion}
      - at: 2027-03-14T03:59
      - declare: {facility: chinese, status: diversion}
      - expect: {effective: {zsfg: diverting}}
      - at: 2027-03-14T04:00
      - expect: {declared: {zsfg: open, chinese: diversion}}
  - name: 2. A fourth diversion suspends all of them for four hours
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: zsfg, status: diversion}
      - declare: {facility: chinese, status: diversion}
      - declare: {facility: kaiser-sf, status: diversion}
      - declare: {facility: ucsf-hyde, status: diversion}
      - expect: {modes: {suspension: active}, declared: {zsfg: open, ucsf-hyde: open}, notices: {to: ems, says: "until 13:00"}}
      - at: 2027-01-12T12:59
      - {declare: {facility: cpmc-davies, status: diversion}, refused: true, because: modes.suspension}
      - at: 2027-01-12T13:00
      - declare: {facility: cpmc-davies, status: diversion}
      - expect: {modes: {}, effective: {cpmc-davies: diverting, zsfg: open}}
  - name: 2. A diversion that expires at the instant of a fourth is not counted
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: zsfg, status: diversion}
      - at: 2027-01-12T10:00
      - declare: {facility: chinese, status: diversion}
      - declare: {facility: kaiser-sf, status: diversion}
      - at: 2027-01-12T11:00
      - declare: {facility: ucsf-hyde, status: diversion}
      - expect: {modes: {}}
  - name: 3. Only the trauma centre overrides, and only during a suspension
    start: 2027-01-12T09:00
    steps:
      - {declare: {facility: zsfg, status: trauma-override}, refused: true, because: only during}
      - declare: {facility: zsfg, status: diversion}
      - declare: {facility: chinese, status: diversion}
      - declare: {facility: kaiser-sf, status: diversion}
      - declare: {facility: ucsf-hyde, status: diversion}
      - {declare: {facility: chinese, status: trauma-override}, refused: true}
      - declare: {facility: zsfg, status: trauma-override}
      - assign: {near: zsfg}
      - expect: {effective: {zsfg: diverting}, assignment: {destination: cpmc-mission-bernal}}
      - at: 2027-01-12T13:00
      - expect: {modes: {}, declared: {zsfg: open}}
  - name: A diverting centre keeps its time-critical patients
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: zsfg, status: diversion}
      - assign: {near: chinese, needs: [major-trauma]}
      - expect: {assignment: {destination: zsfg}}
      - assign: {near: cpmc-mission-bernal, needs: [stemi]}
      - expect: {assignment: {destination: zsfg}}
      - assign: {near: zsfg}
      - expect: {assignment: {destination: cpmc-mission-bernal}}
