# Putting a run right. These rules hold in every plan; this one has a rotation to show the tallies.
plan: central-ohio
scenarios:
  - name: A patient who arrests on the way to a far ED goes to the nearest
    start: 2027-01-12T09:00
    steps:
      - assign: {near: grant, prefers: dublin-methodist}
      - depart: last
      - {update-patient: {acuity: critical, needs: [cardiac-arrest], prefers: dublin-methodist}, as: grant, refused: true}
      - update-patient: {near: doctors, acuity: critical, needs: [cardiac-arrest]}
      - expect: {assignment: {destination: doctors, step: en-route}}
  - name: A crew keeps an ED that is still right
    start: 2027-01-12T09:00
    steps:
      - assign: {near: grant, road-minutes: {grant: 6, osu-east: 7, mount-carmel-west: 9, osu-wexner: 9}}
      - accept: last
      - update-patient: {acuity: critical, road-minutes: {grant: 6, osu-east: 5, mount-carmel-west: 9, osu-wexner: 9}}
      - expect: {assignment: {destination: grant, step: accepted}}
      - update-patient: {acuity: critical, road-minutes: {grant: 12, osu-east: 2, mount-carmel-west: 9, osu-wexner: 9}}
      - expect: {assignment: {destination: osu-east, step: offered}}
  - name: Dispatch's choice stands when a stable patient moves or gains a minor need
    start: 2027-01-12T09:00
    steps:
      - assign: {near: grant}
      - override: {destination: riverside}
      - depart: last
      - update-patient: {near: osu-east, needs: [dialysis]}
      - expect: {assignment: {destination: riverside, step: en-route}}
  - name: A patient who improves is not turned away from an ED that diverts stable patients
    start: 2027-01-12T09:00
    steps:
      - declare: {facility: grant, status: divert}
      - assign: {near: grant, acuity: critical}
      - depart: last
      - update-patient: {acuity: stable}
      - expect: {assignment: {destination: grant}}
  - name: A transfer whose patient loses the airway stops being a transfer
    start: 2027-01-12T09:00
    steps:
      - assign: {near: doctors, transfer: true, prefers: mount-carmel-east}
      - depart: last
      - update-patient: {near: mount-carmel-west, transfer: true, prefers: mount-carmel-east, acuity: critical}
      - expect: {assignment: {destination: mount-carmel-east}}
      - {update-patient: {transfer: true, prefers: mount-carmel-east, acuity: critical, needs: [airway]}, warned: true}
      - expect: {assignment: {destination: mount-carmel-west}}
      - update-patient: {transfer: true, prefers: mount-carmel-east, acuity: critical, needs: [airway], age: 41}
      - expect: {assignment: {destination: mount-carmel-west}}
  - name: A transfer that began with an airway need stays one
    start: 2027-01-12T09:00
    steps:
      - assign: {near: doctors, transfer: true, prefers: mount-carmel-east, acuity: critical, needs: [airway]}
      - depart: last
      - update-patient: {near: grant, transfer: true, prefers: mount-carmel-east, acuity: critical, needs: [airway]}
      - expect: {assignment: {destination: mount-carmel-east}}
  - name: A far scene must be confirmed or corrected
    start: 2027-01-12T09:00
    steps:
      - {assign: {scene: [39.96, 82.99], id: slip}, warned: true}
      - {accept: slip, refused: true, because: confirm}
      - {depart: slip, refused: true, because: confirm}
      - update-patient: {run: slip, near: doctors}
      - accept: slip
      - expect: {assignment: {run: slip, destination: doctors, step: accepted}}
      - assign: {scene: [36.16, -86.78], id: far}
      - confirm-scene: far
      - accept: far
  - name: A finished run that is marked in error gives its slot back, once
    start: 2027-01-12T09:00
    steps:
      - start-mode: transport-plan
      - assign: {near: grant, id: a}
      - arrive: {run: a}
      - transfer-care: a
      - arrive: {facility: grant}
      - expect: {counts: {grant: 2}}
      - {mark-in-error: a, as: doctors, refused: true}
      - {mark-in-error: a, as: grant}
      - expect: {counts: {grant: 1}, assignment: {run: a, step: cancelled}}
  - name: A run of an earlier rotation takes nothing off the present one
    start: 2027-01-12T09:00
    steps:
      - start-mode: transport-plan
      - arrive: {facility: grant, id: a}
      - transfer-care: a
      - end-mode: transport-plan
      - start-mode: transport-plan
      - arrive: {facility: grant}
      - mark-in-error: a
      - expect: {counts: {grant: 1}}
  - name: An arrival recorded by mistake is taken back
    start: 2027-01-12T09:00
    steps:
      - start-mode: transport-plan
      - assign: {near: grant}
      - depart: last
      - arrive: {run: last, facility: doctors}
      - expect: {counts: {grant: 0, doctors: 1}}
      - undo-arrival: last
      - expect: {counts: {grant: 1, doctors: 0}, assignment: {destination: grant, step: en-route}}
  - name: A patient recorded by both crew and ED counts once after a merge
    start: 2027-01-12T09:00
    steps:
      - start-mode: transport-plan
      - assign: {near: grant, id: crew}
      - {arrive: {facility: doctors, id: ed}, as: doctors}
      - {transfer-care: ed, as: doctors}
      - expect: {counts: {grant: 1, doctors: 1}}
      - {merge: {run: ed, duplicate: crew}, refused: true}
      - merge: {run: crew, duplicate: ed}
      - expect: {counts: {grant: 0, doctors: 1}, assignment: {run: crew, step: transferred}}
