-- What the compliance reports count. Rows are written from the engine's effects, in their transaction.

-- An unbroken stretch in one effective status other than open.
create table report_episode (
  id       bigint generated always as identity primary key,
  plan     text not null,
  facility text not null,
  status   text not null,
  declared text not null, -- the plan's code when the stretch began
  started  timestamptz not null,
  ended    timestamptz
);
create unique index report_episode_open on report_episode (plan, facility) where ended is null;
create index report_episode_time on report_episode (plan, started);

create table report_activation (
  plan    text not null,
  id      text not null,
  mode    text not null,
  reason  text not null,
  started timestamptz not null,
  ended   timestamptz,
  primary key (plan, id)
);

create table report_run (
  plan        text not null,
  id          text not null,
  opened      timestamptz not null,
  assigned    text,        -- the last ED offered; null once cancelled
  reached     text,
  arrived     timestamptz,
  transferred timestamptz,
  counted     timestamptz, -- when it used a slot in a rotation; null if it holds none
  ratios      jsonb,       -- the ratio, at that time, of each ED that was not closed
  primary key (plan, id)
);
create index report_run_opened on report_run (plan, opened);
create index report_run_arrived on report_run (plan, arrived) where arrived is not null;
create index report_run_counted on report_run (plan, counted) where counted is not null;

create table report_decline (
  plan     text not null,
  run      text not null,
  number   integer not null,
  at       timestamptz not null,
  facility text not null,
  allowed  boolean not null,
  primary key (plan, run, number)
);

-- A duty that a facility had not done when it fell due.
create table report_miss (
  plan     text not null,
  duty     text not null,
  due      timestamptz not null,
  code     text not null,
  facility text not null,
  primary key (plan, due, duty)
);

create table report_roll_call (
  plan     text not null,
  duty     text not null,
  at       timestamptz not null,
  facility text not null,
  response text not null,
  primary key (plan, at, duty, facility)
);
