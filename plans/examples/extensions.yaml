# yaml-language-server: $schema=../plan.schema.json
# Made up, to show one kind of rule.
plan: extensions
title: One approved extension, and one hospital at a time
zone: America/Chicago

facilities:
  extensions-one: {name: One Hospital, sample: true, position: [40.00, -100.00]}
  extensions-two: {name: Two Hospital, sample: true, position: [40.05, -100.00]}

statuses:
  open: {title: Open, effective: open}
  bypass:
    title: Bypass
    effective: diverting
    expires-after: 60m
    renewals: {at-most: 1, approval: [coordinator]}
    rest: 1h
    at-once: [{at-most: 1}]
  forced-open: {title: Forced open, effective: open, by: [dispatcher], clears: [bypass], expires-after: 2h}
