# yaml-language-server: $schema=../plan.schema.json
# Made up, to show one kind of rule.
plan: time-budget
title: One hour in any eight
zone: America/Denver

roles:
  duty-officer: Duty officer

facilities:
  budget-north: {name: North Hospital, sample: true, position: [39.80, -104.99]}
  budget-south: {name: South Hospital, sample: true, position: [39.65, -104.98]}

statuses:
  open: {title: Open, effective: open}
  busy:
    title: Busy
    effective: advisory
    recommends: [reason]
    budget: {at-most: 2h, in-any: 8h}
    on-breach: warn
  diversion:
    title: Diversion
    effective: diverting
    budget: {at-most: 1h, in-any: 8h}
  closed: {title: Closed, effective: closed, approval: [duty-officer]}
