# yaml-language-server: $schema=plan.schema.json
# Models a summary of dated public documents. It is not current operating authority.
# The hospitals and their capabilities are samples, placed in the county.
plan: los-angeles
title: Los Angeles County Diversion Requests
zone: America/Los_Angeles
source: Los Angeles County EMS Agency, references 503 and 503.2
state: CA

roles:
  ems-agency: EMS agency

reasons:
  equipment-down: Equipment down
  rooms-in-use: Rooms in use
  team-committed: Team committed
  no-imaging: No imaging
  power: Power failure
  infrastructure: Infrastructure failure
  fire: Fire
  bomb-threat: Bomb threat
  flood: Flood
  water: Loss of water
  contamination: Contamination

capabilities:
  ecpr: ECPR

needs:
  ecpr: {title: ECPR, urgency: immediate, implies: [cardiac-arrest], calls-for: [ecpr], within: 15m}
  severe-stroke:
    title: severe stroke
    urgency: time-critical
    implies: [stroke]
    calls-for: [comprehensive-stroke, stroke, inpatient]
    within: 30m
  als: {title: advanced life support, for: {time-critical: true}}
  stemi: {within: 30m}
  stroke: {within: 30m}
  major-trauma: {within: 30m}

patients:
  for-a-centre: {needs: [stemi, stroke, major-trauma]}

services:
  ct: {title: CT, needs: [ct]}
  trauma: {title: Trauma, needs: [major-trauma]}
  stemi: {title: Cath lab, needs: [stemi]}
  stroke: {title: Stroke, needs: [stroke]}
  comprehensive-stroke: {title: Comprehensive stroke, needs: [severe-stroke]}
  ecpr: {title: ECPR, needs: [ecpr]}

facilities:
  la-central: {name: Sample Central Medical Center, sample: true, city: Los Angeles, position: [34.06, -118.21], approximate: true, assumed: [inpatient, ct, trauma-1, pci, comprehensive-stroke, ecpr, burn, obstetrics]}
  la-downtown: {name: Sample Downtown Hospital, sample: true, city: Los Angeles, position: [34.04, -118.27], approximate: true, assumed: [inpatient, ct, stroke, obstetrics]}
  la-west: {name: Sample West Medical Center, sample: true, city: Los Angeles, position: [34.07, -118.38], approximate: true, assumed: [inpatient, ct, trauma-2, pci, comprehensive-stroke, ecpr, obstetrics]}
  la-east: {name: Sample East Hospital, sample: true, city: Monterey Park, position: [34.06, -118.12], approximate: true, assumed: [inpatient, ct, pci, stroke]}
  la-harbor: {name: Sample Harbor Hospital, sample: true, city: Torrance, position: [33.83, -118.29], approximate: true, assumed: [inpatient, ct, trauma-2, pci, stroke, obstetrics]}
  la-children: {name: Sample Children's Hospital, sample: true, city: Los Angeles, position: [34.10, -118.29], approximate: true, takes: {child: true}, assumed: [inpatient, ct, pediatrics, pediatric-trauma-1]}

statuses:
  open: {title: Open, effective: open}
  als-saturation:
    title: ED saturation (ALS)
    effective: diverting
    for: &als {needs: [als]}
    requires: &named [authorized-by]
    expires-after: 2h
    only-if:
      - {figure: ed-available, below: 1}
      - {figure: ed-high-acuity, percent-of: 112508-7, from: 30} # LOINC's code for the ED census
    advice: &exceptions [{for: for-a-centre, is: accept}]
  bls-saturation:
    title: ED saturation (BLS)
    effective: diverting
    for: {without-needs: [als]}
    requires: *named
    approval: [ems-agency]
    at-most: 4h
    only-if: [{figure: ambulances-waiting, waiting-over: 60m, from: 3}]
  provider-saturation:
    title: ED saturation (by a provider)
    effective: diverting
    for: *als
    by: [ems]
    requires: *named
    expires-after: 2h
    only-if: [{figure: ambulances-waiting, waiting-over: 30m, from: 3}]
    advice: *exceptions
  ct-diversion:
    title: CT diversion
    effective: limited
    services: [ct]
    only-at: can-ct
    <<: &service {requires: *named, reasons: [equipment-down, rooms-in-use, team-committed, no-imaging]}
  trauma-diversion: {title: Trauma diversion, effective: diverting, services: [trauma], only-at: [can-trauma-2, can-pediatric-trauma-2], other-reasons: {approval: [ems-agency]}, <<: *service}
  pediatric-diversion: {title: Pediatric diversion, effective: diverting, for: {child: true}, only-at: can-pediatrics, <<: *service}
  stemi-diversion: {title: STEMI diversion, effective: diverting, services: [stemi], only-at: can-pci, expires-after: 3h, <<: *service}
  cath-lab-failure: {title: Cath lab failure, effective: limited, services: [stemi], only-at: can-pci, requires: *named}
  stroke-diversion: {title: Stroke diversion, effective: diverting, services: [stroke], only-at: can-stroke, expires-after: 2h, <<: *service}
  comprehensive-stroke-diversion: {title: Comprehensive stroke diversion, effective: diverting, services: [comprehensive-stroke], only-at: can-comprehensive-stroke, expires-after: 2h, <<: *service}
  ecpr-diversion: {title: ECPR diversion, effective: diverting, services: [ecpr], only-at: can-ecpr, advice: [{for: {needs: [ecpr]}, is: divert}], <<: *service}
  internal-disaster:
    title: Internal disaster
    effective: closed
    requires: *named
    reasons: [power, infrastructure, fire, bomb-threat, flood, water, contamination]
    other-reasons: {approval: [ems-agency]}

destinations:
  child: {under-age: 15}
  diversion-limits:
    - {for: for-a-centre, within: 30m}
    - {within: 15m}

duties:
  reports:
    long-disaster: {showing: [internal-disaster], longer-than: 4h, within: 60d}
    long-cath-lab-failure: {showing: [cath-lab-failure], longer-than: 24h, within: 1h}

notices:
  status-change:
    when: status-changed
    to: [dispatcher, ems-agency]
    text: "{facility} went from {previous} to {status} at {time}. {reason}"
  planned-closure:
    when: outage-planned
    to: [ems-agency, dispatcher]
    text: "{facility} expects {status} from {start}. {reason}"
