# yaml-language-server: $schema=../plan.schema.json
# Made up, to show one kind of rule.
plan: zone-rotation
title: Rotation once a whole zone diverts
zone: America/Los_Angeles

facilities:
  zone-hill: {name: Hill Hospital, sample: true, position: [45.50, -122.69], ratio: 2}
  zone-river: {name: River Hospital, sample: true, position: [45.54, -122.67], ratio: 1}
  zone-east: {name: East Hospital, sample: true, position: [45.51, -122.50]}

groups:
  central: {title: Central zone, members: [zone-hill, zone-river]}

statuses:
  open: {title: Open, effective: open}
  divert: {title: Divert, effective: diverting}

modes:
  zone-management:
    title: Zone management
    start: automatic
    when: {at-least: all, among: central, showing: [divert]}
    applies-to: central
    masks: [divert]
    rotates: true
    ends: {with-condition: true}
