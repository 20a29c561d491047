# yaml-language-server: $schema=../plan.schema.json
# Made up, to show one kind of rule.
plan: census-bands
title: Levels set by the ED census
zone: America/New_York

facilities:
  bands-bay: {name: Bay Hospital, sample: true, position: [39.29, -76.55]}
  bands-park: {name: Park Hospital, sample: true, position: [39.35, -76.66]}

# 112508-7 is LOINC's code for the ED census.
statuses:
  level-1: {title: Level 1, effective: open, band: {figure: 112508-7, percent-of: ed-total, below: 75}}
  level-2: {title: Level 2, effective: advisory, band: {figure: 112508-7, percent-of: ed-total, from: 75, below: 100}}
  level-3: {title: Level 3, effective: advisory, band: {figure: 112508-7, percent-of: ed-total, from: 100}}
  closed: {title: Closed, effective: closed}

modes:
  strain:
    title: Regional strain
    start: automatic
    when: {figure: ed-holding, from: 20, below: 40}
    ends: {with-condition: true}
  surge:
    title: Regional surge
    start: automatic
    when: {figure: ed-holding, from: 40}
    includes: strain
    ignores-preference: true
    ends: {with-condition: true}
