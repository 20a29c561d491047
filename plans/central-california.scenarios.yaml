# A number in a scenario's name is that of the rule on docs/plans/central-california.md.
plan: central-california
scenarios:
  - name: Only equipment failure diverts, and the agency may force hospitals open
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: ca-north, status: case-by-case, reason: crowding, affects: [ct]}
        refused: true
      - declare: {facility: ca-north, status: case-by-case, reason: equipment-failure, affects: [ct]}
      - expect: {advice: {facility: ca-north, needs: [ct], is: consult}, due: {ca-north: {status-update: 2027-01-12T15:00}}}
      - expect: {advice: {facility: ca-north, is: accept}}
      - declare: {facility: ca-south, status: case-by-case, reason: equipment-failure, affects: [ct]}
      - declare: {facility: ca-west, status: closed, reason: work-action}
      - expect: {modes: {}}
      - declare: {facility: ca-east, status: case-by-case, reason: equipment-failure, affects: [ct]}
      - expect: {modes: {forced-open: proposed}, effective: {ca-north: limited}}
      - start-mode: forced-open
      - expect: {effective: {ca-north: open, ca-west: closed}, declared: {ca-north: case-by-case}}
  - name: 1. Each status takes only its own reasons
    start: 2027-01-12T09:00
    steps:
      - {declare: {facility: ca-north, status: closed, reason: crowding}, refused: true, because: facility-failure or work-action}
      - {declare: {facility: ca-north, status: closed, reason: equipment-failure}, refused: true}
      - {declare: {facility: ca-north, status: closed}, refused: true, because: requires reason}
      - {declare: {facility: ca-north, status: case-by-case, reason: equipment-failure}, refused: true, because: affects}
      - {declare: {facility: ca-north, status: closed, reason: facility-failure}, as: ca-south, refused: true}
      - declare: {facility: ca-north, status: closed, reason: facility-failure}
  - name: 2. A patient who insists needs a consultation and a refusal form, and never goes to a closed ED
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: ca-north, status: case-by-case, reason: equipment-failure, affects: [ct]}
      - assign: {near: ca-north, needs: [ct]}
      - expect: {assignment: {destination: ca-trauma, state: assigned, basis: diversion}}
      - assign: {near: ca-north, needs: [ct], prefers: ca-north, insists: true}
      - approve: {by: base-physician, refusal-form: false}
      - expect: {assignment: {destination: ca-trauma, state: held}}
      - refusal-form: last
      - expect: {assignment: {destination: ca-north, state: assigned}}
      - declare: {facility: ca-north, status: closed, reason: facility-failure}
      - expect: {assignment: {destination: ca-trauma}}
      - assign: {near: ca-north, prefers: ca-north, insists: true}
      - expect: {assignment: {destination: ca-trauma, state: assigned}}
  - name: 3. The centre keeps trauma and burns until the agency approves, and each diversion needs its own approval
    start: 2027-01-12T09:00
    steps:
      - declare: &scanner-down {facility: ca-trauma, status: case-by-case, reason: equipment-failure, affects: [ct]}
      - expect: {advice: [{facility: ca-trauma, needs: [major-trauma, ct], is: accept}, {facility: ca-trauma, needs: [ct], is: consult}], approvals: [ems-agency]}
      - {approve: {by: base-physician, facility: ca-trauma}, refused: true}
      - approve: {by: ems-agency, facility: ca-trauma}
      - declare: *scanner-down
      - expect: {advice: [{facility: ca-trauma, needs: [burn, ct], is: consult}, {facility: ca-trauma, needs: [burn], is: accept}], approvals: []}
      - declare: {facility: ca-trauma, status: open}
      - declare: *scanner-down
      - expect: {advice: {facility: ca-trauma, needs: [burn, ct], is: accept}}
  - name: 4. The agency alone forces hospitals open, at any count, and declarations return afterwards
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: ca-north, status: case-by-case, reason: equipment-failure, affects: [ct]}
      - {start-mode: forced-open, as: dispatcher, refused: true, because: ems-agency}
      - start-mode: forced-open
      - declare: {facility: ca-west, status: closed, reason: work-action}
      - expect: {advice: [{facility: ca-north, needs: [ct], is: accept}, {facility: ca-west, is: divert}]}
      - end-mode: forced-open
      - expect: {modes: {}, effective: {ca-north: limited}}
  - name: 5. Updates are owed while not open, and each change reaches each dispatch centre once
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: ca-west, status: closed, reason: work-action}
      - expect: {notices: [{to: [fresno-dispatch, madera-dispatch, tulare-dispatch]}, {to: agency-on-call, says: Work action}]}
      - at: 2027-01-12T15:00
      - expect: {overdue: {ca-west: true, ca-east: false}, effective: {ca-west: closed}}
      - declare: {facility: ca-west, status: closed, reason: work-action}
      - expect: {due: {ca-west: {status-update: 2027-01-12T21:00}}, notices: []}
      - declare: {facility: ca-west, status: open}
      - expect: {due: {ca-west: {status-update: none}}, notices: {to: madera-dispatch, says: Open}}
  - name: 5. A planned outage is announced at once and takes effect at its start
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: ca-east, status: closed, reason: facility-failure, start: 2027-01-13T02:00, end: 2027-01-13T05:00}
      - declare: {facility: ca-west, status: closed, reason: work-action, start: 2027-01-13T02:00, id: strike}
      - expect: {effective: {ca-east: open}, notices: [{to: agency-on-call, says: "02:00 on 13 Jan"}, {to: agency-on-call}]}
      - cancel-outage: {facility: ca-west, id: strike}
      - at: 2027-01-13T01:59
      - expect: {effective: {ca-east: open}}
      - at: 2027-01-13T02:00
      - expect: {effective: {ca-east: closed, ca-west: open}, due: {ca-east: {status-update: 2027-01-13T08:00}}}
      - at: 2027-01-13T05:00
      - expect: {effective: {ca-east: open}}
  - name: 5. Only the agency starts a bed poll
    start: 2027-01-12T09:00
    steps:
      - {start-bed-poll: dispatcher, refused: true}
      - start-bed-poll: ems-agency
      - answer: {duty: bed-poll, facility: ca-north, answers: &beds {ed-available: 3, critical-care-available: 1, telemetry-available: 2, med-surg-available: 8}}
      - report: {facility: ca-east, figures: *beds}
      - expect: {due: {ca-north: {bed-poll: none}, ca-east: {bed-poll: none}, ca-south: {bed-poll: 2027-01-12T09:30}}}
  - name: 5. A planned outage opens no closed hospital
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: ca-north, status: case-by-case, reason: equipment-failure, affects: [ct], start: 2027-01-12T12:00, end: 2027-01-12T13:00}
      - declare: {facility: ca-north, status: closed, reason: facility-failure}
      - at: 2027-01-12T12:00
      - expect: {effective: {ca-north: closed}}
      - at: 2027-01-12T13:00
      - expect: {effective: {ca-north: closed}}
  - name: 5. What a closure covers returns when it ends, unless its own time is over
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: ca-north, status: case-by-case, reason: equipment-failure, affects: [ct]}
      - declare: {facility: ca-north, status: closed, reason: work-action, start: 2027-01-12T10:00, end: 2027-01-12T12:00}
      - declare: {facility: ca-north, status: case-by-case, reason: equipment-failure, affects: [stemi], start: 2027-01-12T11:00, end: 2027-01-12T13:00}
      - at: 2027-01-12T11:00
      - expect: {effective: {ca-north: closed}}
      - at: 2027-01-12T12:00
      - expect: {advice: [{facility: ca-north, needs: [ct], is: consult}, {facility: ca-north, needs: [stemi], is: consult}]}
      - at: 2027-01-12T13:00
      - expect: {advice: [{facility: ca-north, needs: [ct], is: consult}, {facility: ca-north, needs: [stemi], is: accept}]}
  - name: 5. An update during an outage leaves what lies under it, and another status does not
    start: 2027-01-12T09:00
    steps:
      - declare: &scanner {facility: ca-north, status: case-by-case, reason: equipment-failure, affects: [ct]}
      - declare: {facility: ca-north, status: closed, reason: work-action, start: 2027-01-12T10:00, end: 2027-01-12T12:00}
      - declare: {<<: *scanner, facility: ca-east}
      - declare: {facility: ca-east, status: closed, reason: work-action, start: 2027-01-12T10:00, end: 2027-01-12T12:00}
      - at: 2027-01-12T11:00
      - declare: {facility: ca-north, status: closed, reason: work-action, end: 2027-01-12T11:30}
      - declare: {facility: ca-east, status: open}
      - at: 2027-01-12T12:00
      - expect: {effective: {ca-north: limited, ca-east: open}}
  - name: 5. A reopening is planned as the end of a closure
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: ca-north, status: closed, reason: work-action}
      - {declare: {facility: ca-north, status: open, start: 2027-01-12T10:00}, refused: true, because: with its end}
  - name: 2. A crew on its way is sent on when the equipment that its patient needs fails
    start: 2027-01-12T09:00
    steps:
      - assign: {near: ca-north, needs: [ct], id: affected}
      - assign: {near: ca-north, id: other}
      - depart: affected
      - declare: {facility: ca-north, status: case-by-case, reason: equipment-failure, affects: [ct]}
      - expect: {assignment: {run: affected, destination: ca-trauma}}
      - expect: {assignment: {run: other, destination: ca-north}}
  - name: 2. A consultation ends with the status that called for it
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: ca-north, status: case-by-case, reason: equipment-failure, affects: [ct]}
      - assign: {near: ca-north, needs: [ct], prefers: ca-north}
      - expect: {assignment: {state: held}, approvals: [base-physician]}
      - declare: {facility: ca-north, status: open}
      - expect: {assignment: {state: assigned, destination: ca-north}, approvals: []}
  - name: A patient who still refuses after the consultation, and signs, goes to the hospital of choice
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: ca-north, status: case-by-case, reason: equipment-failure, affects: [ct]}
      - assign: {near: ca-north, needs: [ct], prefers: ca-north, insists: true}
      - refusal-form: last
      - reject: {by: base-physician}
      - expect: {assignment: {destination: ca-north}}
  - name: 2. The refusal form may also follow the physician's advice
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: ca-north, status: case-by-case, reason: equipment-failure, affects: [ct]}
      - assign: {near: ca-north, needs: [ct], prefers: ca-north, insists: true}
      - reject: {by: base-physician}
      - expect: {assignment: {destination: ca-trauma, state: assigned}}
      - refusal-form: last
      - expect: {assignment: {destination: ca-north, state: assigned}}
  - name: 3. Trauma and burns go to the centre, and a critical stroke opens the consultation unasked
    start: 2027-01-12T09:00
    steps:
      - assign: {near: ca-east, needs: [major-trauma], prefers: ca-east}
      - expect: {assignment: {destination: ca-trauma}}
      - assign: {near: ca-west, needs: [burn]}
      - expect: {assignment: {destination: ca-trauma}}
      - declare: {facility: ca-north, status: case-by-case, reason: equipment-failure, affects: [ct]}
      - assign: {near: ca-north, acuity: critical, needs: [stroke]}
      - expect: {assignment: {destination: ca-trauma, state: held, requested: ca-north}, approvals: [base-physician]}
  - name: An unplanned closure with an end leaves the CT failure standing, as a planned one does
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: ca-north, status: case-by-case, reason: equipment-failure, affects: [ct]}
      - declare: {facility: ca-north, status: closed, reason: facility-failure, end: 2027-01-12T10:00}
      - at: 2027-01-12T10:01
      - expect: {advice: {facility: ca-north, needs: [ct], is: consult}}
  - name: 5. A mistake made during an outage is undone whole
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: ca-north, status: case-by-case, reason: equipment-failure, affects: [ct]}
      - declare: {facility: ca-north, status: closed, reason: work-action, start: 2027-01-12T10:00, end: 2027-01-12T12:00}
      - at: 2027-01-12T11:00
      - declare: {facility: ca-north, status: open, id: slip}
      - cancel-outage: {facility: ca-north, id: slip}
      - expect: {statuses: {ca-north: [closed, case-by-case]}}
      - at: 2027-01-12T12:00
      - expect: {advice: {facility: ca-north, needs: [ct], is: consult}}
