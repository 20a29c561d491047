-- Each casualty of a real incident who has reached an ED. It holds nothing about the patient.
create table report_casualty (
  id       text primary key,
  plan     text not null,
  facility text not null,
  arrived  timestamptz not null
);
create index report_casualty_time on report_casualty (plan, arrived);
