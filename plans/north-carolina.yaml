# yaml-language-server: $schema=plan.schema.json
# Models a dated public document. It is not current operating authority.
# The guideline names no facilities: these are samples, placed across the state.
# Their capabilities are made up too.
plan: north-carolina
title: North Carolina Patient Transportation Guideline
zone: America/New_York
source: North Carolina Office of EMS, Appendix D4, Patient Transportation Guideline (May 2024)
state: NC

roles:
  emergency-management: Emergency management

contacts:
  shelter-team: Medical support shelter team
  field-hospital-team: Mobile disaster hospital team
  esf8-desk: ESF-8 desk

# The hospitals are hours apart, so no crew passes one for another.
needs:
  major-trauma: &near {within: 45m}
  burn: *near
  stemi: *near
  stroke: *near

facilities:
  nc-coast: {name: Sample Coast Hospital, sample: true, city: Wilmington, position: [34.21, -77.89], approximate: true, assumed: [inpatient, ct, stroke, obstetrics, pci, trauma-2]}
  nc-inland: {name: Sample Inland Hospital, sample: true, city: Raleigh, position: [35.78, -78.64], approximate: true, assumed: [inpatient, ct, stroke, obstetrics, pci, trauma-1, burn, pediatrics]}
  nc-mountain: {name: Sample Mountain Hospital, sample: true, city: Asheville, position: [35.60, -82.55], approximate: true, assumed: [inpatient, ct, stroke, obstetrics, pci, trauma-2]}
  nc-shelter: {name: Sample Medical Support Shelter, kind: site, sample: true, city: Goldsboro, position: [35.38, -77.99], approximate: true, tags: [shelter]}
  nc-field-hospital: {name: Sample Mobile Disaster Hospital, kind: site, sample: true, city: Kinston, position: [35.26, -77.58], approximate: true, tags: [field-hospital], assumed: [inpatient]}
  nc-scene: {name: Sample Incident Scene, kind: site, sample: true, city: Jacksonville, position: [34.75, -77.43], approximate: true, tags: [scene]}

statuses:
  open: {title: Open, effective: open, by: &reporters [hospital, dispatcher, coordinator]}
  closed: {title: Closed, effective: closed, by: *reporters}

modes:
  federal-declaration:
    title: Federal disaster declaration
    about: Patient movement is eligible for federal reimbursement.
    start: manual
    by: [coordinator, emergency-management]

destinations:
  choice-limits: [{extra: 1h}]

transport:
  approval: emergency-management
  tiers:
    - from: [scene, shelter]
      order: [["911", bus], sender-specialty, receiver-specialty, specialty, non-emergency]
    - order: [sender-specialty, receiver-specialty, specialty, non-emergency, bus, "911"]
  return-trips:
    - {from: shelter, managed-by: shelter-team}
    - {from: field-hospital, managed-by: field-hospital-team}
    - {managed-by: esf8-desk}
  federal-payer-during: federal-declaration
