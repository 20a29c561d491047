-- Each search for a bed. Besides reports, it tells which beds are held, across all plans.
create table report_placement (
  id       text primary key,
  plan     text not null,
  opened   timestamptz not null,
  origin   text not null,
  bed      text not null,
  stage    text not null,
  facility text,        -- the hospital that has accepted
  placed   timestamptz,
  arrived  timestamptz
);
create index report_placement_opened on report_placement (plan, opened);
create index report_placement_taken on report_placement (coalesce(arrived, 'infinity')) where facility is not null;

create table report_bed_offer (
  placement text not null,
  number    integer not null,
  facility  text not null,
  stage     text not null,
  made      timestamptz not null,
  ended     timestamptz,
  primary key (placement, number)
);

create table report_mission (
  id         text primary key,
  plan       text not null,
  opened     timestamptz not null,
  origin     text not null,
  stage      text not null,
  patients   integer not null,
  late       boolean not null, -- it was ever found unlikely to be picked up in time
  ready      timestamptz not null,
  dispatched timestamptz
);
create index report_mission_opened on report_mission (plan, opened);

-- The evacuees who are not home yet. Their Tasks outlast the retention of missions.
create table evacuee (
  tag  text not null,
  plan text not null,
  home text not null,
  primary key (tag, plan)
);
