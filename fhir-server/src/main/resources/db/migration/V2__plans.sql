-- One row: what kind of deployment this database belongs to.
create table deployment (
  only_row  boolean primary key default true check (only_row),
  demo      boolean not null,
  frozen_at timestamptz
);

-- The directory of facilities, kept in step with their Locations.
create table facility (
  id        text primary key,
  name      text not null,
  state     text,
  latitude  double precision,
  longitude double precision,
  plan      text,
  groups    text[] not null,
  active    boolean not null,
  declared  text,
  effective text,
  since     timestamptz
);
create index facility_plan on facility (plan) where plan is not null;

create table facility_identifier (
  facility text not null references facility,
  system   text not null,
  value    text not null,
  primary key (facility, system, value)
);
create index facility_identifier_value on facility_identifier (value);

-- Every version of every plan, as its author wrote it. No login: it came from the command line.
create table plan_version (
  plan      text not null,
  version   integer not null,
  source    text not null,
  loaded_at timestamptz not null,
  loaded_by text,
  primary key (plan, version)
);

-- The running state of each plan. Locking a row serialises that plan's handlers. A node may keep
-- the parsed plan while its edition stands, and the parsed state while its revision does.
create table plan_state (
  plan          text primary key,
  version       integer not null,
  edition       uuid not null,
  revision      uuid not null,
  state         text not null,
  wants_figures text[] not null,
  next_deadline timestamptz,
  foreign key (plan, version) references plan_version
);

-- Each status that a facility has had. Among rows of one instant, the highest seq holds.
-- A row with a "declares" came from a declaration, for that service or (empty) for the whole ED.
create table status_history (
  seq         bigint generated always as identity primary key,
  facility    text not null,
  at          timestamptz not null,
  declared    text not null,
  effective   text not null,
  observation text,
  declares    text
);
create index status_history_facility on status_history (facility, at, seq);
