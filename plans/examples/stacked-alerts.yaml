# yaml-language-server: $schema=../plan.schema.json
# Made up, to show one kind of rule.
plan: stacked-alerts
title: Alerts that stand side by side
zone: America/Chicago

facilities:
  stacked-one: {name: One Hospital, sample: true, position: [40.00, -100.00]}
  stacked-two: {name: Two Hospital, sample: true, position: [40.05, -100.00]}

roles:
  medical-control: Medical control

needs:
  monitored-bed: {title: a monitored bed}

statuses:
  open: {title: Open, effective: open}
  yellow:
    title: Yellow alert
    effective: diverting
    advice:
      - {for: {child: true}, is: consult, before-passing: true}
  red: {title: Red alert, effective: diverting, for: {needs: [monitored-bed]}}
  re-route: {title: Re-route, effective: diverting, stacks: true, expires-after: 1h}
  backed-up: {title: Backed up, effective: advisory, band: {figure: ambulances-waiting, waiting-over: 30m, from: 2}}

destinations:
  consult: medical-control
