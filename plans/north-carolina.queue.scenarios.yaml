# The queue, groups, deadlines, breakdowns and redirections. These rules hold in every plan with transport.
plan: north-carolina
scenarios:
  - name: Thirty evacuees are not left waiting beside two idle 20-seat buses
    start: 2027-09-12T09:00
    steps:
      - unit: {id: bus-1, kind: bus, dedicated: true, minutes-away: 10}
      - unit: {id: bus-2, kind: bus, dedicated: true, minutes-away: 10}
      - move: {id: ward, from: nc-coast, to: nc-inland, patients: 30}
      - expect: {units: {bus-1: committed}, missions: {ward: {patients: 20}, ward-2: {unit: bus-2, patients: 10}}}
  - name: The only critical-care unit goes to the waiting ventilated patient, not to a routine basic move
    start: 2027-09-12T09:00
    steps:
      - move: {id: routine, from: nc-coast, to: nc-inland, within-minutes: 4320}
      - move: {id: ventilated, from: nc-coast, to: nc-inland, within-minutes: 30, level: critical-care}
      - unit: {id: cct, kind: specialty, dedicated: true, minutes-away: 10}
      - expect: {missions: {ventilated: {unit: cct}}}
  - name: A dispatched mission whose unit breaks down can be given another
    start: 2027-09-12T09:00
    steps:
      - unit: {id: one, kind: specialty, dedicated: true, minutes-away: 5}
      - unit: {id: two, kind: specialty, dedicated: true, minutes-away: 9}
      - move: {id: a, from: nc-coast, to: nc-inland}
      - dispatch: a
      - assign-unit: {mission: a, unit: two, reason: Breakdown}
      - expect: {missions: {a: {unit: two}}}
  - name: A unit that has just delivered to Asheville is not ten minutes from Wilmington
    start: 2027-09-12T09:00
    steps:
      - unit: {id: cct, kind: specialty, dedicated: true, minutes-away: 10}
      - move: {id: a, from: nc-coast, to: nc-mountain}
      - move: {id: b, from: nc-coast, to: nc-inland, within-minutes: 15, level: critical-care}
      - dispatch: a
      - complete: {mission: a, unit-status: available}
      - expect: {missions: {b: {state: waiting}}}
      - expect: {missions: {b: {late: true}}, notices: {to: coordinator, says: "unlikely to be picked up by 09:15"}}
      - unit: {id: cct, kind: specialty, dedicated: true, minutes-away: 10}
      - expect: {missions: {b: {unit: cct, late: false}}}
  - name: The queue goes by priority, then deadline, then age
    start: 2027-09-12T09:00
    steps:
      - move: {id: old, from: nc-coast, to: nc-inland, within-minutes: 600}
      - at: 2027-09-12T10:00
      - move: {id: same-deadline, from: nc-coast, to: nc-inland, within-minutes: 540}
      - move: {id: sooner, from: nc-coast, to: nc-inland, within-minutes: 300}
      - move: {id: stat, from: nc-coast, to: nc-inland, priority: stat}
      - unit: {id: one, kind: specialty, dedicated: true}
      - unit: {id: two, kind: specialty, dedicated: true}
      - unit: {id: three, kind: specialty, dedicated: true}
      - expect: {missions: {stat: {unit: one}, sooner: {unit: two}, old: {unit: three}, same-deadline: {state: waiting}}}
  - name: A group is split over the largest vehicles, and the rest waits its turn
    start: 2027-09-12T09:00
    steps:
      - unit: {id: van, kind: non-emergency, dedicated: true, seats: 4}
      - unit: {id: bus, kind: bus, dedicated: true}
      - move: {id: ward, from: nc-coast, to: nc-inland, patients: 50}
      - expect: {missions: {ward: {unit: bus, patients: 20}, ward-2: {unit: van, patients: 4}, ward-3: {state: waiting, patients: 26}}}
  - name: A group that one busy bus could hold waits for it, unless the coordinator splits it
    start: 2027-09-12T09:00
    steps:
      - unit: {id: bus, kind: bus, dedicated: true}
      - move: {id: first, from: nc-coast, to: nc-mountain, patients: 10}
      - unit: {id: van, kind: non-emergency, dedicated: true, seats: 4}
      - move: {id: ward, from: nc-coast, to: nc-inland, patients: 10}
      - expect: {missions: {ward: {state: waiting}}}
      - assign-unit: {mission: ward, unit: van}
      - expect: {missions: {ward: {unit: van, patients: 4}, ward-2: {state: waiting, patients: 6}}}
  - name: A move that awaits approval takes a dedicated unit that comes free
    start: 2027-09-12T09:00
    steps:
      - unit: {id: hired, kind: specialty}
      - move: {id: a, from: nc-coast, to: nc-inland}
      - unit: {id: own, kind: "911", dedicated: true}
      - expect: {missions: {a: {unit: own, state: assignment-pending}}, units: {hired: available}, approvals: []}
      - assign-unit: {mission: a, unit: hired}
      - expect: {missions: {a: {unit: hired, state: awaiting-approval}}, units: {own: available}}
  - name: Within a tier, a unit that needs no approval comes before a sooner one
    start: 2027-09-12T09:00
    steps:
      - unit: {id: sooner, kind: specialty, minutes-away: 5}
      - unit: {id: approved, kind: specialty, minutes-away: 20, missions: 1}
      - move: {id: a, from: nc-coast, to: nc-inland}
      - expect: {missions: {a: {unit: approved}}}
  - name: The coordinator is alerted once, an hour before a waiting move is due
    start: 2027-09-12T09:00
    steps:
      - move: {id: a, from: nc-coast, to: nc-inland, within-minutes: 180}
      - at: 2027-09-12T10:59
      - expect: {missions: {a: {late: false}}, notices: []}
      - at: 2027-09-12T13:00
      - expect: {missions: {a: {late: true}}, notices: {to: coordinator, says: unlikely to be picked up by 12:00}}
  - name: The coordinator is alerted when a unit is not dispatched in time
    start: 2027-09-12T09:00
    steps:
      - unit: {id: one, kind: specialty, dedicated: true, minutes-away: 20}
      - move: {id: a, from: nc-coast, to: nc-inland, within-minutes: 60}
      - at: 2027-09-12T09:40
      - expect: {notices: []}
      - at: 2027-09-12T09:41
      - expect: {notices: {to: coordinator, says: has yet to be dispatched}}
  - name: A scheduled move holds no unit until an hour before its pickup
    start: 2027-09-12T09:00
    steps:
      - unit: {id: one, kind: specialty, dedicated: true, minutes-away: 50}
      - {move: {id: past, from: nc-coast, to: nc-inland, pickup-at: 2027-09-12T08:00}, refused: true}
      - move: {id: a, from: nc-coast, to: nc-inland, pickup-at: 2027-09-13T14:00, within-minutes: 15}
      - at: 2027-09-13T12:59
      - expect: {missions: {a: {state: scheduled}}, units: {one: available}}
      - at: 2027-09-13T13:00
      - expect: {missions: {a: {unit: one, late: false}}, notices: []}
  - name: The patient of a unit that breaks down goes to the head of the queue
    start: 2027-09-12T09:00
    steps:
      - unit: {id: one, kind: specialty, dedicated: true}
      - move: {id: a, from: nc-coast, to: nc-inland, within-minutes: 120}
      - move: {id: stat, from: nc-coast, to: nc-inland, priority: stat}
      - dispatch: a
      - progress: {mission: a, is: transporting}
      - unit-status: {unit: one, status: out-of-service}
      - expect: {missions: {a: {state: waiting}}, units: {one: out-of-service}, notices: {to: coordinator, says: collected from the road}}
      - {cancel-move: a, as: nc-coast, refused: true}
      - unit: {id: two, kind: specialty, dedicated: true, minutes-away: 150}
      - expect: {missions: {a: {unit: two, state: assignment-pending}, stat: {state: waiting}}}
  - name: Those who shared a bus that is swapped share the next, and the broken one is not matched
    start: 2027-09-12T09:00
    steps:
      - unit: {id: bus-1, kind: bus, dedicated: true}
      - move: {id: a, from: nc-coast, to: nc-shelter, patients: 10}
      - move: {id: b, from: nc-coast, to: nc-shelter, patients: 5}
      - assign-unit: {mission: b, unit: bus-1}
      - dispatch: a
      - unit: {id: bus-2, kind: bus, dedicated: true}
      - assign-unit: {mission: a, unit: bus-2}
      - expect: {missions: {a: {unit: bus-2}, b: {unit: bus-2}}, units: {bus-1: out-of-service}}
  - name: A mission is redirected with the patient on board, and the unit ends there
    start: 2027-09-12T09:00
    steps:
      - unit: {id: one, kind: specialty, dedicated: true, minutes-away: 30}
      - move: {id: a, from: nc-coast, to: nc-inland}
      - dispatch: a
      - {redirect: {mission: a, to: nc-coast, reason: Worse}, refused: true}
      - progress: {mission: a, is: transporting}
      - declare: {facility: nc-shelter, status: closed}
      - {redirect: {mission: a, to: nc-shelter, reason: Nearer}, refused: true, because: closed}
      - {redirect: {mission: a, to: nc-mountain, reason: Bed lost}, as: nc-coast, refused: true}
      - redirect: {mission: a, to: nc-mountain}
      - expect: {missions: {a: {to: nc-mountain, state: assigned, unit: one}}, notices: {to: ems, says: Redirected to Sample Mountain Hospital}}
      - complete: {mission: a}
      - move: {id: b, from: nc-mountain, to: nc-coast, within-minutes: 5}
      - expect: {missions: {b: {unit: one}}}
