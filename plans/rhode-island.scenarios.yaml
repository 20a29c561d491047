# A number in a scenario's name is that of the rule on docs/plans/rhode-island.md.
plan: rhode-island
scenarios:
  - name: A third northern diversion opens the group until the next roll call
    start: 2027-01-12T13:00
    steps:
      - declare: {facility: landmark, status: diverting}
        refused: true
      - declare: {facility: landmark, status: diverting, authorized-by: CEO}
      - declare: {facility: landmark, status: diverting, authorized-by: CEO}
      - declare: {facility: miriam, status: diverting, authorized-by: CEO}
      - declare: {facility: kent, status: diverting, authorized-by: CEO}
      - expect: {modes: {}, effective: {landmark: diverting, miriam: diverting}}
      - declare: {facility: fatima, status: diverting, authorized-by: CEO}
      - expect: {modes: {all-accepting-north: active}, effective: {landmark: open, fatima: open, kent: diverting}}
      - at: 2027-01-12T15:59
      - declare: {facility: memorial, status: diverting, authorized-by: CEO}
        refused: true
      - at: 2027-01-12T16:00
      - expect: {modes: {}, effective: {landmark: open}}
  - name: An update is due four hours after the latest report
    start: 2027-01-12T14:00
    steps:
      - declare: {facility: kent, status: diverting, authorized-by: CEO}
      - expect: {due: {kent: {status-update: 2027-01-12T18:00, situation-report: 2027-01-12T16:00}}}
      - at: 2027-01-12T16:00
      - declare: {facility: kent, status: diverting, authorized-by: CEO}
      - expect: {due: {kent: {status-update: 2027-01-12T20:00}}}
      - at: 2027-01-12T20:01
      - expect: {overdue: {kent: true}, effective: {kent: diverting}}
  - name: A disaster cancels diversion statewide and takes nobody
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: landmark, status: diverting, authorized-by: CEO}
      - expect: {advice: {facility: landmark, needs: [shock], is: accept}}
      - expect: {advice: {facility: landmark, age: 8, is: divert}}
      - declare: {facility: westerly, status: internal-disaster}
      - expect: {modes: {disaster-override: active}, effective: {landmark: open, westerly: closed}}
      - expect: {advice: {facility: westerly, needs: [cardiac-arrest], is: divert}}
      - declare: {facility: westerly, status: accepting}
      - expect: {modes: {}, effective: {landmark: open}}
  - name: Major trauma goes to the Level I centre only within 30 minutes
    start: 2027-01-12T09:00
    steps:
      - assign: {near: kent, trauma-score: 10}
      - expect: {assignment: {destination: rhode-island-hospital}}
      - assign: {near: kent, trauma-score: 10, needs: [airway]}
      - expect: {assignment: {destination: kent}}
      - assign: {near: westerly, trauma-score: 10}
      - expect: {assignment: {destination: westerly}}
  - name: 1. A second southern diversion clears the group, and nothing resumes
    start: 2027-01-12T17:00
    steps:
      - declare: {facility: landmark, status: diverting, authorized-by: CEO}
      - declare: {facility: kent, status: diverting, authorized-by: CEO}
      - declare: {facility: newport, status: diverting, authorized-by: CEO}
      - expect: {modes: {all-accepting-south: active}, declared: {kent: accepting, newport: accepting, landmark: diverting}}
      - {declare: {facility: westerly, status: diverting, authorized-by: CEO}, refused: true, because: modes.all-accepting-south}
      - {end-mode: all-accepting-south, refused: true, because: by rule}
      - declare: {facility: hasbro, status: diverting, authorized-by: CEO}
      - at: 2027-01-13T00:00
      - expect: {modes: {}, declared: {kent: accepting}}
      - declare: {facility: westerly, status: diverting, authorized-by: CEO}
      - expect: {effective: {westerly: diverting}}
  - name: 1. A trip exactly at a roll call lasts to the next, on the night the clocks go back
    start: 2027-11-06T23:59
    steps:
      - declare: {facility: kent, status: diverting, authorized-by: CEO}
      - at: 2027-11-07T00:00
      - declare: {facility: newport, status: diverting, authorized-by: CEO}
      - at: 2027-11-07T07:59
      - expect: {modes: {all-accepting-south: active}}
      - at: 2027-11-07T08:00-05:00
      - expect: {modes: {}}
  - name: 2. Rhode Island Hospital trips both groups at once
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: landmark, status: diverting, authorized-by: CEO}
      - declare: {facility: miriam, status: diverting, authorized-by: CEO}
      - declare: {facility: kent, status: diverting, authorized-by: CEO}
      - declare: {facility: rhode-island-hospital, status: diverting, authorized-by: CEO}
      - expect: {modes: {all-accepting-north: active, all-accepting-south: active}, effective: {kent: open, miriam: open, rhode-island-hospital: open}}
  - name: 2. Opened by one group, it stops counting in the other
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: rhode-island-hospital, status: diverting, authorized-by: CEO}
      - declare: {facility: kent, status: diverting, authorized-by: CEO}
      - declare: {facility: landmark, status: diverting, authorized-by: CEO}
      - declare: {facility: miriam, status: diverting, authorized-by: CEO}
      - expect: {modes: {all-accepting-south: active}, effective: {landmark: diverting, miriam: diverting, rhode-island-hospital: open}}
      - {declare: {facility: rhode-island-hospital, status: diverting, authorized-by: CEO}, refused: true}
  - name: 3. The override lasts until the last disaster ends, and no mode opens a closed hospital
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: kent, status: diverting, authorized-by: CEO}
      - declare: {facility: newport, status: diverting, authorized-by: CEO}
      - declare: {facility: westerly, status: internal-disaster}
      - declare: {facility: providence-va, status: internal-disaster}
      - expect: {modes: {all-accepting-south: active, disaster-override: active}, effective: {westerly: closed}}
      - declare: {facility: westerly, status: accepting}
      - at: 2027-01-12T16:00
      - {declare: {facility: hasbro, status: diverting, authorized-by: CEO}, refused: true, because: modes.disaster-override}
      - declare: {facility: providence-va, status: accepting}
      - declare: {facility: hasbro, status: diverting, authorized-by: CEO}
      - expect: {modes: {}}
  - name: 4. Whom a diverting ED still accepts
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: miriam, status: diverting, authorized-by: CEO}
      - declare: {facility: rhode-island-hospital, status: diverting, authorized-by: CEO}
      - declare: {facility: hasbro, status: diverting, authorized-by: CEO}
      - expect:
          advice:
            - {facility: miriam, is: divert}
            - {facility: miriam, needs: [active-labor], is: accept}
            - {facility: miriam, needs: [respiratory-distress], is: accept}
            - {facility: miriam, transfer: true, is: accept}
            - {facility: miriam, needs: [major-trauma], is: divert}
            - {facility: miriam, insists: true, is: consult}
            - {facility: miriam, discharged-from: miriam, is: consult}
            - {facility: miriam, acuity: critical, is: consult}
            - {facility: rhode-island-hospital, needs: [major-trauma], is: accept}
            - {facility: rhode-island-hospital, trauma-score: 10, is: accept}
            - {facility: hasbro, age: 16, is: accept}
            - {facility: hasbro, age: 17, is: divert}
  - name: 4. A consultation holds the assignment while the crew starts toward another ED
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: miriam, status: diverting, authorized-by: CEO}
      - assign: {near: miriam, prefers: miriam, insists: true}
      - expect: {assignment: {state: held, destination: memorial, requested: miriam}, approvals: [medical-control]}
      - depart: last
      - {approve: {by: dispatcher}, refused: true}
      - approve: {by: medical-control}
      - expect: {assignment: {state: assigned, destination: miriam, step: en-route}, approvals: []}
      - assign: {near: miriam, prefers: miriam, insists: true}
      - reject: {by: medical-control}
      - expect: {assignment: {state: assigned, destination: memorial}}
  - name: 5. A situation report is owed even when the diversion is overridden
    start: 2027-01-12T14:00
    steps:
      - declare: {facility: kent, status: diverting, authorized-by: CEO}
      - declare: {facility: newport, status: diverting, authorized-by: CEO}
      - expect: {due: {newport: {situation-report: 2027-01-12T16:00, status-update: none}, kent: {situation-report: 2027-01-12T16:00, status-update: none}}}
      - {answer: {duty: situation-report, facility: kent, answers: {reason: Boarding}}, refused: true, because: ed-available}
      - answer:
          duty: situation-report
          facility: kent
          answers: {reason: Boarding, ed-available: 0, critical-care-available: 1, telemetry-available: 0, med-surg-available: 2, ed-holding: 14, surge-holding: 3}
      - at: 2027-01-12T16:00
      - expect: {due: {kent: {situation-report: none}, newport: {situation-report: 2027-01-12T16:00}}, overdue: {newport: false}}
  - name: 5. A roll-call answer is a report, and four hours are elapsed hours when the clocks go forward
    start: 2027-03-13T22:00
    steps:
      - declare: {facility: kent, status: internal-disaster}
      - at: 2027-03-14T00:05
      - answer: {duty: roll-call, facility: kent}
      - at: 2027-03-14T05:04
      - expect: {due: {kent: {status-update: 2027-03-14T05:05}}, overdue: {kent: false}}
      - at: 2027-03-14T05:05
      - expect: {overdue: {kent: true}, effective: {kent: closed}}
  - name: 6. A roll call opens with the month's host, and logs answers, silence and follow-up
    start: 2027-01-31T15:59
    steps:
      - {answer: {duty: roll-call, facility: kent}, refused: true}
      - at: 2027-01-31T16:00
      - expect: {roll-call: {host: newport, open: true, called: 17, log: {butler: awaited, ri-ema: none, airport: none}}}
      - answer: {duty: roll-call, facility: [kent, butler]}
      - declare: {facility: miriam, status: accepting}
      - {answer: {duty: roll-call, facility: airport}, refused: true, because: not called}
      - at: 2027-01-31T16:15
      - {answer: {duty: roll-call, facility: fatima, answers: {by-phone: true}}, as: newport}
      - answer: {duty: roll-call, facility: hasbro}
      - expect: {roll-call: {log: {kent: answered, butler: answered, miriam: answered, landmark: silent, fatima: phoned, hasbro: late}}}
      - at: 2027-02-01T00:00
      - expect: {roll-call: {host: memorial, called: 15, log: {butler: none, metro-control: awaited}}}
      - at: 2027-02-01T08:00
      - expect: {roll-call: {called: 19, log: {naval-clinic: awaited, indian-health: none}}}
      - at: 2027-02-01T16:00
      - expect: {roll-call: {called: 19, log: {naval-clinic: none, indian-health: awaited}}}
  - name: 6. An augmented roll call stays open until every ED has given its beds
    start: 2027-01-12T23:00
    steps:
      - {augment-roll-call: kent, refused: true}
      - augment-roll-call: health-department
      - at: 2027-01-13T00:00
      - answer: {duty: roll-call, facility: [kent, southern-control, metro-control]}
      - answer:
          duty: roll-call
          facility: [landmark, memorial, fatima, roger-williams, miriam, rhode-island-hospital, newport, south-county, westerly, women-and-infants, hasbro, providence-va]
          answers: &beds {ed-available: 3, critical-care-available: 1, telemetry-available: 2, med-surg-available: 8, ed-holding: 4, surge-holding: 0}
      - expect: {roll-call: {open: true}, notices: []}
      - answer: {duty: roll-call, facility: kent, answers: *beds}
      - expect: {roll-call: {open: false}, notices: {to: metro-control, says: Every ED is open}}
  - name: 7. Thirty minutes is inclusive, and beyond it air transport is suggested
    start: 2027-01-12T09:00
    steps:
      - assign: {near: newport, needs: [major-trauma], road-minutes: {rhode-island-hospital: 30}}
      - expect: {assignment: {destination: rhode-island-hospital, basis: specialty-centre, directives: [contact-medical-control]}}
      - assign: {near: newport, needs: [major-trauma], road-minutes: {rhode-island-hospital: 31}}
      - expect: {assignment: {destination: newport, directives: [contact-medical-control, air-transport]}}
      - assign: {near: kent, trauma-score: 11}
      - expect: {assignment: {destination: kent}}
      - declare: {facility: rhode-island-hospital, status: internal-disaster}
      - assign: {near: kent, trauma-score: 10}
      - expect: {assignment: {destination: kent, directives: [contact-medical-control, air-transport]}}
  - name: 7. A child with a score of 10 or less needs medical control, even when the nearest ED will do
    start: 2027-01-12T09:00
    steps:
      - assign: {near: kent, age: 8, trauma-score: 10}
      - expect: {assignment: {destination: kent, directives: [contact-medical-control]}}
      - assign: {near: kent, age: 8, trauma-score: 11}
      - expect: {assignment: {destination: kent, directives: []}}
      - assign: {near: kent, age: 40}
      - expect: {assignment: {directives: []}}
  - name: 7. A child is known by size, and by age only when no size is given
    start: 2027-01-12T09:00
    steps:
      - assign: {near: kent, age: 8, trauma-score: 8}
      - expect: {assignment: {destination: hasbro}}
      - assign: {near: kent, age: 8, trauma-score: 9}
      - expect: {assignment: {destination: kent}}
      - assign: {near: kent, age: 15, height-cm: 175, weight-kg: 70, trauma-score: 10}
      - expect: {assignment: {destination: rhode-island-hospital}}
      - assign: {near: kent, age: 17, weight-kg: 34, needs: [major-trauma]}
      - expect: {assignment: {destination: hasbro}}
  - name: 8. Each change and each recap goes to the control centres, which confirm receipt
    start: 2027-01-12T15:00
    steps:
      - declare: {facility: kent, status: diverting, authorized-by: CEO}
      - declare: {facility: kent, status: diverting, authorized-by: CEO}
      - confirm-notices: southern-control
      - confirm-notices: metro-control
      - expect: {notices: {to: [landmark, hasbro, southern-control, metro-control], says: Accepting to Diverting, confirmed: true}}
      - at: 2027-01-12T16:15
      - confirm-notices: metro-control
      - expect: {notices: {to: [southern-control, metro-control], says: "Kent Hospital: Diverting", confirmed: false}}
  - name: 4. A transfer whose receiver closes is held, and all concerned are told
    start: 2027-01-12T13:00
    steps:
      - assign: {near: westerly, transfer: true, prefers: kent}
      - depart: last
      - declare: {facility: kent, status: internal-disaster}
      - expect:
          assignment: {destination: none, state: held, alternatives: [south-county, newport, rhode-island-hospital]}
          notices: [{to: [ems, dispatcher, coordinator, westerly, kent], says: transfer is held}, {says: Internal disaster}, {says: Disaster override}]
      - declare: {facility: kent, status: accepting}
      - expect: {assignment: {destination: kent, state: assigned}}
  - name: 7. A short adult is no child
    start: 2027-01-12T13:00
    steps:
      - assign: {near: hasbro, age: 85, height-cm: 150, weight-kg: 60, needs: [stemi]}
      - expect: {assignment: {destination: rhode-island-hospital}}
      - {assign: {near: hasbro, weight-kg: 0, needs: [major-trauma]}, refused: true}
  - name: 3. No diversion resumes after a planned disaster
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: kent, status: diverting, authorized-by: CEO}
      - declare: {facility: kent, status: internal-disaster, start: 2027-01-12T10:00, end: 2027-01-12T12:00}
      - at: 2027-01-12T12:00
      - expect: {declared: {kent: accepting}}
  - name: 4. The neighbour of a transfer's sender may still receive it
    start: 2027-01-12T09:00
    steps:
      - assign: {near: women-and-infants, transfer: true, prefers: miriam, needs: [major-trauma]}
      - declare: {facility: miriam, status: internal-disaster}
      - expect: {assignment: {state: held, alternatives: [rhode-island-hospital]}}
      - override: {destination: rhode-island-hospital, reason: Accepted by the trauma service}
      - expect: {assignment: {destination: rhode-island-hospital, state: assigned}}
  - name: A cardiac arrest is not driven across the state because of a recent discharge
    start: 2027-01-12T09:00
    steps:
      - assign: {near: westerly, acuity: critical, needs: [cardiac-arrest], discharged-from: miriam}
      - expect: {assignment: {destination: westerly}}
  - name: An adult arrest beside the women's hospital goes to the general ED 300 m on
    start: 2027-01-12T09:00
    steps:
      - assign: {near: women-and-infants, age: 60, acuity: critical, needs: [cardiac-arrest]}
      - expect: {assignment: {destination: rhode-island-hospital}}
  - name: An 85-year-old of 150 cm is an adult
    start: 2027-01-12T09:00
    steps:
      - assign: {near: kent, age: 85, height-cm: 150, weight-kg: 60, needs: [major-trauma]}
      - expect: {assignment: {destination: rhode-island-hospital}}
  - name: Critical trauma does not pass the only local ED without a consultation
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: westerly, status: diverting, authorized-by: CEO}
      - assign: {near: westerly, acuity: critical, trauma-score: 6, needs: [major-trauma]}
      - expect: {approvals: [medical-control]}
  - name: Naming a consult ED in a decline opens the consultation
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: miriam, status: diverting, authorized-by: CEO}
      - assign: {near: miriam, prefers: miriam, insists: true}
      - decline: {run: last, reason: Patient insists, destination: miriam}
      - expect: {assignment: {state: held, requested: miriam}, approvals: [medical-control]}
  - name: 7. The specialty hospitals get their own patients, and no others
    start: 2027-01-12T09:00
    steps:
      - assign: {near: women-and-infants, needs: [stemi], prefers: women-and-infants}
      - expect: {assignment: {destination: rhode-island-hospital}}
      - assign: {near: women-and-infants, acuity: critical, prefers: women-and-infants}
      - expect: {assignment: {destination: rhode-island-hospital}}
      - assign: {near: rhode-island-hospital, needs: [active-labor]}
      - expect: {assignment: {destination: women-and-infants}}
      - assign: {near: women-and-infants, needs: [pregnant, major-trauma]}
      - expect: {assignment: {destination: rhode-island-hospital}}
      - assign: {near: rhode-island-hospital, age: 2, needs: [cardiac-arrest]}
      - expect: {assignment: {destination: hasbro}}
      - assign: {near: providence-va}
      - expect: {assignment: {destination: roger-williams}}
      - assign: {near: roger-williams, acuity: critical, prefers: providence-va}
      - expect: {assignment: {destination: providence-va}}
  - name: A time-critical patient's wish adds ten minutes at most
    start: 2027-01-12T09:00
    steps:
      - assign: {near: kent, needs: [stemi], prefers: miriam, road-minutes: {kent: 4, miriam: 14}}
      - expect: {assignment: {destination: miriam}}
      - assign: {near: kent, needs: [stemi], prefers: miriam, road-minutes: {kent: 4, miriam: 15}}
      - expect: {assignment: {destination: kent}}
      - assign: {near: westerly, needs: [stroke], discharged-from: miriam}
      - expect: {assignment: {destination: westerly}}
      - assign: {near: westerly, discharged-from: miriam}
      - expect: {assignment: {destination: miriam}}
  - name: 4. A stroke at the only local ED stays there while medical control is asked
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: westerly, status: diverting, authorized-by: CEO}
      - assign: {near: westerly, needs: [stroke]}
      - expect: {assignment: {destination: westerly, state: held}, approvals: [medical-control]}
      - reject: {by: medical-control}
      - expect: {assignment: {destination: south-county, state: assigned}}
