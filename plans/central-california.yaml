# yaml-language-server: $schema=plan.schema.json
# Models a dated public document. It is not current operating authority.
# The policy names no hospitals: these are samples, placed around Fresno.
# Their capabilities are made up too.
plan: central-california
title: Central California Hospital Diversion Policy
zone: America/Los_Angeles
source: Central California EMS Agency, Policy 547.1, Hospital Diversion of Ambulance Patients (revised April 2005)
state: CA

roles:
  ems-agency: EMS agency
  base-physician: Base hospital physician

contacts:
  agency-on-call: EMS agency on-call staff
  fresno-dispatch: Fresno and Kings County dispatch
  madera-dispatch: Madera County dispatch
  tulare-dispatch: Tulare County dispatch

reasons:
  equipment-failure: Equipment failure
  facility-failure: Facility failure
  work-action: Work action

needs:
  stemi: {within: 45m}

facilities:
  ca-trauma: {name: Sample Trauma and Burn Center, sample: true, city: Fresno, position: [36.74, -119.78], approximate: true, tags: [trauma-centre], can: [trauma-1, burn], assumed: [inpatient, ct, stroke, obstetrics, pci, pediatrics]}
  ca-north: {name: Sample North Hospital, sample: true, city: Fresno, position: [36.86, -119.78], approximate: true, assumed: [inpatient, ct, stroke, obstetrics, pci]}
  ca-south: {name: Sample South Hospital, sample: true, city: Selma, position: [36.57, -119.61], approximate: true, assumed: [inpatient, ct, stroke, obstetrics]}
  ca-east: {name: Sample East Hospital, sample: true, city: Sanger, position: [36.71, -119.56], approximate: true, assumed: [inpatient, ct, stroke, obstetrics]}
  ca-west: {name: Sample West Hospital, sample: true, city: Kerman, position: [36.72, -120.06], approximate: true, assumed: [inpatient, ct, stroke, obstetrics]}

statuses:
  open: {title: Open, effective: open}
  case-by-case:
    title: Case-by-case
    effective: limited
    requires: [reason, affects]
    reasons: [equipment-failure]
    advice:
      - {for: {needs: [major-trauma, burn]}, at: trauma-centre, is: accept, unless-approved-by: ems-agency}
      - {for: {affected: true, insists: true}, is: consult, refusal-form: true}
      - {for: {affected: true}, is: consult}
  closed:
    title: Closed
    effective: closed
    requires: [reason]
    reasons: [facility-failure, work-action]

modes:
  forced-open:
    title: Forced open
    about: Case-by-case diversion is suspended. Closed hospitals stay closed.
    start: proposed
    when: {at-least: 3, showing: [case-by-case, closed], same-status: true}
    by: [ems-agency]
    masks: [case-by-case]

destinations:
  consult: base-physician

duties:
  updates:
    six-hourly: {showing: [case-by-case, closed], within: 6h}
  bed-poll:
    by: [ems-agency]
    figures: [ed-available, critical-care-available, telemetry-available, med-surg-available]
    within: 30m

notices:
  status-change:
    when: status-changed
    to: [fresno-dispatch, madera-dispatch, tulare-dispatch]
    text: "{facility} is {status} from {time}. {affects} {reason}"
  closure:
    when: status-changed
    about: [closed]
    to: [agency-on-call]
    channels: [page]
    text: "{facility} closed at {time}. {reason} Please call the hospital."
  planned-outage:
    when: outage-planned
    to: [agency-on-call]
    channels: [page]
    text: "{facility} expects to be {status} from {start}. {affects} {reason}"
  proposal:
    when: mode-proposed
    to: [ems-agency]
    text: "The agency may force hospitals open. {reason}"
  forced-open:
    when: mode-started
    to: &everyone [eds, fresno-dispatch, madera-dispatch, tulare-dispatch]
    text: "The EMS agency opened hospitals at {time}. {about}"
  forced-open-over:
    when: mode-ended
    to: *everyone
    text: "{mode} ended at {time}. Declared statuses apply again."
