-- Those who leave files of bed counts in the watched folder, and how their files are read.
create table inbox_sender (
  id text primary key,
  login text not null,
  folder text not null unique,
  finished_by text not null,
  quiet_after_seconds bigint not null,
  mapping text[] not null,
  zone text,
  encoding text,
  date_order text,
  sheet text,
  file_time boolean not null,
  round boolean not null,
  skip_errors boolean not null,
  -- When it was added, or last brought new counts; and the time and the facilities of those counts.
  heard_at timestamptz not null,
  newest_count timestamptz,
  facilities text[] not null default '{}',
  -- When its silence was last announced. Null once it is heard again.
  announced_at timestamptz,
  -- Whether its last file was refused, whole or in part.
  refused boolean not null default false,
  -- What keeps the server from working in its folder.
  trouble text
);

-- The last version that was taken of each file. The result is kept so that a crash cannot lose it.
create table inbox_file (
  sender text not null references inbox_sender on delete cascade,
  name text not null,
  version text not null,
  taken_at timestamptz not null,
  refused boolean not null,
  result text not null,
  -- Whether the result lies beside the file.
  answered boolean not null,
  primary key (sender, name)
);
