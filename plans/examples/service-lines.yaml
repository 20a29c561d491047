# yaml-language-server: $schema=../plan.schema.json
# Made up, to show one kind of rule.
plan: service-lines
title: Separate STEMI and stroke diversion
zone: America/Los_Angeles

services:
  stemi: {title: Cath lab, needs: [stemi]}
  stroke: {title: Stroke service, needs: [stroke]}

facilities:
  lines-city: {name: City Hospital, sample: true, position: [34.06, -118.21]}
  lines-valley: {name: Valley Hospital, sample: true, position: [34.19, -118.45]}

statuses:
  open: {title: Open, effective: open}
  saturated: {title: ED saturation, effective: diverting, expires-after: 2h}
  stemi-diversion: {title: STEMI diversion, effective: diverting, services: [stemi], expires-after: 3h}
  stroke-diversion: {title: Stroke diversion, effective: diverting, services: [stroke], expires-after: 4h}
