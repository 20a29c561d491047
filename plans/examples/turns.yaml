# yaml-language-server: $schema=../plan.schema.json
# Made up, to show one kind of rule.
plan: turns
title: Taking turns once most EDs divert
zone: America/Chicago

facilities:
  turns-one: {name: One Hospital, sample: true, position: [40.00, -100.00]}
  turns-two: {name: Two Hospital, sample: true, position: [40.05, -100.00]}
  turns-three: {name: Three Hospital, sample: true, position: [40.10, -100.00]}
  turns-four: {name: Four Hospital, sample: true, position: [40.15, -100.00]}
  turns-five: {name: Five Hospital, sample: true, position: [40.20, -100.00]}

statuses:
  open: {title: Open, effective: open}
  divert: {title: Divert, effective: diverting}

modes:
  all-open:
    title: All open
    start: automatic
    when: {more-than: 80%, showing: [divert]}
    masks: [divert]
    rotates: {order: [[turns-one, turns-two], [turns-three, turns-four], turns-five], each: 4h}
    ends: {with-condition: true}
  alternate:
    title: Two hospitals alternate
    start: manual
    by: [dispatcher]
    applies-to: [turns-one, turns-two]
    rotates: {order: [turns-two, turns-one]}
    ignores-preference: true

destinations:
  diversion-limits: [{among-nearest: 2}]
  choice-limits: [{extra: 10m}]
