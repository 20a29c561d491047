# A number in a scenario's name is that of the rule on docs/plans/johnson-county.md.
plan: johnson-county
scenarios:
  - name: Phases accumulate, and the third needs consensus
    start: 2027-01-12T09:00
    steps:
      - start-mode: phase-2
      - expect: {modes: {phase-1: active, phase-2: active}}
      - assign: {near: joco-north, prefers: joco-south}
      - expect: {assignment: {destination: joco-north, state: assigned, directives: [clear-without-report]}}
      - start-mode: phase-3
        approved-by: [medical-director]
        refused: true
      - start-mode: phase-3
        approved-by: [medical-director, agency-chiefs]
      - end-mode: phase-2
      - expect: {modes: {phase-1: active}}
      - assign: {near: joco-north, transfer: true, prefers: joco-trauma}
      - expect: {assignment: {state: held}}
      - approve: {by: medical-director}
      - expect: {assignment: {destination: joco-trauma, state: assigned}}
  - name: 1. Starting a phase starts those below, and ending one ends those above
    start: 2027-01-12T09:00
    steps:
      - {start-mode: phase-5, approved-by: [medical-director, agency-chiefs]}
      - expect: {modes: {phase-1: active, phase-2: active, phase-3: active, phase-4: active, phase-5: active}}
      - end-mode: phase-3
      - expect: {modes: {phase-1: active, phase-2: active}}
      - {end-mode: phase-4, refused: true}
  - name: 2. Every step up from 3 needs both approvals again
    start: 2027-01-12T09:00
    steps:
      - {start-mode: phase-3, refused: true, because: medical-director and agency-chiefs}
      - {start-mode: phase-3, as: medical-director, approved-by: [agency-chiefs]}
      - {start-mode: phase-4, approved-by: [agency-chiefs], refused: true}
      - {start-mode: phase-4, approved-by: [agency-chiefs, medical-director]}
      - expect: {approvals: []}
  - name: 3. A held transfer does not leave, and is cancelled if turned down
    start: 2027-01-12T09:00
    steps:
      - start-mode: phase-1
      - assign: {near: joco-north, prefers: joco-south}
      - expect: {assignment: {destination: joco-south, state: assigned, directives: []}}
      - assign: {near: joco-north, transfer: true, prefers: joco-trauma}
      - {depart: last, refused: true, because: medical-director}
      - reject: {by: medical-director}
      - expect: {assignment: {step: cancelled}}
      - assign: {near: joco-north, transfer: true, prefers: joco-trauma}
      - end-mode: phase-1
      - expect: {assignment: {state: assigned}, approvals: []}
  - name: 3. Each phase adds its directive, and phase 4 holds every destination
    start: 2027-01-12T09:00
    steps:
      - start-mode: phase-2
      - assign: {near: joco-north, needs: [stemi]}
      - expect: {assignment: {directives: []}}
      - {start-mode: phase-3, approved-by: &both [medical-director, agency-chiefs]}
      - assign: {near: joco-north}
      - expect: {assignment: {state: assigned, directives: [clear-without-report, alternative-vehicle]}}
      - {start-mode: phase-4, approved-by: *both}
      - assign: {near: joco-north, needs: [stroke]}
      - expect: {assignment: {state: held, destination: joco-north, directives: [alternative-vehicle, treat-without-transport]}}
      - depart: last
      - {override: {destination: joco-trauma, reason: Stroke centre}, as: medical-director}
      - expect: {assignment: {state: assigned, destination: joco-trauma}}
      - {start-mode: phase-5, approved-by: *both}
      - assign: {near: joco-south}
      - approve: {by: medical-director}
      - expect: {assignment: {state: assigned, directives: [clear-without-report, alternative-vehicle, treat-without-transport, triage-low-priority]}}
  - name: 4. Only phase 1 stays off the radio, and one record spans the event
    start: 2027-01-12T09:00
    steps:
      - start-mode: phase-1
      - expect: {notices: {to: [ems, agency-chiefs, joco-north], channels: page}}
      - start-mode: phase-2
      - expect: {notices: {to: joco-south, channels: [page, radio], says: phase 2}}
      - end-mode: phase-2
      - expect: {notices: {channels: [page, radio], says: Overload phase 1 still applies}}
      - end-mode: phase-1
      - expect:
          notices: {channels: page, says: No phase applies}
          incident: [Overload phase 1 started, Overload phase 2 started, Overload phase 2 ended, Overload phase 1 ended]
      - start-mode: phase-2
      - end-mode: phase-1
      - expect: {notices: [{channels: [page, radio], says: phase 2 applies}, {channels: [page, radio], says: No phase applies}]}
  - name: With every ED closed a run waits, and is offered the first that opens
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: joco-north, status: closed}
      - declare: {facility: joco-south, status: closed}
      - declare: {facility: joco-trauma, status: closed}
      - assign: {near: joco-north}
      - expect: {assignment: {destination: none, state: held}}
      - declare: {facility: joco-south, status: open}
      - expect: {assignment: {destination: joco-south, state: assigned}}
      - at: 2027-01-12T21:00
      - expect: {assignment: {step: lapsed}}
  - name: 3. Naming another ED does not free a held transfer
    start: 2027-01-12T09:00
    steps:
      - start-mode: phase-1
      - assign: {near: joco-north, transfer: true, prefers: joco-south}
      - decline: {run: last, destination: joco-trauma}
      - expect: {assignment: {destination: joco-trauma, state: held}, approvals: [medical-director]}
      - {depart: last, refused: true}
  - name: 3. Directives end with their phase
    start: 2027-01-12T09:00
    steps:
      - {start-mode: phase-3, approved-by: [medical-director, agency-chiefs]}
      - assign: {near: joco-north}
      - end-mode: phase-3
      - expect: {assignment: {directives: [clear-without-report]}}
  - name: 3. Phase 2 sets preferences aside, and still sends major trauma to the centre
    start: 2027-01-12T09:00
    steps:
      - start-mode: phase-2
      - assign: {near: joco-north, needs: [major-trauma], prefers: joco-north}
      - expect: {assignment: {destination: joco-trauma}}
      - declare: {facility: joco-trauma, status: closed}
      - expect: {assignment: {destination: joco-north}}
