plan: services
title: A service that needs approval, and a roll call
zone: America/Denver
roles:
  agency: Agency
facilities:
  sa: {name: A, sample: true, position: [39.0, -105.0]}
  sb: {name: B, sample: true, position: [39.1, -105.0]}
services:
  stemi: {title: Cath lab, needs: [stemi]}
statuses:
  open: {title: Open, effective: open}
  stemi-divert: {title: STEMI diversion, effective: diverting, services: [stemi], approval: [agency]}
  shut: {title: Shut by the agency, effective: closed, by: [agency]}
modes:
  icu-short: {start: automatic, when: {figure: icu-available, below: 5, reporting: 50%, fresh-for: 1d}, ends: {with-condition: true}}
duties:
  roll-call:
    at: ["10:00"]
    answer-within: 15m
    called: [{who: eds}]
notices:
  recap: {when: roll-call-ended, to: dispatcher, text: "{recap}"}
