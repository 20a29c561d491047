# yaml-language-server: $schema=plan.schema.json
# Models a dated public document. It is not current operating authority.
# The memo names no hospitals: these are samples, placed in the county.
# Their capabilities are made up too.
plan: johnson-county
title: Johnson County EMS System Overload Procedure
zone: America/Chicago
source: Johnson County (Kansas) EMS System, memo reviewing the overload procedure (November 2014)
state: KS

roles:
  medical-director: EMS system medical director
  agency-chiefs: Agency chiefs

facilities:
  joco-north: {name: Sample North Hospital, sample: true, city: Shawnee, position: [39.02, -94.72], approximate: true, assumed: [inpatient, ct, stroke, obstetrics, pci]}
  joco-south: {name: Sample South Hospital, sample: true, city: Olathe, position: [38.86, -94.82], approximate: true, assumed: [inpatient, ct, stroke, obstetrics, pci]}
  joco-trauma: {name: Sample Trauma Center, sample: true, city: Overland Park, position: [38.94, -94.68], approximate: true, can: [trauma-2], assumed: [inpatient, ct, stroke, obstetrics, pci]}

statuses:
  open: {title: Open, effective: open}
  closed: {title: Closed, effective: closed}

modes:
  phase-1:
    title: Overload phase 1
    about: Transfers between facilities wait for the medical director.
    start: manual
    by: &command [dispatcher, medical-director]
    holds: [{for: {transfer: true}, approver: medical-director}]
  phase-2:
    title: Overload phase 2
    about: Use the nearest suitable ED, and clear it without a report unless the diagnosis is time-critical.
    start: manual
    by: *command
    includes: phase-1
    ignores-preference: true
    directives:
      clear-without-report:
        text: You may clear the hospital without leaving a patient care report.
        except: {needs: [stroke, stemi, major-trauma]}
  phase-3:
    title: Overload phase 3
    about: Other response vehicles may carry patients once the medical director agrees.
    start: manual
    by: *command
    approval: &consensus [medical-director, agency-chiefs]
    includes: phase-2
    directives:
      alternative-vehicle: After consulting the medical director, you may use another response vehicle.
  phase-4:
    title: Overload phase 4
    about: Crews may treat without transporting, and the medical director decides each destination.
    start: manual
    by: *command
    approval: *consensus
    includes: phase-3
    holds: [{approver: medical-director}]
    directives:
      treat-without-transport: You may treat within your scope of practice and not transport.
  phase-5:
    title: Overload phase 5
    about: Low-priority calls are triaged for another kind of response.
    start: manual
    by: *command
    approval: *consensus
    includes: phase-4
    directives:
      triage-low-priority: Low-priority calls are being triaged for another kind of response.

notices:
  phase-1-start:
    when: mode-started
    about: [phase-1]
    to: &everyone [agency-chiefs, ems, eds]
    channels: [page]
    text: &started "{mode} applies from {time}. {about}"
  start:
    when: mode-started
    about: &on-air [phase-2, phase-3, phase-4, phase-5]
    to: *everyone
    channels: [page, radio]
    text: *started
  partial-stand-down:
    when: mode-lowered
    to: *everyone
    channels: [page, radio]
    text: "Stepping down from {mode} at {time}. {remaining} still applies."
  phase-1-stand-down:
    when: mode-ended
    about: [phase-1]
    to: *everyone
    channels: [page]
    text: &ended "The overload is over as of {time}. No phase applies."
  full-stand-down:
    when: mode-ended
    about: *on-air
    to: *everyone
    channels: [page, radio]
    text: *ended
