# A number in a scenario's name is that of the rule on docs/plans/north-carolina.md.
plan: north-carolina
scenarios:
  - name: Units are taken by tier, not by speed, and a freed unit serves the queue
    start: 2027-09-12T09:00
    steps:
      - unit: {id: county, kind: "911", dedicated: true, minutes-away: 5}
      - unit: {id: receivers, kind: specialty, owner: nc-inland, dedicated: true, minutes-away: 20}
      - unit: {id: senders, kind: specialty, owner: nc-coast, dedicated: true, minutes-away: 40}
      - move: {id: a, from: nc-coast, to: nc-inland, within-minutes: 60}
      - move: {id: b, from: nc-coast, to: nc-inland, within-minutes: 60}
      - move: {id: c, from: nc-coast, to: nc-inland, within-minutes: 60}
      - move: {id: d, from: nc-coast, to: nc-inland, within-minutes: 60}
      - expect: {missions: {a: {unit: senders, state: assignment-pending}, b: {unit: receivers}, c: {unit: county}, d: {state: waiting}}}
      - dispatch: b
      - complete: {mission: b, unit-status: available}
      - expect: {missions: {b: {state: completed}, d: {unit: receivers}}, units: {receivers: committed}}
  - name: 1. A request is verified, then needs the seats, the level of care and the time
    start: 2027-09-12T09:00
    steps:
      - unit: {id: slow, kind: specialty, dedicated: true, minutes-away: 31}
      - unit: {id: basic, kind: non-emergency, dedicated: true, minutes-away: 5}
      - unit: {id: county, kind: "911", dedicated: true, minutes-away: 30}
      - {move: {id: a, from: nc-coast, to: nc-inland, within-minutes: 30, level: als, verified: false}, as: nc-coast}
      - expect: {missions: {a: {state: requested, unit: none}}}
      - {verify: a, as: nc-coast, refused: true}
      - verify: a
      - move: {id: b, from: nc-coast, to: nc-inland, within-minutes: 60, patients: 2}
      - expect: {missions: {a: {unit: county}, b: {state: waiting}}, forecast: {shortfall: 2}}
  - name: 2. Dedicated comes before the tier, and the tier before the soonest
    start: 2027-09-12T09:00
    steps:
      - unit: {id: own, kind: specialty, owner: nc-coast, dedicated: false, minutes-away: 1, missions: 1}
      - unit: {id: county, kind: "911", dedicated: true, minutes-away: 2}
      - unit: {id: bus, kind: bus, dedicated: true, minutes-away: 3}
      - unit: {id: van, kind: non-emergency, dedicated: true, minutes-away: 4}
      - unit: {id: far, kind: specialty, dedicated: true, minutes-away: 50}
      - unit: {id: near, kind: specialty, owner: nc-mountain, dedicated: true, minutes-away: 40}
      - move: {id: a, from: nc-coast, to: nc-inland}
      - move: {id: b, from: nc-coast, to: nc-inland}
      - move: {id: c, from: nc-coast, to: nc-inland}
      - move: {id: d, from: nc-coast, to: nc-inland}
      - move: {id: e, from: nc-coast, to: nc-inland}
      - move: {id: f, from: nc-coast, to: nc-inland}
      - expect: {missions: {a: {unit: near}, b: {unit: far}, c: {unit: van}, d: {unit: bus}, e: {unit: county}, f: {unit: own}}}
  - name: 2. From a scene or shelter 911 and buses come first, and the coordinator may depart with a reason
    start: 2027-09-12T09:00
    steps:
      - unit: {id: specialty, kind: specialty, owner: nc-inland, dedicated: true, minutes-away: 1}
      - unit: {id: county, kind: "911", dedicated: true, minutes-away: 10}
      - unit: {id: bus, kind: bus, dedicated: true, minutes-away: 20}
      - move: {id: a, from: nc-scene, to: nc-inland}
      - move: {id: b, from: nc-shelter, to: nc-inland}
      - expect: {missions: {a: {unit: county}, b: {unit: bus}}}
      - {assign-unit: {mission: b, unit: specialty}, refused: true, because: reason}
      - {assign-unit: {mission: b, unit: county, reason: Sooner}, refused: true, because: committed}
      - assign-unit: {mission: b, unit: specialty, reason: Ventilated patient}
      - expect: {missions: {b: {unit: specialty}}, units: {bus: available}}
  - name: 3. An allowance is used by a mission and given back by a cancellation
    start: 2027-09-12T09:00
    steps:
      - unit: {id: county, kind: "911", dedicated: false, minutes-away: 5, missions: 1}
      - move: {id: a, from: nc-coast, to: nc-inland}
      - expect: {missions: {a: {state: assignment-pending}}, allowances: {county: 0}}
      - cancel-move: a
      - expect: {missions: {a: {state: cancelled}}, allowances: {county: 1}}
      - move: {id: b, from: nc-coast, to: nc-inland}
      - dispatch: b
      - complete: {mission: b, unit-status: available}
      - move: {id: c, from: nc-coast, to: nc-inland}
      - expect: {missions: {c: {state: awaiting-approval, unit: county}}, units: {county: committed}}
      - {dispatch: c, refused: true, because: approve}
      - {approve: {by: coordinator, mission: c}, refused: true}
      - approve: {by: emergency-management, mission: c}
      - expect: {missions: {c: {state: assignment-pending}}, allowances: {county: 0}}
  - name: 3. A refusal moves on to the next unit, and a whole provider can be approved
    start: 2027-09-12T09:00
    steps:
      - unit: {id: first, kind: non-emergency, owner: Acme, dedicated: false, minutes-away: 5}
      - unit: {id: second, kind: "911", owner: County, dedicated: false, minutes-away: 5}
      - move: {id: a, from: nc-coast, to: nc-inland}
      - reject: {by: emergency-management, mission: a}
      - expect: {missions: {a: {unit: second, state: awaiting-approval}}, units: {first: available}}
      - {allow-provider: County, as: coordinator, refused: true}
      - allow-provider: County
      - expect: {missions: {a: {state: assignment-pending}}, approvals: []}
  - name: 4. The queue is served in order, passing over a request that the unit cannot take
    start: 2027-09-12T09:00
    steps:
      - move: {id: a, from: nc-coast, to: nc-inland, level: critical-care}
      - move: {id: b, from: nc-coast, to: nc-inland}
      - move: {id: c, from: nc-coast, to: nc-inland}
      - unit: {id: van, kind: non-emergency, dedicated: true, minutes-away: 5}
      - expect: {missions: {a: {state: waiting}, b: {unit: van}, c: {state: waiting}}}
      - {complete: {mission: b, unit-status: available}, refused: true, because: dispatch}
      - {unit-status: {unit: van, status: out-of-service}, refused: true, because: committed}
      - cancel-move: b
      - expect: {missions: {c: {unit: van}}}
  - name: 4. A bus carries many patients, and its requests depart and complete together
    start: 2027-09-12T09:00
    steps:
      - unit: {id: bus, kind: bus, dedicated: true, minutes-away: 20, seats: 20}
      - move: {id: a, from: nc-coast, to: nc-shelter, patients: 18}
      - move: {id: b, from: nc-coast, to: nc-shelter, patients: 2}
      - move: {id: c, from: nc-coast, to: nc-shelter}
      - move: {id: d, from: nc-coast, to: nc-inland}
      - {assign-unit: {mission: d, unit: bus, reason: Room}, refused: true, because: same route}
      - assign-unit: {mission: b, unit: bus, reason: Same route}
      - {assign-unit: {mission: c, unit: bus, reason: Same route}, refused: true, because: seat}
      - dispatch: a
      - complete: {mission: b, unit-status: demobilized}
      - expect: {missions: {a: {state: completed}, b: {state: completed}, c: {state: waiting}}, units: {bus: demobilized}}
  - name: 5. Completion sets the unit's status, and a unit out of service is not matched
    start: 2027-09-12T09:00
    steps:
      - unit: {id: van, kind: non-emergency, dedicated: true, minutes-away: 5}
      - move: {id: a, from: nc-coast, to: nc-inland}
      - move: {id: b, from: nc-coast, to: nc-inland}
      - dispatch: a
      - complete: {mission: a, unit-status: out-of-service}
      - {complete: {mission: a, unit-status: available}, refused: true}
      - expect: {missions: {a: {state: completed, unit: van}, b: {state: waiting}}, units: {van: out-of-service}}
      - unit-status: {unit: van, status: available}
      - expect: {missions: {b: {unit: van}}}
  - name: 6. The repatriation estimate is the state's share of those present, rounded up
    start: 2027-09-12T09:00
    steps:
      - unit: {id: bus, kind: bus, dedicated: true, minutes-away: 20}
      - move: {id: a, from: nc-coast, to: nc-shelter, patients: 20}
      - dispatch: a
      - complete: {mission: a, unit-status: demobilized}
      - census: {facility: nc-shelter, admitted: 100, present: 61}
      - census: {facility: nc-inland, admitted: 30, present: 30, brought: 3}
      - expect: {forecast: {repatriation: {nc-shelter: 13, nc-inland: 3}, shortfall: 16}}
  - name: 6. Return trips go to the right team, and the sender pays until a federal declaration
    start: 2027-09-12T09:00
    steps:
      - move: {id: a, from: nc-shelter, to: nc-coast, return-trip: true}
      - move: {id: b, from: nc-field-hospital, to: nc-coast, return-trip: true}
      - move: {id: c, from: nc-inland, to: nc-coast, return-trip: true}
      - expect:
          missions:
            a: {managed-by: Medical support shelter team}
            b: {managed-by: Mobile disaster hospital team}
            c: {managed-by: ESF-8 desk, payer: nc-inland}
      - start-mode: federal-declaration
      - move: {id: d, from: nc-coast, to: nc-inland}
      - expect: {missions: {c: {payer: federal}, d: {payer: federal, managed-by: none}}}
  - name: Nobody is sent to a closed facility
    start: 2027-09-12T09:00
    steps:
      - move: {id: a, from: nc-inland, to: nc-coast}
      - declare: {facility: nc-coast, status: closed}
      - {move: {id: b, from: nc-inland, to: nc-coast}, refused: true, because: closed}
      - unit: {id: van, kind: non-emergency, dedicated: true, minutes-away: 5}
      - expect: {missions: {a: {state: waiting}}, notices: {to: coordinator, says: has closed}}
      - declare: {facility: nc-coast, status: open}
      - expect: {missions: {a: {unit: van}}}
  - name: 3. A unit that was turned down serves once its provider is approved
    start: 2027-09-12T09:00
    steps:
      - unit: {id: county, kind: "911", owner: County, minutes-away: 5}
      - move: {id: a, from: nc-coast, to: nc-inland}
      - reject: {by: emergency-management, mission: a}
      - expect: {missions: {a: {state: waiting}}}
      - allow-provider: County
      - expect: {missions: {a: {unit: county, state: assignment-pending}}}
  - name: No crew crosses the state for a centre or a wish
    start: 2027-09-12T09:00
    steps:
      - assign: {near: nc-coast, needs: [burn]}
      - expect: {assignment: {destination: nc-coast}}
      - assign: {near: nc-coast, needs: [stemi], prefers: nc-inland}
      - expect: {assignment: {destination: nc-coast}}
