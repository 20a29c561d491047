# yaml-language-server: $schema=../plan.schema.json
# A made-up region whose requests for a bed are offered to two hospitals at a time, with no coordinator.
plan: transfer-centre
title: Transfer centre
zone: America/Phoenix
source: Made up
facilities:
  rural: {name: Sample Rural Hospital, position: [33.0, -112.0], can: [inpatient]}
  near: {name: Sample Near Hospital, position: [33.1, -112.0], can: [inpatient]}
  middle: {name: Sample Middle Hospital, position: [33.13, -112.0], can: [inpatient, pci]}
  far: {name: Sample Far Hospital, position: [33.5, -112.0], can: [inpatient, pci, pediatrics]}
  clinic: {name: Sample Free-standing ED, position: [33.05, -112.0]}
statuses:
  open: {title: Open, effective: open}
  closed: {title: Closed, effective: closed}
placement: {offer-to: 2, offer-lapses: 10m, unfilled-after: 2h}
