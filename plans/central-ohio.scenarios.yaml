# A number in a scenario's name is that of the rule on docs/plans/central-ohio.md.
plan: central-ohio
scenarios:
  - name: Three hospitals propose the plan, patients rotate, the survey ends it
    start: 2027-01-12T13:00
    steps:
      - declare: {facility: grant, status: divert}
      - declare: {facility: riverside, status: divert}
      - declare: {facility: oh-powell, status: divert}
      - expect: {modes: {}}
      - declare: {facility: doctors, status: divert}
      - expect: {modes: {transport-plan: proposed}, effective: {grant: diverting}}
      - start-mode: transport-plan
      - expect: {modes: {transport-plan: active}, declared: {grant: high-star}, effective: {grant: advisory}}
      - arrive: {facility: grant, count: 3}
      - assign: {near: grant, count: 53}
      - expect: {counts: {grant: 4, riverside: 4, osu-east: 4, diley-ridge: 2, oh-powell: 2}}
      - set-ratio: {facility: grant, ratio: 3}
        refused: true
      - at: 2027-01-12T19:30
      - survey: {facility: grant, would-divert: false}
      - at: 2027-01-12T19:59
      - expect: {modes: {transport-plan: active}}
      - at: 2027-01-12T20:00
      - expect: {modes: {}}
  - name: A closed ED leaves the rotation and rejoins with no backlog
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: grant, status: closed}
      - declare: {facility: riverside, status: divert}
      - declare: {facility: doctors, status: divert}
      - start-mode: transport-plan
      - assign: {near: grant, count: 104}
      - expect: {counts: {grant: 0, riverside: 8}}
      - declare: {facility: grant, status: open}
      - assign: {near: grant, count: 56}
      - expect: {counts: {grant: 4, riverside: 12}}
  - name: 1. Any mix of three adult hospitals proposes, and a fall in the count withdraws
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: grant, status: closed}
      - declare: {facility: riverside, status: equipment-failure, affects: [ct]}
      - declare: {facility: nationwide-childrens, status: divert}
      - declare: {facility: osu-east, status: high-star}
      - expect: {modes: {}}
      - declare: {facility: diley-ridge, status: divert}
      - expect: {modes: {transport-plan: proposed}}
      - declare: {facility: grant, status: open}
      - expect: {modes: {}, effective: {diley-ridge: diverting}}
  - name: 1. Dispatch starts and ends the plan by hand, with a reason
    start: 2027-01-12T09:00
    steps:
      - {start-mode: transport-plan, refused: true, because: reason}
      - {start-mode: transport-plan, reason: Ice storm, as: grant, refused: true}
      - {start-mode: transport-plan, reason: Ice storm}
      - {start-mode: transport-plan, reason: Again, refused: true, because: already active}
      - {end-mode: transport-plan, refused: true, because: reason}
      - {end-mode: transport-plan, reason: Roads are clear}
      - expect: {modes: {}}
  - name: 1. A proposal that dispatch turns down returns when another hospital diverts
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: grant, status: divert}
      - declare: {facility: riverside, status: divert}
      - declare: {facility: doctors, status: divert}
      - end-mode: transport-plan
      - declare: {facility: grant, status: divert}
      - expect: {modes: {}}
      - declare: {facility: st-anns, status: divert}
      - expect: {modes: {transport-plan: proposed}}
  - name: 2. A new diversion converts too, and the plan outlasts its trigger
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: grant, status: divert}
      - declare: {facility: riverside, status: divert}
      - declare: {facility: doctors, status: divert}
      - start-mode: transport-plan
      - {declare: {facility: oh-powell, status: divert}, warned: true}
      - expect: {declared: {oh-powell: high-star, doctors: high-star}, advice: {facility: oh-powell, is: accept}}
      - declare: {facility: grant, status: open}
      - expect: {modes: {transport-plan: active}}
  - name: 3. Slots fill nearest first, and counts restart with each activation
    start: 2027-01-12T09:00
    steps:
      - start-mode: transport-plan
      - assign: {near: grant, count: 4, prefers: riverside}
      - expect: {counts: {grant: 4, riverside: 0}}
      - assign: {near: grant}
      - expect: {assignment: {destination: osu-east, basis: rotation}}
      - end-mode: transport-plan
      - start-mode: transport-plan
      - assign: {near: grant}
      - expect: {counts: {grant: 1, osu-east: 0}}
  - name: 3. With no suitable slot left, one is borrowed from the next round
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: oh-powell, status: equipment-failure, affects: [ct]}
      - start-mode: transport-plan
      - assign: {near: grant, count: 55, needs: [ct]}
      - expect: {counts: {grant: 5, oh-powell: 0, riverside: 4}}
      - assign: {near: grant, count: 2}
      - expect: {counts: {grant: 5, oh-powell: 2}}
      - assign: {near: grant, count: 4}
      - expect: {counts: {grant: 8, osu-east: 5}}
  - name: 4. A patient counts once, at the ED actually reached
    start: 2027-01-12T09:00
    steps:
      - assign: {near: doctors, id: early}
      - start-mode: transport-plan
      - arrive: {run: early}
      - assign: {near: grant}
      - accept: last
      - depart: last
      - arrive: {run: last, facility: riverside}
      - {arrive: {run: last, facility: riverside}, refused: true, because: transfer-care}
      - transfer-care: last
      - {cancel: last, refused: true}
      - assign: {near: grant, acuity: critical}
      - arrive: {run: last}
      - expect: {counts: {grant: 1, riverside: 1, doctors: 1}, assignment: {step: arrived}}
  - name: 4. Excess carries over, and a cancelled run gives its slot back
    start: 2027-01-12T09:00
    steps:
      - start-mode: transport-plan
      - arrive: {facility: diley-ridge, count: 3}
      - assign: {near: oh-powell, count: 2}
      - cancel: last
      - assign: {near: oh-powell}
      - expect: {assignment: {destination: oh-powell}, counts: {oh-powell: 2}}
      - assign: {near: grant, count: 52}
      - assign: {near: diley-ridge, count: 2}
      - expect: {counts: {diley-ridge: 4, oh-pickerington: 3}}
  - name: 5. A crew bound for an ED that closes is told and offered another
    start: 2027-01-12T09:00
    steps:
      - start-mode: transport-plan
      - assign: {near: grant}
      - depart: last
      - expect: {notices: any}
      - declare: {facility: grant, status: closed}
      - expect:
          assignment: {destination: osu-east, step: en-route}
          counts: {grant: 0, osu-east: 1}
          advice: {facility: grant, acuity: critical, is: divert}
          notices: [{to: ems, says: Go to Ohio State University Hospital East}, {to: incident-liaison}, {to: riverside}]
      - {override: {destination: grant, reason: Nearest}, refused: true, because: takes nobody}
      - arrive: {run: last, facility: grant}
      - expect: {counts: {grant: 1, osu-east: 0}}
  - name: 6. Equipment failure turns away the needs it names, even when critical
    start: 2027-01-12T09:00
    steps:
      - {declare: {facility: grant, status: equipment-failure}, refused: true, because: affects}
      - assign: {near: grant, needs: [ct]}
      - declare: {facility: grant, status: equipment-failure, affects: [ct]}
      - expect: {assignment: {destination: osu-east}}
      - expect: {advice: [{facility: grant, needs: [ct], acuity: critical, is: divert}, {facility: grant, needs: [stemi], is: accept}]}
  - name: 7. Critical, specialty and returning patients are neither diverted nor rotated
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: grant, status: divert}
      - expect:
          advice:
            - {facility: grant, is: divert}
            - {facility: grant, acuity: critical, is: accept}
            - {facility: grant, needs: [dialysis], is: accept}
            - {facility: grant, discharged-from: grant, is: accept}
            - {facility: grant, discharged-from: riverside, is: divert}
      - start-mode: transport-plan
      - arrive: {facility: grant, count: 4}
      - assign: {near: grant, acuity: critical, prefers: riverside}
      - expect: {assignment: {destination: grant}}
      - assign: {near: doctors, needs: [transplant], prefers: grant}
      - assign: {near: doctors, discharged-from: grant}
      - expect: {counts: {grant: 7, doctors: 0}}
  - name: 7. The children's hospital takes no adults and diverts no child who is not pregnant
    start: 2027-01-12T09:00
    steps:
      - expect: {advice: {facility: nationwide-childrens, age: 18, acuity: critical, is: divert}}
      - declare: {facility: nationwide-childrens, status: divert}
      - expect: {advice: [{facility: nationwide-childrens, age: 17, is: accept}, {facility: nationwide-childrens, age: 17, needs: [pregnant], is: divert}]}
      - start-mode: transport-plan
      - assign: {near: doctors, age: 8, prefers: nationwide-childrens}
      - expect: {assignment: {destination: nationwide-childrens}, counts: {nationwide-childrens: 0}}
      - assign: {near: nationwide-childrens}
      - expect: {assignment: {destination: grant}}
  - name: 8. A decline is allowed only when none of the four nearest was offered
    start: 2027-01-12T09:00
    steps:
      - start-mode: transport-plan
      - assign: {near: grant}
      - expect: {assignment: {among-nearest: true, alternatives: [osu-east, mount-carmel-west, osu-wexner]}, notices: any}
      - decline: {reason: Family is there, destination: osu-wexner}
      - expect: {assignment: {destination: osu-wexner, declines-allowed: [false]}, notices: {to: ems-supervisor, says: Family is there}}
      - assign: {near: grant, count: 16}
      - expect: {assignment: {destination: riverside, among-nearest: false}}
      - decline: {reason: Too far, destination: grant}
      - expect: {assignment: {declines-allowed: [true]}, counts: {grant: 5, riverside: 0}, notices: []}
  - name: 9. During an activation a ratio only rises, and the rise lapses on the minute
    start: 2027-01-12T09:00
    steps:
      - start-mode: transport-plan
      - set-ratio: {facility: grant, ratio: 5}
      - set-ratio: {facility: grant, ratio: 7, until: 2027-01-12T11:00}
      - {set-ratio: {facility: grant, ratio: 6, approved-by: [nurse-manager, medical-director]}, refused: true, because: lowered}
      - assign: {near: grant, count: 8}
      - at: 2027-01-12T10:59
      - expect: {ratios: {grant: 7}, counts: {grant: 7}}
      - at: 2027-01-12T11:00
      - expect: {ratios: {grant: 5}}
      - end-mode: transport-plan
      - expect: {ratios: {grant: 4}}
  - name: 9. At other times a ratio needs two approvals, and dispatch may override an assignment
    start: 2027-01-12T09:00
    steps:
      - {set-ratio: {facility: grant, ratio: 1}, refused: true, because: nurse-manager and medical-director}
      - {set-ratio: {facility: grant, ratio: 1, approved-by: [nurse-manager]}, refused: true}
      - {set-ratio: {facility: grant, ratio: 1, approved-by: [nurse-manager, admin]}, refused: true}
      - set-ratio: {facility: grant, ratio: 1, approved-by: [nurse-manager, medical-director]}
      - start-mode: transport-plan
      - assign: {near: grant, count: 2}
      - expect: {counts: {grant: 1, osu-east: 1}}
      - {override: {destination: doctors, reason: Balance}, as: ems, refused: true}
      - override: {destination: doctors, reason: Balance}
      - expect: {assignment: {destination: doctors, basis: override}, counts: {osu-east: 0, doctors: 1}}
  - name: 10. Silence counts as would, except for high; at the end high-star stays and owes an update
    start: 2027-01-12T18:00
    steps:
      - start-mode: transport-plan
      - declare: {facility: grant, status: divert}
      - declare: {facility: riverside, status: high-star}
      - declare: {facility: doctors, status: closed}
      - declare: {facility: st-anns, status: high}
      - declare: {facility: oh-powell, status: divert}
      - {survey: {facility: grant, would-divert: false}, refused: true}
      - at: 2027-01-12T19:30
      - expect: {due: {st-anns: {survey: 2027-01-12T20:00}, oh-powell: {survey: none}, osu-east: {survey: none}}}
      - {survey: {facility: oh-powell, would-divert: true}, refused: true}
      - at: 2027-01-12T20:00
      - {survey: {facility: grant, would-divert: false}, refused: true}
      - expect: {modes: {transport-plan: active}}
      - at: 2027-01-13T07:30
      - survey: {facility: riverside, would-divert: false}
      - at: 2027-01-13T08:00
      - declare: {facility: grant, status: high-star}
      - expect: {modes: {}, declared: {riverside: high-star}, due: {grant: {status-update: 2027-01-13T16:00}}}
  - name: 10. A plan started at the survey waits for the next, across the spring clock change
    start: 2027-03-13T19:30
    steps:
      - start-mode: transport-plan
      - at: 2027-03-14T07:00
      - declare: {facility: grant, status: divert}
      - at: 2027-03-14T07:59
      - expect: {modes: {transport-plan: active}}
      - at: 2027-03-14T08:00-04:00
      - expect: {modes: {}, declared: {grant: high-star}, due: {grant: {status-update: 2027-03-14T08:30}}}
  - name: 10. A hospital that diverts while the survey is open is asked and counted
    start: 2027-01-12T19:00
    steps:
      - start-mode: transport-plan
      - declare: {facility: grant, status: high}
      - declare: {facility: riverside, status: divert}
      - at: 2027-01-12T19:45
      - survey: {facility: grant, would-divert: true}
      - declare: {facility: doctors, status: divert}
      - at: 2027-01-12T20:00
      - expect: {modes: {transport-plan: active}}
  - name: 11. A mass casualty masks diversion and rotates everyone but its own patients
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: grant, status: divert}
      - declare: {facility: osu-east, status: closed}
      - start-mode: mass-casualty
      - expect: {declared: {grant: divert}, effective: {grant: open, osu-east: closed}}
      - assign: {near: doctors, mass-casualty: true, prefers: grant, count: 6}
      - expect: {assignment: {destination: grant, basis: incident-command}, counts: {grant: 0}}
      - assign: {near: grant, count: 5}
      - expect: {counts: {grant: 4, osu-east: 0, mount-carmel-west: 1}}
      - end-mode: mass-casualty
      - expect: {effective: {grant: diverting}}
  - name: 12. Every ED owes an update in eight elapsed hours, also when the clocks go back
    start: 2027-11-06T22:00
    steps:
      - expect: {due: {oh-obetz: {status-update: 2027-11-07T05:00}}}
      - at: 2027-11-07T01:30-05:00
      - declare: {facility: grant, status: high}
      - at: 2027-11-07T05:00
      - expect: {overdue: {oh-obetz: true, grant: false}, effective: {oh-obetz: open}, due: {grant: {status-update: 2027-11-07T09:30}}}
      - declare: {facility: oh-obetz, status: open}
      - expect: {overdue: {oh-obetz: false}}
  - name: 12. Failures, closures, activation and termination are announced
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: doctors, status: high}
      - declare: {facility: grant, status: equipment-failure, affects: [ct, stroke]}
      - expect: {notices: {to: [ems, oh-powell], channels: radio, says: stroke and CT}}
      - declare: {facility: riverside, status: closed}
      - expect: {notices: [{to: ems, channels: radio}, {to: incident-liaison}]}
      - start-mode: transport-plan
      - end-mode: transport-plan
      - expect:
          notices:
            - {to: [grant, oh-powell, call-down-list], channels: [page, radio], says: in effect}
            - {to: [grant, oh-powell, call-down-list], channels: [page, radio], says: ended}
  - name: 12. A quality report is followed up, and has a blinded view
    start: 2027-01-12T09:00
    steps:
      - quality-report: {submitter: Sample Medic, agency: Medic 12, details: Grant Medical Center turned Medic 12 away.}
      - expect: {due: {quality-reviewer: {quality-review: 2027-01-26T09:00}}, blinded: ["[withheld] turned [withheld] away."]}
      - {follow-up: {contacted: Both, resolved: true}, as: grant, refused: true}
      - follow-up: {contacted: Both, resolved: false}
      - expect: {due: {quality-reviewer: {quality-review: none}}}
  - name: 7. A patient who cannot return to the hospital of discharge is rotated
    start: 2027-01-12T09:00
    steps:
      - start-mode: transport-plan
      - declare: {facility: grant, status: closed}
      - assign: {near: grant, discharged-from: grant}
      - expect: {assignment: {basis: rotation}}
  - name: 6. A diversion hides no equipment failure, whichever was planned
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: grant, status: equipment-failure, affects: [ct], start: 2027-01-12T10:00, end: 2027-01-12T18:00}
      - declare: {facility: grant, status: divert}
      - declare: {facility: doctors, status: divert, start: 2027-01-12T10:00}
      - declare: {facility: doctors, status: equipment-failure, affects: [ct]}
      - at: 2027-01-12T10:00
      - expect: {advice: [{facility: grant, acuity: critical, needs: [ct], is: divert}, {facility: doctors, acuity: critical, needs: [ct], is: divert}]}
  - name: A critical STEMI goes to the hospital that the crew names, not a free-standing ED
    start: 2027-01-12T09:00
    steps:
      - assign: {near: oh-hilliard, acuity: critical, needs: [stemi], prefers: riverside}
      - expect: {assignment: {destination: riverside}}
  - name: A critical child goes to the children's hospital that the crew names, 1.4 km away
    start: 2027-01-12T09:00
    steps:
      - assign: {near: grant, age: 3, acuity: critical, prefers: nationwide-childrens}
      - expect: {assignment: {destination: nationwide-childrens}}
  - name: Major trauma is no stable medical patient, and is not rotated
    start: 2027-01-12T09:00
    steps:
      - start-mode: transport-plan
      - assign: {near: grant, count: 20}
      - assign: {near: grant, needs: [major-trauma]}
      - expect: {assignment: {destination: grant}}
  - name: A stroke is not sent to an ED whose CT is down
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: grant, status: equipment-failure, affects: [ct]}
      - expect: {advice: {facility: grant, needs: [stroke], is: divert}}
  - name: After declining a far ED the crew is offered one of the four nearest
    start: 2027-01-12T09:00
    steps:
      - start-mode: transport-plan
      - assign: {near: doctors, count: 51}
      - expect: {assignment: {among-nearest: false}}
      - decline: {run: last, reason: Not among the four closest}
      - expect: {assignment: {among-nearest: true}}
  - name: A transfer that loses its receiver is held, not sent to an ED that never accepted it
    start: 2027-01-12T09:00
    steps:
      - assign: {near: mc-lewis-center, transfer: true, acuity: critical, needs: [stemi], prefers: riverside}
      - expect: {assignment: {destination: riverside}}
      - declare: {facility: riverside, status: closed}
      - expect: {assignment: {state: held}}
  - name: 7. From a free-standing ED's door, each need goes to a hospital that can treat it
    start: 2027-01-12T09:00
    steps:
      - assign: {near: oh-powell, needs: [stemi]}
      - expect: {assignment: {destination: dublin-methodist, basis: specialty-centre}}
      - assign: {near: oh-powell, needs: [stroke], prefers: oh-powell}
      - expect: {assignment: {destination: dublin-methodist}, advice: {facility: oh-powell, needs: [stroke], is: divert}}
      - assign: {near: diley-ridge, needs: [active-labor]}
      - expect: {assignment: {destination: mount-carmel-east}}
      - assign: {near: oh-powell, trauma-score: 7}
      - expect: {assignment: {destination: riverside, alternatives: [osu-wexner, mount-carmel-west, grant]}}
      - assign: {near: oh-hilliard, needs: [burn]}
      - expect: {assignment: {destination: osu-wexner}}
      - assign: {near: oh-obetz, age: 6, needs: [major-trauma]}
      - expect: {assignment: {destination: nationwide-childrens}}
      - assign: {near: oh-powell, needs: [cardiac-arrest, stemi], prefers: riverside}
      - expect: {assignment: {destination: oh-powell}}
  - name: 7. A STEMI stays with fit EDs through a decline, a closure and a rotation, and an override is warned of
    start: 2027-01-12T09:00
    steps:
      - start-mode: transport-plan
      - arrive: {facility: dublin-methodist, count: 2}
      - assign: {near: oh-hilliard, needs: [stemi]}
      - expect: {assignment: {destination: dublin-methodist}}
      - decline: {reason: The bridge is shut}
      - expect: {assignment: {destination: doctors}}
      - depart: last
      - declare: {facility: doctors, status: equipment-failure, affects: [stemi]}
      - expect: {assignment: {destination: riverside}}
      - declare: {facility: riverside, status: closed}
      - expect: {assignment: {destination: osu-wexner}}
      - {override: {destination: oh-hilliard, reason: Medical control's order}, warned: true}
  - name: 7. An arrest passes an ED only if that is out of order for an arrest, or another is close
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: oh-obetz, status: equipment-failure, affects: [ct]}
      - assign: {near: oh-obetz, needs: [cardiac-arrest, ct]}
      - expect: {assignment: {destination: oh-obetz}}
      - declare: {facility: grant, status: equipment-failure, affects: [ct]}
      - assign: {near: grant, needs: [cardiac-arrest, ct]}
      - expect: {assignment: {destination: osu-east}}
      - declare: {facility: oh-powell, status: equipment-failure, affects: [airway]}
      - assign: {near: oh-powell, needs: [airway]}
      - expect: {assignment: {destination: mc-lewis-center}}
  - name: 7. A transfer is neither diverted nor rotated, and goes only where it was accepted
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: riverside, status: divert}
      - assign: {near: oh-powell, transfer: true, prefers: riverside}
      - expect: {assignment: {destination: riverside}}
      - decline: {reason: Closer, destination: st-anns}
      - expect: {assignment: {destination: none, requested: st-anns}, approvals: [dispatcher]}
      - approve: {by: dispatcher}
      - expect: {assignment: {destination: st-anns, state: assigned}}
      - declare: {facility: st-anns, status: closed}
      - expect: {assignment: {destination: none, state: held}}
      - assign: {near: oh-powell, transfer: true}
      - expect: {assignment: {destination: none, state: held}}
  - name: With no age, a child's size is a child's
    start: 2027-01-12T09:00
    steps:
      - assign: {near: nationwide-childrens, age: unknown, weight-kg: 14}
      - expect: {assignment: {destination: nationwide-childrens}}
      - assign: {near: nationwide-childrens, age: unknown}
      - expect: {assignment: {destination: grant}}
  - name: 6. A failure stands through a diversion and a closure, and two failures stand side by side
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: grant, status: equipment-failure, affects: [ct]}
      - {declare: {facility: grant, status: divert}, warned: true}
      - expect: {declared: {grant: divert}, advice: {facility: grant, needs: [stroke], is: divert}, notices: any}
      - declare: {facility: grant, status: equipment-failure, affects: [stemi]}
      - expect: {declared: {grant: divert}, notices: {to: ems, says: STEMI}}
      - declare: {facility: grant, status: closed, end: 2027-01-12T10:00}
      - at: 2027-01-12T10:00
      - expect: {statuses: {grant: [equipment-failure]}, advice: [{facility: grant, needs: [ct], is: divert}, {facility: grant, needs: [stemi], is: divert}]}
      - declare: {facility: grant, status: open}
      - expect: {effective: {grant: open}}
