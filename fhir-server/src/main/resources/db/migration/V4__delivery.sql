-- Each Subscription's checked terms, its secrets, and how far its delivery has come.
-- Every change to this table is made under the advisory lock "delivery".
create table subscription (
  id            text primary key,
  owner         text not null,
  status        text not null,
  watches       text not null,    -- a topic's URL, or the resource type of classic criteria
  conditions    text[] not null,  -- the topic's filters, or the one classic query
  channel       text not null,
  endpoint      text,
  headers       text[] not null,
  secret        text,
  payload       text not null,
  content       text not null,
  heartbeat     integer,          -- seconds
  timeout       integer not null, -- seconds
  max_count     integer not null,
  ends          timestamptz,

  numbered      bigint not null default 0, -- the number of its latest event
  delivered     bigint not null default 0, -- the number of the latest event that the receiver took
  handshake     bigint,           -- set while a handshake is owed, to the count that it reports
  socket        uuid,             -- the websocket that bound it last
  lease         uuid,             -- set while one node is sending
  lease_until   timestamptz,
  sent_at       timestamptz not null default now(),
  failures      integer not null default 0,
  failing_since timestamptz,
  retry_at      timestamptz,
  last_error    text,
  last_error_at timestamptz
) with (fillfactor = 40); -- room for the several in-place updates that each delivery makes

-- Changes that have committed and have not been numbered yet. Rows are taken out, not read past
-- with a cursor, so a transaction that commits after one with a higher id is never skipped.
create table event_outbox (
  id       bigint generated always as identity primary key,
  occurred timestamptz not null default clock_timestamp(),
  resource text not null
);

-- The changes that some subscription has a number for, each with the version that it made.
create table event (
  id       bigint primary key,
  occurred timestamptz not null,
  resource text not null
);
create index event_by_age on event (occurred);

create table subscription_event (
  subscription text not null references subscription on delete cascade,
  number       bigint not null,
  event        bigint not null references event on delete cascade,
  primary key (subscription, number)
);
create index subscription_event_by_event on subscription_event (event);

-- What $get-ws-binding-token has handed out, by the token's SHA-256.
create table binding_token (
  hash         bytea not null,
  subscription text not null references subscription on delete cascade,
  expires      timestamptz not null,
  primary key (hash, subscription)
);

-- Which of these topics and types anyone watches. Writers ask just before they commit, and share a
-- lock that a committing Subscription takes alone. So each write is either visible by the time a
-- new Subscription is, or is logged for it.
create function watched(candidates text[]) returns setof text language plpgsql volatile as $$
begin
  perform pg_advisory_xact_lock_shared(hashtextextended('watched', 0));
  return query select candidate from unnest(candidates) candidate
    where exists (select from subscription where watches = candidate and status <> 'off');
end $$;
