# yaml-language-server: $schema=../plan.schema.json
# Made up, to show one kind of rule.
plan: rest-gap
title: Three hours at most, then one hour open
zone: America/Los_Angeles

facilities:
  gap-east: {name: East Hospital, sample: true, position: [38.57, -121.44]}
  gap-west: {name: West Hospital, sample: true, position: [38.58, -121.53]}

statuses:
  open: {title: Open, effective: open}
  diversion: {title: Diversion, effective: diverting, at-most: 3h, rest: 1h}
